//! The constructions of Almagor, Boker, Hofman and Totzke, *Parametrized Universality Problems for
//! One-Counter Nets* (CONCUR 2020), one function each.
//!
//! A path is a slice of [`Transition`](crate::Transition)s. A path with repeated cycles is a
//! [`Word`](crate::Word) of them. Functions that may take long obey the limits of their
//! [`Options`], and start from [`Options::counter`]. The reductions from two-counter machines are in
//! [`minsky`](crate::minsky). `docs/paper.md` maps every definition, lemma and theorem to its
//! function and test, and lists the paper's slips.
//!
//! The paper has no stores. [`trim`] and [`through`] keep a capacity and refills; the other functions
//! ignore a capacity, and take a refill for the effect 0.
//!
//! ```
//! use ocnet::paper;
//!
//! let net = ocnet::formats::parse("initial: p\naccepting: p\np -> q : a -2\nq -> p : a +3")?;
//! let cycle: Vec<_> = net.transitions().collect();
//! assert_eq!((paper::effect(&cycle), paper::depth(&cycle)), (1, 2));
//! assert!(paper::is_good(&paper::shift_to_nadir(&cycle)));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod lengths;
mod linear;
mod nets;
mod states;

pub use lengths::{Lasso, language, lasso, uncovered};
pub use linear::{execute, is_linear_form, linear_form};
pub use nets::{conditions, through, trim, underlying_automaton};
use ocnet_core::{MAX_COUNTER, Net};
pub use states::{good_cycle, pump_states, stable_states, zero_cycle};

pub use crate::graph::paths::{depth, effect, height, is_good, is_simple_cycle, nadir, shift_to_nadir};
use crate::options::Options;
use crate::verdict::Stopped;
use crate::work::budget::{Budget, Stop};

/// Runs `task` within the limits of `options`.
fn limited<T>(options: &Options, task: impl FnOnce(&mut Budget) -> Result<T, Stop>) -> Result<T, Stopped> {
    let budget = &mut Budget::new(&Options { certify: false, ..options.clone() });
    task(budget).map_err(|stop| if let Stop::Limit(limit) = stop { limit } else { Stopped::Interrupted })
}

fn counter(net: &Net, options: &Options) -> u128 {
    let counter = options.counter.unwrap_or(net.counter());
    assert!(counter.max(options.bound.unwrap_or(0)) <= MAX_COUNTER, "a counter or bound may be at most {MAX_COUNTER}");
    counter
}
