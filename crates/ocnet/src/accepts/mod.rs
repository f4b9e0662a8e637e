//! The runs on one word: whether one accepts, which, and where the others die.

mod deaths;
mod doubling;
mod path;
mod search;
mod stretches;

pub use deaths::{Cause, Death, Deaths};
use log::Level;
use num_bigint::BigUint;
use ocnet_core::{Letter, Net, Problem, Setting, Transition, Word, replay};
use ocnet_formats::text::{listed, quoted};
pub(crate) use path::summary_of;
use serde::{Serialize, Serializer};

use crate::engine::one_letter::accepts_length;
use crate::error::Error;
use crate::options::{Options, setting_of};
use crate::verdict::{Answer, Seconds, Stopped};
use crate::work::budget::{Budget, Stop};
use crate::work::clock::Instant;
use crate::work::race::{Party, Race};
use crate::work::shares;

/// The work that finding a run may take once the answer is known.
const RUN_WORK: u64 = 2_000_000_000;
/// The work that finding where the runs die may take.
const DEATHS_WORK: u64 = 150_000_000;

/// One transition of a [`Run`], by name.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Step {
    /// The state left.
    pub source: String,
    /// The letter read.
    pub letter: String,
    /// What is added to the counter.
    pub effect: i64,
    /// Whether it is a refill. Its `effect` is then 0.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub refill: bool,
    /// The state entered.
    pub target: String,
}

/// An accepting run. On a word with `repeat` blocks, it has such blocks too.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Run {
    /// The initial state that it starts in.
    pub start: String,
    /// Its transitions.
    pub steps: Word<Step>,
    /// The accepting state that it ends in.
    pub end: String,
    /// The counter at the end.
    #[serde(serialize_with = "exact")]
    pub end_counter: BigUint,
}

/// Whether a word is accepted, and why.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(tag = "question", rename = "accepts")]
#[non_exhaustive]
pub struct Acceptance {
    /// Whether the net has an accepting run on the word.
    pub answer: Answer,
    /// The initial counter.
    pub counter: u128,
    /// The bound.
    pub bound: Option<u128>,
    /// The capacity.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub capacity: Option<u128>,
    /// With an environment: whether it accepts the word, so that the word counts.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub assumed: Option<bool>,
    /// For `yes`, an accepting run, unless none that is short to write was found in time.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub run: Option<Run>,
    /// For `no`, where the runs die, unless that took too long to find.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub deaths: Option<Deaths>,
    /// The limit that left the answer unknown.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stopped: Option<Stopped>,
    /// Where the time went.
    pub seconds: Seconds,
}

impl Acceptance {
    /// The result as one line of JSON.
    pub fn to_json(&self) -> String {
        serde_json::to_string(self).expect("a result is JSON")
    }
}

fn exact<S: Serializer>(number: &BigUint, serializer: S) -> Result<S::Ok, S::Error> {
    ocnet_core::json::Exact(number).serialize(serializer)
}

/// Is `word` accepted, from [`Options::counter`] and under the bound or capacity, and by which run?
///
/// No `repeat` block is written out, so a word may have 10¹⁸ letters and more.
///
/// ```
/// let net = ocnet::formats::parse("initial: q\naccepting: q\ncounter: 2\nq -> q : work -1")?;
/// let word: ocnet::Word = ["work"; 3].into_iter().map(String::from).collect();
/// let result = ocnet::accepts(&net.into(), &word, &ocnet::Options::default())?;
/// assert_eq!(result.answer, ocnet::Answer::No);
/// assert_eq!(result.deaths.unwrap().last[0].after, 2u32.into());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn accepts(problem: &Problem, word: &Word, options: &Options) -> Result<Acceptance, Error> {
    let (began, net) = (Instant::now(), problem.net());
    let (word, start, mut budget) = (letters_of(net, word)?, setting_of(problem, options)?, Budget::new(options));
    let mut result = Acceptance {
        answer: Answer::Unknown,
        counter: start.counter,
        bound: start.ceiling.bound(),
        capacity: start.ceiling.capacity(),
        assumed: None,
        run: None,
        deaths: None,
        stopped: None,
        seconds: Seconds::default(),
    };
    let mut decide = || {
        if problem.environment().is_some() {
            result.assumed = Some(budget.lend(|proceed| problem.counts(&word, proceed))?);
        }
        decide(net, &word, start, &mut budget)
    };
    match decide() {
        Ok((true, found)) => {
            let mut search = || budget.within(RUN_WORK, |budget| search::accepting_run(net, &word, start, budget));
            let run = found.or_else(|| search().ok().flatten().flatten());
            result.run = run.map(|steps| named_run(net, &steps, start)).transpose()?;
            result.answer = Answer::Yes;
        }
        Ok((false, _)) => {
            result.deaths = find_deaths(net, &word, start, &mut budget);
            result.answer = Answer::No;
        }
        Err(Stop::Limit(limit)) => result.stopped = Some(limit),
        Err(Stop::TurnOver) => result.stopped = Some(Stopped::Interrupted),
    }
    result.seconds.solve = began.elapsed().as_secs_f64();
    Ok(result)
}

