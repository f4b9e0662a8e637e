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

mod captions;
mod cycles;
mod example;

use std::time::Duration;

use num_traits::ToPrimitive;
use ocnet_core::evidence::Goal;
use ocnet_core::{Ceiling, MAX_COUNTER, Net, Problem, Setting, Word};
use ocnet_formats::draw::{Figure, Trace};
pub use ocnet_formats::draw::{Format, Parts};
use ocnet_formats::{Diagnostic, Written};

use crate::accepts::letters_of;
use crate::error::Error;
use crate::options::{Method, Options, ceiling_of, counter_of, setting_of};
use crate::verdict::{Answer, Question, Verdict};
use crate::work::budget::Budget;
use captions::{from, shown};

/// The time for finding one word of a family that a verdict describes.
const EXAMPLE_TIME: Duration = Duration::from_secs(2);

/// A net, with what is to be shown about it.
#[derive(Debug)]
pub struct Picture<'a> {
    net: &'a Net,
    figure: Figure,
    /// The word whose runs are shown.
    word: Option<(Word, Setting)>,
    warnings: Vec<Diagnostic>,
}

impl<'a> Picture<'a> {
    /// The net alone.
    pub fn of_net(net: &'a Net) -> Self {
        let counter = Some(net.counter()).filter(|_| !net.starts_full());
        Self::starting(net, counter, net.capacity().map_or(Ceiling::None, Ceiling::Capacity))
    }

    /// The net alone, with the counter and the ceiling of `options` in its caption.
    pub fn of_net_under(net: &'a Net, options: &Options) -> Result<Self, Error> {
        Ok(Self::starting(net, counter_of(net, options)?, ceiling_of(net, options)?))
    }

    /// The runs on `word`, from the counter and under the ceiling of `options`.
    pub fn of_word(problem: &'a Problem, word: &Word, options: &Options) -> Result<Self, Error> {
        let (mut picture, start) = (Self::blank(problem.net()), setting_of(problem, options)?);
        picture.follow(word, start, options)?;
        let fate = match &picture.figure.trace {
            Some(trace) if trace.is_accepted(problem.net()) => "this word is accepted",
            Some(trace) if trace.is_whole() => "this word is rejected",
            _ => "the word is",
        };
        picture.figure.caption.insert(0, format!("{}, {fate}: {}", from(start), shown(word)));
        Ok(picture)
    }

