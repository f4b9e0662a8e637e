//! Reading a word as it is printed: `a^3 (a "b c")^1000`.

use std::str::FromStr;

use num_bigint::BigUint;

use crate::json::MAX_DIGITS;
use crate::word::is_too_long;
use crate::{Net, Word};

/// As deep as a word can nest in JSON.
const MAX_DEPTH: usize = 63;

/// Why a text is not a word.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{cause} at character {column} of the word")]
pub struct WordError {
    cause: String,
    column: usize,
}

impl WordError {
    /// The place in the text, in characters counted from 1.
    pub fn column(&self) -> usize {
        self.column
    }
}

/// Reads what [`Display`](std::fmt::Display) writes. Spaces or commas separate the letters.
///
/// ```
/// let word: ocnet_core::Word = "work (rest work)^1000".parse()?;
/// assert_eq!(word.len(), 2001u32.into());
/// # Ok::<(), ocnet_core::WordError>(())
/// ```
impl FromStr for Word {
    type Err = WordError;

    fn from_str(text: &str) -> Result<Self, WordError> {
        Parser { text, rest: text, is_letter: &|_| false }.sequence(0)
    }
}

impl Word {
    /// Like [`str::parse`], but with the letters of `net` in view: `aabb` is four letters if `net` has
    /// `a` and `b` and no `aabb`, and a letter such as `f(x)` needs no quotes.
    pub fn parse_for(text: &str, net: &Net) -> Result<Self, WordError> {
        Parser { text, rest: text, is_letter: &|name| net.letter_for(name).is_some() }.sequence(0)
    }
}

fn separates(c: char) -> bool {
    c == ',' || c.is_whitespace()
}

struct Parser<'a> {
    text: &'a str,
    rest: &'a str,
    is_letter: &'a dyn Fn(&str) -> bool,
}

impl<'a> Parser<'a> {
    fn error(&self, cause: impl Into<String>) -> WordError {
        WordError { cause: cause.into(), column: 1 + self.text[..self.text.len() - self.rest.len()].chars().count() }
    }

    fn eat(&mut self, symbol: char) -> bool {
        self.rest.strip_prefix(symbol).map(|rest| self.rest = rest).is_some()
    }

