//! One arrow for all the transitions between two states, and the lines of its label.

use std::collections::{BTreeMap, BTreeSet};

use ocnet_core::{Letter, Net, StateId, Transition};

use super::scene::{Colour, FATAL, INK, MUTED, Pen};
use crate::text::printable;

const LONGEST_NAME: usize = 32;
/// The characters after which a label's letters go on in a new line.
const LONGEST_LINE: usize = 24;
const MOST_LINES: usize = 8;
/// More letters than this are written `*`, if few of the alphabet are missing.
const MOST_SPELLED: usize = 6;
const MOST_EXCEPTIONS: usize = 3;

/// The transitions that stand out.
#[derive(Clone, Debug, Default)]
pub(super) struct Marks {
    pub taken: BTreeSet<Transition>,
    pub fatal: BTreeSet<Transition>,
}

/// From the most striking to the least.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Mark {
    Fatal,
    Taken,
    /// Nothing in the picture is marked.
    Plain,
    Unused,
}

impl Marks {
    fn of(&self, transition: &Transition) -> Mark {
        match () {
            () if self.fatal.contains(transition) => Mark::Fatal,
            () if self.taken.contains(transition) => Mark::Taken,
            () if self.fatal.is_empty() && self.taken.is_empty() => Mark::Plain,
            () => Mark::Unused,
        }
    }
}

impl Mark {
    pub fn colour(self) -> Colour {
        self.pen().colour
    }

    pub fn pen(self) -> Pen {
        match self {
            Mark::Fatal => Pen::new(FATAL, 2.4),
            Mark::Taken => Pen::new(INK, 2.4),
            Mark::Plain => Pen::new(INK, 1.2),
            Mark::Unused => Pen::new(MUTED, 1.0),
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Arrow {
    pub source: usize,
    pub target: usize,
    /// Never empty, and the most striking line is first.
    pub label: Vec<(Mark, String)>,
    /// Whether the label leaves letters unnamed.
    pub abridged: bool,
}

/// Names often differ only at the end, so it is the middle that goes.
pub(super) fn shortened(text: &str, most: usize) -> String {
    match (text.char_indices().nth(most / 2), text.char_indices().nth_back(most / 2 - 2)) {
        (Some((head, _)), Some((tail, _))) if text.chars().nth(most).is_some() => {
            format!("{}…{}", &text[..head], &text[tail..])
        }
        _ => text.to_owned(),
    }
}

pub(super) fn state_label(net: &Net, state: StateId) -> String {
    printable(&shortened(net.state_name(state), LONGEST_NAME))
}

/// A letter is in quotes if it could be taken for several, for none or for all.
pub(super) fn letter_label(net: &Net, letter: Letter) -> String {
    let name = printable(&shortened(net.letter_name(letter), LONGEST_NAME));
    let misleads = ["", "*", "ε"].contains(&name.as_str()) || name.contains(|c: char| c == ',' || c.is_whitespace());
    if misleads { format!("\"{name}\"") } else { name }
}

/// The letters of an arrow by their mark, whether they refill, and their effect.
type Groups = BTreeMap<(Mark, bool, i64), Vec<Letter>>;

/// The arrows, by source and target.
pub(super) fn arrows<'a>(net: &'a Net, marks: &'a Marks) -> impl Iterator<Item = Arrow> + 'a {
    net.states().flat_map(move |source| {
        let mut groups: BTreeMap<StateId, Groups> = BTreeMap::new();
        for step in net.moves_from(source) {
            let mark = marks.of(&step.leaving(source));
            groups
                .entry(step.target)
                .or_default()
                .entry((mark, step.refill, step.effect))
                .or_default()
                .push(step.letter);
        }
        groups.into_iter().map(move |(target, groups)| arrow(net, source, target, &groups))
    })
}

fn arrow(net: &Net, source: StateId, target: StateId, groups: &Groups) -> Arrow {
    let mut arrow = Arrow { source: source.index(), target: target.index(), label: Vec::new(), abridged: false };
    for (&(mark, refill, effect), letters) in groups {
        let effect = match () {
            () if refill => " +full".into(),
            () if net.norm() == 0 => String::new(),
            () => format!(" {effect:+}").replace('-', "−"),
        };
        let mut letters = &letters[..];
        if let Some(line) = nearly_all(net, letters).filter(|_| arrow.label.len() < MOST_LINES) {
            arrow.label.push((mark, line + &effect));
            (letters, arrow.abridged) = (&[], true);
        }
        while !letters.is_empty() && arrow.label.len() < MOST_LINES {
            let (line, named) = first_line(net, letters);
            arrow.label.push((mark, line + &effect));
            letters = &letters[named..];
        }
        if !letters.is_empty() {
            arrow.label.push((mark, "and more".into()));
            arrow.abridged = true;
            break;
        }
    }
    arrow
}

/// `*` or `* but a, b`, for sorted letters that make up nearly all of a large alphabet.
fn nearly_all(net: &Net, letters: &[Letter]) -> Option<String> {
    if letters.len() <= MOST_SPELLED || net.letter_count() - letters.len() > MOST_EXCEPTIONS {
        return None;
    }
    let missing = net.letters().filter(|letter| letters.binary_search(letter).is_err());
    let missing: Vec<_> = missing.map(|letter| letter_label(net, letter)).collect();
    Some(if missing.is_empty() { "*".into() } else { format!("* but {}", missing.join(", ")) })
}

/// A line, and how many of the letters it stands for.
fn first_line(net: &Net, letters: &[Letter]) -> (String, usize) {
    let (mut line, mut named) = (letter_label(net, letters[0]), 1);
    for name in letters[1..].iter().map(|&letter| letter_label(net, letter)) {
        if line.chars().count() + name.chars().count() > LONGEST_LINE {
            break;
        }
        line.extend([", ", &name]);
        named += 1;
    }
    (line, named)
}
