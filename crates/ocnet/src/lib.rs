//! Universality questions for one-counter nets, after Almagor, Boker, Hofman and Totzke,
//! *Parametrized Universality Problems for One-Counter Nets* (CONCUR 2020).
//!
//! A one-counter net is a finite automaton whose transitions add integers to a counter that may
//! never go below zero. Using the crate has three steps: make a [`Problem`], ask a question with some
//! [`Options`], and read the [`Verdict`].
//!
//! | Function | Asks |
//! | --- | --- |
//! | [`universal`] | Is every word accepted? |
//! | [`min_counter`] | Which is the least initial counter that makes it so? |
//! | [`min_bound`] | Which is the least bound, at which a run dies? |
//! | [`min_capacity`] | Which is the least capacity, above which gains are lost? |
//! | [`check`] | Three of these, and the net's class. |
//!
//! # A first question
//!
//! A limit in [`Options`] is not an error. It ends the question with what is known, so match on the
//! verdict's [`Conclusion`].
//!
//! ```
//! use ocnet::{Conclusion, Options, Problem, formats};
//!
//! let net = formats::parse("initial: up\naccepting: *\nup -> down : move -2\ndown -> up : move +2")?;
//! let verdict = ocnet::universal(&Problem::new(net), &Options::default().with_counter(1))?;
//! match verdict.conclusion() {
//!     Conclusion::Rejected(word) => assert_eq!(word.to_string(), "move"),
//!     other => panic!("{other:?}"),
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Sizing a store
//!
//! [`Assumption`]s say which words can occur. With [`Options::online`], each transition must be chosen
//! before the next letter is seen, and a `yes` comes with the [`Controller`] that does so.
//!
//! ```
//! use ocnet::{Assumption, Options, Problem, formats};
//!
//! let ferry = formats::parse(
//!     "initial: cold
//!      accepting: *
//!      cold -> cold : sea -2
//!      cold -> hot : sea +9
//!      hot -> cold : sea -2
//!      cold -> cold : harbour -5
//!      hot -> cold : harbour -5",
//! )?;
//! let problem = Problem::assuming_all(ferry, [Assumption::Never("harbour .? harbour".into())])?;
//! let verdict = ocnet::min_capacity(&problem, &Options::default().with_online(true))?;
//! assert_eq!(verdict.least, Some(7));
//!
//! let captain = verdict.controller.unwrap().to_net(problem.net());
//! assert!(formats::to_ocn(&captain).contains("cold -> hot : sea +9"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Checking an answer
//!
//! [`verify`] calls no solver. It gives the [`Claim`]s that a certificate proves, or a [`Refusal`].
//!
//! ```
//! use ocnet::{ClaimKind, Options, Problem, formats};
//!
//! let problem = Problem::new(formats::parse("initial: p\naccepting: *\np -> q : a -2\nq -> p : a +2")?);
//! let verdict = ocnet::min_counter(&problem, &Options::default().with_certify(true))?;
//! let claims = ocnet::verify(&problem, &verdict.certificate.unwrap())?;
//! assert_eq!(claims[0].kind(), ClaimKind::Least(2));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Further
//!
//! `cargo run -p ocnet --example NAME` runs `size_a_battery` or `test_a_conjecture`.
//!
//! | To | Use |
//! | --- | --- |
//! | build a net in code | [`NetBuilder`], [`generate`], [`minsky`] |
//! | read, write or draw one | [`formats`] |
//! | count only the words of an environment | [`Problem::assuming`], [`Problem::assuming_all`] |
//! | follow the runs on one word | [`accepts()`] |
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
    Assumption, AssumptionError, Certificate, CertificateError, ExpressionError, Letter, MAX_COUNTER, Move, Net,
    NetBuilder, Piece, Problem, ProblemError, ProblemWarning, Pump, PumpPiece, StateId, Transition, Word, WordError,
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
