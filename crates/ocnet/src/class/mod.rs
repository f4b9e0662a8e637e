//! The decidable classes: which a net is in, and the cheapest complete method for a query.

mod ambiguity;
mod complexity;
mod conditions;
mod describe;
pub(crate) mod graph;
mod lengths;
mod subject;

use std::cell::OnceCell;
use std::fmt;
use std::rc::Rc;

use ocnet_core::evidence::Parameter;
use serde::Serialize;

pub use ambiguity::Ambiguity;
pub use complexity::Complexity;
pub use conditions::Condition;
pub(crate) use conditions::conditions;
pub use describe::{Description, describe};
pub use lengths::{Lengths, Progression};
pub(crate) use subject::{Subject, Useful, once};

use crate::budget::{Budget, Stop};
use crate::engine::one_letter::{self, OneLetter};
use crate::engine::unambiguous::{Facts, Kind, Unambiguous};
use crate::engine::{Engine, Query};
use crate::{Method, Net, Problem};
use ambiguity::TwoRuns;

/// The decidable classes that a net is in, once trimmed. `None` means that a limit left it open.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Class {
    /// There is one initial state at most, and one transition at most for each state and letter.
    pub deterministic: Option<bool>,
    /// No word has two accepting paths, so the net is unambiguous from every counter.
    pub structurally_unambiguous: Option<bool>,
    /// No word has two accepting runs from the initial counter.
    pub unambiguous: Option<bool>,
    /// The alphabet has exactly one letter.
    pub one_letter: Option<bool>,
}

impl fmt::Display for Class {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ambiguity = match (self.deterministic, self.structurally_unambiguous, self.unambiguous) {
            (Some(true), ..) => Some("deterministic"),
            (_, Some(true), _) => Some("structurally unambiguous"),
            (.., Some(true)) => Some("unambiguous from its counter"),
            (.., Some(false)) => None,
            (.., None) => Some("ambiguity not settled"),
        };
        let names: Vec<_> =
            ambiguity.into_iter().chain((self.one_letter == Some(true)).then_some("one letter")).collect();
        f.write_str(&if names.is_empty() { "general".into() } else { names.join(", ") })
    }
}

pub(crate) enum Pick<'a> {
    Engine(Box<dyn Engine + 'a>),
    /// Why no class method applies, as a clause in lower case.
    Outside(String),
}

/// Finds out, on demand and once only, which classes a problem is in.
pub(crate) struct Classifier<'a> {
    problem: &'a Problem,
    subject: Rc<Subject<'a>>,
    /// Whether the net is deterministic as it stands, and once trimmed.
    plainly_deterministic: OnceCell<bool>,
    deterministic: OnceCell<bool>,
    two_paths: OnceCell<Option<TwoRuns>>,
    /// With the counter that they start from.
    two_runs: Option<(u128, Option<TwoRuns>)>,
    wanted: OnceCell<Option<Rc<[one_letter::Progression]>>>,
    facts: Option<Rc<Facts<'a>>>,
}

/// Whether a net is deterministic even before trimming. It stops at the first choice.
fn is_plainly_deterministic(net: &Net) -> bool {
    let has_choice = |state| net.moves_from(state).windows(2).any(|pair| pair[0].letter == pair[1].letter);
    net.initial().len() <= 1 && !net.states().any(has_choice)
}

