//! Reading the net and its environment.

use std::path::Path;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use ocnet::Net;
use ocnet::formats::{self, Columns, Format, ReadOptions};

use crate::status::Outcome;
use crate::stdio::{is_stdin, warn};
use crate::values::{self, List};
use crate::watchdog::is_abandoned;

/// What messages call an input.
pub fn name_of(path: &Path) -> String {
    if is_stdin(path) { "standard input".into() } else { formats::text::printable(&path.to_string_lossy()) }
}

/// The bytes of a file, or of standard input for `-`.
pub fn bytes_of(path: &Path) -> Outcome<Vec<u8>> {
    if !is_stdin(path) {
        return Ok(formats::read_file(path)?);
    }
    Ok(formats::read_stream(std::io::stdin().lock(), 0).map_err(|error| error.in_file(Some(&name_of(path))))?)
}

/// The text of a file in any usual encoding, or of standard input for `-`.
pub fn text_of(path: &Path) -> Outcome<String> {
    let bytes = bytes_of(path)?;
    Ok(formats::decode(&bytes, &mut Vec::new()).map_err(|error| error.in_file(Some(&name_of(path))))?.into_owned())
}

pub fn format_parser() -> impl TypedValueParser<Value = Format> {
    let value = |format: &Format| PossibleValue::new(format.name()).aliases(&format.extensions()[1..]);
    PossibleValuesParser::new(Format::ALL.iter().map(value)).try_map(|name| name.parse::<Format>())
}

/// The options that say how to read a net.
#[derive(clap::Args, Clone)]
#[command(next_help_heading = "Reading the net")]
pub struct Input {
    /// The net's format [default: told from its name and content]
    #[arg(long, value_name = "FORMAT", value_parser = format_parser())]
    from: Option<Format>,
    /// The initial states, in place of the file's
    #[arg(long, value_name = "STATE,...", value_parser = values::names)]
    initial: Vec<List<String>>,
    /// The accepting states, in place of the file's; `*` is all
    #[arg(long, value_name = "STATE,...", value_parser = values::names)]
    accepting: Vec<List<String>>,
    /// Letters to add to the alphabet
    #[arg(long, value_name = "LETTER,...", value_parser = values::names)]
    alphabet: Vec<List<String>>,
    /// Effects by letter for a plain automaton, such as work=-2,rest=+1
    #[arg(long, value_name = "LETTER=EFFECT,...", value_parser = values::effects)]
    effects: Vec<List<(String, i64)>>,
    /// Read four columns of OpenFst text as source, target, label and weight
    #[arg(long)]
    acceptor: bool,
    /// Read four columns of OpenFst text as source, target and the label twice
    #[arg(long, conflicts_with = "acceptor")]
    transducer: bool,
    /// The label of epsilon moves in OpenFst text or DOT
    #[arg(long, value_name = "LABEL")]
    epsilon: Option<String>,
    /// Which automaton of a Mata or AT&T file with several, counted from 1
    #[arg(long, value_name = "N")]
    section: Option<usize>,
}

fn joined<T: Clone>(lists: &[List<T>]) -> Option<Vec<T>> {
    (!lists.is_empty()).then(|| lists.iter().flat_map(|list| list.0.clone()).collect())
}

/// Reads a net and prints its warnings.
pub fn read(path: &Path, options: &ReadOptions) -> Outcome<Net> {
    let loaded = formats::read_within(&bytes_of(path)?, Some(&name_of(path)), options, &|_| !is_abandoned())?;
    warn(&loaded.warnings);
    Ok(loaded.net)
}

impl Input {
    /// Reads a net and prints its warnings.
    pub fn net(&self, path: &Path) -> Outcome<Net> {
        let mut options = ReadOptions::default();
        options.format = self.from;
        (options.initial, options.accepting) = (joined(&self.initial), joined(&self.accepting));
        options.alphabet = joined(&self.alphabet).unwrap_or_default();
        options.effects = joined(&self.effects).unwrap_or_default();
        options.columns = self.acceptor.then_some(Columns::Acceptor).or(self.transducer.then_some(Columns::Transducer));
        (options.epsilon, options.section) = (self.epsilon.clone(), self.section);
        read(path, &options)
    }
}
