//! How a question is asked.

use std::fmt;
use std::str::FromStr;
use std::time::Duration;

use ocnet_core::{Ceiling, MAX_COUNTER, Net, Problem, Setting};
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
    /// The game between a controller and an opponent, for [`Options::online`].
    Game,
}

impl Method {
    /// Every method.
    pub const ALL: &[Method] = &[
        Self::Auto,
        Self::Antichain,
        Self::Deterministic,
        Self::Unambiguous,
        Self::OneLetter,
        Self::Pumping,
        Self::Game,
    ];

    /// The name on the command line and in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Antichain => "antichain",
            Self::Deterministic => "deterministic",
            Self::Unambiguous => "unambiguous",
            Self::OneLetter => "one-letter",
            Self::Pumping => "pumping",
            Self::Game => "game",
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

/// The parameters and limits of a question. Start from the default, and call setters or set fields.
///
/// ```
/// let mut options = ocnet::Options::default().with_counter(5).with_capacity(8);
/// options.timeout = None;
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The initial counter, in place of the net's own. `min_counter` does not use it.
    pub counter: Option<u128>,
    /// Whether the runs start at the capacity or the bound. It excludes `counter`.
    pub full: bool,
    /// A wall that the counter may not pass, for `universal` and `accepts`. It sets the net's capacity aside.
    pub bound: Option<u128>,
    /// The capacity above which gains are lost, in place of the net's own. It excludes `bound`, and
    /// `min_bound` and `min_capacity` do not use it.
    pub capacity: Option<u128>,
    /// Whether a controller must choose each transition before it sees the next letter.
    pub online: bool,
    /// Whether `min_counter`, with `online`, gives the least counter from each state.
    pub each_state: bool,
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
            full: false,
            bound: None,
            capacity: None,
            online: false,
            each_state: false,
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

/// Defines a setter for each field. An optional one takes a value or `None`.
macro_rules! setters {
    ($($setter:ident: $field:ident $type:ty),+ $(,)?) => {
        impl Options {$(
            #[doc = concat!("Sets [`", stringify!($field), "`](Self::", stringify!($field), ").")]
            #[must_use]
            pub fn $setter(mut self, $field: impl Into<$type>) -> Self {
                self.$field = $field.into();
                self
            }
        )+}
    };
}

setters! {
    with_counter: counter Option<u128>,
    with_full: full bool,
    with_bound: bound Option<u128>,
    with_capacity: capacity Option<u128>,
    with_online: online bool,
    with_each_state: each_state bool,
    with_shortest: shortest bool,
    with_timeout: timeout Option<Duration>,
    with_memory: memory Option<u64>,
    with_threads: threads Option<usize>,
    with_method: method Method,
    with_certify: certify bool,
    with_monitor: monitor Option<Monitor>,
}

fn within_limit(value: u128) -> Result<u128, Error> {
    if value > MAX_COUNTER { Err(Error::TooLarge(value)) } else { Ok(value) }
}

/// The ceiling that `options` ask for, or else the net's own.
pub(crate) fn ceiling_of(net: &Net, options: &Options) -> Result<Ceiling, Error> {
    match (options.bound, options.capacity) {
        (Some(_), Some(_)) => Err(Error::Argument("a bound and a capacity exclude each other; give just one".into())),
        (Some(bound), None) => within_limit(bound).map(Ceiling::Bound),
        (None, capacity) => {
            capacity.or(net.capacity()).map_or(Ok(Ceiling::None), |top| within_limit(top).map(Ceiling::Capacity))
        }
    }
}

/// The initial counter that `options` ask for, or else the net's own. `None` is a full start.
pub(crate) fn counter_of(net: &Net, options: &Options) -> Result<Option<u128>, Error> {
    match (options.counter, options.full) {
        (Some(_), true) => Err(Error::Argument("a full start and a counter exclude each other; give just one".into())),
        (Some(counter), false) => within_limit(counter).map(Some),
        (None, full) if full || net.starts_full() => Ok(None),
        (None, _) => within_limit(net.counter()).map(Some),
    }
}

/// The error for a refill or a full start, called `what`, that has nothing to fill to.
pub(crate) fn needs_capacity(what: &str) -> Error {
    Error::Argument(format!("{what} needs a capacity; give one with --capacity, or ask min-capacity for the least"))
}

/// The initial counter and the ceiling that `options` ask for.
pub(crate) fn setting_of(problem: &Problem, options: &Options) -> Result<Setting, Error> {
    let net = problem.net();
    let (counter, ceiling) = (counter_of(net, options)?, ceiling_of(net, options)?);
    if net.has_refills() && ceiling == Ceiling::None {
        return Err(needs_capacity("a refill (`+full`)"));
    }
    let counter = counter.or(ceiling.top().copied()).ok_or_else(|| needs_capacity("a full start"))?;
    Ok(Setting::new(counter, ceiling))
}
