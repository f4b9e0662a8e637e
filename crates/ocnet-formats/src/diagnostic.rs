//! Errors and warnings: the file, the place in it, the cause and the fix.

use std::fmt;

use ocnet_core::{ExpressionError, ProblemWarning};

use crate::text::printable;

/// The characters shown on each side of a place in a long line.
const CONTEXT: usize = 40;

/// What is wrong, or doubtful, in a file. It prints with the line and a mark under the place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic(Box<Parts>);

#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Parts {
    message: String,
    fix: Option<String>,
    file: Option<String>,
    /// The address and length of the offending slice, until `locate` turns them into a place.
    slice: Option<(usize, usize)>,
    place: Option<Place>,
    io: Option<std::io::ErrorKind>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Place {
    line: usize,
    column: usize,
    before: String,
    marked: String,
    after: String,
}

impl Diagnostic {
    /// The cause, in one line.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// What to do about it.
    pub fn fix(&self) -> Option<&str> {
        self.0.fix.as_deref()
    }

    /// The name of the file.
    pub fn file(&self) -> Option<&str> {
        self.0.file.as_deref()
    }

    /// The line, counted from 1.
    pub fn line(&self) -> Option<usize> {
        self.0.place.as_ref().map(|place| place.line)
    }

    /// The character in the line, counted from 1.
    pub fn column(&self) -> Option<usize> {
        self.0.place.as_ref().map(|place| place.column)
    }

    /// The characters that are marked at the place.
    #[doc(hidden)]
    pub fn width(&self) -> usize {
        self.0.place.as_ref().map_or(0, |place| place.marked.chars().count())
    }

    /// The system's reason, if the file could not be read or written at all.
    pub fn io_kind(&self) -> Option<std::io::ErrorKind> {
        self.0.io
    }

    /// The place, the cause and the fix in one line, about the input that is called `subject`.
    #[doc(hidden)]
    pub fn brief(&self, subject: &str) -> String {
        let place = self.0.place.as_ref().map(|place| format!(", line {}, column {}", place.line, place.column));
        let fix = self.fix().map(|fix| format!("; {fix}"));
        format!("{subject}{}: {}{}", place.unwrap_or_default(), self.message(), fix.unwrap_or_default())
    }

    #[doc(hidden)]
    #[cold]
    pub fn new(message: impl AsRef<str>) -> Self {
        Self(Box::new(Parts { message: printable(message.as_ref()), ..Parts::default() }))
    }

    /// A diagnostic about `slice`, which is part of the text being read.
    #[cold]
    pub(crate) fn at(slice: &str, message: impl AsRef<str>) -> Self {
        let mut diagnostic = Self::new(message);
        diagnostic.0.slice = Some((slice.as_ptr().addr(), slice.len()));
        diagnostic
    }

    /// The same about `slice`, where what it was about is only a copy of the text.
    pub(crate) fn moved_to(mut self, slice: &str) -> Self {
        self.0.slice = Some((slice.as_ptr().addr(), slice.len()));
        self
    }

    pub(crate) fn io(doing: &str, error: &std::io::Error) -> Self {
        let cause = error.to_string();
        let mut diagnostic = Self::new(format!("cannot {doing}: {}", cause.split(" (os error").next().unwrap_or("")));
        diagnostic.0.io = Some(error.kind());
        diagnostic
    }

    #[doc(hidden)]
    pub fn with_fix(mut self, fix: impl AsRef<str>) -> Self {
        self.0.fix = Some(printable(fix.as_ref()));
        self
    }

    #[doc(hidden)]
    pub fn in_file(mut self, file: Option<&str>) -> Self {
        self.0.file = file.map(str::to_owned);
        self
    }

    /// Finds the line and column of the slice, if it lies in `text`.
    pub(crate) fn locate(mut self, text: &str) -> Self {
        let Some((address, length)) = self.0.slice.take() else { return self };
        let split = address.checked_sub(text.as_ptr().addr()).and_then(|offset| text.split_at_checked(offset));
        let Some((before, rest)) = split else { return self };
        let bytes = text.as_bytes();
        let ends_line = |&i: &usize| bytes[i] == b'\n' || bytes.get(i + 1) != Some(&b'\n');
        let line = 1 + memchr::memchr2_iter(b'\n', b'\r', before.as_bytes()).filter(ends_line).count();
        let before = &before[memchr::memrchr2(b'\n', b'\r', before.as_bytes()).map_or(0, |i| i + 1)..];
        let rest = &rest[..memchr::memchr2(b'\n', b'\r', rest.as_bytes()).unwrap_or(rest.len())];
        let (marked, after) = rest.split_at_checked(length).unwrap_or((rest, ""));
        let column = 1 + before.chars().count();
        let before = match before.char_indices().nth_back(CONTEXT) {
            Some((cut, _)) => format!("…{}", &before[cut..]),
            None => before.to_owned(),
        };
        let shown = |part: &str| printable(&crate::text::clip(part, CONTEXT).replace('\t', " "));
        let before = printable(&before.replace('\t', " "));
        self.0.place = Some(Place { line, column, before, marked: shown(marked), after: shown(after) });
        self
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.file().map(printable), &self.0.place) {
            (Some(file), Some(place)) => write!(f, "{file}:{}:{}: ", place.line, place.column)?,
            (None, Some(place)) => write!(f, "line {}, column {}: ", place.line, place.column)?,
            (Some(file), None) => write!(f, "{file}: ")?,
            (None, None) => {}
        }
        f.write_str(self.message())?;
        if let Some(Place { line, before, marked, after, .. }) = &self.0.place {
            let gutter = " ".repeat(line.to_string().len());
            let (indent, marks) = (" ".repeat(before.chars().count()), "^".repeat(marked.chars().count().max(1)));
            write!(f, "\n  {line} | {before}{marked}{after}\n  {gutter} | {indent}{marks}")?;
        }
        self.fix().map_or(Ok(()), |fix| write!(f, "\n  fix: {fix}"))
    }
}

impl std::error::Error for Diagnostic {}

impl From<&ProblemWarning> for Diagnostic {
    fn from(warning: &ProblemWarning) -> Self {
        Self::new(warning.to_string()).with_fix(warning.fix())
    }
}

impl From<&ExpressionError> for Diagnostic {
    fn from(error: &ExpressionError) -> Self {
        let text = error.expression.as_str();
        let start = text.char_indices().nth(error.column - 1).map_or(text.len(), |(start, _)| start);
        let first = text[start..].chars().next().map_or(0, char::len_utf8);
        Self::at(&text[start..start + first], &error.cause).with_fix(&error.fix).locate(text)
    }
}