impl<'a> Classifier<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let (plainly_deterministic, deterministic, two_paths, wanted) = Default::default();
        let (subject, two_runs, facts) = (Subject::new(problem.net()), None, None);
        Self { problem, subject, plainly_deterministic, deterministic, two_paths, two_runs, wanted, facts }
    }

    pub fn is_plainly_deterministic(&self) -> bool {
        *self.plainly_deterministic.get_or_init(|| is_plainly_deterministic(self.problem.net()))
    }

    fn is_deterministic(&self, budget: &mut Budget) -> Result<bool, Stop> {
        // Trimming takes linear time, as setting up the search does, so no turn cuts it short.
        let trimmed = || Ok(budget.whole(|budget| self.subject.useful(budget))?.graph.is_deterministic());
        Ok(self.is_plainly_deterministic() || *once(&self.deterministic, trimmed)?)
    }

    /// Two accepting paths on one word.
    fn two_paths(&self, budget: &mut Budget) -> Result<Option<&TwoRuns>, Stop> {
        let search = || {
            if self.is_deterministic(budget)? {
                Ok(None)
            } else {
                ambiguity::two_paths(&self.subject.useful(budget)?.graph, budget)
            }
        };
        Ok(once(&self.two_paths, search)?.as_ref())
    }

    /// Two accepting runs on one word.
    fn two_runs(&mut self, counter: u128, budget: &mut Budget) -> Result<Option<&TwoRuns>, Stop> {
        if self.two_runs.as_ref().is_none_or(|known| known.0 != counter) {
            let found = match self.two_paths(budget)? {
                Some(paths) if !paths.can_run(counter) => {
                    ambiguity::two_runs(&self.subject.useful(budget)?.graph, counter, budget)?
                }
                found => found.cloned(),
            };
            self.two_runs = Some((counter, found));
        }
        Ok(self.two_runs.as_ref().and_then(|known| known.1.as_ref()))
    }

    /// The cheapest class method that is complete for `query`, or the forced `method`.
    /// After `Stop::TurnOver` it is called again, with a longer turn.
    pub fn pick(&mut self, query: Query, method: Method, budget: &mut Budget) -> Result<Pick<'a>, Stop> {
        let net = self.problem.net();
        if method == Method::OneLetter
            || method == Method::Auto && net.letter_count() == 1 && !self.is_plainly_deterministic()
        {
            let pick = self.one_letter(query);
            if method == Method::OneLetter || matches!(pick, Pick::Engine(_)) {
                return Ok(pick);
            }
        }
        let kind = if self.is_deterministic(budget)? {
            Kind::Deterministic
        } else if method == Method::Deterministic {
            return Ok(Pick::Outside(self.first_choice(budget)?));
        } else if self.two_paths(budget)?.is_none() {
            Kind::Structural
        } else {
            let counter = match query {
                Query::Universal { start, .. } => Some(start.counter),
                Query::Least(Parameter::Bound { counter }) => Some(counter),
                Query::Least(Parameter::Counter) => None,
            };
            let found = match counter {
                Some(counter) => self.two_runs(counter, budget)?,
                None => self.two_paths(budget)?,
            };
            match found.map(|runs| runs.in_words(net)) {
                Some(word) if counter.is_some() => {
                    return Ok(Pick::Outside(format!("the net is ambiguous: {word} has two accepting runs")));
                }
                Some(word) => {
                    return Ok(Pick::Outside(format!(
                        "the net is ambiguous from large counters: {word} has two accepting paths"
                    )));
                }
                None => Kind::FromCounter,
            }
        };
        let facts = self.facts.take().filter(|facts| facts.kind == kind);
        let facts =
            facts.unwrap_or_else(|| Rc::new(Facts::new(self.subject.clone(), self.problem.environment(), kind)));
        let method = if kind == Kind::Deterministic && method != Method::Unambiguous {
            Method::Deterministic
        } else {
            Method::Unambiguous
        };
        Ok(Pick::Engine(Box::new(Unambiguous { facts: self.facts.insert(facts).clone(), method, query })))
    }

    /// Whether the last method picked is the one for nets that are unambiguous only from their counter.
    pub fn picked_by_counter(&self) -> bool {
        self.facts.as_ref().is_some_and(|facts| facts.kind == Kind::FromCounter)
    }

    fn one_letter(&self, query: Query) -> Pick<'a> {
        let (problem, letters) = (self.problem, self.problem.net().letter_count());
        if letters != 1 {
            return Pick::Outside(format!("the alphabet has {letters} letters"));
        }
        match self.wanted.get_or_init(|| one_letter::lengths_that_count(problem.environment()).map(Rc::from)).clone() {
            Some(wanted) => Pick::Engine(Box::new(OneLetter { problem, subject: self.subject.clone(), wanted, query })),
            None => Pick::Outside("the environment takes too long to repeat itself".into()),
        }
    }

    /// Why the trim net is not deterministic.
    fn first_choice(&self, budget: &mut Budget) -> Result<String, Stop> {
        let (net, Useful { graph, states }) = (self.problem.net(), self.subject.useful(budget)?);
        let choice = graph.nodes().find_map(|node| {
            let pair = graph.edges(node).windows(2).find(|pair| pair[0].letter == pair[1].letter)?;
            let (state, letter) = (net.state_name(states[node]), net.letter_name(pair[0].letter));
            Some(format!("the state {state:.40?} has two transitions on the letter {letter:.40?}"))
        });
        Ok(choice.unwrap_or_else(|| format!("the net has {} initial states", graph.initial.len())))
    }

    /// The classes of the net from `counter`, as far as the budget goes.
    pub fn class(&mut self, counter: u128, budget: &mut Budget) -> Class {
        Class {
            one_letter: Some(self.problem.net().letter_count() == 1),
            deterministic: self.is_deterministic(budget).ok(),
            structurally_unambiguous: self.two_paths(budget).ok().map(|paths| paths.is_none()),
            unambiguous: self.two_runs(counter, budget).ok().map(|runs| runs.is_none()),
        }
    }
}