/// Where the runs on `word` die, from [`Options::counter`] and under the bound or capacity. It takes
/// a fraction of a second at most, and gives `None` if that is not enough.
pub fn deaths(problem: &Problem, word: &Word, options: &Options) -> Result<Option<Deaths>, Error> {
    let net = problem.net();
    Ok(find_deaths(net, &letters_of(net, word)?, setting_of(problem, options)?, &mut Budget::new(options)))
}

fn find_deaths(net: &Net, word: &Word<Letter>, start: Setting, budget: &mut Budget) -> Option<Deaths> {
    budget.within(DEATHS_WORK, |budget| deaths::find(net, word, start, budget)).ok().flatten()
}

/// Whether the word is accepted, with a run if deciding gave one.
fn decide(
    net: &Net,
    word: &Word<Letter>,
    start: Setting,
    budget: &mut Budget,
) -> Result<(bool, Option<Word<Transition>>), Stop> {
    let replay =
        |budget: &mut Budget| Ok((budget.lend(|proceed| replay::accepts(net, word, Some(start), proceed))?, None));
    let Some(start) = start.paper().filter(|_| net.letter_count() == 1 && !net.has_refills()) else {
        return replay(budget);
    };
    // Either way can be by far the quicker, so they take turns.
    let parties =
        [Party::restarting("one-letter", shares::LENGTH_TURN), Party::restarting("replay", shares::REPLAY_TURN)];
    Race::new(Level::Info, parties).run(budget, |party, budget| match party {
        0 => accepts_length(net, start, &word.len(), budget).map(|run| (run.is_some(), run)),
        _ => replay(budget),
    })
}

pub(crate) fn letters_of(net: &Net, word: &Word) -> Result<Word<Letter>, Error> {
    word.try_map(&mut |name| {
        net.letter_for(name).ok_or_else(|| {
            let alphabet = listed(net.letters().map(|a| quoted(net.letter_name(a))), 10);
            let alphabet = if alphabet.is_empty() { "is empty".to_owned() } else { format!("has {alphabet}") };
            Error::Argument(format!("the letter {} is not in the alphabet, which {alphabet}", quoted(name)))
        })
    })
}

/// No run is shown until it has been checked.
fn named_run(net: &Net, steps: &Word<Transition>, start: Setting) -> Result<Run, Error> {
    let name = |state| net.state_name(state).to_owned();
    let checked = || {
        let empty = || net.initial().iter().find(|&&q| net.is_accepting(q)).map(|&q| (q, q));
        let (first, last) = if steps.pieces().is_empty() { empty() } else { path::ends(steps) }?;
        let ceiling = start.ceiling.exact();
        let summary = summary_of(steps.pieces(), &ceiling, &|t| (t.effect, t.refill))?;
        let counter = summary.after(&start.first()?.into(), &ceiling)?;
        (net.initial().contains(&first) && net.is_accepting(last)).then_some((first, last, counter))
    };
    let (first, last, counter) =
        checked().ok_or_else(|| Error::Internal("a run does not accept when replayed".into()))?;
    let steps = steps.map(|t| Step {
        source: name(t.source),
        letter: net.letter_name(t.letter).to_owned(),
        effect: t.effect,
        refill: t.refill,
        target: name(t.target),
    });
    Ok(Run { start: name(first), steps, end: name(last), end_counter: counter.into_parts().1 })
}

#[cfg(test)]
mod tests;
