//! From a file to text, within the limits on reading.

pub mod decode;
pub mod files;
pub mod pace;
