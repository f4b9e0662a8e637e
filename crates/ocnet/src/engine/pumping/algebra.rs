//! Expressions together with what they do to the net and to the environment.

use ocnet_core::evidence::Goal;
use ocnet_core::evidence::pumping::Part;
use ocnet_core::{Move, Problem, StateId};

use super::cycles::{Fate, common_period};
use super::interval::{Entry, INFINITE, Row};
use super::matrices::{Matrices, Role};
use super::parts::{PartId, Parts};
use crate::work::budget::{Budget, Stop};

/// Counters are tracked exactly up to this many of the largest effect above the initial counter.
const EXACT_SPAN: i128 = 12;
/// A higher initial counter than this many of the largest effect is tracked only once it is low.
const EXACT_START: i128 = 256;

/// A set of runs of the net, with a cap on each state's counter, and states of the environment.
#[derive(Clone, Default)]
pub(super) struct Domain {
    pub net: Row,
    pub environment: Row,
}

pub(super) struct Algebra<'a> {
    pub parts: Parts,
    pub net: Matrices<'a>,
    pub environment: Option<Matrices<'a>>,
    pub exact_below: i128,
    /// Whether each state accepts everything by itself, so that no proof can get past it.
    pub heavens: Vec<bool>,
}

/// The highest counter that runs start with, if that does not grow with the goal.
pub(super) fn fixed_counter(goal: Goal) -> Option<i128> {
    goal.loosest().map(|start| start.counter as i128)
}

impl<'a> Algebra<'a> {
    pub fn new(problem: &'a Problem, goal: Goal, budget: &mut Budget) -> Result<Self, Stop> {
        let (net, norm) = (problem.net(), i128::from(problem.net().norm()));
        // A spill only lowers the counter, so the rows for no ceiling hold for a store.
        let role = match goal {
            Goal::Counter | Goal::CounterWithin { .. } | Goal::Capacity { .. } => Role::Counter,
            Goal::Bound { .. } => Role::Bound,
        };
        let exact_below = fixed_counter(goal).map_or(0, |counter| counter.min(EXACT_START * norm) + EXACT_SPAN * norm);
        let environment = problem.environment().map(|e| Matrices::new(e, Role::Environment, 0, budget)).transpose()?;
        let keeps = |step: &Move| step.effect == 0 || (step.effect > 0 && role == Role::Counter);
        let loops = |q| net.letters().all(|a| net.moves(q, a).iter().any(|step| step.target == q && keeps(step)));
        let heaven = |q| budget.tick(10 + net.moves_from(q).len()).map(|()| net.is_accepting(q) && loops(q));
        let heavens = net.states().map(heaven).collect::<Result<_, _>>()?;
        let net = Matrices::new(net, role, exact_below, budget)?;
        Ok(Self { parts: Parts::default(), net, environment, exact_below, heavens })
    }

    /// The useful ones among these states, with any counter.
    pub fn domain(&self, net: impl IntoIterator<Item = StateId>, places: impl IntoIterator<Item = StateId>) -> Domain {
        let environment = self.environment.as_ref().map_or(Row::new(), |e| e.capped(places, INFINITE));
        Domain { net: self.net.capped(net, INFINITE), environment }
    }

    /// The initial states, with counters of at most `cap`.
    pub fn initial(&self, cap: i128) -> Domain {
        let of = |matrices: &Matrices, cap| matrices.capped(matrices.net().initial().iter().copied(), cap);
        Domain {
            net: of(&self.net, cap),
            environment: self.environment.as_ref().map_or(Row::new(), |e| of(e, INFINITE)),
        }
    }

    /// The environment's states in `domain`. With no environment there is one place, `None`.
    pub fn places(&self, domain: &Domain) -> Vec<Option<StateId>> {
        let places = domain.environment.iter().map(|entry| Some(entry.state));
        places.chain(self.environment.is_none().then_some(None)).collect()
    }

    /// Whether `sequence` is a proof, for runs that start with a counter of at most `cap`.
    pub fn proves(&mut self, sequence: &[PartId], cap: i128, budget: &mut Budget) -> Result<bool, Stop> {
        let end = sequence.iter().try_fold(self.initial(cap), |domain, &part| self.image(part, &domain, budget))?;
        let accepts = |matrices: &Matrices, row: &Row| row.iter().any(|entry| matrices.net().is_accepting(entry.state));
        Ok(self.environment.as_ref().is_none_or(|e| accepts(e, &end.environment)) && !accepts(&self.net, &end.net))
    }

    /// The runs of `from`, continued through `part`.
    pub fn apply(&mut self, part: PartId, from: &[Entry], budget: &mut Budget) -> Result<Row, Stop> {
        self.net.apply(&self.parts, part, (from, 0), budget)
    }

    /// Where `part` leads from `domain`.
    pub fn image(&mut self, part: PartId, domain: &Domain, budget: &mut Budget) -> Result<Domain, Stop> {
        let environment = self.environment.as_mut();
        let places = environment.map(|e| e.apply(&self.parts, part, (&domain.environment, 0), budget)).transpose()?;
        Ok(Domain { net: self.apply(part, &domain.net, budget)?, environment: places.unwrap_or_default() })
    }

    /// The states to which the environment is sure to get from `place`.
    pub fn places_after(
        &mut self,
        part: PartId,
        place: Option<StateId>,
        budget: &mut Budget,
    ) -> Result<Vec<Option<StateId>>, Stop> {
        let Some((environment, place)) = self.environment.as_mut().zip(place) else { return Ok(vec![None]) };
        let row = environment.apply(&self.parts, part, (&[Entry::capped(place, INFINITE)], 0), budget)?;
        Ok(row.iter().map(|entry| Some(entry.state)).collect())
    }

    /// The states in which runs from `from` die while `body` is repeated, and a period for the rest.
    pub fn deaths(
        &mut self,
        body: PartId,
        from: &[Entry],
        budget: &mut Budget,
    ) -> Result<(Vec<(StateId, Fate)>, u64), Stop> {
        let (reached, graph) = self.net.orbit(&self.parts, body, from, budget)?;
        let cycles = self.net.cycles(&graph, budget)?;
        let fates = reached.iter().map(|entry| entry.state).zip(cycles.fates);
        Ok((fates.filter(|(_, fate)| matches!(fate, Fate::Drains | Fate::Overflows)).collect(), cycles.period))
    }

    /// The pump of `body`, if it kills a run from `domain` and the environment can repeat it.
    ///
    /// The body is first raised to a power, so that the pump stands for counts of one residue.
    pub fn pump(&mut self, body: PartId, domain: &Domain, budget: &mut Budget) -> Result<Option<PartId>, Stop> {
        if !self.parts.is_shallow(body) {
            return Ok(None);
        }
        let mut power = 1;
        if let Some(environment) = &mut self.environment {
            let (_, graph) = environment.orbit(&self.parts, body, &domain.environment, budget)?;
            let Some(looping) = graph.looping_power(budget)? else { return Ok(None) };
            power = looping;
        }
        let (deaths, period) = self.deaths(body, &domain.net, budget)?;
        if deaths.is_empty() {
            return Ok(None);
        }
        let body = self.parts.power(body, common_period(power, period).into());
        Ok(Some(self.parts.add(Part::Pump(body))))
    }

    /// Drops the kept rows if they take more than `most` bytes.
    pub fn trim(&mut self, most: usize) {
        for matrices in std::iter::once(&mut self.net).chain(&mut self.environment) {
            if matrices.bytes() > most {
                matrices.forget();
            }
        }
    }
}
