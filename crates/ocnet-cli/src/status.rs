//! How a command ends.

use std::process::ExitCode;

use ocnet::Answer;
use ocnet::formats::Diagnostic;

use crate::stdio::note;

/// What a shell reports for a program that a closed pipe has killed.
const CLOSED_PIPE: u8 = 141;

/// The exit status. A command that asks no question succeeds with `Yes`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Yes = 0,
    No = 1,
    /// The error has been reported already.
    Error = 2,
    Unknown = 3,
}

impl From<Answer> for Status {
    fn from(answer: Answer) -> Self {
        match answer {
            Answer::Yes => Status::Yes,
            Answer::No => Status::No,
            _ => Status::Unknown,
        }
    }
}

/// Why a command has no result. Any error converts into it.
#[derive(Debug)]
pub enum Failure {
    Message(String),
    /// Nobody reads the output any more.
    ClosedPipe,
}

pub type Outcome<T = Status> = Result<T, Failure>;

impl Failure {
    /// A cause and what to do about it.
    pub fn new(cause: impl AsRef<str>, fix: impl AsRef<str>) -> Self {
        Diagnostic::new(cause).with_fix(fix).into()
    }

    /// An error about a file.
    pub fn about(file: &str, cause: impl std::fmt::Display) -> Self {
        Diagnostic::new(cause.to_string()).in_file(Some(file)).into()
    }
}

impl<E: std::error::Error> From<E> for Failure {
    fn from(error: E) -> Self {
        Failure::Message(error.to_string())
    }
}

pub fn exit_code(outcome: Outcome) -> ExitCode {
    ExitCode::from(match outcome {
        Ok(status) => status as u8,
        Err(Failure::ClosedPipe) => CLOSED_PIPE,
        Err(Failure::Message(message)) => {
            note("error", message);
            Status::Error as u8
        }
    })
}
