//! The lengths and counters of a net with one letter, as arithmetic progressions.

mod agenda;
mod anchors;
mod cover;
mod evidence;
mod hover;
mod language;
mod loops;
mod origins;
mod progression;
mod rules;
mod simulation;

pub(crate) use anchors::{Anchors, steady, through};
pub(crate) use cover::{Patience, gap};
pub(crate) use hover::{negative_walk, some_bound};
pub(crate) use language::language;
pub(crate) use origins::{linear_form, run};
pub(crate) use progression::{Progression, residue};
pub(crate) use rules::Rules;
pub(crate) use simulation::{Decision, Simulation};