    /// The rejected word behind a verdict about `problem`, or the cycles behind it with one word as an example.
    pub fn of_verdict(problem: &'a Problem, verdict: &Verdict, options: &Options) -> Result<Self, Error> {
        let (net, mut picture) = (problem.net(), Self::blank(problem.net()));
        let (counter, goal) = (verdict.counter.unwrap_or(net.counter()), goal_of(verdict));
        let at = |value: u128| verdict.setting_at(value.min(MAX_COUNTER));
        let is_full_under_bound = verdict.question.asks_for_a_bound() && verdict.counter.is_none();
        picture.say(captions::headline(verdict, goal, problem.environment().is_some(), at));
        match (&verdict.witness, &verdict.witness_below, verdict.least.and_then(|least| least.checked_sub(1))) {
            (Some(word), ..) => {
                // No run lacks counter or room with so much, so the plot shows why no value helps.
                let ample = (word.len() * net.norm() + counter).to_u128().unwrap_or(MAX_COUNTER);
                let can_refill = |setting: &Setting| setting.ceiling != Ceiling::None || !net.has_refills();
                let loosest = goal.filter(|_| !is_full_under_bound).and_then(Goal::loosest).filter(can_refill);
                picture.rejected(word, loosest.unwrap_or(at(ample)), options)?
            }
            (None, Some(word), Some(below)) => picture.rejected(word, at(below), options)?,
            // The opponent of a controller may need another word for each of its choices.
            _ if verdict.online && verdict.pump.is_none() => {}
            _ if verdict.answer == Answer::No => {
                // Large enough for runs to go round the cycles a few times.
                let (counter, rounds) = (options.counter.unwrap_or(counter), 3 * u128::from(net.norm()));
                let example = match goal {
                    Some(Goal::Bound { .. } | Goal::Capacity { counter: Some(_) }) => counter + rounds,
                    Some(Goal::CounterWithin { capacity }) => capacity,
                    Some(Goal::Counter | Goal::Capacity { counter: None }) | None => counter.max(rounds),
                };
                picture.family(problem, verdict, at(example), options)?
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

    /// The word whose runs are shown, and their setting.
    #[doc(hidden)]
    pub fn word(&self) -> Option<(&Word, Setting)> {
        self.word.as_ref().map(|(word, setting)| (word, *setting))
    }

    fn starting(net: &'a Net, counter: Option<u128>, ceiling: Ceiling) -> Self {
        let mut picture = Self::blank(net);
        let is_automaton = net.norm() == 0 && counter == Some(0) && ceiling == Ceiling::None;
        if !is_automaton {
            picture.say(captions::start(counter, ceiling));
        }
        picture
    }

    fn blank(net: &'a Net) -> Self {
        Self { net, figure: Figure::default(), word: None, warnings: Vec::new() }
    }

    fn say(&mut self, paragraph: impl Into<String>) {
        self.figure.caption.push(paragraph.into());
    }

    fn follow(&mut self, word: &Word, start: Setting, options: &Options) -> Result<(), Error> {
        self.word = Some((word.clone(), start));
        let word = letters_of(self.net, word)?;
        let followed = Budget::new(options).lend(|proceed| Trace::follow(self.net, &word, start, proceed).ok_or(()));
        self.figure.trace = followed.ok();
        if self.figure.trace.is_none() {
            self.say("Its runs take too long to follow, so they are not shown.");
            let warning = Diagnostic::new("the runs on the word take too long to follow, so there is no plot");
            self.warnings.push(warning.with_fix("`accepts` answers for the whole word; draw a shorter one"));
        }
        Ok(())
    }

    fn rejected(&mut self, word: &Word, start: Setting, options: &Options) -> Result<(), Error> {
        self.say(format!("{}, this word is rejected: {}", from(start), shown(word)));
        self.follow(word, start, options)
    }

    /// The cycles that defeat every value, and a word that is rejected at `example`.
    fn family(
        &mut self,
        problem: &Problem,
        verdict: &Verdict,
        example: Setting,
        options: &Options,
    ) -> Result<(), Error> {
        self.figure.cycles = cycles::fatal(self.net, verdict, &mut Budget::new(options));
        if let Some(pump) = &verdict.pump {
            self.say(format!("Such words have the form {}, where ♯ means repeated often enough.", shown(pump)));
            // Counts can grow as towers, so from a smaller counter there may be a word where this one has none.
            let lower = (example.ceiling == Ceiling::None).then(|| Setting::new(0, Ceiling::None));
            let instance = |start| Some((example::instance(problem, pump, start, &mut Budget::new(options))?, start));
            let found = [example].into_iter().chain(lower).find_map(instance);
            return found.map_or(Ok(()), |(word, start)| self.rejected(&word, start, options));
        }
        let timeout = Some(options.timeout.map_or(EXAMPLE_TIME, |timeout| timeout.min(EXAMPLE_TIME)));
        let asked = Options { timeout, method: Method::Auto, certify: false, full: false, ..options.clone() };
        let asked = asked
            .with_counter(example.counter)
            .with_bound(example.ceiling.bound())
            .with_capacity(example.ceiling.capacity());
        crate::ask::universal(problem, &asked)?.witness.map_or(Ok(()), |word| self.rejected(&word, example, options))
    }
}

/// The value that a verdict is about.
fn goal_of(verdict: &Verdict) -> Option<Goal> {
    match (verdict.question, verdict.capacity) {
        (Question::Universal, _) => None,
        (Question::MinCounter, None) => Some(Goal::Counter),
        (Question::MinCounter, Some(capacity)) => Some(Goal::CounterWithin { capacity }),
        (Question::MinBound, _) => Some(Goal::Bound { counter: verdict.counter.unwrap_or(0) }),
        (Question::MinCapacity, _) => Some(Goal::Capacity { counter: verdict.counter }),
    }
}
