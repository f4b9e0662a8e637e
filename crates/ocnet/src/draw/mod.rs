//! Pictures of a net, of its runs on a word, and of what lies behind a verdict.
//!
//! ```
//! use ocnet::draw::{Format, Parts, Picture};
//!
//! let problem = ocnet::formats::parse("initial: q\naccepting: q\ncounter: 2\nq -> q : work -1")?.into();
//! let options = ocnet::Options::default();
//! let verdict = ocnet::universal(&problem, &options)?;
//! let svg = Picture::of_verdict(&problem, &verdict, &options)?.draw(Format::Svg, Parts::All)?.text;
//! assert!(svg.starts_with("<svg") && svg.contains("rejected"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod cycles;
mod example;

use std::time::Duration;

use num_traits::ToPrimitive;
use ocnet_core::{MAX_COUNTER, Net, Problem, Start, Word};
use ocnet_formats::draw::{Figure, Trace};
pub use ocnet_formats::draw::{Format, Parts};
use ocnet_formats::text::clip;
use ocnet_formats::{Diagnostic, Written};

use crate::accepts::letters_of;
use crate::error::Error;
use crate::options::{Method, Options, setting_of};
use crate::verdict::{Answer, Question, Verdict};
use crate::work::budget::Budget;

/// The characters of a word that a caption has room for.
const LONGEST_WORD: usize = 200;
/// The time for finding one word of a family that a verdict describes.
const EXAMPLE_TIME: Duration = Duration::from_secs(2);

/// A net, with what is to be shown about it.
#[derive(Debug)]
pub struct Picture<'a> {
    net: &'a Net,
    figure: Figure,
    warnings: Vec<Diagnostic>,
}

fn from(start: Start) -> String {
    let under = start.bound.map(|bound| format!(" under bound {bound}"));
    format!("counter {}{}", start.counter, under.unwrap_or_default())
}

fn shown(word: impl ToString) -> String {
    clip(&word.to_string(), LONGEST_WORD).into_owned()
}

impl<'a> Picture<'a> {
    /// The net alone.
    pub fn of_net(net: &'a Net) -> Self {
        let mut picture = Self::blank(net);
        if net.norm() != 0 || net.counter() != 0 {
            picture.say(format!("The counter starts at {}.", net.counter()));
        }
        picture
    }

    /// The runs on `word`, from [`Options::counter`] and under [`Options::bound`].
    pub fn of_word(problem: &'a Problem, word: &Word, options: &Options) -> Result<Self, Error> {
        let (mut picture, start) = (Self::blank(problem.net()), setting_of(problem, options)?);
        let start = Start::new(start.counter, start.ceiling.bound());
        picture.follow(word, start, options)?;
        let fate = match &picture.figure.trace {
            Some(trace) if trace.is_accepted(problem.net()) => "this word is accepted",
            Some(trace) if trace.is_whole() => "this word is rejected",
            _ => "the word is",
        };
        picture.figure.caption.insert(0, format!("From {}, {fate}: {}", from(start), shown(word)));
        Ok(picture)
    }

    /// The rejected word behind a verdict about `problem`, or the cycles behind it with one word as an example.
    pub fn of_verdict(problem: &'a Problem, verdict: &Verdict, options: &Options) -> Result<Self, Error> {
        let (net, mut picture) = (problem.net(), Self::blank(problem.net()));
        let counter = verdict.counter.unwrap_or(net.counter());
        let at = |value| match verdict.question {
            Question::Universal => Start::new(counter, verdict.bound),
            Question::MinCounter => Start::new(value, None),
            Question::MinBound | Question::MinCapacity => Start::new(counter, Some(value)),
        };
        let words = if problem.environment().is_some() { "word of the environment" } else { "word" };
        picture.say(format!("{}: {}", verdict.question, headline(verdict, words, at)));
        match (&verdict.witness, &verdict.witness_below, verdict.least.and_then(|least| least.checked_sub(1))) {
            (Some(word), ..) if verdict.question == Question::MinCounter => {
                // No run lacks counter from here, so the plot shows why the word has no path.
                let ample = (word.len() * net.norm()).to_u128().unwrap_or(MAX_COUNTER).min(MAX_COUNTER);
                picture.rejected(word, at(ample.max(counter)), options)?
            }
            (Some(word), ..) => picture.rejected(word, Start::new(counter, verdict.bound), options)?,
            (None, Some(word), Some(below)) => picture.rejected(word, at(below), options)?,
            _ if verdict.answer == Answer::No => {
                // Large enough for runs to go round the cycles a few times.
                let (counter, rounds) = (options.counter.unwrap_or(counter), 3 * u128::from(net.norm()));
                let value = if verdict.question == Question::MinBound { counter + rounds } else { counter.max(rounds) };
                picture.family(problem, verdict, at(value.min(MAX_COUNTER)), options)?
            }
            _ => {}
        }
        Ok(picture)
    }

