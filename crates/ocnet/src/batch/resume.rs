//! Going on after the results of an earlier run, which may have been killed at any moment.

use std::io::{self, BufRead};

use serde::Deserialize;
use serde::de::IgnoredAny;

use super::{Fate, Job, Lines, Tally};
use crate::verdict::Stopped;

/// How every result begins.
const OPENING: &[u8] = b"{\"line\":";

/// Why a file cannot be continued. It is left as it was.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ResumeError {
    /// A file could not be read.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// The line of this number is not a result.
    #[error("its line {0} is not a result of a batch")]
    NotResults(u64),
    /// The result of this number is for something else.
    #[error("its line {0} is the result for another input, or for other options")]
    OtherInput(u64),
}

#[derive(Deserialize)]
struct Earlier {
    line: u64,
    digest: String,
    error: Option<IgnoredAny>,
    universal: Option<EarlierVerdict>,
    min_counter: Option<EarlierVerdict>,
    min_bound: Option<EarlierVerdict>,
    min_capacity: Option<EarlierVerdict>,
}

#[derive(Deserialize)]
struct EarlierVerdict {
    stopped: Option<IgnoredAny>,
}

/// Checks that `results` answer the first of `lines`, moves past those and counts them. Gives the
/// bytes of `results` to keep: a last line that was cut short is to be written again.
pub fn resume(
    job: &Job,
    lines: &mut Lines<impl BufRead>,
    mut results: impl BufRead,
    tally: &mut Tally,
) -> Result<u64, ResumeError> {
    let (mut kept, mut result) = (0, Vec::new());
    loop {
        let position = tally.lines() + 1;
        result.clear();
        results.read_until(b'\n', &mut result)?;
        if !result.ends_with(b"\n") {
            let is_cut_result = result.starts_with(OPENING) || OPENING.starts_with(&result);
            return if is_cut_result { Ok(kept) } else { Err(ResumeError::NotResults(position)) };
        }
        let earlier: Earlier = serde_json::from_slice(&result).map_err(|_| ResumeError::NotResults(position))?;
        if !lines
            .next_line()?
            .is_some_and(|line| line.number == earlier.line && job.digest(&line.bytes) == earlier.digest)
        {
            return Err(ResumeError::OtherInput(position));
        }
        let is_open = [earlier.universal, earlier.min_counter, earlier.min_bound, earlier.min_capacity]
            .iter()
            .flatten()
            .any(|v| v.stopped.is_some());
        let fate = if is_open { Fate::Open(Stopped::Timeout) } else { Fate::Settled };
        tally.count(earlier.line, earlier.error.map_or(fate, |_| Fate::Bad));
        kept += result.len() as u64;
    }
}