    fn take_until(&mut self, ends: impl Fn(char) -> bool) -> &'a str {
        let taken;
        (taken, self.rest) = self.rest.split_at(self.rest.find(ends).unwrap_or(self.rest.len()));
        taken
    }

    /// The letters that `name` is: itself, or else its characters, if the net has those.
    fn letters_in(&self, name: &str) -> Option<Vec<String>> {
        if (self.is_letter)(name) {
            return Some(vec![name.to_owned()]);
        }
        name.chars().map(|c| Some(c.to_string()).filter(|c| (self.is_letter)(c))).collect()
    }

    /// Letters and blocks up to the end, or up to the bracket that closes `depth`.
    fn sequence(&mut self, depth: usize) -> Result<Word, WordError> {
        let mut word = Word::new();
        loop {
            let after_separator = !self.take_until(|c| !separates(c)).is_empty() || self.rest.len() == self.text.len();
            if self.rest.is_empty() {
                return if depth == 0 { Ok(word) } else { Err(self.error("`)` is missing")) };
            }
            if depth > 0 && self.eat(')') {
                return Ok(word);
            }
            // Brackets and quotes are letters in some nets.
            if depth == 0 && after_separator {
                let before = self.rest;
                let chunk = self.take_until(separates);
                let may_open_block = chunk.contains('(') && !(self.is_letter)(chunk) && self.rest.contains(")^");
                if let Some(letters) = self.letters_in(chunk).filter(|_| !may_open_block) {
                    word.append(letters.into_iter().collect());
                    continue;
                }
                self.rest = before;
            }
            let item = self.item(depth, &mut word)?;
            let count = self.count()?;
            word.push_repeat(count, item);
            if word.pieces().last().is_some_and(is_too_long) {
                return Err(self.error(format!("the length passes the limit of {MAX_DIGITS} digits")));
            }
        }
    }

    /// What a count would repeat. In `ab^3` that is `b`, and `a` goes straight into `word`.
    fn item(&mut self, depth: usize, word: &mut Word) -> Result<Word, WordError> {
        if self.eat('(') {
            if depth == MAX_DEPTH {
                return Err(self.error(format!("brackets nest deeper than the limit of {MAX_DEPTH}")));
            }
            return self.sequence(depth + 1);
        }
        if self.eat('"') {
            return Ok(Word::from_iter([self.quoted()?]));
        }
        let name = self.take_until(|c| separates(c) || "()^\"".contains(c));
        if name.is_empty() {
            return Err(self.error("a letter or `(` is expected"));
        }
        let mut letters = match self.letters_in(name) {
            Some(letters) => letters,
            None if name == "ε" => Vec::new(),
            None => vec![name.to_owned()],
        };
        let last = letters.pop();
        word.append(letters.into_iter().collect());
        Ok(last.into_iter().collect())
    }

    /// The `n` of `^n` or `^{n}`, or 1 if neither comes next.
    fn count(&mut self) -> Result<BigUint, WordError> {
        if !self.eat('^') {
            return Ok(1u32.into());
        }
        let braced = self.eat('{');
        let digits = self.take_until(|c| !c.is_ascii_digit());
        if digits.len() > MAX_DIGITS {
            return Err(self.error(format!("a count passes the limit of {MAX_DIGITS} digits")));
        }
        // `a^10^18` is more likely meant as 10¹⁸ times than as 180.
        let is_whole = (!braced || self.eat('}')) && !self.rest.starts_with('^');
        digits.parse().ok().filter(|_| is_whole).ok_or_else(|| self.error("a count in plain digits is expected"))
    }

    /// A name after its opening quote, with the escapes of Rust or of JSON.
    fn quoted(&mut self) -> Result<String, WordError> {
        let mut name = String::new();
        loop {
            name += self.take_until(|c| c == '"' || c == '\\');
            if self.eat('"') {
                return Ok(name);
            }
            if !self.eat('\\') {
                return Err(self.error("a closing quote is missing"));
            }
            name.push(self.escape().ok_or_else(|| self.error("an escape is unknown"))?);
        }
    }

    fn escape(&mut self) -> Option<char> {
        const SHORT: [(char, char); 6] = [('"', '"'), ('\\', '\\'), ('n', '\n'), ('r', '\r'), ('t', '\t'), ('0', '\0')];
        if !self.eat('u') {
            return SHORT.into_iter().find(|&(written, _)| self.eat(written)).map(|(_, meant)| meant);
        }
        let (digits, rest) = if self.eat('{') { self.rest.split_once('}')? } else { self.rest.split_at_checked(4)? };
        self.rest = rest;
        char::from_u32(u32::from_str_radix(digits, 16).ok()?)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::NetBuilder;

    fn read(letters: &[&str], text: &str) -> String {
        let mut builder = NetBuilder::new();
        letters.iter().for_each(|name| _ = builder.letter(name));
        Word::parse_for(text, &builder.build()).map_or_else(|error| error.to_string(), |word| word.to_string())
    }

    #[test]
    fn what_is_printed_reads_back() {
        for text in
            ["ε", "a", "a^3 (a b)^1000", r##"("#" (b c^2)^7)^100000000000000000000000 "ε" "" "\u{1b}\t\"\\ ^""##]
        {
            assert_eq!(text.parse::<Word>().unwrap().to_string(), text);
        }
        assert_eq!(r#"a,b (c) d^{2} e^0 "\u00e9""#.parse::<Word>().unwrap().to_string(), "a b c d^2 é");
    }

    #[test]
    fn one_string_is_split_only_into_letters_of_the_net() {
        assert_eq!(read(&["a", "b"], "aabb"), "a a b b");
        assert_eq!(read(&["a", "b"], "ab^3(ab)^2a^2b"), "a b^3 (a b)^2 a^2 b");
        assert_eq!(read(&["a", "b", "ab"], "ab^3 ba"), "ab^3 b a");
        assert_eq!(read(&["a", "b"], "abc"), "abc");
    }

    #[test]
    fn a_letter_of_the_net_needs_no_quotes() {
        assert_eq!(read(&["f(x)", "x^2"], "f(x) x^2"), r#""f(x)" "x^2""#);
        assert_eq!(read(&["(", ")", "a"], "(a) ("), r#""(" a ")" "(""#);
        assert_eq!(read(&["(", ")", "a"], "(a a)^2"), "(a a)^2");
    }

    #[test]
    fn a_slip_is_refused_with_its_place() {
        let deep = "(".repeat(100);
        let long = format!("(a^{0} b)^{0}", "9".repeat(MAX_DIGITS));
        for (text, cause) in [
            ("(a b", "`)` is missing at character 5"),
            ("a)", "a letter or `(` is expected at character 2"),
            ("a^n", "plain digits"),
            ("a^10^18", "plain digits"),
            ("\"a", "closing quote"),
            (r#""\q""#, "escape"),
            (&deep, "limit of 63"),
            (&long, "limit of 20000 digits"),
        ] {
            assert!(read(&["a"], text).contains(cause), "{text:.20}");
        }
    }
}
