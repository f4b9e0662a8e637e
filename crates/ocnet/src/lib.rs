//! Universality questions for one-counter nets, after Almagor, Boker, Hofman and Totzke,
//! *Parametrized Universality Problems for One-Counter Nets* (CONCUR 2020).

#[doc(hidden)]
pub mod batch;
mod budget;
pub mod census;
mod class;
mod conclude;
mod engine;
mod error;
pub mod generate;
#[doc(hidden)]
pub mod memory;
pub mod minsky;
mod monitor;
mod options;
pub mod paper;
#[doc(hidden)]
pub mod plain;
mod questions;
mod runs;
mod select;
mod verdict;

pub use class::*;
#[doc(hidden)]
pub use engine::general::{Tuning, Vectors};
pub use error::Error;
pub use monitor::Monitor;
pub use num_bigint::{BigInt, BigUint};
pub use ocnet_check::{Claim, Refusal, verify};
pub use ocnet_core::{
    Certificate, CertificateError, Letter, MAX_COUNTER, Move, Net, NetBuilder, Piece, Problem, ProblemError, Pump,
    PumpPiece, StateId, Transition, Word,
};
pub use ocnet_formats as formats;
pub use options::{Method, Options};
pub use questions::{check, classify, min_bound, min_counter, universal};
pub use runs::*;
pub use verdict::{Answer, Question, Report, Seconds, Stopped, Verdict};
