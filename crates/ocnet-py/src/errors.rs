//! The library's errors as the exceptions of `ocnet.errors`.

use std::io;

use ocnet::formats::Diagnostic;
use pyo3::{PyErr, import_exception};

import_exception!(ocnet.errors, ArgumentError);
import_exception!(ocnet.errors, CertificateError);
import_exception!(ocnet.errors, FormatError);
import_exception!(ocnet.errors, InternalError);
import_exception!(ocnet.errors, MethodError);
import_exception!(ocnet.errors, UndecidedError);

pub fn of_library(error: ocnet::Error) -> PyErr {
    match error {
        ocnet::Error::OutsideClass { .. } => MethodError::new_err(error.to_string()),
        ocnet::Error::Internal(_) => InternalError::new_err(error.to_string()),
        _ => of_argument(error),
    }
}

pub fn of_argument(error: impl ToString) -> PyErr {
    ArgumentError::new_err(error.to_string())
}

/// A file that cannot be read or written at all gives the `OSError` of its cause.
pub fn of_file(error: Diagnostic) -> PyErr {
    if let Some(kind) = error.io_kind() {
        return io::Error::new(kind, error.to_string()).into();
    }
    let (file, fix) = (error.file().map(str::to_owned), error.fix().map(str::to_owned));
    FormatError::new_err((error.to_string(), file, error.line(), error.column(), fix))
}

/// An error in a machine or a formula.
pub fn of_line(error: impl ToString, file: Option<String>, line: usize) -> PyErr {
    let prefix = file.as_deref().map(|file| ocnet::formats::text::printable(file) + ": ");
    FormatError::new_err((prefix.unwrap_or_default() + &error.to_string(), file, line))
}

pub fn sentences(warnings: &[Diagnostic]) -> Vec<String> {
    warnings.iter().map(ToString::to_string).collect()
}
