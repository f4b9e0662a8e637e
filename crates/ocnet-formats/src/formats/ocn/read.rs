//! Reading `.ocn`, with the near misses that people type.

use ocnet_core::{FETCH_BATCH, Letter, StateId};

use super::cursor::{Cursor, Name};
use super::slips::{self, stray_fix, unreadable};
use super::{QUOTE_IT, SHAPE, is_number, spelled, tidy};
use crate::shape::draft::Draft;
use crate::shape::effect::{Counter, Effect};
use crate::text::{self, ARROWS, clip, is_space, quoted, split_line, trim, words};
use crate::{Diagnostic, Result};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Header {
    Alphabet,
    States,
    Initial,
    Accepting,
    Counter,
    Capacity,
}

/// The header that `line` is, and what follows its colon.
fn header(line: &str) -> Option<(Header, &str)> {
    let line = line.trim_start_matches(is_space);
    let (colon, _) = line.char_indices().take(48).find(|&(_, c)| matches!(c, ':' | '：' | '=' | '>' | '"'))?;
    let rest = line[colon..].strip_prefix([':', '：', '=']).filter(|rest| !rest.starts_with('>'))?;
    let key = words(&line[..colon]).collect::<Vec<_>>().join(" ").to_lowercase().replace(['_', '-'], " ");
    let kind = match key.strip_suffix(" states").or_else(|| key.strip_suffix(" state")).unwrap_or(&key) {
        "alphabet" | "letters" | "sigma" | "σ" => Header::Alphabet,
        "states" => Header::States,
        "initial" | "initials" | "init" | "start" => Header::Initial,
        "accepting" | "accept" | "final" | "finals" => Header::Accepting,
        "counter" | "initial counter" => Header::Counter,
        "capacity" => Header::Capacity,
        _ => return None,
    };
    Some((kind, rest))
}

pub(crate) fn is_header(line: &str) -> bool {
    header(line).is_some()
}

/// A line that ends in `a 1`: its last word is a letter, or an effect that lacks its sign.
struct Unsigned<'a> {
    source: StateId,
    target: StateId,
    letters: Vec<Option<Letter>>,
    after_number: bool,
    number: &'a str,
}

struct Reader<'a, 'd, 'o> {
    draft: &'d mut Draft<'o>,
    seen: Vec<Header>,
    counter: Option<Counter>,
    capacity: Option<u128>,
    /// For each letter, where a transition first used it, or nothing once `alphabet:` lists it.
    undeclared: Vec<Option<&'a str>>,
    listed: Vec<(StateId, &'a str)>,
    unsigned: Vec<Unsigned<'a>>,
    /// Letters that stand where an effect would, each with its warning.
    doubtful: Vec<(Letter, Diagnostic)>,
    /// The letters of the current line, with nothing for `*`.
    letters: Vec<Option<Letter>>,
}

pub(crate) fn read(whole: &str, draft: &mut Draft<'_>) -> Result {
    let (seen, undeclared, listed, unsigned, doubtful, letters) = Default::default();
    let mut reader =
        Reader { draft, seen, counter: None, capacity: None, undeclared, listed, unsigned, doubtful, letters };
    let (mut text, mut last, mut batch) = (whole, None, Vec::new());
    while !text.is_empty() {
        while batch.len() < FETCH_BATCH
            && let Some(line) = tidy::transition(text)
        {
            text = line.rest;
            batch.push(line);
        }
        reader.draft.pace.step(1 + batch.len())?;
        if batch.is_empty() {
            let (line, rest) = split_line(text);
            reader.line(line)?;
            text = rest;
            continue;
        }
        reader.draft.net.fetch_states(batch.iter().map(|line| line.target));
        for line in batch.drain(..) {
            let (source, target) = (reader.draft.source(line.source, &mut last), reader.draft.net.state(line.target));
            let mut next = Some((line.letter, line.more));
            while let Some((name, more)) = next {
                let letter = reader.letter(name, name);
                reader.draft.net.transition(source, letter, line.effect, target);
                next = tidy::next_letter(more);
            }
        }
    }
    if !reader.seen.contains(&Header::Alphabet) {
        slips::warn_of_comma_before_number(reader.draft, &reader.undeclared, whole);
    }
    reader.finish()
}

impl<'a> Reader<'a, '_, '_> {
    #[inline]
    fn letter(&mut self, name: &str, place: &'a str) -> Letter {
        let letter = self.draft.net.letter(name);
        if letter.index() == self.undeclared.len() {
            self.undeclared.push(Some(place));
        }
        letter
    }

    fn line(&mut self, line: &'a str) -> Result {
        let mut cursor = Cursor::new(line);
        if cursor.at_end() {
            return Ok(());
        }
        let source = cursor.name()?;
        match source {
            Some(source) if cursor.eat(&ARROWS) => self.transition(&source, cursor),
            _ => match header(line) {
                Some((kind, rest)) => self.header(kind, Cursor::new(rest)),
                None => Err(unreadable(trim(line), source, &cursor)),
            },
        }
    }

