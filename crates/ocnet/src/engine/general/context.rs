//! What the searches on one problem share. Each part is set up when the first of them needs it.

use std::sync::OnceLock;

use ocnet_core::Problem;

use super::graph::{Direction, Graphs};
use super::places::Places;
use crate::options::Tuning;
use crate::work::budget::{Budget, Stop};

pub(crate) struct Shared {
    pub(super) tuning: Tuning,
    graphs: OnceLock<Graphs>,
    mirrored: OnceLock<Option<Box<(Problem, Graphs)>>>,
    /// With the initial counter that they are for.
    strided: OnceLock<(u128, Option<Graphs>)>,
}

impl Shared {
    pub fn new(tuning: Tuning) -> Self {
        Self { tuning, graphs: OnceLock::new(), mirrored: OnceLock::new(), strided: OnceLock::new() }
    }

    pub(super) fn is_set_up(&self) -> bool {
        self.graphs.get().is_some()
    }
}

/// The value of `cell`. Making it cannot be resumed, so the end of a turn waits for it.
fn set_up<'a, T>(
    cell: &'a OnceLock<T>,
    budget: &mut Budget,
    make: impl FnOnce(&mut Budget) -> Result<T, Stop>,
) -> Result<&'a T, Stop> {
    match cell.get() {
        Some(value) => Ok(value),
        None => budget.whole(|budget| make(budget)).map(|value| cell.get_or_init(|| value)),
    }
}

/// A problem as one search sees it.
#[derive(Clone, Copy)]
pub(super) struct Context<'a> {
    pub problem: &'a Problem,
    pub graphs: &'a Graphs,
    pub tuning: Tuning,
    shared: &'a Shared,
}

impl<'a> Context<'a> {
    pub fn new(problem: &'a Problem, shared: &'a Shared, budget: &mut Budget) -> Result<Self, Stop> {
        let graphs = set_up(&shared.graphs, budget, |budget| Graphs::new(problem, shared.tuning, budget))?;
        Ok(Self { problem, graphs, tuning: shared.tuning, shared })
    }

    /// With [raw](Graphs::raw) graphs, which serve only a forward search.
    pub fn raw(problem: &'a Problem, graphs: &'a Graphs, shared: &'a Shared) -> Self {
        Self { problem, graphs, tuning: shared.tuning, shared }
    }

    pub fn places(self, direction: Direction) -> Option<Places<'a>> {
        self.graphs.environment(direction).map(Places::Packed).or(self.problem.environment().map(Places::Raw))
    }

    /// The problem whose counter is the room that this one has left below a bound.
    pub fn mirrored(self, budget: &mut Budget) -> Result<Option<Self>, Stop> {
        let mirrored = set_up(&self.shared.mirrored, budget, |budget| {
            budget.reserve(64 * self.problem.net().transition_count())?;
            budget.tick(50 * self.graphs.size())?;
            let Some(problem) = self.problem.mirrored() else { return Ok(None) };
            let graphs = Graphs::new(&problem, self.tuning, budget)?;
            Ok(Some(Box::new((problem, graphs))))
        })?;
        Ok(mirrored.as_deref().map(|(problem, graphs)| Self { problem, graphs, ..self }))
    }

    /// The same problem, with values that count strides.
    pub fn strided(self, counter: u128, budget: &mut Budget) -> Result<Option<Self>, Stop> {
        let (own, graphs) =
            set_up(&self.shared.strided, budget, |budget| Ok((counter, self.graphs.strided(counter, budget)?)))?;
        Ok(graphs.as_ref().filter(|_| *own == counter).map(|graphs| Self { graphs, ..self }))
    }
}