    /// The picture as text. SVG and TikZ refuse a net that is too large to lay out, unless there is a plot to show.
    pub fn draw(&self, format: Format, parts: Parts) -> Result<Written, Diagnostic> {
        if let (Parts::Plot, [too_long]) = (parts, &self.warnings[..]) {
            return Err(too_long.clone());
        }
        let mut written = self.figure.draw(self.net, format, parts)?;
        written.warnings.extend(self.warnings.iter().cloned());
        Ok(written)
    }

    fn blank(net: &'a Net) -> Self {
        Self { net, figure: Figure::default(), warnings: Vec::new() }
    }

    fn say(&mut self, paragraph: impl Into<String>) {
        self.figure.caption.push(paragraph.into());
    }

    fn follow(&mut self, word: &Word, start: Start, options: &Options) -> Result<(), Error> {
        let word = letters_of(self.net, word)?;
        let followed =
            Budget::new(options).lend(|proceed| Trace::follow(self.net, &word, start.into(), proceed).ok_or(()));
        self.figure.trace = followed.ok();
        if self.figure.trace.is_none() {
            self.say("Its runs take too long to follow, so they are not shown.");
            let warning = Diagnostic::new("the runs on the word take too long to follow, so there is no plot");
            self.warnings.push(warning.with_fix("`accepts` answers for the whole word; draw a shorter one"));
        }
        Ok(())
    }

    fn rejected(&mut self, word: &Word, start: Start, options: &Options) -> Result<(), Error> {
        self.say(format!("From {}, this word is rejected: {}", from(start), shown(word)));
        self.follow(word, start, options)
    }

    /// The cycles that defeat every value, and a word that is rejected at `example`.
    fn family(&mut self, problem: &Problem, verdict: &Verdict, example: Start, options: &Options) -> Result<(), Error> {
        self.figure.cycles = cycles::fatal(self.net, verdict, &mut Budget::new(options));
        if let Some(pump) = &verdict.pump {
            self.say(format!("Such words have the form {}, where ♯ means repeated often enough.", shown(pump)));
            // Counts can grow as towers, so from a smaller counter there may be a word where this one has none.
            let lower = example.bound.is_none().then(|| Start::new(0, None));
            let instance = |start: Start| {
                Some((example::instance(problem, pump, start.into(), &mut Budget::new(options))?, start))
            };
            let found = [example].into_iter().chain(lower).find_map(instance);
            return found.map_or(Ok(()), |(word, start)| self.rejected(&word, start, options));
        }
        let (counter, bound) = (Some(example.counter), example.bound);
        let timeout = Some(options.timeout.map_or(EXAMPLE_TIME, |timeout| timeout.min(EXAMPLE_TIME)));
        let asked = Options { counter, bound, timeout, method: Method::Auto, certify: false, ..options.clone() };
        crate::ask::universal(problem, &asked)?.witness.map_or(Ok(()), |word| self.rejected(&word, example, options))
    }
}

fn headline(verdict: &Verdict, words: &str, at: impl Fn(u128) -> Start) -> String {
    let holds = |value| format!("From {}, every {words} is accepted.", from(at(value)));
    match (verdict.question, verdict.answer, verdict.least.or(verdict.at_most)) {
        (_, Answer::Unknown, _) => "unknown. A limit ended the search.".into(),
        (_, Answer::Yes, None) => format!("yes. {}", holds(0)),
        (_, Answer::Yes, Some(most)) if verdict.least.is_none() => format!("yes, at most {most}. {}", holds(most)),
        (_, Answer::Yes, Some(least)) => format!("yes, {least}. {}", holds(least)),
        (Question::Universal, ..) => format!("no. Not every {words} is accepted."),
        (Question::MinCounter, ..) => format!("no. However large the initial counter, some {words} is rejected."),
        (Question::MinBound | Question::MinCapacity, ..) => {
            format!("no. However large the bound, some {words} is rejected.")
        }
    }
}
