//! A net, and its trimmed form once a method needs it.

use std::cell::OnceCell;
use std::rc::Rc;

use ocnet_core::{Letter, Net, StateId, Transition};

use super::Graph;
use crate::work::budget::{Budget, Stop};

/// The value of `cell`, which `make` gives on the first call that is not stopped.
pub(crate) fn once<T>(cell: &OnceCell<T>, make: impl FnOnce() -> Result<T, Stop>) -> Result<&T, Stop> {
    match cell.get() {
        Some(value) => Ok(value),
        None => make().map(|value| cell.get_or_init(|| value)),
    }
}

/// The states that lie on accepting paths, and the transitions between them.
pub(crate) struct Useful {
    pub graph: Rc<Graph>,
    /// The state of each node, in order.
    pub states: Vec<StateId>,
}

impl Useful {
    pub fn new(net: &Net, budget: &mut Budget) -> Result<Self, Stop> {
        Self::of(Graph::of(net, budget)?, budget)
    }

    /// The same for the net without its other letters than the first.
    pub fn of_first_letter(net: &Net, budget: &mut Budget) -> Result<Self, Stop> {
        Self::of(Graph::of_moves(net, |state| net.moves(state, Letter::new(0)), budget)?, budget)
    }

    fn of(graph: Graph, budget: &mut Budget) -> Result<Self, Stop> {
        let (graph, kept) = graph.trimmed(budget)?;
        Ok(Self { graph: Rc::new(graph), states: kept.into_iter().map(StateId::new).collect() })
    }

    /// An edge between nodes as a transition between states.
    pub fn in_net(&self, step: &Transition) -> Transition {
        Transition::new(self.states[step.source.index()], step.letter, step.effect, self.states[step.target.index()])
    }
}

pub(crate) struct Subject<'a> {
    pub net: &'a Net,
    useful: OnceCell<Useful>,
    first_letter: OnceCell<Useful>,
}

impl<'a> Subject<'a> {
    pub fn new(net: &'a Net) -> Rc<Self> {
        Rc::new(Self { net, useful: OnceCell::new(), first_letter: OnceCell::new() })
    }

    /// What is useful of the net on its first letter alone.
    pub fn first_letter(&self, budget: &mut Budget) -> Result<&Useful, Stop> {
        match self.net.letter_count() {
            1 => self.useful(budget),
            _ => once(&self.first_letter, || Useful::of_first_letter(self.net, budget)),
        }
    }

    pub fn useful(&self, budget: &mut Budget) -> Result<&Useful, Stop> {
        once(&self.useful, || Useful::new(self.net, budget))
    }
}
