//! The *level* of each node: the least counter with which a controller wins from it.
//!
//! Levels start at 0 and only rise. The *shortfall* of an edge is what its far end needs, less its effect
//! and less the level of its near end. Each round has three steps.
//!
//! 1. Find the nodes that must rise: those from which the opponent can force a positive shortfall, along
//!    edges with none.
//! 2. Find how much shortfall it can force from each before the controller gets out of that set. No
//!    weight there is negative, so this is Dijkstra's algorithm, in which a node of the opponent waits
//!    for all its edges. From a node that is never reached, it can force any amount.
//! 3. Raise the levels by that much. A position that needs more than the capacity is lost.
//!
//! This is the potential reduction of Cadilhac, Casares and Ohlmann (arXiv 2110.07346). We add the
//! capacity and refills, cope with cycles of weight 0 by the order of step 1, and touch only the nodes
//! that rise. After a round, each level is the value of one strategy of the opponent, and a better one
//! than before. So the number of rounds does not depend on the size of the numbers. With losses and
//! refills alone, the first round is one search for shortest paths, and later ones drop useless chargers.

mod agenda;
mod ahead;
mod reasons;

use num_traits::{AsPrimitive, PrimInt, Signed};
use radix_heap::Radix;

use self::agenda::Agenda;
use self::ahead::fetch_to_settle;
use super::arena::{Arena, BATCH, Edge, LARGE_ARENA, Node};
use super::threats::Threats;
use crate::work::budget::{Budget, Stop};

/// No counter is enough.
pub(super) const LOST: u128 = u128::MAX;
/// The rank of a node that does not rise in this round.
const STAYS: u32 = u32::MAX;
/// Work for looking at the far end of one edge, which mostly misses the cache.
const EDGE_WORK: usize = 8;

/// Which game is played on an arena.
#[derive(Clone, Copy, Default)]
pub(super) struct Rules {
    /// With none, a refill gives all that is wanted.
    pub capacity: Option<u128>,
    /// Whether the counter is the room left below a bound. Effects are negated, and a refill does nothing.
    pub flood: bool,
}

/// The level of each node, or [`LOST`].
#[derive(Clone)]
pub(super) struct Levels {
    pub of: Vec<u128>,
    /// The least level that was found to exceed the capacity. Up to just below it, a larger capacity
    /// would have changed nothing.
    pub least_excess: u128,
}

/// One solving of a game.
#[derive(Default)]
pub(super) struct Job<'a> {
    pub rules: Rules,
    /// Levels to start from: those of the same game with a larger capacity.
    pub from: Option<&'a Levels>,
    /// Lets it end early, with levels that are too low, once a controller is sure to lose.
    pub start: Option<Opening<'a>>,
    /// Takes down why each level rose.
    pub threats: Option<&'a mut Threats>,
}

/// Where a play can start: the opponent picks a list, and the controller a position in it.
#[derive(Clone, Copy)]
pub(super) struct Opening<'a> {
    pub roots: &'a [Vec<Node>],
    /// `None` is as much as is wanted.
    pub counter: Option<u128>,
}

impl Opening<'_> {
    /// The least counter that wins.
    pub fn need(self, level: impl Fn(Node) -> u128) -> u128 {
        let best = |roots: &Vec<Node>| roots.iter().map(|&root| level(root)).min().unwrap_or(LOST);
        self.roots.iter().map(best).max().unwrap_or(0)
    }

    pub fn is_lost(self, level: impl Fn(Node) -> u128) -> bool {
        self.need(level) > self.counter.unwrap_or(LOST - 1)
    }
}

pub(super) fn solve(arena: &Arena, job: Job, budget: &mut Budget) -> Result<Levels, Stop> {
    // A finite level is the loss along a path that repeats no node.
    let largest = (arena.node_count() as u128 + 2) * u128::from(arena.net.norm());
    if largest < i64::MAX as u128 / 4 {
        Solver::<i64>::new(arena, job, budget)?.solve(budget)
    } else {
        Solver::<i128>::new(arena, job, budget)?.solve(budget)
    }
}

