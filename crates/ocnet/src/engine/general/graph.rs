//! A net as the search walks it: forwards or backwards, packed, and without useless states.

use std::ops::Range;
use std::sync::Arc;

use ocnet_core::{Move, Net, Problem};

use super::alphabet::Alphabet;
use super::stride::{self, Residues};
use crate::options::Tuning;
use crate::work::budget::{Budget, Stop};

/// Fewer letters are not worth the passes that find their classes.
const FEW_LETTERS: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Direction {
    Forward,
    Backward,
}

impl Direction {
    pub fn opposite(self) -> Self {
        if self == Self::Forward { Self::Backward } else { Self::Forward }
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Edge {
    /// In the net, a class of the [`Alphabet`]. In the environment, a letter that stands for its class.
    pub letter: u32,
    pub target: u32,
}

impl Edge {
    #[inline]
    pub fn of(step: &Move) -> Self {
        Self { letter: step.letter.index() as u32, target: step.target.index() as u32 }
    }
}

/// What an edge does to the counter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Effect {
    Add(i64),
    Refill,
}

/// Backwards, transitions are turned round with their effects unchanged, and initial and accepting
/// states swap roles.
#[derive(Debug)]
pub(super) struct Graph {
    pub letters: usize,
    pub initial: Vec<u32>,
    pub accepting: Vec<bool>,
    /// The states from which no path leads to an accepting one.
    pub useless: Vec<u32>,
    pub norm: u64,
    first: Vec<u32>,
    edges: Vec<Edge>,
    /// One for each edge, or none at all when all are 0.
    effects: Vec<i64>,
    /// One for each edge, or none at all when no edge is a refill.
    refills: Vec<bool>,
}

impl Graph {
    pub fn states(&self) -> usize {
        self.accepting.len()
    }

    pub fn size(&self) -> usize {
        self.states() + self.edges.len()
    }

    #[inline]
    fn range(&self, state: u32) -> Range<usize> {
        self.first[state as usize] as usize..self.first[state as usize + 1] as usize
    }

    /// The edges that leave `state`. Forwards, they are sorted by letter.
    #[inline]
    pub fn edges(&self, state: u32) -> &[Edge] {
        &self.edges[self.range(state)]
    }

    /// The edges that leave `state`, with their effects.
    #[inline]
    pub fn moves(&self, state: u32) -> impl Iterator<Item = (Edge, Effect)> {
        let effect = |i| match self.refills.get(i) {
            Some(true) => Effect::Refill,
            _ => Effect::Add(self.effects.get(i).copied().unwrap_or(0)),
        };
        self.range(state).map(move |i| (self.edges[i], effect(i)))
    }

    pub fn has_refills(&self) -> bool {
        !self.refills.is_empty()
    }

    /// For each letter, what `pack` makes of the source, effect and target of its edges.
    pub fn by_letter<T>(&self, pack: impl Fn(u32, Effect, u32) -> Option<T>) -> Vec<Vec<T>> {
        let mut lists: Vec<_> = (0..self.letters).map(|_| Vec::new()).collect();
        for source in 0..self.states() as u32 {
            for (edge, effect) in self.moves(source) {
                lists[edge.letter as usize].extend(pack(source, effect, edge.target));
            }
        }
        lists
    }

    /// The moves of `net` over so many `letters`. If there is a `relabel`, it sees each move in order with
    /// its source, and gives it a letter or drops it.
    fn forward(net: &Net, letters: usize, mut relabel: Option<impl FnMut(usize, &Move) -> Option<u32>>) -> Self {
        let (mut first, mut edges) =
            (Vec::with_capacity(net.state_count() + 1), Vec::with_capacity(net.transition_count()));
        let (has_effects, has_refills) = (net.norm() != 0, net.has_refills());
        let mut effects = Vec::with_capacity(if has_effects { net.transition_count() } else { 0 });
        let (mut refills, mut kept) = (Vec::new(), Vec::new());
        first.push(0);
        for state in net.states() {
            let mut moves = net.moves_from(state);
            if let Some(relabel) = &mut relabel {
                kept.clear();
                for step in moves {
                    if let Some(letter) = relabel(state.index(), step) {
                        edges.push(Edge { letter, ..Edge::of(step) });
                        kept.extend((has_effects || has_refills).then_some(*step));
                    }
                }
                moves = &kept;
            } else {
                edges.extend(moves.iter().map(Edge::of));
            }
            if has_effects {
                effects.extend(moves.iter().map(|step| step.effect));
            }
            if has_refills {
                refills.extend(moves.iter().map(|step| step.refill));
            }
            first.push(edges.len() as u32);
        }
        Self {
            letters,
            initial: net.initial().iter().map(|state| state.index() as u32).collect(),
            accepting: net.states().map(|state| net.is_accepting(state)).collect(),
            useless: Vec::new(),
            norm: net.norm(),
            first,
            edges,
            effects,
            refills,
        }
    }