    fn header(&mut self, kind: Header, mut cursor: Cursor<'a>) -> Result {
        if !self.seen.contains(&kind) {
            self.seen.push(kind);
        }
        let value = || cursor.rest().split('#').next().unwrap_or("").trim_end_matches(|c| is_space(c) || c == ';');
        match kind {
            Header::Counter => {
                return set_once(&mut self.counter, Counter::parse(value(), text::counter)?, "counter", value());
            }
            Header::Capacity => return set_once(&mut self.capacity, text::capacity(value())?, "capacity", value()),
            Header::Alphabet | Header::States | Header::Initial | Header::Accepting => {}
        }
        while !cursor.at_end() {
            if let Some(name) = cursor.name()? {
                self.declare(kind, &name);
            } else if kind == Header::Accepting && cursor.eat(&["*"]) {
                self.draft.all_accept = true;
            } else if !cursor.eat(&[",", ";", "{", "}", "[", "]", "∅"]) {
                let star = cursor.word() == "*";
                let fix = if star { "list the names: of the headers, only `accepting:` takes `*`" } else { QUOTE_IT };
                return Err(cursor.expected("a name").with_fix(fix));
            }
        }
        Ok(())
    }

    fn declare(&mut self, kind: Header, name: &Name<'a>) {
        if kind == Header::Alphabet {
            let letter = self.letter(&name.value, name.place);
            self.undeclared[letter.index()] = None;
            return;
        }
        let state = self.draft.net.state(&name.value);
        self.draft.note_listed(&mut self.listed, state, name.place);
        match kind {
            Header::Initial => self.draft.initial.push(state),
            Header::Accepting => self.draft.accepting.push(state),
            _ => {}
        }
    }

    fn transition(&mut self, source: &Name<'a>, mut cursor: Cursor<'a>) -> Result {
        let target = cursor.name()?.ok_or_else(|| cursor.expected("the target state").with_fix(SHAPE))?;
        if !cursor.eat(&[":", "："]) {
            let rest = if cursor.at_end() { "letter" } else { cursor.rest().trim_start_matches([',', ';', ' ']) };
            let line = format!("{} -> {} : {}", clip(source.place, 40), clip(target.place, 40), clip(rest, 40));
            let fix = if rest.contains(':') {
                format!("give each line one target; {QUOTE_IT}")
            } else {
                format!("write `{line}`")
            };
            return Err(cursor.expected("`:` and the letters").with_fix(fix));
        }
        let (source, target) = (self.draft.net.state(&source.value), self.draft.net.state(&target.value));
        let label = cursor.rest();
        self.label(source, cursor, target).map_err(|error| slips::guard(label).unwrap_or(error))
    }

    /// The letters and the effect of a transition.
    fn label(&mut self, source: StateId, mut cursor: Cursor<'a>, target: StateId) -> Result {
        let (mut separated, mut previous, mut doubt) = (true, "", None);
        self.letters.clear();
        let effect = loop {
            let slash = !self.letters.is_empty() && !cursor.rest().starts_with("//") && cursor.eat(&["/", "|", "("]);
            if let Some(effect) = cursor.effect(slash) {
                if self.letters.is_empty() {
                    let error = Diagnostic::at(effect, "the transition has an effect but no letter");
                    return Err(error.with_fix(format!("every transition reads a letter; {SHAPE}")));
                }
                let effect = Effect::parse(effect, text::effect)?;
                cursor.eat(&[")"]);
                break effect;
            } else if slash {
                return Err(cursor
                    .expected("an effect")
                    .with_fix(format!("write one like `+1`; separate letters by commas, and {QUOTE_IT}")));
            } else if cursor.eat(&["*"]) {
                self.letters.push(None);
                previous = "*";
            } else if let Some(name) = cursor.name()? {
                if !separated && is_number(name.place) && (cursor.at_end() || cursor.word() == ";") {
                    let (letters, after_number) = (std::mem::take(&mut self.letters), is_number(previous));
                    self.unsigned.push(Unsigned { source, target, letters, after_number, number: name.place });
                    break Effect::NONE;
                }
                let letter = self.letter(&name.value, name.place);
                self.letters.push(Some(letter));
                let glued = !cursor.at_end() && text::adjoin(name.place, cursor.rest());
                doubt =
                    slips::in_place_of_effect(name.place, glued).filter(|_| !separated).map(|doubt| (letter, doubt));
                previous = name.place;
            } else if self.letters.is_empty() {
                return Err(cursor.expected("a letter").with_fix(if cursor.at_end() { SHAPE } else { QUOTE_IT }));
            } else if cursor.at_end() || cursor.word() == ";" {
                break Effect::NONE;
            } else {
                return Err(cursor
                    .expected("a letter or an effect such as `-1`")
                    .with_fix(stray_fix(&cursor, QUOTE_IT)));
            }
            separated = cursor.eat(&[","]);
        };
        cursor.eat(&[";", ","]);
        if !cursor.at_end() {
            let fix = stray_fix(&cursor, "the effect comes last; letters with different effects need a line each");
            return Err(cursor.expected("the end of the line").with_fix(fix));
        }
        self.doubtful.extend(doubt.filter(|(letter, _)| self.doubtful.iter().all(|(known, _)| known != letter)));
        add(self.draft, source, &self.letters, effect, target)
    }