trait Amount: PrimInt + Signed + Radix + AsPrimitive<u128> + From<i64> {
    const ENDLESS: Self;
}

impl Amount for i64 {
    const ENDLESS: Self = Self::MAX;
}

impl Amount for i128 {
    const ENDLESS: Self = Self::MAX;
}

/// All that is kept of a node, side by side for the sake of the cache.
#[derive(Clone, Copy)]
#[repr(align(32))]
struct Entry<N> {
    level: N,
    /// The shortfall that the opponent can force, as far as it is known.
    rise: N,
    /// Its position among the rising nodes.
    rank: u32,
    /// In step 1, the edges by which the controller may still stay. In step 2, those that the opponent awaits.
    waiting: u32,
    /// The round in which the controller's `waiting` was counted.
    counted: u32,
    is_controlled: bool,
    is_settled: bool,
}

impl<N: Amount> Entry<N> {
    fn exact_level(&self) -> u128 {
        if self.level == N::ENDLESS { LOST } else { self.level.as_() }
    }

    /// Whether the opponent, at this node, relies on an edge to the rising node `far`. It ignores the
    /// edges with no shortfall that lead to a later rank, so each cycle that it relies on has some.
    fn relies_on(&self, shortfall: N, far: &Self) -> bool {
        shortfall.is_positive() || shortfall.is_zero() && far.rank < self.rank
    }
}

struct Solver<'a, N> {
    arena: &'a Arena<'a>,
    job: Job<'a>,
    entries: Vec<Entry<N>>,
    round: u32,
    /// The nodes that must rise, by rank.
    rising: Vec<Node>,
    /// The nodes that have been settled in this round, in order.
    ready: Vec<Node>,
    agenda: Agenda<N>,
    least_excess: u128,
}

impl<'a, N: Amount> Solver<'a, N> {
    fn new(arena: &'a Arena<'a>, job: Job<'a>, budget: &mut Budget) -> Result<Self, Stop> {
        budget.reserve(arena.node_count() * (size_of::<Entry<N>>() + size_of::<u128>()))?;
        let entry = |(node, &is_controlled): (usize, &bool)| {
            let level = job.from.map_or(Some(N::zero()), |from| num_traits::cast(from.of[node])).unwrap_or(N::ENDLESS);
            Entry { level, rise: N::zero(), rank: STAYS, waiting: 0, counted: 0, is_controlled, is_settled: false }
        };
        let entries = arena.is_controlled.iter().enumerate().map(entry).collect();
        let (rising, ready, agenda) = (Vec::new(), Vec::new(), Agenda::new());
        let mut solver = Self { arena, job, entries, round: 1, rising, ready, agenda, least_excess: LOST };
        arena.lost.iter().for_each(|&node| solver.entries[node as usize].level = N::ENDLESS);
        (0..arena.positions.len() as Node).for_each(|node| solver.hold_to_capacity(node));
        Ok(solver)
    }

    fn solve(mut self, budget: &mut Budget) -> Result<Levels, Stop> {
        let nodes = self.arena.node_count() as Node;
        for node in 0..nodes {
            if (node as usize).is_multiple_of(BATCH) {
                self.fetch_leaving((node..nodes).take(BATCH));
            }
            budget.tick(EDGE_WORK * (1 + self.arena.leaving(node).len()))?;
            let is_short = |&edge: &Edge| self.shortfall(node, edge, edge.node).is_positive();
            if self.at(node).is_controlled
                || self.at(node).level != N::ENDLESS && self.arena.leaving(node).iter().any(is_short)
            {
                self.press(node, false);
            }
        }
        let mut risen = Vec::new();
        while !self.rising.is_empty() && !self.is_decided() {
            self.attract(budget)?;
            self.measure(budget)?;
            self.take_down(budget)?;
            self.raise();
            std::mem::swap(&mut risen, &mut self.rising);
            self.round += 1;
            self.reopen(&risen, budget)?;
            risen.clear();
        }
        log::debug!("the game on {} nodes took {} rounds", self.entries.len(), self.round - 1);
        Ok(Levels { of: self.entries.iter().map(Entry::exact_level).collect(), least_excess: self.least_excess })
    }

