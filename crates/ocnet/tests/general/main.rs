//! The general engine, and all methods against each other.

mod case;
mod certificates;
mod compare;
mod differential;
mod edit;
mod forgery;
mod hard;
mod searches;