    /// The alphabet decides what `a 1` means, and it is known only at the end.
    fn settle_unsigned(&mut self) -> Result {
        let declared = self.seen.contains(&Header::Alphabet);
        for mut line in std::mem::take(&mut self.unsigned) {
            let (number, shown) = (line.number, clip(line.number, 40));
            let known = self.draft.net.find_letter(number).is_some();
            let fix = format!("write `+{shown}` for an effect, or put a comma before a letter");
            let mut effect = 0;
            let is_letter = if declared { known } else { line.after_number };
            if is_letter {
                line.letters.push(Some(self.letter(number, number)));
                self.draft.warn(
                    Diagnostic::at(number, format!("`{shown}` has no sign, so it is read as a letter")).with_fix(fix),
                );
            } else if declared {
                effect = text::effect(number)?;
                let warning =
                    Diagnostic::at(number, format!("`{shown}` is no letter, so it is read as the effect +{shown}"));
                self.draft.warn(warning.with_fix(format!("write `+{shown}`")));
            } else {
                return Err(Diagnostic::at(number, format!("`{shown}` could be a letter or an effect")).with_fix(fix));
            }
            add(self.draft, line.source, &line.letters, Effect::Add(effect), line.target)?;
        }
        Ok(())
    }

    fn finish(mut self) -> Result {
        self.settle_unsigned()?;
        let (options, net) = (self.draft.options, &self.draft.net);
        for letter in options.alphabet.iter().filter_map(|name| net.find_letter(name)) {
            self.undeclared[letter.index()] = None;
        }
        let undeclared = (0..).map(Letter::new).zip(&self.undeclared).find_map(|(a, place)| Some((a, (*place)?)));
        if let Some((letter, place)) = undeclared.filter(|_| self.seen.contains(&Header::Alphabet)) {
            let name = spelled(net.letter_name(letter));
            let error = Diagnostic::at(place, format!("the letter {} is not in the alphabet", quoted(&name)));
            return Err(error.with_fix("check its spelling, or add it to the `alphabet:` line"));
        }
        let first = if net.state_count() == 0 { "q" } else { net.state_name(StateId::new(0)) };
        let first = clip(&spelled(first), 40).into_owned();
        if !self.seen.contains(&Header::Initial) && options.initial.is_none() {
            return Err(Diagnostic::new("there is no `initial:` line").with_fix(format!("add `initial: {first}`")));
        }
        if !self.seen.contains(&Header::Accepting) && options.accepting.is_none() {
            let fix = format!("add `accepting: {first}`, or `accepting: *` for all states");
            return Err(Diagnostic::new("there is no `accepting:` line").with_fix(fix));
        }
        for (_, doubt) in self.doubtful.drain(..).filter(|(letter, _)| self.undeclared[letter.index()].is_some()) {
            self.draft.warn(doubt);
        }
        slips::warn_of_letters(self.draft, &self.undeclared);
        if self.draft.initial.is_empty() && options.initial.is_none() {
            self.draft.warn(Diagnostic::new("`initial:` names no state, so no word is accepted"));
        }
        self.draft.lists_letters = self.seen.contains(&Header::Alphabet);
        self.draft.warn_of_idle_states(&self.listed);
        self.counter.unwrap_or(Counter::At(0)).set(&mut self.draft.net);
        self.draft.net.capacity(self.capacity);
        Ok(())
    }
}

fn set_once<T: Copy + PartialEq>(slot: &mut Option<T>, value: T, key: &str, place: &str) -> Result {
    if slot.replace(value).is_some_and(|earlier| earlier != value) {
        return Err(
            Diagnostic::at(place, format!("the {key} is given twice")).with_fix(format!("keep one `{key}:` line"))
        );
    }
    Ok(())
}

fn add(draft: &mut Draft<'_>, source: StateId, letters: &[Option<Letter>], effect: Effect, target: StateId) -> Result {
    for letter in letters {
        match *letter {
            Some(letter) => _ = draft.net.add(effect.on(source, letter, target)),
            None => draft.wildcards.push(effect.on(source, Letter::new(0), target)),
        }
    }
    crate::input::pace::check_transitions(draft.net.transitions_mut().len(), "the file")
}