    fn whole(net: &Net) -> Self {
        Self::forward(net, net.letter_count(), None::<fn(usize, &Move) -> _>)
    }

    /// A graph with no refill, from the edges and effects of each state.
    pub fn from_moves(letters: usize, initial: Vec<u32>, accepting: Vec<bool>, moves: &[Vec<(Edge, i64)>]) -> Self {
        let ends = moves.iter().scan(0, |end, own| {
            *end += own.len() as u32;
            Some(*end)
        });
        let first = [0].into_iter().chain(ends).collect();
        let (edges, effects): (_, Vec<i64>) = moves.iter().flatten().copied().unzip();
        let norm = effects.iter().map(|effect| effect.unsigned_abs()).max().unwrap_or(0);
        Self { letters, initial, accepting, useless: Vec::new(), norm, first, edges, effects, refills: Vec::new() }
    }

    /// Every transition of an environment, by letter and then by target, as evidence lists them.
    pub fn listed(environment: &Net, direction: Direction) -> Self {
        let forward = Self::whole(environment);
        let mut graph = if direction == Direction::Forward { forward } else { forward.reversed() };
        for state in 0..graph.states() as u32 {
            let range = graph.range(state);
            graph.edges[range].sort_unstable_by_key(|edge| (edge.letter, edge.target));
        }
        graph
    }

    fn reversed(&self) -> Self {
        // Counting two places up, and then placing one place up, leaves the start of each state in its own.
        let mut first = vec![0u32; self.states() + 2];
        for edge in &self.edges {
            let count = &mut first[edge.target as usize + 2];
            *count = count.wrapping_add(1);
        }
        first.iter_mut().fold(0u32, |sum, count| {
            *count = count.wrapping_add(sum);
            *count
        });
        let mut edges = vec![Edge::default(); self.edges.len()];
        let (mut effects, mut refills) = (vec![0; self.effects.len()], vec![false; self.refills.len()]);
        let is_plain = effects.is_empty() && refills.is_empty();
        for (source, ends) in (0..).zip(self.first.windows(2)) {
            for (i, edge) in (ends[0] as usize..).zip(&self.edges[ends[0] as usize..ends[1] as usize]) {
                let next = &mut first[edge.target as usize + 1];
                let slot = std::mem::replace(next, next.wrapping_add(1)) as usize;
                edges[slot] = Edge { letter: edge.letter, target: source };
                if !is_plain {
                    effects.get_mut(slot).into_iter().for_each(|effect| *effect = self.effects[i]);
                    refills.get_mut(slot).into_iter().for_each(|refill| *refill = self.refills[i]);
                }
            }
        }
        first.pop();
        let mut accepting = vec![false; self.states()];
        self.initial.iter().for_each(|&state| accepting[state as usize] = true);
        let initial = (0..self.states() as u32).filter(|&state| self.accepting[state as usize]).collect();
        Self { initial, accepting, useless: Vec::new(), first, edges, effects, refills, ..*self }
    }

    fn unreachable(&self) -> Vec<u32> {
        let mut seen = vec![false; self.states()];
        self.initial.iter().for_each(|&state| seen[state as usize] = true);
        // A branch on `seen` would be mispredicted, so each target is written, and kept only if it is new.
        let (mut queue, mut done, mut end) = (self.initial.clone(), 0, self.initial.len());
        queue.resize(self.states() + 1, 0);
        while done < end && end < self.states() {
            for edge in self.edges(queue[done]) {
                queue[end] = edge.target;
                end = end.wrapping_add(usize::from(!std::mem::replace(&mut seen[edge.target as usize], true)));
            }
            done += 1;
        }
        (0..self.states() as u32).filter(|&state| !seen[state as usize]).take(self.states() - end).collect()
    }

    /// Useless states in a macrostate accept nothing, and only hide that it is below another.
    fn trim(&mut self) {
        if self.useless.is_empty() {
            return;
        }
        let mut useful = vec![true; self.states()];
        self.useless.iter().for_each(|&state| useful[state as usize] = false);
        self.initial.retain(|&state| useful[state as usize]);
        let mut kept = 0;
        for state in 0..self.states() {
            let range = self.range(state as u32);
            self.first[state] = kept as u32;
            for i in range {
                if useful[self.edges[i].target as usize] {
                    self.edges[kept] = self.edges[i];
                    if !self.effects.is_empty() {
                        self.effects[kept] = self.effects[i];
                    }
                    if self.has_refills() {
                        self.refills[kept] = self.refills[i];
                    }
                    kept += 1;
                }
            }
        }
        self.first[useful.len()] = kept as u32;
        self.edges.truncate(kept);
    }

