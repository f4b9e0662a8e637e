//! The method for nets with one letter, or whose letters all act alike. A word is then a length.
//!
//! A simulation that jumps finds the accepted lengths as finitely many arithmetic progressions, and
//! a Chinese-remainder search decides whether they cover all lengths. The cost depends on the size
//! of the net and on the number of digits of its effects, but the covering question is coNP-hard.
//! Under a bound the cost can grow with the bound. The evidence is the progressions themselves.

mod least;
mod probe;

use std::rc::Rc;

use num_bigint::{BigInt, BigUint};
use ocnet_core::{Letter, Net, Problem, Start, Transition, Word};
use probe::{Probe, Prober};
use rustc_hash::FxHashMap;

use super::general::Shared;
use super::{Bracket, Engine, Outcome, PaperQuery};
use crate::graph::{Subject, Useful};
use crate::options::Method;
use crate::rays::{Patience, Progression, linear_form, run};
use crate::work::budget::{Budget, Stop};

/// How many states the environment may go through, over all lengths, before it repeats itself.
const MOST_ENVIRONMENT_WORK: usize = 1 << 18;

pub(crate) struct OneLetter<'a> {
    pub problem: &'a Problem,
    pub subject: Rc<Subject<'a>>,
    pub shared: Rc<Shared>,
    pub wanted: Rc<[Progression]>,
    pub query: PaperQuery,
}

impl Engine for OneLetter<'_> {
    fn method(&self) -> Method {
        Method::OneLetter
    }

    fn reason(&self) -> String {
        if self.problem.net().letter_count() == 1 { "the net has one letter" } else { "all letters act alike" }.into()
    }

    fn solve(&mut self, bracket: &mut Bracket, budget: &mut Budget) -> Result<Outcome, Stop> {
        let graph = &self.subject.first_letter(budget)?.graph;
        let prober = Prober { graph, wanted: &self.wanted, problem: Some((self.problem, &self.shared)) };
        match self.query {
            PaperQuery::Least(parameter) => least::least(prober, parameter, bracket, budget),
            PaperQuery::Universal { start, shortest } => {
                let probe = prober.decide(start, if shortest { Patience::LEAST } else { Patience::SMALL }, budget)?;
                Ok(match probe.fails(start, budget)? {
                    Some(fails) => Outcome::Fails(fails),
                    None => Outcome::Holds(prober.holds(&probe, budget)?),
                })
            }
        }
    }
}

/// The lengths that count, unless the environment takes too long to repeat its sets of states.
pub(crate) fn lengths_that_count(environment: Option<&Net>) -> Option<Vec<Progression>> {
    let Some(environment) = environment else { return Some(vec![Progression::endless(0, 1)]) };
    let (mut now, mut seen) = (environment.initial().to_vec(), FxHashMap::default());
    let (mut accepted, mut work) = (Vec::new(), 0);
    let stem = loop {
        let length = seen.len() as u64;
        if let Some(&stem) = seen.get(&now) {
            break stem;
        }
        accepted.extend(now.iter().any(|&state| environment.is_accepting(state)).then_some(length));
        let mut next: Vec<_> =
            now.iter().flat_map(|&state| environment.moves(state, Letter::new(0))).map(|m| m.target).collect();
        work += 1 + now.len().max(next.len());
        if work > MOST_ENVIRONMENT_WORK {
            return None;
        }
        next.sort_unstable();
        next.dedup();
        seen.insert(std::mem::replace(&mut now, next), length);
    };
    let period = seen.len() as u64 - stem;
    Some(
        accepted
            .into_iter()
            .map(|n| if n < stem { Progression::just(n) } else { Progression::endless(n, period) })
            .collect(),
    )
}

/// An accepting run of a one-letter net on the word of this length, as a linear form.
pub(crate) fn accepts_length(
    net: &Net,
    start: Start,
    length: &BigUint,
    budget: &mut Budget,
) -> Result<Option<Word<Transition>>, Stop> {
    let (useful, length) = (Useful::new(net, budget)?, BigInt::from(length.clone()));
    let prober = Prober { graph: &useful.graph, wanted: &[Progression::just(length.clone())], problem: None };
    let Probe::Covered(simulation) = prober.decide(start, Patience::ANY, budget)? else { return Ok(None) };
    let ray = simulation.accepted.iter().position(|lengths| lengths.contains(&length)).expect("the length is covered");
    let path = run(&useful.graph, &simulation.found, simulation.accepting[ray], &length);
    Ok(Some(linear_form(&path.steps).map(|step| useful.in_net(step))))
}
