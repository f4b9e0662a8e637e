//! What every verdict is held against: its certificate, the plain search, enumeration, and the others.

use ocnet::plain::{self, Found, Start};
use ocnet::{Answer, Certificate, Error, Options, Problem, Question, Verdict};

use crate::case::Case;

/// The most macrostates that the plain search may keep.
const MOST: usize = 150;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Ask {
    Universal,
    Bounded,
    MinCounter,
    MinBound,
}

pub const ASKS: [Ask; 4] = [Ask::Universal, Ask::Bounded, Ask::MinCounter, Ask::MinBound];

/// Stands for "no value". Universality is the least value 0, or none.
const NEVER: u128 = u128::MAX;

macro_rules! ensure {
    ($condition:expr, $($message:tt)+) => {
        if !$condition {
            return Err(format!($($message)+));
        }
    };
}

/// Gathers the verdicts on one question, and refuses any two that disagree.
pub struct Jury<'a> {
    case: &'a Case,
    problem: Problem,
    ask: Ask,
    /// What the verdicts so far allow the least value to be.
    range: (u128, u128),
    shortest: Option<usize>,
    pub settled: usize,
}

impl<'a> Jury<'a> {
    pub fn new(case: &'a Case, ask: Ask) -> Self {
        Self { case, problem: case.problem(), ask, range: (0, NEVER), shortest: None, settled: 0 }
    }

    pub fn says_no(&self) -> bool {
        self.range.0 == NEVER
    }

    fn start(&self, value: u128) -> Start {
        match self.ask {
            Ask::Universal => Start::new(self.case.counter, None),
            Ask::Bounded => Start::new(self.case.counter, Some(self.case.bound)),
            Ask::MinCounter => Start::new(value, None),
            Ask::MinBound => Start::new(self.case.counter, Some(value)),
        }
    }

    /// Asks with these options, unless they force a method outside its class.
    pub fn hear(&mut self, mut options: Options) -> Result<(), String> {
        (options.certify, options.timeout) = (true, None);
        assert!(options.work.is_some(), "only counted work ends a question here");
        options.bound = (self.ask == Ask::Bounded).then_some(self.case.bound);
        let verdict = match self.ask {
            Ask::Universal | Ask::Bounded => ocnet::universal(&self.problem, &options),
            Ask::MinCounter => ocnet::min_counter(&self.problem, &options),
            Ask::MinBound => ocnet::min_bound(&self.problem, &options),
        };
        let result = match verdict {
            Err(Error::OutsideClass { .. }) => Ok(()),
            Err(error) => Err(error.to_string()),
            Ok(verdict) => self.weigh(&verdict, &options).map_err(|why| format!("{why}\n{}", verdict.to_json())),
        };
        let Options { method, threads, shortest, tuning, .. } = options;
        result.map_err(|why| {
            format!("{:?}, {method}, threads {threads:?}, shortest {shortest}, {tuning:?}: {why}", self.ask)
        })
    }

    fn weigh(&mut self, verdict: &Verdict, options: &Options) -> Result<(), String> {
        let (low, high) = match (verdict.answer, verdict.question, verdict.least) {
            (Answer::No, ..) => (NEVER, NEVER),
            (Answer::Yes, Question::Universal, _) => (0, 0),
            (_, _, Some(least)) => (least, least),
            _ => (verdict.at_least.unwrap_or(0), verdict.at_most.unwrap_or(NEVER)),
        };
        ensure!(low <= self.range.1 && self.range.0 <= high, "earlier verdicts gave {:?}", self.range);
        self.range = (low.max(self.range.0), high.min(self.range.1));
        self.settled += usize::from(low == high);
        if verdict.answer != Answer::Unknown {
            let written = verdict.certificate.as_ref().ok_or("there is no certificate")?.to_json();
            let certificate = Certificate::from_json(&written).map_err(|error| error.to_string())?;
            ocnet::verify(&self.problem, &certificate).map_err(|refusal| format!("{refusal}\n{written}"))?;
        }
        if (verdict.question, verdict.answer) == (Question::Universal, Answer::No) {
            let net = self.problem.net();
            let witness = verdict.witness.as_ref().ok_or("there is no witness")?;
            if let Some(word) = witness.map(|name| net.find_letter(name).unwrap()).expand(300) {
                ensure!(plain::is_witness(&self.problem, &word, self.start(0)), "the witness is accepted");
                let shortest = options.shortest.then(|| *self.shortest.get_or_insert(word.len()));
                ensure!(shortest.is_none_or(|length| length == word.len()), "another shortest witness differs");
            }
        }
        Ok(())
    }

    /// Holds what was heard against the plain search and against every word of up to `longest` letters.
    pub fn conclude(&self, longest: usize) -> Result<(), String> {
        let (ask, (low, high)) = (self.ask, self.range);
        let rejecting = low.checked_sub(1).map(|below| if low == NEVER { self.case.counter + 4 } else { below });
        if let Some(value) = rejecting {
            let found = plain::universal(&self.problem, self.start(value), MOST);
            ensure!(found != Found::Universal, "{ask:?}: the plain search accepts at {value}");
            if let (Found::Rejected(word), Some(length)) = (&found, self.shortest) {
                ensure!(word.len() == length, "{ask:?}: the plain search has a witness of another length");
                let first = plain::enumerate(&self.problem, self.start(value), longest.min(length));
                ensure!(first.map(|word| word.len()) == (length <= longest).then_some(length), "enumeration differs");
            }
        }
        if high != NEVER {
            let found = plain::universal(&self.problem, self.start(high), MOST);
            ensure!(!matches!(found, Found::Rejected(_)), "{ask:?}: the plain search rejects at {high}");
            let word = plain::enumerate(&self.problem, self.start(high), longest);
            ensure!(word.is_none(), "{ask:?}: {word:?} is rejected at {high}");
        }
        Ok(())
    }
}
