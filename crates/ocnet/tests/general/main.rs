//! The general engine, and all methods against each other.

mod case;
mod compare;
mod differential;
mod searches;