    fn both_ways(mut self, budget: &mut Budget) -> Result<[Self; 2], Stop> {
        budget.reserve(self.size() * if self.norm == 0 { 8 } else { 16 })?;
        let mut backward = self.reversed();
        budget.tick(5 * self.size())?;
        self.useless = backward.unreachable();
        budget.tick(2 * self.size())?;
        backward.useless = self.unreachable();
        budget.tick(2 * self.size()).map(|()| [self, backward])
    }

    fn trimmed_both_ways(self, budget: &mut Budget) -> Result<[Self; 2], Stop> {
        let mut both = self.both_ways(budget)?;
        both.iter_mut().for_each(Self::trim);
        Ok(both)
    }
}

/// The net and the environment, each in both directions.
#[derive(Debug)]
pub(super) struct Graphs {
    /// By direction. Raw graphs have only the first.
    net: Vec<Graph>,
    /// Not trimmed: a certificate must account for each of its transitions.
    environment: Option<Arc<[Graph; 2]>>,
    alphabet: Arc<Alphabet>,
    /// What the net's states stand for, if values count strides.
    residues: Option<Residues>,
}

/// Pays for packing `net`.
fn pass(net: &Net, budget: &mut Budget) -> Result<(), Stop> {
    let size = net.state_count() + net.transition_count();
    budget.reserve(size * if net.norm() == 0 { 8 } else { 16 })?;
    budget.tick(3 * size)
}

impl Graphs {
    /// The net alone, forwards, with all its states and letters.
    pub fn raw(net: &Net, budget: &mut Budget) -> Result<Self, Stop> {
        pass(net, budget)?;
        let alphabet = Arc::new(Alphabet::distinct(net.letter_count()));
        Ok(Self { net: vec![Graph::whole(net)], environment: None, alphabet, residues: None })
    }

    pub fn new(problem: &Problem, tuning: Tuning, budget: &mut Budget) -> Result<Self, Stop> {
        let (net, letters) = (problem.net(), problem.net().letter_count());
        pass(net, budget)?;
        let alphabet =
            if letters > FEW_LETTERS || tuning.eager { Alphabet::merged(net) } else { Alphabet::distinct(letters) };
        let merges = !alphabet.is_distinct();
        let class = |_, step: &Move| {
            let letter = step.letter.index() as u32;
            alphabet.is_first(letter).then(|| alphabet.class(letter))
        };
        let net = Graph::forward(net, alphabet.classes(), merges.then_some(class)).trimmed_both_ways(budget)?.into();
        let environment = problem.environment().map(|environment| {
            pass(environment, budget)?;
            // One move to a target stands for all on letters of its class. Each class remembers its last
            // two, which is enough to drop nearly all the others.
            let mut lately = vec![[(usize::MAX, 0); 2]; alphabet.classes()];
            let is_new = |source, step: &Move| {
                let (letter, ends) = (step.letter.index() as u32, (source, step.target.index()));
                let lately = &mut lately[alphabet.class(letter) as usize];
                (!lately.contains(&ends)).then(|| {
                    *lately = [ends, lately[0]];
                    letter
                })
            };
            Graph::forward(environment, letters, merges.then_some(is_new)).both_ways(budget).map(Arc::new)
        });
        Ok(Self { net, environment: environment.transpose()?, alphabet: Arc::new(alphabet), residues: None })
    }

    /// The same with values that count strides, for runs from `counter`, if some stride suits the net.
    pub fn strided(&self, counter: u128, budget: &mut Budget) -> Result<Option<Self>, Stop> {
        let Some((forward, residues)) = stride::strided(self.net(Direction::Forward), counter, budget)? else {
            return Ok(None);
        };
        let (environment, alphabet) = (self.environment.clone(), self.alphabet.clone());
        Ok(Some(Self {
            net: forward.trimmed_both_ways(budget)?.into(),
            environment,
            alphabet,
            residues: Some(residues),
        }))
    }

    pub fn size(&self) -> usize {
        self.net[0].size() + self.environment.as_ref().map_or(0, |both| both[0].size())
    }

    pub fn net(&self, direction: Direction) -> &Graph {
        &self.net[direction as usize]
    }

    pub fn environment(&self, direction: Direction) -> Option<&Graph> {
        self.environment.as_ref().map(|both| &both[direction as usize])
    }

    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    pub fn residues(&self) -> Option<&Residues> {
        self.residues.as_ref()
    }
}
