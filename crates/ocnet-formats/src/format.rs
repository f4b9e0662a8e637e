//! The file formats, and telling them apart.

use std::fmt;
use std::path::Path;
use std::str::FromStr;

use crate::Diagnostic;
use crate::formats::{fst, ocn};
use crate::text::{after_keyword, lines, quoted, split_at_arrow, trim};

/// A file format for nets or finite automata.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// ocnet's own text format.
    Ocn,
    /// ocnet's own JSON form.
    Json,
    /// Mata's `@NFA-explicit`, `@NFA` and `@NFA-bits`.
    Mata,
    /// The `.ba` format of RABIT and GOAL.
    Ba,
    /// Timbuk word automata.
    Timbuk,
    /// JFLAP's finite automata.
    Jflap,
    /// Graphviz DOT.
    Dot,
    /// OpenFst's text format, with weights as effects.
    Fst,
}

impl Format {
    /// Every format.
    pub const ALL: &[Format] =
        &[Self::Ocn, Self::Json, Self::Mata, Self::Ba, Self::Timbuk, Self::Jflap, Self::Dot, Self::Fst];

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        self.extensions()[0]
    }

    #[doc(hidden)]
    pub fn extensions(self) -> &'static [&'static str] {
        match self {
            Self::Ocn => &["ocn"],
            Self::Json => &["json"],
            Self::Mata => &["mata"],
            Self::Ba => &["ba"],
            Self::Timbuk => &["timbuk", "tmb"],
            Self::Jflap => &["jflap", "jff"],
            Self::Dot => &["dot", "gv"],
            Self::Fst => &["fst", "att"],
        }
    }

    /// Whether the format can say a capacity, a full start and refills.
    pub fn holds_stores(self) -> bool {
        matches!(self, Self::Ocn | Self::Json | Self::Dot)
    }

    /// The format that a file's extension stands for.
    pub fn from_path(path: impl AsRef<Path>) -> Option<Self> {
        path.as_ref().extension()?.to_str()?.parse().ok()
    }

    /// A format's own opening counts for more than the file's name, and the name for more than a guess.
    #[doc(hidden)]
    pub fn detect(name: Option<&str>, text: &str) -> Self {
        let is_comment = |line: &&str| line.starts_with(['#', '%']) || line.starts_with("//");
        let content = lines(text).filter(|line| !is_comment(line)).take(100);
        let first = content.clone().next().unwrap_or("");
        let opens =
            |keyword| after_keyword(first, keyword).is_some_and(|rest| !rest.starts_with(char::is_alphanumeric));
        let has_arrow = |line: &str| split_at_arrow(line).is_some();
        let named = name.and_then(Self::from_path);
        let is_graph = ["digraph", "graph", "strict"].into_iter().any(opens) && text.contains('{');
        // A state may be called `graph`, but its transitions come before any brace.
        let is_whole_graph = is_graph
            && !text.split('{').next().is_some_and(has_arrow)
            && trim(text).trim_end_matches(';').ends_with('}');
        match named {
            _ if is_whole_graph => Self::Dot,
            // These two begin with a name, which may look like anything.
            Some(format @ (Self::Ba | Self::Fst)) if !ocn::is_header(first) => format,
            _ if ocn::is_header(first) => Self::Ocn,
            _ if first.starts_with('@') => Self::Mata,
            _ if first.starts_with("<?") || first.starts_with("<!") || opens("<structure") => Self::Jflap,
            Some(format) => format,
            None if first.starts_with('{') && !first.contains("->") || first.starts_with("{\"") => Self::Json,
            None if first.starts_with("/*") || is_graph => Self::Dot,
            None if (opens("ops") || opens("automaton")) && !has_arrow(first) => Self::Timbuk,
            None if content.clone().any(ocn::is_header) => Self::Ocn,
            None => match content.clone().find_map(split_at_arrow) {
                Some((before, _)) if before.contains(',') => Self::Ba,
                Some(_) => Self::Ocn,
                None if fst::resembles(content) => Self::Fst,
                None => Self::Ocn,
            },
        }
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Format {
    type Err = Diagnostic;

    fn from_str(name: &str) -> Result<Self, Diagnostic> {
        let named = |format: &Format| format.extensions().iter().any(|known| known.eq_ignore_ascii_case(name));
        Self::ALL.iter().copied().find(named).ok_or_else(|| {
            let names: Vec<_> = Self::ALL.iter().map(|format| format.name()).collect();
            Diagnostic::new(format!("there is no format {}; choose from {}", quoted(name), names.join(", ")))
        })
    }
}
