//! One-counter nets, compressed words, their plain semantics, and certificates as data.
//!
//! Use these types through the `ocnet` crate. The hidden modules serve ocnet's own crates and
//! may change in any release.

mod alphabets;
#[doc(hidden)]
pub mod bits;
mod builder;
mod certificate;
#[doc(hidden)]
pub mod components;
mod counter;
#[doc(hidden)]
pub mod environment;
#[doc(hidden)]
pub mod evidence;
#[doc(hidden)]
pub mod json;
#[doc(hidden)]
pub mod line;
mod names;
mod net;
mod positions;
mod problem;
mod pump;
#[doc(hidden)]
pub mod replay;
mod summary;
mod word;
mod word_text;

pub use alphabets::ProblemWarning;
pub use builder::NetBuilder;
pub use certificate::{Certificate, CertificateError};
#[doc(hidden)]
pub use counter::{Blocked, Ceiling, Number, Setting};
pub use environment::ExpressionError;
#[doc(hidden)]
pub use names::FETCH_BATCH;
pub use net::{Letter, MAX_COUNTER, Move, Net, Start, StateId, Transition};
pub use problem::{Assumption, AssumptionError, Problem, ProblemError};
pub use pump::{Pump, PumpPiece};
#[doc(hidden)]
pub use summary::Summary;
pub use word::{Piece, Word};
pub use word_text::WordError;
