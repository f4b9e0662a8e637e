//! The graph that the game is played on.
//!
//! A *position* is a state of the net with a place of the environment. There the opponent picks a letter,
//! and then the controller a transition. Where both have a real choice, the controller's gets a node of
//! its own, numbered after the positions.

use std::hint::black_box;

use ocnet_core::{Letter, Move, Net, Problem, StateId};
use rustc_hash::FxHashMap;

use super::places::{Place, Places, Sight, useful_states};
use crate::verdict::Stopped;
use crate::work::budget::{Budget, Stop};

pub(super) type Node = u32;

/// Marks the number of a choice until the positions have all been counted, and the letter of a refill.
const FLAG: u32 = 1 << 31;
const UNSEEN: Node = Node::MAX;
/// So many nodes are read ahead together: about as many cache misses as a core can have under way.
pub(super) const BATCH: usize = 32;
/// Fewer nodes fit the cache, and are not read ahead. Tests take the path early.
pub(super) const LARGE_ARENA: usize = if cfg!(debug_assertions) { 4 } else { 1 << 17 };

/// A transition, or a letter that leads to a choice.
#[derive(Clone, Copy, Default)]
pub(super) struct Edge {
    pub effect: i64,
    /// The far end.
    pub node: Node,
    label: u32,
}

impl Edge {
    pub fn letter(self) -> Letter {
        Letter::new((self.label & !FLAG) as usize)
    }

    pub fn is_refill(self) -> bool {
        self.label & FLAG != 0
    }
}

/// The edges at each node, in one list.
#[derive(Default)]
struct Lists {
    ends: Vec<u32>,
    edges: Vec<Edge>,
}

impl Lists {
    #[inline]
    fn at(&self, node: Node) -> &[Edge] {
        let node = node as usize;
        let start = if node == 0 { 0 } else { self.ends[node - 1] };
        &self.edges[start as usize..self.ends[node] as usize]
    }

    fn close(&mut self) {
        self.ends.push(self.edges.len() as u32);
    }

    /// By a counting sort.
    fn reversed(&self) -> Self {
        let mut ends = vec![0u32; self.ends.len()];
        self.edges.iter().for_each(|edge| ends[edge.node as usize] += 1);
        let mut start = 0;
        for end in &mut ends {
            start += std::mem::replace(end, start);
        }
        let mut edges = vec![Edge::default(); self.edges.len()];
        for node in 0..self.ends.len() as Node {
            for edge in self.at(node) {
                let slot = &mut ends[edge.node as usize];
                edges[*slot as usize] = Edge { node, ..*edge };
                *slot += 1;
            }
        }
        Self { ends, edges }
    }
}

/// The number of each position. Most states meet one place or few, so the first is kept by state.
struct Index {
    first: Vec<(Place, Node)>,
    others: FxHashMap<(StateId, Place), Node>,
}

pub(super) struct Arena<'a> {
    pub net: &'a Net,
    pub places: Places<'a>,
    /// For a net with no choice, the states that its run may enter. Otherwise all may be entered.
    useful: Option<Vec<bool>>,
    pub positions: Vec<(StateId, Place)>,
    index: Index,
    /// For each choice, the place after it.
    choice_places: Vec<Place>,
    /// For each node, whether the controller moves there.
    pub is_controlled: Vec<bool>,
    /// The positions at which the word counts and the state does not accept.
    pub lost: Vec<Node>,
    leaving: Lists,
    entering: Lists,
}

/// Whether a run ever has to choose between states from which the net can accept. Except under a bound,
/// the best of several transitions to one state is plain.
pub(crate) fn has_choices(net: &Net) -> bool {
    let differ = |pair: &[Move]| pair[0].letter == pair[1].letter && pair[0].target != pair[1].target;
    if net.initial().len() <= 1 && !net.states().any(|state| net.moves_from(state).windows(2).any(differ)) {
        return false;
    }
    let useful = useful_states(net);
    let chooses = |state| {
        let mut moves = net.moves_from(state).iter().filter(|step| useful[step.target.index()]);
        moves.clone().zip(moves.by_ref().skip(1)).any(|(one, next)| differ(&[*one, *next]))
    };
    net.initial().iter().filter(|state| useful[state.index()]).count() > 1 || net.states().any(chooses)
}

impl<'a> Arena<'a> {
    /// The part of the game that can be reached from `roots`, with the environment at its start.
    pub fn new(
        problem: &'a Problem,
        sight: Sight,
        roots: impl Iterator<Item = StateId> + Clone,
        budget: &mut Budget,
    ) -> Result<Self, Stop> {
        let net = problem.net();
        let mut arena = Self {
            net,
            places: Places::new(problem, sight),
            useful: (sight == Sight::Everything).then(|| useful_states(net)),
            positions: Vec::new(),
            index: Index { first: vec![(0, UNSEEN); net.state_count()], others: FxHashMap::default() },
            choice_places: Vec::new(),
            is_controlled: Vec::new(),
            lost: Vec::new(),
            leaving: Lists::default(),
            entering: Lists::default(),
        };
        for place in arena.places.first.clone() {
            roots.clone().for_each(|state| _ = arena.enter(state, place));
        }
        let mut choices = Lists::default();
        while arena.leaving.ends.len() < arena.positions.len() {
            let next = arena.leaving.ends.len();
            if next.is_multiple_of(BATCH) {
                arena.fetch_targets(arena.positions[next..].iter().map(|&(state, _)| state), |node| node);
            }
            arena.expand(&mut choices, budget)?;
            if arena.leaving.edges.len() + choices.edges.len() + arena.positions.len() >= FLAG as usize / 2 {
                return Err(Stop::Limit(Stopped::Memory));
            }
        }
        arena.append(choices, budget)?;
        Ok(arena)
    }

