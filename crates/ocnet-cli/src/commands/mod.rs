//! One module for each command, or family of commands.

pub mod accepts;
pub mod batch;
pub mod census;
pub mod convert;
pub mod draw;
pub mod generate;
pub mod info;
pub mod manual;
pub mod questions;
mod request;
pub mod verify;
