//! Reading, writing and drawing one-counter nets.
//!
//! ```
//! let net = ocnet_formats::parse("initial: q\naccepting: q\nq -> q : a -1")?;
//! assert_eq!(ocnet_formats::to_ocn(&net), "alphabet: a\ninitial: q\naccepting: q\ncounter: 0\nq -> q : a -1\n");
//! # Ok::<(), ocnet_formats::Diagnostic>(())
//! ```

mod ba;
mod decode;
mod diagnostic;
mod dot;
mod draft;
#[doc(hidden)]
pub mod draw;
mod entities;
mod epsilon;
mod escape;
mod files;
mod format;
mod fst;
mod jflap;
mod json;
mod mata;
mod ocn;
mod pace;
mod read;
mod scaffold;
#[doc(hidden)]
pub mod text;
mod timbuk;
mod typed_json;
mod unfold;
mod write;

#[doc(hidden)]
pub use decode::decode;
pub use diagnostic::Diagnostic;
#[doc(hidden)]
pub use files::{read_file, read_stream, save_bytes};
pub use format::Format;
#[doc(hidden)]
pub use ocn::spelled;
pub use ocn::to_ocn;
#[doc(hidden)]
pub use read::read_within;
pub use read::{Columns, Loaded, ReadOptions, load, parse, read};
#[doc(hidden)]
pub use typed_json::{malformed as malformed_json, tidy as tidy_json};
pub use unfold::unfold;
pub use write::{Written, save, write};

type Result<T = ()> = std::result::Result<T, Diagnostic>;
