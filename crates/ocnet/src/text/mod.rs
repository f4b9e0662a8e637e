//! Results in sentences, kept short however large the net or the word. The command and the playground share them.

mod advice;
mod games;
mod info;
mod numbers;
mod runs;
mod verdicts;

use std::fmt::{self, Display, Write};
use std::time::Duration;

use num_bigint::BigUint;
use ocnet_core::{Ceiling, Net, Problem, Setting, Word};
use ocnet_formats::spelled;
use ocnet_formats::text::{clip, printable};

use crate::verdict::{Stopped, Verdict};
use crate::work::memory;
pub use info::info;
pub use numbers::parse_counter;
pub use runs::acceptance;
pub use verdicts::answers;

/// A browser breaks the lines itself, and has a button for stopping.
const IS_BROWSER: bool = cfg!(target_arch = "wasm32");
const WIDTH: usize = if IS_BROWSER { usize::MAX } else { 100 };
/// The most characters of a word or a list that are shown.
const MOST_SHOWN: usize = 360;

/// What the questions were about. The problem is missing if a limit came before it could be handed over.
pub struct Subject<'a> {
    pub name: String,
    /// Which words count, as it would follow "the words": "of shifts.ocn".
    pub environment: Option<String>,
    pub problem: Option<&'a Problem>,
    /// The memory that is left for following the runs on a word.
    pub room: Option<u64>,
}

/// Text that is built paragraph by paragraph.
#[derive(Default)]
struct Page(String);

impl Page {
    /// Adds a paragraph, broken at spaces. Its later lines hang under its first.
    fn add(&mut self, indent: usize, paragraph: impl AsRef<str>) {
        let paragraph = printable(paragraph.as_ref());
        let hanging = indent + if indent == 0 || paragraph.starts_with("- ") { 2 } else { 0 };
        let (mut column, mut quoted) = (indent, false);
        self.0 += &" ".repeat(indent);
        for (index, word) in paragraph.split(' ').enumerate() {
            let length = word.chars().count();
            if index > 0 && column + 1 + length > WIDTH && !quoted {
                self.0 += &format!("\n{:hanging$}", "");
                column = hanging;
            } else if index > 0 {
                self.0.push(' ');
                column += 1;
            }
            self.0 += word;
            column += length;
            quoted ^= (word.matches('"').count() - word.matches("\\\"").count()) % 2 == 1;
        }
        self.0.push('\n');
    }

    fn skip(&mut self) {
        self.0.push('\n');
    }

    /// The net's size and alphabet, and its environment.
    fn introduce(&mut self, subject: &Subject<'_>) {
        let Some(problem) = subject.problem else { return self.add(0, &subject.name) };
        let net = problem.net();
        self.add(0, format!("{}: {}", subject.name, size(net)));
        match net.classes() {
            Some(classes) => {
                let (letters, variables) = (count(net.letter_count(), "letter"), names(classes.variables().iter()));
                self.add(
                    0,
                    format!("alphabet: the assignments to {variables}, as {letters} that the labels tell apart"),
                );
            }
            None if net.letter_count() == 0 => self.add(0, "alphabet: empty, so the empty word is the only word"),
            None => self.add(0, format!("alphabet: {}", names(net.letters().map(|a| net.letter_name(a))))),
        }
        if let (Some(name), Some(environment)) = (&subject.environment, problem.environment()) {
            let size = if problem.is_written_out() { size(environment) } else { "explored as needed".into() };
            self.add(0, format!("environment: only the words {} count ({size})", clip(name, MOST_SHOWN)));
        }
    }

    /// A word on lines of its own.
    fn word(&mut self, indent: usize, word: &Word) {
        let length = word.len();
        match abridged(word) {
            _ if length == BigUint::ZERO => self.add(indent, "ε (the empty word)"),
            (start, true) => {
                self.add(indent, format!("{start} … ({}; --json gives them all)", count(number(&length), "letter")))
            }
            (whole, false) if length > 12u32.into() => {
                self.add(indent, format!("{whole} ({} letters)", number(&length)))
            }
            (whole, false) => self.add(indent, whole),
        }
    }
}

/// The start of `value` as text, and whether it was cut. The rest is never formatted.
fn abridged(value: &dyn Display) -> (String, bool) {
    struct Start(String, usize);
    impl Write for Start {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            for c in text.chars() {
                self.1 = self.1.checked_sub(1).ok_or(fmt::Error)?;
                self.0.push(c);
            }
            Ok(())
        }
    }
    let mut start = Start(String::new(), MOST_SHOWN);
    let cut = write!(start, "{value}").is_err();
    if let Some(space) = start.0.rfind(' ').filter(|_| cut) {
        start.0.truncate(space);
    }
    (start.0, cut)
}

fn shortened(value: &dyn Display) -> String {
    let (text, cut) = abridged(value);
    if cut { text + " …" } else { text }
}

fn name(name: &str) -> String {
    spelled(&clip(name, 120)).into_owned()
}

fn names(all: impl ExactSizeIterator<Item = impl AsRef<str>>) -> String {
    const MOST: usize = 16;
    let total = all.len();
    let shown = all.take(MOST).map(|each| name(each.as_ref())).collect::<Vec<_>>().join(" ");
    match total {
        0 => "none".into(),
        1..=MOST => shown,
        _ => format!("{shown} and {} more", total - MOST),
    }
}

/// Exact up to 60 digits.
fn number(value: &BigUint) -> String {
    let digits = value.to_string();
    if digits.len() <= 60 {
        digits
    } else {
        format!("about {}.{}·10^{}", &digits[..1], &digits[1..4], digits.len() - 1)
    }
}

fn count(number: impl Display, noun: &str) -> String {
    let number = number.to_string();
    format!("{number} {noun}{}", if number == "1" { "" } else { "s" })
}

fn size(net: &Net) -> String {
    format!("{}, {}", count(net.state_count(), "state"), count(net.transition_count(), "transition"))
}

/// The setting of a result, which has a bound or a capacity at most.
fn setting(counter: u128, bound: Option<u128>, capacity: Option<u128>) -> Setting {
    Setting::new(counter, bound.map(Ceiling::Bound).or(capacity.map(Ceiling::Capacity)).unwrap_or(Ceiling::None))
}

/// An effect as `.ocn` writes it.
fn effect(effect: i64, refill: bool) -> String {
    if refill { "+full".into() } else { format!("{effect:+}") }
}

fn capitalised(text: &str) -> String {
    let mut characters = text.chars();
    characters.next().into_iter().flat_map(char::to_uppercase).chain(characters).collect()
}

/// What ended the work, as a clause.
pub fn stopped(why: Stopped) -> &'static str {
    match why {
        Stopped::Timeout => "the time ran out (see --timeout)",
        Stopped::Memory => "the memory ran out (see --memory)",
        Stopped::Interrupted => "the work was interrupted",
    }
}

/// The line that a terminal shows during a long job.
pub fn progress(reading: bool, so_far: Option<&Verdict>, time: Duration) -> String {
    let doing = so_far.map_or(if reading { "reading" } else { "working" }.to_owned(), |verdict| {
        let at_least = verdict.at_least.map_or(String::new(), |least| format!(", at least {least}"));
        let at_most = verdict.at_most.map_or(String::new(), |most| format!(", at most {most}"));
        format!("{}{at_least}{at_most}", verdict.question)
    });
    let hint = if IS_BROWSER { "" } else { " (Ctrl-C stops)" };
    format!("{:.1} s, {} MB: {doing}{hint}", time.as_secs_f64(), memory::resident() >> 20)
}
