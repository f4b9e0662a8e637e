//! What every method is asked, and what it gives back.

pub(crate) mod fold;
pub(crate) mod game;
pub(crate) mod general;
pub(crate) mod one_letter;
pub(crate) mod pumping;
pub(crate) mod unambiguous;

use ocnet_core::evidence::{Fails, Goal, Holds, Never, Parameter};
use ocnet_core::{Letter, Net, Pump, Setting, Start};

use crate::monitor::Monitor;
use crate::options::Method;
use crate::verdict::{Answer, Verdict};
use crate::work::budget::{Budget, Stop};
use crate::work::shares::{self, Allowance};

/// A question with its parameters filled in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Query {
    Universal { start: Setting, shortest: bool },
    Least(Goal),
}

/// A query that the paper covers. The methods for its classes take no other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum PaperQuery {
    Universal { start: Start, shortest: bool },
    Least(Parameter),
}

impl Query {
    /// Whether the counter spills at a capacity.
    pub fn is_about_a_store(self) -> bool {
        match self {
            Query::Universal { start, .. } => start.ceiling.capacity().is_some(),
            Query::Least(goal) => goal.paper().is_none(),
        }
    }

    /// The same query about `net`, or why the paper does not cover it.
    pub fn paper(self, net: &Net) -> Result<PaperQuery, &'static str> {
        let query = match self {
            _ if net.has_refills() => return Err("the net has refills, which the paper's classes do not cover"),
            Query::Universal { start, shortest } => {
                start.paper().map(|start| PaperQuery::Universal { start, shortest })
            }
            Query::Least(goal) => goal.paper().map(PaperQuery::Least),
        };
        query.ok_or("the counter has a capacity, which the paper's classes do not cover")
    }
}

/// A settled question. `Holds` evidence may be left out unless [`Budget::certify`] is set.
#[derive(Clone, Debug)]
pub(crate) enum Outcome {
    Holds(Option<Holds>),
    Fails(Fails),
    /// `fails` is for the value below, so it is `None` only when `least` is 0.
    Least {
        least: u128,
        holds: Option<Holds>,
        fails: Option<Fails>,
    },
    /// `explanation` is a clause in lower case that says why no value works.
    Never {
        never: Never,
        pump: Option<Pump<Letter>>,
        explanation: String,
    },
}

/// The outcome when `word` is rejected with no limit from `parameter` at all.
pub(crate) fn outright(goal: impl Into<Goal>, fails: Fails) -> Outcome {
    let why = match goal.into() {
        Goal::Counter | Goal::Capacity { counter: None } => {
            let never = match fails {
                Fails::OneLetter(length) => Never::NoLength(length),
                Fails::Word(word) => Never::NoPath(word),
            };
            let explanation = "no path reads this word to an accepting state, whatever the counter".into();
            return Outcome::Never { never, pump: None, explanation };
        }
        Goal::Bound { .. } => "this word is rejected even with no bound at all",
        Goal::CounterWithin { .. } => "this word is rejected even when the store starts full",
        Goal::Capacity { counter: Some(_) } => "this word is rejected even if nothing ever spills",
    };
    Outcome::Never { never: Never::Unbounded(fails), pump: None, explanation: why.into() }
}

/// What is proved so far about a least value. It is the answer if a limit comes first.
#[derive(Clone, Debug, Default)]
pub(crate) struct Bracket {
    pub at_least: u128,
    pub at_most: Option<u128>,
    /// The evidence for `at_most`.
    pub holds: Option<Holds>,
    monitor: Option<Monitor>,
}

impl Bracket {
    pub fn new(monitor: Option<Monitor>) -> Self {
        Self { monitor, ..Self::default() }
    }

    /// No value below `value` works.
    pub fn raise(&mut self, value: u128) {
        self.at_least = self.at_least.max(value);
        self.publish();
    }

    /// `value` works.
    pub fn lower(&mut self, value: u128, holds: Option<Holds>) {
        if self.at_most.is_none_or(|known| value < known) {
            (self.at_most, self.holds) = (Some(value), holds);
            self.publish();
        }
    }

    /// Takes over what another method has proved.
    pub fn absorb(&mut self, other: Self) {
        self.raise(other.at_least);
        other.at_most.into_iter().zip([other.holds]).for_each(|(value, holds)| self.lower(value, holds));
    }

    /// Names the method at work in `verdict`, and to the monitor.
    pub fn announce(&self, verdict: &mut Verdict, method: Method, reason: String) {
        (verdict.method, verdict.reason) = (method, reason);
        if let Some(monitor) = &self.monitor {
            *monitor.current() = Some(verdict.clone());
        }
        self.publish();
    }

    fn publish(&self) {
        if let Some(monitor) = &self.monitor
            && let Some(verdict) = monitor.current().as_mut()
            && verdict.question.asks_for_a_value()
        {
            // Methods that race have a bracket each.
            verdict.at_least = verdict.at_least.max(Some(self.at_least));
            verdict.at_most = verdict.at_most.into_iter().chain(self.at_most).min();
            verdict.answer = if verdict.at_most.is_some() { Answer::Yes } else { Answer::Unknown };
        }
    }
}

/// A method, set up for one problem and one query.
pub(crate) trait Engine {
    fn method(&self) -> Method;

    /// Why the method applies, as a clause in lower case: "the net is deterministic".
    fn reason(&self) -> String;

    /// The work that it does before the general search starts to race it.
    fn alone(&self) -> Allowance {
        shares::CLASS_METHOD_ALONE
    }

    /// Works until the query is settled or the budget says stop.
    fn solve(&mut self, bracket: &mut Bracket, budget: &mut Budget) -> Result<Outcome, Stop>;
}
