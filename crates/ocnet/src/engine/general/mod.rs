//! PLACEHOLDER: the plain search stands in for the tuned one.

use ocnet_core::evidence::{Fails, Never, Parameter};
use ocnet_core::{Letter, Start, Word, replay};

use super::pumping::Prover;
use super::{Bracket, Engine, Outcome, Query};
use crate::budget::{Budget, Stop};
use crate::plain::{self, Found};
use crate::{Method, Problem};

pub(crate) struct General<'a> {
    problem: &'a Problem,
    query: Query,
    prover: Option<Prover<'a>>,
    fails: Option<Fails>,
}

impl<'a> General<'a> {
    pub fn new(problem: &'a Problem, query: Query, pumping: bool) -> Self {
        let prover = match query {
            Query::Least(parameter) if pumping => Some(Prover::new(problem, parameter)),
            _ => None,
        };
        Self { problem, query, prover, fails: None }
    }

    fn probe(&self, start: Start, budget: &mut Budget) -> Result<Option<Word<Letter>>, Stop> {
        let mut most = 16;
        loop {
            budget.tick(20 * most * most)?;
            match plain::universal(self.problem, start, most) {
                Found::Universal => return Ok(None),
                Found::Rejected(word) => return Ok(Some(word.into_iter().collect())),
                Found::TooLarge => most += most / 2,
            }
        }
    }
}

impl Engine for General<'_> {
    fn method(&self) -> Method {
        Method::Antichain
    }

    fn reason(&self) -> String {
        "it was asked for".into()
    }

    fn solve(&mut self, bracket: &mut Bracket, budget: &mut Budget) -> Result<Outcome, Stop> {
        let parameter = match self.query {
            Query::Universal { start, .. } => {
                return Ok(self.probe(start, budget)?.map_or(Outcome::Holds(None), |w| Outcome::Fails(Fails::Word(w))));
            }
            Query::Least(parameter) => parameter,
        };
        let mut turn = 20_000;
        loop {
            let value = bracket.at_least;
            match budget.within(turn, |budget| self.probe(parameter.at(value), budget))? {
                None => {}
                Some(None) => return Ok(Outcome::Least { least: value, holds: None, fails: self.fails.take() }),
                Some(Some(word)) => {
                    let never = |never| Outcome::Never { never, pump: None, explanation: "a word is rejected".into() };
                    let net = self.problem.net();
                    if !budget.lend(|go| replay::accepts(net, &word, None, go))? {
                        return Ok(never(Never::NoPath(word)));
                    }
                    if let Parameter::Bound { counter } = parameter
                        && !budget.lend(|go| replay::accepts(net, &word, Some(Start::new(counter, None)), go))?
                    {
                        return Ok(never(Never::Unbounded(Fails::Word(word))));
                    }
                    self.prover.iter_mut().for_each(|prover| prover.hint(&word, value));
                    self.fails = Some(Fails::Word(word));
                    bracket.raise(value + 1);
                }
            }
            if let Some(prover) = &mut self.prover
                && let Some(Some(outcome)) = budget.within(turn, |budget| prover.run(budget))?
            {
                return Ok(outcome);
            }
            turn += turn / 4;
        }
    }
}
