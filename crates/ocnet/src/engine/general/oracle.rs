//! When a search asks for a [`Simulation`]: once it proves hard, and then for as long as that pays.

use super::graph::{Direction, Graphs};
use super::rule::{Counting, Rule};
use super::simulation::{Pair, Simulation, Undecided};
use crate::work::shares;

pub(super) struct Oracle<'a> {
    graphs: &'a Graphs,
    direction: Direction,
    /// Set up when it is first asked.
    simulation: Option<Box<Simulation<'a>>>,
    places: usize,
    /// The nodes that the search has expanded, and its work on them.
    nodes: usize,
    searched: usize,
    is_hard: bool,
    /// The work that tries may still waste, and how much of that the next one waits for.
    credit: isize,
    price: isize,
}

impl<'a> Oracle<'a> {
    /// There is none where no simulation can help. An `eager` one takes every search to be hard.
    pub fn new(graphs: &'a Graphs, rule: &Rule, eager: bool) -> Option<Self> {
        let applies = rule.counting == Counting::Plain && Simulation::applies(graphs);
        let places = graphs.environment(rule.direction).filter(|_| applies)?.states();
        // The first try is on credit, since one that has the room to succeed often ends the search.
        let price = shares::SIMULATION.of(graphs.size()) as isize;
        let direction = rule.direction;
        Some(Self {
            graphs,
            direction,
            simulation: None,
            places,
            nodes: 0,
            searched: 0,
            is_hard: eager,
            credit: price,
            price,
        })
    }

    /// Takes note of the `work` that the search has spent on one more node.
    #[inline]
    pub fn earn(&mut self, work: usize) {
        if self.is_hard {
            self.credit += (work / shares::SIMULATION_PART) as isize;
            return;
        }
        (self.nodes, self.searched) = (self.nodes + 1, self.searched + work);
        // To say yes, the search needs a node at each place, so its first nodes foretell its least cost.
        let foretold = self.searched as u128 * self.places.max(self.nodes) as u128;
        self.is_hard = self.searched as u64 >= shares::SIMULATION_WAITS.of(self.graphs.size())
            && foretold >= self.price as u128 * self.nodes as u128;
    }

    #[inline]
    pub fn is_ready(&self) -> bool {
        self.is_hard && self.credit >= self.price
    }

    /// If one of `states` is found to simulate `place`, gives the pairs that are newly known to hold.
    pub fn ask(&mut self, place: u32, states: impl Iterator<Item = u32>, work: &mut usize) -> Option<Vec<Pair>> {
        let simulation = self.simulation.get_or_insert_with(|| {
            log::debug!("{:?} search: trying a simulation after {} nodes", self.direction, self.nodes);
            Box::new(Simulation::new(self.graphs, self.direction))
        });
        let found = simulation.find(place, states, self.credit as usize);
        let spent = simulation.take_work();
        *work += spent;
        match found {
            Ok(Some(pairs)) => return Some(pairs),
            Ok(None) => {}
            // A try that was cut short needs more room next time.
            Err(Undecided) => self.price *= 2,
        }
        self.credit -= spent as isize;
        None
    }
}