    #[inline]
    fn at(&self, node: Node) -> &Entry<N> {
        &self.entries[node as usize]
    }

    fn is_decided(&self) -> bool {
        self.job.start.is_some_and(|start| start.is_lost(|root| self.at(root).exact_level()))
    }

    /// A refill to a position that is not lost is better than any edge, so its shortfall is negative.
    #[inline]
    fn shortfall(&self, near: Node, edge: Edge, far: Node) -> N {
        let (near, far, effect) = (self.at(near).level, self.at(far).level, <N as From<i64>>::from(edge.effect));
        match self.job.rules.flood {
            _ if far == N::ENDLESS => N::ENDLESS,
            _ if near == N::ENDLESS => -N::one(),
            true => far + effect - near,
            false if edge.is_refill() => -N::one(),
            false => far - effect - near,
        }
    }

    /// Notes that an edge of `node` has a shortfall, or has none and leads to a rising node.
    fn press(&mut self, node: Node, by_rising_node: bool) {
        let mut entry = *self.at(node);
        if entry.rank != STAYS || entry.level == N::ENDLESS {
            return;
        }
        if entry.is_controlled {
            if entry.counted != self.round {
                // An edge with a negative shortfall is counted, and never crossed off.
                let may_stay = |&&edge: &&Edge| !self.shortfall(node, edge, edge.node).is_positive();
                (entry.waiting, entry.counted) =
                    (self.arena.leaving(node).iter().filter(may_stay).count() as u32, self.round);
            }
            entry.waiting -= u32::from(by_rising_node);
        }
        if !entry.is_controlled || entry.waiting == 0 {
            entry.rank = self.rising.len() as u32;
            self.rising.push(node);
        }
        self.entries[node as usize] = entry;
    }

    /// Step 1.
    fn attract(&mut self, budget: &mut Budget) -> Result<(), Stop> {
        let (mut done, mut fetched) = (0, 0);
        while let Some(&far) = self.rising.get(done) {
            if done == fetched {
                fetched = self.rising.len().min(done + BATCH);
                self.fetch_to_press(&self.rising[done..fetched]);
            }
            let edges = self.arena.entering(far);
            budget.tick(EDGE_WORK * (1 + edges.len()))?;
            for &edge in edges {
                if self.shortfall(edge.node, edge, far).is_zero() {
                    self.press(edge.node, true);
                }
            }
            done += 1;
        }
        Ok(())
    }

    /// Step 2. A node of the opponent is settled as soon as its edges are, which may be out of turn.
    fn measure(&mut self, budget: &mut Budget) -> Result<(), Stop> {
        for rank in 0..self.rising.len() {
            if rank.is_multiple_of(BATCH) {
                self.fetch_leaving(self.rising[rank..].iter().copied().take(BATCH));
            }
            budget.tick(EDGE_WORK * (1 + self.arena.leaving(self.rising[rank]).len()))?;
            self.look_outside(self.rising[rank]);
        }
        let (mut reached, mut done, mut fetched) = (N::zero(), 0, 0);
        loop {
            while let Some(&far) = self.ready.get(done) {
                // A node that comes alone has mostly been fetched with the one that settled it.
                if done >= fetched && done + 1 < self.ready.len() {
                    fetched = self.ready.len().min(done + BATCH);
                    fetch_to_settle(self.arena, &self.entries, self.ready[done..fetched].iter().copied());
                }
                done += 1;
                let edges = self.arena.entering(far);
                budget.tick(2 * EDGE_WORK * (1 + edges.len()))?;
                edges.iter().for_each(|&edge| self.follow(edge, far, reached));
            }
            if let Some(soon) = self.agenda.look_ahead() {
                let is_open = |&node: &Node| !self.entries[node as usize].is_settled;
                fetch_to_settle(self.arena, &self.entries, soon.filter(is_open));
            }
            let Some((rise, node)) = self.agenda.pop() else {
                self.ready.clear();
                return Ok(());
            };
            reached = rise;
            if !self.at(node).is_settled {
                self.settle(node);
            }
        }
    }

