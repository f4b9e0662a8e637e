//! Reading, writing and drawing one-counter nets.
//!
//! ```
//! let net = ocnet_formats::parse("initial: q\naccepting: q\nq -> q : a -1")?;
//! assert_eq!(ocnet_formats::to_ocn(&net), "alphabet: a\ninitial: q\naccepting: q\ncounter: 0\nq -> q : a -1\n");
//! # Ok::<(), ocnet_formats::Diagnostic>(())
//! ```

mod decode;
mod diagnostic;
mod draft;
pub mod draw;
mod epsilon;
mod escape;
mod files;
mod format;
mod mata;
mod ocn;
mod read;
#[doc(hidden)]
pub mod text;

#[doc(hidden)]
pub use decode::decode;
pub use diagnostic::Diagnostic;
#[doc(hidden)]
pub use files::{read_file, read_stream, save_bytes};
pub use format::Format;
#[doc(hidden)]
pub use ocn::spelled;
pub use ocn::to_ocn;
pub use read::{Columns, Loaded, ReadOptions, load, parse, read};

type Result<T = ()> = std::result::Result<T, Diagnostic>;

fn looks_like_fst<'a>(mut rows: impl Iterator<Item = impl Iterator<Item = &'a str>>) -> bool {
    rows.next().is_some_and(|mut row| row.next().is_some_and(|state| state.parse::<u64>().is_ok()))
}
