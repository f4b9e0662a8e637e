//! Reading a regular expression over the letters of a net.

use crate::{Letter, Net};

/// Brackets and repeats may nest this deep, which keeps every recursion on the stack.
const MOST_DEPTH: usize = 200;
/// The most letters and operators that an expression may have once its counts are written out.
pub(super) const MOST_SIZE: u64 = 1_000_000;
/// The most letters that an error lists.
const MOST_LISTED: usize = 10;

#[derive(Debug)]
pub(super) enum Expression {
    /// `None` is any letter.
    Letter(Option<Letter>),
    Sequence(Vec<Expression>),
    Choice(Vec<Expression>),
    Repeat {
        body: Box<Expression>,
        least: u64,
        most: Option<u64>,
    },
}

/// What is wrong with an expression, and where.
#[derive(Debug)]
pub(super) struct Mistake {
    /// In characters, from 1.
    pub column: usize,
    pub cause: String,
    pub fix: String,
}

/// An expression with its size when written out, and its depth.
struct Sized {
    expression: Expression,
    size: u64,
    depth: usize,
}

struct Parser<'a> {
    text: &'a str,
    at: usize,
    net: &'a Net,
    open: usize,
}

pub(super) fn parse(text: &str, net: &Net) -> Result<Expression, Mistake> {
    let mut parser = Parser { text, at: 0, net, open: 0 };
    if parser.peek().is_none() {
        return Err(parser.mistake(0, "the expression is empty", "write `()` for the empty word"));
    }
    let whole = parser.choice()?;
    match parser.peek() {
        None => Ok(whole.expression),
        Some(_) => Err(parser.mistake(parser.at, "this `)` closes nothing", "remove it, or add a `(`")),
    }
}

fn is_bare(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '\'' | '.') || unicode_normalization::char::is_combining_mark(c)
}

