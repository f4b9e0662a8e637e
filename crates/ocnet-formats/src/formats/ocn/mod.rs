//! The `.ocn` format.

mod cursor;
mod read;
mod tidy;
mod write;

pub(crate) use read::{is_header, read};
pub use write::{spelled, to_ocn};

pub(crate) const SMALLEST_NET: &str = "a net needs lines such as `initial: q`, `accepting: q` and `q -> q : a -1`";

fn is_bare(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '\'' | '.')
}