    fn enter(&mut self, state: StateId, place: Place) -> Node {
        let first = &mut self.index.first[state.index()];
        if first.1 == UNSEEN {
            first.0 = place;
        }
        let node =
            if first.0 == place { &mut first.1 } else { self.index.others.entry((state, place)).or_insert(UNSEEN) };
        if *node == UNSEEN {
            *node = self.positions.len() as Node;
            self.positions.push((state, place));
        }
        *node
    }

    /// Reads ahead for a batch of `states`: their moves, and what `read` makes of each target's first position.
    pub fn fetch_targets(&self, states: impl Iterator<Item = StateId>, read: impl Fn(Node) -> u32) {
        if self.net.state_count() < LARGE_ARENA {
            return;
        }
        let mut lists = [&[][..]; BATCH];
        lists.iter_mut().zip(states).for_each(|(list, state)| *list = self.net.moves_from(state));
        let moves = || lists.iter().flat_map(|list| list.iter().take(BATCH));
        black_box(lists.iter().filter_map(|list| list.first()).fold(0, |all, step| all ^ step.effect));
        black_box(moves().fold(0, |all, step| all ^ self.index.first[step.target.index()].1));
        black_box(moves().fold(0, |all, step| all ^ read(self.index.first[step.target.index()].1)));
    }

    /// Adds the edges of the next position.
    fn expand(&mut self, choices: &mut Lists, budget: &mut Budget) -> Result<(), Stop> {
        let (net, node) = (self.net, self.leaving.ends.len());
        let (state, place) = self.positions[node];
        let (first_edge, first_choice) = (self.leaving.edges.len(), choices.edges.len());
        let letters = match self.is_lost(state, place) {
            true => {
                self.lost.push(node as Node);
                [].into()
            }
            false => self.places.explore(place, budget)?,
        };
        let mut previous: Option<(&[Move], Place)> = None;
        for &(letter, next) in letters.iter() {
            let moves = net.moves(state, letter);
            budget.tick(20 + 30 * moves.len())?;
            if previous.replace((moves, next)).is_some_and(|(before, place)| place == next && act_alike(before, moves))
            {
                continue;
            }
            let (start, label) = (choices.edges.len(), letter.index() as u32);
            for step in moves {
                if self.may_enter(step.target) {
                    let label = if step.refill { label | FLAG } else { label };
                    choices.edges.push(Edge { effect: step.effect, node: self.enter(step.target, next), label });
                }
            }
            if choices.edges.len() == start + 1 {
                self.leaving.edges.extend(choices.edges.pop());
            } else {
                self.leaving.edges.push(Edge { effect: 0, node: choices.ends.len() as Node | FLAG, label });
                self.choice_places.push(next);
                choices.close();
            }
        }
        // Where the opponent has nothing to pick, the position is the choice.
        let is_only_choice = self.leaving.edges.len() == first_edge + 1 && choices.edges.len() > first_choice;
        if is_only_choice {
            self.leaving.edges.pop();
            self.leaving.edges.extend(choices.edges.drain(first_choice..));
            choices.ends.pop();
            self.choice_places.pop();
        }
        self.is_controlled.push(is_only_choice);
        self.leaving.close();
        Ok(())
    }

    /// Numbers the choices after the positions.
    fn append(&mut self, choices: Lists, budget: &mut Budget) -> Result<(), Stop> {
        let (positions, before) = (self.positions.len() as Node, self.leaving.edges.len() as u32);
        let edges = self.leaving.edges.len() + choices.edges.len();
        budget.reserve((edges + choices.edges.len()) * size_of::<Edge>())?;
        budget.tick(10 * edges)?;
        for edge in self.leaving.edges.iter_mut().filter(|edge| edge.node & FLAG != 0) {
            edge.node = positions + (edge.node & !FLAG);
        }
        self.leaving.ends.extend(choices.ends.iter().map(|end| before + end));
        self.leaving.edges.reserve_exact(choices.edges.len());
        self.leaving.edges.extend(choices.edges);
        self.is_controlled.resize(self.leaving.ends.len(), true);
        self.entering = self.leaving.reversed();
        Ok(())
    }

    pub fn node_count(&self) -> usize {
        self.is_controlled.len()
    }

    pub fn is_position(&self, node: Node) -> bool {
        (node as usize) < self.positions.len()
    }

    pub fn is_lost(&self, state: StateId, place: Place) -> bool {
        !self.net.is_accepting(state) && self.places.counts(place)
    }

    pub fn may_enter(&self, state: StateId) -> bool {
        self.useful.as_ref().is_none_or(|useful| useful[state.index()])
    }

    /// The number of a position that can be reached.
    #[inline]
    pub fn position(&self, state: StateId, place: Place) -> Node {
        let (first, node) = self.index.first[state.index()];
        if first == place { node } else { self.index.others[&(state, place)] }
    }

    /// The place of a position, or the one that a choice leads to.
    pub fn place_of(&self, node: Node) -> Place {
        match (node as usize).checked_sub(self.positions.len()) {
            None => self.positions[node as usize].1,
            Some(choice) => self.choice_places[choice],
        }
    }

    #[inline]
    pub fn leaving(&self, node: Node) -> &[Edge] {
        self.leaving.at(node)
    }

    /// The edges into `node`, each with its source as the far end.
    #[inline]
    pub fn entering(&self, node: Node) -> &[Edge] {
        self.entering.at(node)
    }
}

fn act_alike(one: &[Move], other: &[Move]) -> bool {
    let act = |step: &Move| (step.target, step.effect, step.refill);
    one.iter().map(act).eq(other.iter().map(act))
}
