//! One module for each command, or family of commands.

pub mod census;
pub mod draw;
pub mod generate;
pub mod questions;
pub mod verify;
