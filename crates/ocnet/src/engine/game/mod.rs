//! The game engine: a controller picks each transition, and an opponent each letter.
//!
//! With a capacity or with no ceiling this is an energy game, and its [`levels`] decide every question
//! for every net, in a time that does not grow with the numbers. It is also the direct method for a store
//! that has no choice. Under a bound it [searches](bounded) the configurations. The evidence is the levels
//! for a `yes`, and the opponent's [`threats`] for a `no`. `plain::game` is its oracle.

mod arena;
mod bounded;
mod energy;
mod foresight;
mod levels;
mod online;
mod places;
mod play;
mod strategy;
mod threats;

pub(crate) use self::arena::has_choices;
pub(crate) use self::foresight::{Direct, Sufficient, by_controller};
pub(crate) use self::online::{Contest, Ruling};
