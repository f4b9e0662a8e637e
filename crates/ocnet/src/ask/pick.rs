//! The cheapest class method that is complete for a query.

use std::cell::OnceCell;
use std::rc::Rc;

use log::info;
use ocnet_core::Problem;
use ocnet_core::evidence::Parameter;

use crate::class::Classifier;
use crate::engine::game::{Direct, has_choices};
use crate::engine::general::Shared;
use crate::engine::one_letter::{self, OneLetter};
use crate::engine::unambiguous::{Facts, Kind, Unambiguous};
use crate::engine::{Engine, PaperQuery, Query};
use crate::options::{Method, Tuning};
use crate::rays::Progression;
use crate::work::budget::{Budget, Stop};

pub(super) enum Pick<'a> {
    Engine(Box<dyn Engine + 'a>),
    /// Why the method does not take the query, as a clause in lower case.
    Declined(String),
}

/// Offers a query to one engine, with the method that the user asked for.
type Offer<'a> = fn(&mut Picker<'a>, Query, Method, &mut Budget) -> Result<Pick<'a>, Stop>;

/// Sets up class methods for one problem, and keeps what its questions can share.
pub(super) struct Picker<'a> {
    pub problem: &'a Problem,
    pub shared: Rc<Shared>,
    pub classifier: Classifier<'a>,
    /// The lengths that count, if the net has one letter.
    wanted: OnceCell<Option<Rc<[Progression]>>>,
    facts: Option<Rc<Facts<'a>>>,
    has_choices: OnceCell<bool>,
}

impl<'a> Picker<'a> {
    pub fn new(problem: &'a Problem, tuning: Tuning) -> Self {
        let shared = Rc::new(Shared::new(tuning));
        Self {
            problem,
            shared,
            classifier: Classifier::new(problem),
            wanted: OnceCell::new(),
            facts: None,
            has_choices: OnceCell::new(),
        }
    }

    /// The first class method that takes `query`, cheapest first, or the forced `method`.
    pub fn pick(&mut self, query: Query, method: Method, budget: &mut Budget) -> Result<Pick<'a>, Stop> {
        let offers: [(&[Method], Offer<'a>); _] = [
            (&[Method::Deterministic], Self::store),
            (&[Method::OneLetter], Self::one_letter),
            (&[Method::Deterministic, Method::Unambiguous], Self::unambiguous),
        ];
        let mut last = "it does not answer this question".to_owned();
        for (methods, offer) in offers.into_iter().filter(|(own, _)| method == Method::Auto || own.contains(&method)) {
            match offer(self, query, method, budget)? {
                Pick::Declined(why) => {
                    info!("method {} declines: {why}", if method == Method::Auto { methods[0] } else { method });
                    last = why;
                }
                engine => return Ok(engine),
            }
        }
        Ok(Pick::Declined(last))
    }

    /// Why the direct method for stores does not take `query`, unless it does.
    pub fn why_not_direct(&self, query: Query) -> Option<&'static str> {
        match query {
            _ if !query.is_about_a_store() => Some("the counter has no capacity"),
            Query::Universal { shortest: true, .. } => Some("its witness need not be shortest"),
            _ => self.has_choices().then_some("the net has a choice to make"),
        }
    }

    pub fn has_choices(&self) -> bool {
        *self.has_choices.get_or_init(|| has_choices(self.problem.net()))
    }

    fn store(&mut self, query: Query, _: Method, _: &mut Budget) -> Result<Pick<'a>, Stop> {
        let direct = || Pick::Engine(Box::new(Direct { problem: self.problem, query }) as Box<dyn Engine>);
        Ok(self.why_not_direct(query).map_or_else(direct, |why| Pick::Declined(why.into())))
    }

    fn unambiguous(&mut self, query: Query, method: Method, budget: &mut Budget) -> Result<Pick<'a>, Stop> {
        let net = self.problem.net();
        let query = match query.paper(net) {
            Ok(query) => query,
            Err(why) => return Ok(Pick::Declined(why.into())),
        };
        let kind = if self.classifier.is_deterministic(budget)? {
            Kind::Deterministic
        } else if method == Method::Deterministic {
            return Ok(Pick::Declined(self.classifier.first_choice(budget)?));
        } else if self.classifier.two_paths(budget)?.is_none() {
            Kind::Structural
        } else {
            let counter = match query {
                PaperQuery::Universal { start, .. } => Some(start.counter),
                PaperQuery::Least(Parameter::Bound { counter }) => Some(counter),
                PaperQuery::Least(Parameter::Counter) => None,
            };
            let found = match counter {
                Some(counter) => self.classifier.two_runs(counter, budget)?,
                None => self.classifier.two_paths(budget)?,
            };
            match found.map(|runs| runs.in_words(net)) {
                Some(word) if counter.is_some() => {
                    return Ok(Pick::Declined(format!("the net is ambiguous: {word} has two accepting runs")));
                }
                Some(word) => {
                    return Ok(Pick::Declined(format!(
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

    fn one_letter(&mut self, query: Query, method: Method, _: &mut Budget) -> Result<Pick<'a>, Stop> {
        let (problem, letters) = (self.problem, self.problem.net().letter_count());
        let query = match query.paper(problem.net()) {
            Ok(query) => query,
            Err(why) => return Ok(Pick::Declined(why.into())),
        };
        if letters != 1 && !problem.has_one_kind_of_letter() {
            return Ok(Pick::Declined(format!("the alphabet has {letters} letters")));
        }
        if method == Method::Auto && self.classifier.is_plainly_deterministic() {
            return Ok(Pick::Declined("the net is deterministic, which is quicker".into()));
        }
        let wanted = self.wanted.get_or_init(|| one_letter::lengths_that_count(problem.environment()).map(Rc::from));
        let (subject, shared) = (self.classifier.subject.clone(), self.shared.clone());
        Ok(match wanted.clone() {
            Some(wanted) => Pick::Engine(Box::new(OneLetter { problem, subject, shared, wanted, query })),
            None => Pick::Declined("the environment takes too long to repeat itself".into()),
        })
    }
}
