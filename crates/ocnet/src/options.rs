//! How a question is asked.

use std::fmt;
use std::str::FromStr;
use std::time::Duration;

use ocnet_core::{MAX_COUNTER, Problem, Start};
use serde::Serialize;

use crate::error::Error;
use crate::monitor::Monitor;
use crate::vector::Vectors;

/// A way to answer a question.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Method {
    /// The cheapest method that is complete for the net.
    #[default]
    Auto,
    /// Antichain search alone. It covers every net, and may not end when no least value exists.
    Antichain,
    /// Shortest paths, for deterministic nets.
    Deterministic,
    /// Linear algebra and shortest paths, for unambiguous nets.
    Unambiguous,
    /// Residue classes, for nets with one letter.
    OneLetter,
    /// Pumping proofs, raced against the antichain search, for the least counter or bound.
    Pumping,
}

impl Method {
    /// Every method.
    pub const ALL: &[Method] =
        &[Self::Auto, Self::Antichain, Self::Deterministic, Self::Unambiguous, Self::OneLetter, Self::Pumping];

    /// The name on the command line and in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Antichain => "antichain",
            Self::Deterministic => "deterministic",
            Self::Unambiguous => "unambiguous",
            Self::OneLetter => "one-letter",
            Self::Pumping => "pumping",
        }
    }
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for Method {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        Self::ALL.iter().copied().find(|method| method.name() == name).ok_or_else(|| {
            let names: Vec<_> = Self::ALL.iter().map(|method| method.name()).collect();
            Error::Argument(format!("there is no method {name:.40?}; choose from {}", names.join(", ")))
        })
    }
}

/// Forces choices that the engine would make by itself, so that tests reach every path.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tuning {
    /// The vector instructions.
    pub vectors: Vectors,
    /// Searches in one direction only.
    pub backward: Option<bool>,
    /// Keeps to the dense domains, or to the sparse one.
    pub dense: Option<bool>,
    /// Starts at once what otherwise waits until a search proves hard.
    pub eager: bool,
}

impl Tuning {
    /// How long something waits that usually waits for `work`.
    pub(crate) fn wait(self, work: u64) -> u64 {
        if self.eager { 0 } else { work }
    }
}

/// The parameters and limits of a question. Start from the default and set fields.
///
/// ```
/// let mut options = ocnet::Options::default();
/// options.counter = Some(5);
/// options.timeout = None;
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The initial counter, in place of the net's own. `min_counter` does not use it.
    pub counter: Option<u128>,
    /// A ceiling on the counter, for `universal` and `accepts`.
    pub bound: Option<u128>,
    /// Whether `universal` must give a shortest rejected word.
    pub shortest: bool,
    /// The time for each question: 30 seconds by default, and no limit if `None`.
    pub timeout: Option<Duration>,
    /// How many bytes the process may grow by. By default, half of what is available.
    pub memory: Option<u64>,
    /// The most threads to use. By default, one for each core.
    pub threads: Option<usize>,
    /// The method to use.
    pub method: Method,
    /// Whether to build a certificate.
    pub certify: bool,
    /// Lets another thread watch and interrupt the search.
    pub monitor: Option<Monitor>,
    #[doc(hidden)]
    pub tuning: Tuning,
    /// A time limit in counted work, which ends a test at the same point in every run.
    #[doc(hidden)]
    pub work: Option<u64>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            counter: None,
            bound: None,
            shortest: false,
            timeout: Some(Duration::from_secs(30)),
            memory: None,
            threads: None,
            method: Method::Auto,
            certify: false,
            monitor: None,
            tuning: Tuning::default(),
            work: None,
        }
    }
}

/// The initial counter and bound that `options` ask for.
pub(crate) fn start_of(problem: &Problem, options: &Options) -> Result<Start, Error> {
    let start = Start::new(options.counter.unwrap_or(problem.net().counter()), options.bound);
    let largest = start.counter.max(start.bound.unwrap_or(0));
    if largest > MAX_COUNTER { Err(Error::TooLarge(largest)) } else { Ok(start) }
}
