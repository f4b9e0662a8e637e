//! One module for each file format, and what several of them share.

pub mod ba;
pub mod dot;
mod entities;
mod escape;
pub mod foreign;
pub mod fst;
pub mod jflap;
pub mod json;
pub mod mata;
pub mod ocn;
mod spellings;
pub mod timbuk;
pub mod typed_json;
