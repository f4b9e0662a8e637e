//! From a net to text in any format.

use std::path::Path;

use ocnet_core::Net;

use crate::formats::ocn::to_ocn;
use crate::formats::{ba, dot, fst, jflap, json, mata, timbuk};
use crate::input::files::save_bytes;
use crate::shape::scaffold;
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
    if !matches!(format, Format::Ocn | Format::Json | Format::Dot | Format::Fst) {
        if net.norm() != 0 {
            let error = Diagnostic::new(format!("the {format} format has no effects, and this net has some"));
            return Err(error.with_fix(
                "pass --bound B for the finite automaton on (state, counter) pairs, or --drop-effects for the underlying one",
            ));
        }
        if net.counter() != 0 {
            let message =
                format!("the {format} format has no counter, so the initial counter {} is left out", net.counter());
            warnings.push(Diagnostic::new(message));
        }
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

/// Writes `net` to `path`, whole or not at all, and gives the warnings. The format is by default
/// that of the extension, or else `.ocn`.
pub fn save(net: &Net, path: impl AsRef<Path>, format: Option<Format>) -> Result<Vec<Diagnostic>> {
    let written = write(net, format.or_else(|| Format::from_path(&path)).unwrap_or(Format::Ocn))?;
    save_bytes(path.as_ref(), written.text.as_bytes())?;
    Ok(written.warnings)
}