impl<'a> Parser<'a> {
    fn mistake(&self, at: usize, cause: impl Into<String>, fix: impl Into<String>) -> Mistake {
        Mistake { column: self.text[..at].chars().count() + 1, cause: cause.into(), fix: fix.into() }
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    /// The next character that is not a space.
    fn peek(&mut self) -> Option<char> {
        self.at = self.text.len() - self.rest().trim_start().len();
        self.rest().chars().next()
    }

    fn eat(&mut self, wanted: char) -> bool {
        let found = self.peek() == Some(wanted);
        self.at += if found { wanted.len_utf8() } else { 0 };
        found
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let taken = self.rest().split(|c| !wanted(c)).next().unwrap_or("");
        self.at += taken.len();
        taken
    }

    fn within_limits(&self, at: usize, sized: Sized) -> Result<Sized, Mistake> {
        if sized.size > MOST_SIZE {
            let cause = format!("written out, the expression has more than the limit of {MOST_SIZE} letters");
            return Err(self.mistake(at, cause, "use smaller counts, or a contract: a net with a capacity"));
        }
        if sized.depth > MOST_DEPTH { Err(self.too_deep(at)) } else { Ok(sized) }
    }

    fn too_deep(&self, at: usize) -> Mistake {
        self.mistake(at, format!("the expression nests deeper than the limit of {MOST_DEPTH}"), "use fewer brackets")
    }

    fn joined(
        &self,
        at: usize,
        mut parts: Vec<Sized>,
        join: fn(Vec<Expression>) -> Expression,
    ) -> Result<Sized, Mistake> {
        if parts.len() == 1 {
            return Ok(parts.remove(0));
        }
        let size = parts.iter().map(|part| part.size).sum::<u64>().max(1);
        let depth = 1 + parts.iter().map(|part| part.depth).max().unwrap_or(0);
        let expression = join(parts.into_iter().map(|part| part.expression).collect());
        self.within_limits(at, Sized { expression, size, depth })
    }

    fn choice(&mut self) -> Result<Sized, Mistake> {
        let (at, mut parts) = (self.at, vec![self.sequence()?]);
        while self.eat('|') {
            parts.push(self.sequence()?);
        }
        self.joined(at, parts, Expression::Choice)
    }

    fn sequence(&mut self) -> Result<Sized, Mistake> {
        let (at, mut parts) = (self.at, Vec::new());
        while !matches!(self.peek(), None | Some('|' | ')')) {
            let atom = self.atom()?;
            parts.push(self.repeats(atom)?);
        }
        self.joined(at, parts, Expression::Sequence)
    }

    fn atom(&mut self) -> Result<Sized, Mistake> {
        let at = self.at;
        let single = |expression| Ok(Sized { expression, size: 1, depth: 0 });
        if self.eat('(') {
            self.open += 1;
            let inner = if self.open > MOST_DEPTH { Err(self.too_deep(at)) } else { self.choice() }?;
            self.open -= 1;
            return if self.eat(')') {
                Ok(inner)
            } else {
                Err(self.mistake(at, "this `(` is not closed", "add a `)`"))
            };
        }
        let name = match self.peek() {
            Some('"') => self.quoted()?,
            Some(c) if is_bare(c) => match self.take_while(is_bare) {
                "." => return single(Expression::Letter(None)),
                "ε" if self.net.find_letter("ε").is_none() => return single(Expression::Sequence(Vec::new())),
                name => name.to_owned(),
            },
            found => return Err(self.stray(found.unwrap_or(' '))),
        };
        single(Expression::Letter(Some(self.letter(at, &name)?)))
    }

    fn stray(&self, found: char) -> Mistake {
        let (cause, fix) = match found {
            '*' | '+' | '?' | '{' | '^' => ("follows nothing that it could repeat", "put a letter or `.` before it"),
            '[' | ']' => ("is not an operator", "write a choice of letters as `(a | b)`"),
            ',' => ("is not an operator", "separate letters by spaces, and choices by `|`"),
            '$' => ("is not an operator", "leave it out: --assume-regex matches whole words"),
            _ => ("is not an operator", "put a letter with such a character in double quotes"),
        };
        self.mistake(self.at, format!("`{}` {cause}", found.escape_debug()), fix)
    }

    fn quoted(&mut self) -> Result<String, Mistake> {
        let mut strings = serde_json::Deserializer::from_str(self.rest());
        let raw: Option<&serde_json::value::RawValue> = serde::Deserialize::deserialize(&mut strings).ok();
        let name = raw.and_then(|raw| Some((serde_json::from_str(raw.get()).ok()?, raw.get().len())));
        let fix = "close the quote, and write a backslash as `\\\\`";
        let (name, length) = name.ok_or_else(|| self.mistake(self.at, "this name is not a JSON string", fix))?;
        self.at += length;
        Ok(name)
    }

    fn letter(&self, at: usize, name: &str) -> Result<Letter, Mistake> {
        let net = self.net;
        if net.classes().is_some() {
            let cause = "the letters of this net are classes of assignments, which an expression cannot name";
            return Err(self.mistake(at, cause, "give the environment as a file"));
        }
        net.find_letter(name).ok_or_else(|| {
            let is_letter = |c: char| c == '.' || net.find_letter(c.encode_utf8(&mut [0; 4])).is_some();
            let runs_together = name.contains('.') || !name.is_empty() && name.chars().all(is_letter);
            let some = net.letters().take(MOST_LISTED).map(|a| format!("{:.40?}", net.letter_name(a)));
            let more = if net.letter_count() > MOST_LISTED { " and more" } else { "" };
            let fix = match runs_together {
                true => "separate letters, and `.`, by spaces".to_owned(),
                false => format!("its letters are {}{more}", some.collect::<Vec<_>>().join(", ")),
            };
            self.mistake(at, format!("the net has no letter {name:.40?}"), fix)
        })
    }

    /// The operators that follow an atom. Two spellings mean something else elsewhere, and are refused.
    fn repeats(&mut self, mut sized: Sized) -> Result<Sized, Mistake> {
        let mut follows_count = false;
        while let Some(operator @ ('*' | '+' | '?' | '{' | '^')) = self.peek() {
            let at = self.at;
            if operator == '+' && self.text[..at].ends_with(char::is_whitespace) {
                let fix = "write `|` for a choice, or `+` with no space before it for a repeat";
                return Err(self.mistake(at, "a `+` after a space may be a choice or a repeat", fix));
            } else if operator == '?' && follows_count {
                let fix = "write `(a+)?` for an optional repeat, and no `?` for a lazy one";
                return Err(self.mistake(at, "a `?` after a repeat may make it optional or lazy", fix));
            }
            self.at += 1;
            let (least, most) = match operator {
                '*' => (0, None),
                '+' => (1, None),
                '?' => (0, Some(1)),
                '^' => self.count().map(|count| (count, Some(count)))?,
                _ => self.range(at)?,
            };
            follows_count = least > 0;
            let size = sized.size.saturating_mul(most.unwrap_or(least.saturating_add(1)).max(1));
            let expression = Expression::Repeat { body: Box::new(sized.expression), least, most };
            sized = self.within_limits(at, Sized { expression, size, depth: sized.depth + 1 })?;
        }
        Ok(sized)
    }

    fn count(&mut self) -> Result<u64, Mistake> {
        self.peek();
        match self.take_while(|c| c.is_ascii_digit()) {
            "" => Err(self.mistake(self.at, "a count is missing", "write `a{3}`, `a{2,5}`, `a{2,}` or `a^3`")),
            _ if self.rest().starts_with(is_bare) => {
                Err(self.mistake(self.at, "a count must be a whole number", "put a space before the next letter"))
            }
            digits => Ok(digits.parse().unwrap_or(u64::MAX)),
        }
    }

    fn range(&mut self, at: usize) -> Result<(u64, Option<u64>), Mistake> {
        let least = if self.peek() == Some(',') { 0 } else { self.count()? };
        let most = match self.eat(',') {
            false => Some(least),
            true if self.peek() == Some('}') => None,
            true => Some(self.count()?),
        };
        if !self.eat('}') {
            return Err(self.mistake(at, "this `{` is not closed", "write `a{3}`, `a{2,5}` or `a{2,}`"));
        }
        match most {
            Some(most) if most < least => Err(self.mistake(at, "the range is empty", "put the smaller count first")),
            _ => Ok((least, most)),
        }
    }
}