    fn settle(&mut self, node: Node) {
        self.entries[node as usize].is_settled = true;
        self.ready.push(node);
    }

    /// Starts a rising node off with its edges to nodes that stay.
    fn look_outside(&mut self, node: Node) {
        let mut entry = *self.at(node);
        (entry.rise, entry.waiting) = (if entry.is_controlled { N::ENDLESS } else { N::zero() }, 0);
        for &edge in self.arena.leaving(node) {
            let (shortfall, far) = (self.shortfall(node, edge, edge.node), self.at(edge.node));
            debug_assert!(!entry.is_controlled || !shortfall.is_negative(), "a rising controller has no way to stay");
            match (far.rank == STAYS, entry.is_controlled) {
                (true, true) => entry.rise = entry.rise.min(shortfall),
                (true, false) => entry.rise = entry.rise.max(shortfall),
                (false, true) => {}
                (false, false) => entry.waiting += u32::from(entry.relies_on(shortfall, far)),
            }
        }
        self.entries[node as usize] = entry;
        match entry.is_controlled {
            _ if entry.rise == N::ENDLESS => {}
            true => self.agenda.push(entry.rise, node),
            false if entry.waiting == 0 => self.settle(node),
            false => {}
        }
    }

    /// Passes the rise of the settled node `far` on to the source of `edge`. No open node rises by
    /// less than `reached`.
    #[inline]
    fn follow(&mut self, edge: Edge, far: Node, reached: N) {
        let (node, mut entry) = (edge.node, *self.at(edge.node));
        if entry.rank == STAYS || entry.is_settled {
            return;
        }
        let shortfall = self.shortfall(node, edge, far);
        let rise = shortfall + self.at(far).rise;
        let is_settled = if entry.is_controlled {
            if rise < entry.rise && rise > reached {
                self.agenda.push(rise, node);
            }
            entry.rise = entry.rise.min(rise);
            rise <= reached
        } else if entry.relies_on(shortfall, self.at(far)) {
            (entry.rise, entry.waiting) = (entry.rise.max(rise), entry.waiting - 1);
            entry.waiting == 0 && entry.rise != N::ENDLESS
        } else {
            return;
        };
        self.entries[node as usize] = entry;
        if is_settled {
            self.settle(node);
        }
    }

    /// Step 3.
    fn raise(&mut self) {
        for rank in 0..self.rising.len() {
            let node = self.rising[rank];
            let entry = &mut self.entries[node as usize];
            debug_assert!(!entry.is_settled || entry.rise.is_positive(), "every rising node rises");
            entry.level = if entry.is_settled { entry.level + entry.rise } else { N::ENDLESS };
            (entry.rank, entry.is_settled) = (STAYS, false);
            if self.arena.is_position(node) {
                self.hold_to_capacity(node);
            }
        }
    }

    fn hold_to_capacity(&mut self, position: Node) {
        let entry = &mut self.entries[position as usize];
        if self.job.rules.capacity.is_some_and(|capacity| entry.exact_level() > capacity) {
            self.least_excess = self.least_excess.min(entry.exact_level());
            entry.level = N::ENDLESS;
        }
    }

    /// Starts the next round. Only an edge into a node that has risen can have come to be short.
    fn reopen(&mut self, risen: &[Node], budget: &mut Budget) -> Result<(), Stop> {
        for (done, &far) in risen.iter().enumerate() {
            if done.is_multiple_of(BATCH) {
                self.fetch_to_press(&risen[done..risen.len().min(done + BATCH)]);
            }
            let edges = self.arena.entering(far);
            budget.tick(EDGE_WORK * (1 + edges.len()))?;
            for &edge in edges {
                if self.shortfall(edge.node, edge, far).is_positive() {
                    self.press(edge.node, false);
                }
            }
        }
        Ok(())
    }
}
