//! Universality questions for one-counter nets, after Almagor, Boker, Hofman and Totzke,
//! *Parametrized Universality Problems for One-Counter Nets* (CONCUR 2020).
//!
//! A one-counter net is a finite automaton whose transitions add integers to a counter that may
//! never go below zero. [`universal`], [`min_counter`] and [`min_bound`] ask the three questions,
//! and [`check`] asks them all. A limit in [`Options`] ends a question with [`Answer::Unknown`],
//! which is not an error.
//!
//! ```
//! use ocnet::{Answer, Options, Problem, formats};
//!
//! let net = formats::parse("initial: up\naccepting: *\nup -> down : move -2\ndown -> up : move +2")?;
//! let problem = Problem::new(net);
//! let mut options = Options::default();
//! options.certify = true;
//!
//! let report = ocnet::check(&problem, &options)?;
//! assert_eq!(report.universal.answer, Answer::No);
//! assert_eq!(report.min_counter.least, Some(2));
//!
//! let claims = ocnet::verify(&problem, &report.certificate.unwrap())?;
//! assert_eq!(claims[0].to_string(), "some word is rejected from counter 0");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | To | Use |
//! | --- | --- |
//! | build a net in code | [`NetBuilder`], [`generate`], [`minsky`] |
//! | read, write or draw one | [`formats`] |
//! | count only the words of an environment | [`Problem::assuming`] |
//! | watch or interrupt a search | [`Monitor`] |
//! | follow the paper's constructions | [`paper`] |
//! | settle a family of nets | [`census`] |

mod accepts;
mod ask;
#[doc(hidden)]
pub mod batch;
pub mod census;
mod class;
mod controller;
mod describe;
pub mod draw;
mod engine;
mod environment;
mod error;
pub mod generate;
mod graph;
pub mod minsky;
mod monitor;
mod options;
pub mod paper;
#[doc(hidden)]
pub mod plain;
mod rays;
#[doc(hidden)]
pub mod text;
mod vector;
mod verdict;
mod work;

pub use accepts::*;
pub use ask::{check, classify, min_bound, min_capacity, min_counter, universal};
pub use class::Ambiguity;
pub use controller::{Branch, Controller, Defeat, Fork};
pub use describe::{Complexity, Condition, Description, Lengths, Progression, describe};
pub use error::Error;
pub use monitor::Monitor;
pub use num_bigint::{BigInt, BigUint};
pub use ocnet_check::{Claim, ClaimKind, Refusal, RefusalKind, verify};
pub use ocnet_core::{
    Assumption, Certificate, CertificateError, ExpressionError, Letter, MAX_COUNTER, Move, Net, NetBuilder, Piece,
    Problem, ProblemError, ProblemWarning, Pump, PumpPiece, StateId, Transition, Word, WordError,
};
pub use ocnet_formats as formats;
#[doc(hidden)]
pub use options::Tuning;
pub use options::{Method, Options};
#[doc(hidden)]
pub use vector::Vectors;
pub use verdict::{Answer, Class, Conclusion, Question, Report, Seconds, Stopped, Verdict};
#[cfg(all(target_family = "wasm", target_os = "unknown"))]
pub use work::clock::set_clock;
#[doc(hidden)]
pub use work::memory;
