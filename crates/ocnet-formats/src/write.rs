//! From a net to text in any format.

use std::path::Path;

use ocnet_core::Net;

use crate::formats::ocn::to_ocn;
use crate::formats::{ba, dot, fst, jflap, json, mata, timbuk};
use crate::input::files::save_bytes;
use crate::shape::effect::{Counter, has_effects};
use crate::shape::{open_wildcards, scaffold};
use crate::{Diagnostic, Format, Result};

/// A net as text.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Written {
    /// The content of the file.
    pub text: String,
    /// What the format made necessary.
    pub warnings: Vec<Diagnostic>,
}

/// Writes `net` in `format`, so that it reads back as the same net. A format with no effects
/// refuses a net that has some: see [`unfold`](crate::unfold).
pub fn write(net: &Net, format: Format) -> Result<Written> {
    let mut warnings = Vec::new();
    check_counter(net, format, &mut warnings)?;
    if format != Format::Ocn && !open_wildcards(net).is_empty() {
        let warning = Diagnostic::new("`*` is written out, so as an environment the file covers no further letters");
        warnings.push(warning.with_fix("for --assume, keep the .ocn file, or add the net's letters with --alphabet"));
    }
    if format != Format::Json && net.classes().is_some_and(|classes| net.letters().any(|a| classes.is_wide(a))) {
        let warning = Diagnostic::new("each class of assignments is written as one letter, named after one assignment");
        warnings.push(warning.with_fix("with --assume, use the original files or --to json, which keep the classes"));
    }
    let scaffolded = scaffold::add(net, format);
    if scaffolded.is_some() {
        warnings.push(Diagnostic::new(format!(
            "the {format} format cannot say all of this net, so helper states are added; they change no word's fate, \
             and ocnet removes them on reading"
        )));
    }
    let net = scaffolded.as_ref().unwrap_or(net);
    let text = match format {
        Format::Ocn => to_ocn(net),
        Format::Json => json::write(net),
        Format::Mata => mata::write(net),
        Format::Ba => ba::write(net),
        Format::Timbuk => timbuk::write(net),
        Format::Jflap => jflap::write(net, &mut warnings)?,
        Format::Dot => dot::write(net),
        Format::Fst => fst::write(net, &mut warnings),
    };
    Ok(Written { text, warnings })
}

/// Refuses a net whose language depends on something that `format` cannot say of the counter, and
/// warns of what is left out.
fn check_counter(net: &Net, format: Format, warnings: &mut Vec<Diagnostic>) -> Result {
    const WAYS_ON: &str = "pass --bound B or --capacity C for the finite automaton on (state, counter) pairs, \
                           or --drop-effects for the underlying one";
    if format.holds_stores() {
        return Ok(());
    }
    let has_weights = format == Format::Fst;
    let capacity = net.capacity().map(|capacity| format!("the capacity {capacity}"));
    let counter =
        Some(Counter::of(net)).filter(|&counter| counter == Counter::Full || counter != Counter::At(0) && !has_weights);
    let left_out = [capacity, counter.map(|counter| format!("the initial counter {counter}"))].into_iter().flatten();
    if !has_effects(net) {
        warnings.extend(
            left_out.map(|what| Diagnostic::new(format!("the {format} format has no counter, so {what} is left out"))),
        );
        return Ok(());
    }
    let lacking = match left_out.chain(net.has_refills().then(|| "a refill".to_owned())).next() {
        _ if !has_weights => "has no effects, and this net has some".to_owned(),
        Some(what) => format!("cannot hold {what}"),
        None => return Ok(()),
    };
    Err(Diagnostic::new(format!("the {format} format {lacking}")).with_fix(WAYS_ON))
}

/// Writes `net` to `path`, whole or not at all, and gives the warnings. The format is by default
/// that of the extension, or else `.ocn`.
pub fn save(net: &Net, path: impl AsRef<Path>, format: Option<Format>) -> Result<Vec<Diagnostic>> {
    let written = write(net, format.or_else(|| Format::from_path(&path)).unwrap_or(Format::Ocn))?;
    save_bytes(path.as_ref(), written.text.as_bytes())?;
    Ok(written.warnings)
}
