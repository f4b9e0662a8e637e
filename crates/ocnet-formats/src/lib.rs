//! Reading, writing and drawing one-counter nets.
//!
//! ```
//! let net = ocnet_formats::parse("initial: q\naccepting: q\nq -> q : a -1")?;
//! assert_eq!(ocnet_formats::to_ocn(&net), "alphabet: a\ninitial: q\naccepting: q\ncounter: 0\nq -> q : a -1\n");
//! # Ok::<(), ocnet_formats::Diagnostic>(())
//! ```

mod diagnostic;
#[doc(hidden)]
pub mod draw;
mod format;
mod formats;
mod input;
mod read;
mod shape;
#[doc(hidden)]
pub mod text;
mod write;

pub use diagnostic::Diagnostic;
pub use format::Format;
#[doc(hidden)]
pub use formats::ocn::spelled;
pub use formats::ocn::to_ocn;
#[doc(hidden)]
pub use formats::typed_json::{malformed as malformed_json, tidy as tidy_json};
#[doc(hidden)]
pub use input::decode::decode;
#[doc(hidden)]
pub use input::files::{read_file, read_stream, save_bytes};
#[doc(hidden)]
pub use read::read_within;
pub use read::{Columns, Loaded, ReadOptions, load, parse, read};
pub use shape::unfold::{unfold, unfold_with_capacity};
pub use write::{Written, save, write};

type Result<T = ()> = std::result::Result<T, Diagnostic>;
