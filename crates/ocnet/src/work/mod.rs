//! Limits on time and memory, and how methods share the time.

pub(crate) mod budget;
pub(crate) mod clock;
pub mod memory;
pub(crate) mod pool;
pub(crate) mod race;
mod room;
pub(crate) mod shares;
