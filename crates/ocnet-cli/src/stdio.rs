//! Standard input's name, and the lines on standard error.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;
use std::sync::{Mutex, PoisonError};

use ocnet::formats::Diagnostic;

use crate::progress;

pub fn is_stdin(path: &Path) -> bool {
    path == Path::new("-")
}

/// Writes a line such as `warning: ...` to standard error.
pub fn note(kind: &str, message: impl Display) {
    progress::clear();
    let _ = io::stderr().write_all(format!("{kind}: {message}\n").as_bytes());
}

/// The warnings that no line of JSON has had yet.
static WARNINGS: Mutex<Vec<String>> = Mutex::new(Vec::new());

pub fn take_warnings() -> Vec<String> {
    std::mem::take(&mut WARNINGS.lock().unwrap_or_else(PoisonError::into_inner))
}

pub fn warn(warnings: &[Diagnostic]) {
    warnings.iter().for_each(|warning| note("warning", warning));
    let brief = |warning: &Diagnostic| warning.brief(warning.file().unwrap_or("the input"));
    WARNINGS.lock().unwrap_or_else(PoisonError::into_inner).extend(warnings.iter().map(brief));
}
