//! The `.ocn` format.

mod cursor;
mod read;
mod slips;
mod tidy;
mod write;

pub(crate) use read::{is_header, read};
pub use write::{spelled, to_ocn};

pub(crate) const SMALLEST_NET: &str = "a net needs lines such as `initial: q`, `accepting: q` and `q -> q : a -1`";
const SHAPE: &str = "write a transition as `source -> target : letter +1`";
const QUOTE_IT: &str = "put a name in double quotes if it has more than letters, digits, `_`, `'` and `.`";

fn is_bare(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '\'' | '.')
}

fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}
