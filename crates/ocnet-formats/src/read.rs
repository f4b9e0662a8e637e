//! From a path, bytes or text to a net.

use std::path::Path;

use ocnet_core::Net;

use crate::formats::{ba, dot, foreign, fst, jflap, json, mata, ocn, timbuk};
use crate::input::decode::decode;
use crate::input::files::read_file;
use crate::input::pace::Pace;
use crate::shape::draft::Draft;
use crate::shape::scaffold;
use crate::text::trim;
use crate::{Diagnostic, Format, Result};

/// What four columns of OpenFst text mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Columns {
    /// Source, target, label and weight.
    Acceptor,
    /// Source, target, and the same label twice.
    Transducer,
}

/// How to read a file, and what it lacks. Start from the default and set fields.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The format. By default it is told from the name and the content.
    pub format: Option<Format>,
    /// The initial states, in place of the file's.
    pub initial: Option<Vec<String>>,
    /// The accepting states, in place of the file's. `*` is all of them.
    pub accepting: Option<Vec<String>>,
    /// Letters to add to the alphabet.
    pub alphabet: Vec<String>,
    /// Effects by letter, for a file that has none.
    pub effects: Vec<(String, i64)>,
    /// The meaning of four columns in OpenFst text.
    pub columns: Option<Columns>,
    /// The label of epsilon moves in OpenFst text or DOT, in place of the usual ones.
    pub epsilon: Option<String>,
    /// Which automaton of a Mata or AT&T file with several to read, counted from 1.
    pub section: Option<usize>,
    /// Whether the file is an environment, whose `*` covers the letters of a net.
    #[doc(hidden)]
    pub is_environment: bool,
}

/// A net that has been read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Loaded {
    /// The net.
    pub net: Net,
    /// The format that it was in.
    pub format: Format,
    /// Likely slips, and guesses that the reader made.
    pub warnings: Vec<Diagnostic>,
}

/// Reads the file at `path`.
pub fn load(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Loaded> {
    let path = path.as_ref();
    read(&read_file(path)?, Some(&path.to_string_lossy()), options)
}

/// Reads a net in any format from text, and drops the warnings.
pub fn parse(text: &str) -> Result<Net> {
    Ok(read(text.as_bytes(), None, &ReadOptions::default())?.net)
}

/// Reads the content of a file. Its `name` hints at the format, and appears in messages.
pub fn read(bytes: &[u8], name: Option<&str>, options: &ReadOptions) -> Result<Loaded> {
    read_within(bytes, name, options, &|_| true)
}

/// Like [`read`], but asks `allows` every millisecond or so, with the bytes that it is about to
/// allocate. It ends with an error when that says no.
pub fn read_within(
    bytes: &[u8],
    name: Option<&str>,
    options: &ReadOptions,
    allows: &dyn Fn(usize) -> bool,
) -> Result<Loaded> {
    let mut warnings = Vec::new();
    let text = decode(bytes, &mut warnings).map_err(|error| error.in_file(name))?;
    let format = options.format.unwrap_or_else(|| Format::detect(name, &text));
    let place = |diagnostic: Diagnostic| diagnostic.locate(&text).in_file(name);
    let may_be_ba = options.format.or(name.and_then(Format::from_path)) == Some(Format::Ba);
    if let Some(refusal) = foreign::refusal(&text, may_be_ba).filter(|_| options.format != Some(Format::Ba)) {
        return Err(place(refusal));
    }
    if let Some(named) = name.and_then(Format::from_path).filter(|&named| options.format.is_none() && named != format) {
        let content = format.name().to_uppercase();
        let warning =
            Diagnostic::new(format!("the file is named as {named}, but its content is {content}, and is read so"));
        warnings.push(warning.with_fix("rename it, or name its format with --from"));
    }
    let net = read_text(&text, format, Draft::new(options, &Pace::new(allows), &mut warnings)).map_err(place)?;
    Ok(Loaded { net, format, warnings: warnings.into_iter().map(place).collect() })
}

fn read_text(text: &str, format: Format, mut draft: Draft<'_>) -> Result<Net> {
    if trim(text).is_empty() {
        let empty = Diagnostic::new("the file is empty");
        return Err(if format == Format::Ocn { empty.with_fix(ocn::SMALLEST_NET) } else { empty });
    }
    let reader = match format {
        Format::Ocn => ocn::read,
        Format::Json => json::read,
        Format::Mata => mata::read,
        Format::Ba => ba::read,
        Format::Timbuk => timbuk::read,
        Format::Jflap => jflap::read,
        Format::Dot => dot::read,
        Format::Fst => fst::read,
    };
    reader(text, &mut draft)?;
    let positions = std::mem::take(&mut draft.positions);
    Ok(scaffold::remove(draft.finish()?, format).with_positions(positions))
}
