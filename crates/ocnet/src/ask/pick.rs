//! The cheapest class method that is complete for a query.

use std::cell::OnceCell;
use std::rc::Rc;

use ocnet_core::Problem;
use ocnet_core::evidence::Parameter;

use crate::class::Classifier;
use crate::engine::one_letter::{self, OneLetter};
use crate::engine::unambiguous::{Facts, Kind, Unambiguous};
use crate::engine::{Engine, Query};
use crate::options::Method;
use crate::rays::Progression;
use crate::work::budget::{Budget, Stop};

pub(super) enum Pick<'a> {
    Engine(Box<dyn Engine + 'a>),
    /// Why no class method applies, as a clause in lower case.
    Outside(String),
}

/// Sets up class methods for one problem, and keeps what its questions can share.
pub(super) struct Picker<'a> {
    problem: &'a Problem,
    pub classifier: Classifier<'a>,
    /// The lengths that count, if the net has one letter.
    wanted: OnceCell<Option<Rc<[Progression]>>>,
    facts: Option<Rc<Facts<'a>>>,
}

impl<'a> Picker<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        Self { problem, classifier: Classifier::new(problem), wanted: OnceCell::new(), facts: None }
    }

    /// The cheapest class method that is complete for `query`, or the forced `method`.
    /// After `Stop::TurnOver` it is called again, with a longer turn.
    pub fn pick(&mut self, query: Query, method: Method, budget: &mut Budget) -> Result<Pick<'a>, Stop> {
        let net = self.problem.net();
        if method == Method::OneLetter
            || method == Method::Auto && net.letter_count() == 1 && !self.classifier.is_plainly_deterministic()
        {
            let pick = self.one_letter(query);
            if method == Method::OneLetter || matches!(pick, Pick::Engine(_)) {
                return Ok(pick);
            }
        }
        let kind = if self.classifier.is_deterministic(budget)? {
            Kind::Deterministic
        } else if method == Method::Deterministic {
            return Ok(Pick::Outside(self.classifier.first_choice(budget)?));
        } else if self.classifier.two_paths(budget)?.is_none() {
            Kind::Structural
        } else {
            let counter = match query {
                Query::Universal { start, .. } => Some(start.counter),
                Query::Least(Parameter::Bound { counter }) => Some(counter),
                Query::Least(Parameter::Counter) => None,
            };
            let found = match counter {
                Some(counter) => self.classifier.two_runs(counter, budget)?,
                None => self.classifier.two_paths(budget)?,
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
        let facts = facts
            .unwrap_or_else(|| Rc::new(Facts::new(self.classifier.subject.clone(), self.problem.environment(), kind)));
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
            Some(wanted) => {
                Pick::Engine(Box::new(OneLetter { problem, subject: self.classifier.subject.clone(), wanted, query }))
            }
            None => Pick::Outside("the environment takes too long to repeat itself".into()),
        }
    }
}
