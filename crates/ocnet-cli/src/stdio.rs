//! Standard input's name, and the lines on standard error.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;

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

pub fn warn(warnings: &[Diagnostic]) {
    warnings.iter().for_each(|warning| note("warning", warning));
}
