//! The interval matrices of parts, one sparse row at a time.
//!
//! A row is worked out when it is first needed and then kept, so a large net costs only what is
//! reached, and work that a turn cuts short is not lost.

use ocnet_core::Move;
use std::ops::Range;

use ocnet_core::evidence::pumping::Part;
use ocnet_core::{Net, StateId};
use rustc_hash::FxHashMap;

use super::cycles::{Cycles, Edge, Fate, Graph};
use super::interval::{Entry, Gatherer, INFINITE, Row, add};
use super::parts::{PartId, Parts};
use crate::work::budget::{Budget, Stop};

/// The most bytes of rows that one task may need, and the more that each transition allows.
const MOST_BYTES: usize = 96 << 20;
const BYTES_PER_TRANSITION: usize = 256;

/// What the rows are for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// They hold every run that survives, from any initial counter.
    Counter,
    /// They hold every run that survives, under any bound.
    Bound,
    /// They list the states that the environment is sure to reach.
    Environment,
}

/// A part, the state in which it starts, and a cap on the counter there.
type Key = (PartId, StateId, i128);

/// Methods take a `cap`: the counter was at most that at the point from which `from` counts.
pub(super) struct Matrices<'a> {
    net: &'a Net,
    role: Role,
    /// Whether each state has a path to an accepting one. Runs in the others are left out.
    useful: Vec<bool>,
    exact_below: i128,
    entries: Vec<Entry>,
    rows: FxHashMap<Key, Range<u32>>,
    /// Whether a state is an anchor of a body, for counters that afford everything.
    anchors: FxHashMap<(PartId, StateId), bool>,
    gatherer: Gatherer,
}

impl<'a> Matrices<'a> {
    pub fn new(net: &'a Net, role: Role, exact_below: i128, budget: &mut Budget) -> Result<Self, Stop> {
        let (useful, gatherer) = (useful_states(net, budget)?, Gatherer::new(net.state_count()));
        let (entries, rows, anchors) = Default::default();
        Ok(Self { net, role, useful, exact_below, entries, rows, anchors, gatherer })
    }

    pub fn net(&self) -> &'a Net {
        self.net
    }

    /// The useful ones of `states`, each with a counter of at most `cap`.
    pub fn capped(&self, states: impl IntoIterator<Item = StateId>, cap: i128) -> Row {
        states.into_iter().filter(|q| self.useful[q.index()]).map(|q| Entry::capped(q, cap)).collect()
    }

    /// The memory that the kept rows take.
    pub fn bytes(&self) -> usize {
        size_of::<Entry>() * self.entries.len() + 64 * self.rows.len() + 32 * self.anchors.len()
    }

    /// Drops the kept rows. They are worked out again if they are needed.
    pub fn forget(&mut self) {
        self.entries.clear();
        self.rows.clear();
        self.anchors.clear();
    }

    /// The runs of `from`, continued through a part.
    pub fn apply(
        &mut self,
        parts: &Parts,
        part: PartId,
        (from, cap): (&[Entry], i128),
        budget: &mut Budget,
    ) -> Result<Row, Stop> {
        match parts.get(part) {
            Part::Letter(_) => self.multiply(parts, part, (from, cap), budget),
            Part::Concat(left, right) => {
                let middle = self.multiply(parts, left, (from, cap), budget)?;
                self.multiply(parts, right, (&middle, cap), budget)
            }
            Part::Pump(body) => {
                let mut reached = self.closure(parts, body, (from, cap), budget)?;
                let mut anchors = self.anchors(parts, body, (&reached, cap), budget)?.into_iter();
                reached.retain(|_| anchors.next() == Some(true));
                self.closure(parts, body, (&reached, cap), budget)
            }
        }
    }

    /// The row of `state` in the part's matrix, for counters that afford everything.
    pub fn row(&mut self, parts: &Parts, part: PartId, state: StateId, budget: &mut Budget) -> Result<&[Entry], Stop> {
        let span = self.span(parts, (part, state, INFINITE), budget)?;
        Ok(&self.entries[span])
    }

    /// Where the runs of `from` can be after some repeats of `body`, and the body's matrix there.
    pub fn orbit(
        &mut self,
        parts: &Parts,
        body: PartId,
        from: &[Entry],
        budget: &mut Budget,
    ) -> Result<(Row, Graph), Stop> {
        let reached = self.closure(parts, body, (from, 0), budget)?;
        let graph = self.graph(parts, body, (&reached, 0), budget)?;
        Ok((reached, graph))
    }

    pub fn cycles(&self, graph: &Graph, budget: &mut Budget) -> Result<Cycles, Stop> {
        graph.cycles(self.role == Role::Bound, budget)
    }

    fn key(&self, part: PartId, entry: &Entry, cap: i128) -> Key {
        let cap = add(cap, entry.gain);
        (part, entry.state, if cap < self.exact_below { cap } else { INFINITE })
    }

    /// Where a row lies in `entries`.
    fn span(&mut self, parts: &Parts, key: Key, budget: &mut Budget) -> Result<Range<usize>, Stop> {
        if let Some(span) = self.rows.get(&key) {
            return Ok(span.start as usize..span.end as usize);
        }
        let (part, state, cap) = key;
        let unit = Entry { state, gain: 0, loss: if self.role == Role::Bound { 0 } else { INFINITE } };
        let row = if let Part::Letter(letter) = parts.get(part) {
            let moves = self.net.moves(state, letter).iter().filter(|step| self.useful[step.target.index()]);
            // A refill gains anything, as it must for a capacity of any size.
            let gain = |step: &Move| if step.refill { INFINITE } else { step.effect.into() };
            let entries = moves.map(|m| Entry { state: m.target, gain: gain(m), loss: -i128::from(m.effect) });
            self.gatherer.gather(entries.map(|entry| unit.then(&entry)).filter(|entry| add(cap, entry.gain) >= 0))
        } else {
            self.apply(parts, part, (&[unit], cap), budget)?
        };
        let span = self.entries.len()..self.entries.len() + row.len();
        // Rows too large to keep end the task as if its turn were over. The question goes on.
        let fits = self.bytes() < MOST_BYTES + BYTES_PER_TRANSITION * self.net.transition_count();
        let end = u32::try_from(span.end).ok().filter(|_| fits).ok_or(Stop::TurnOver)?;
        if span.end > self.entries.capacity() || self.rows.len() == self.rows.capacity() {
            budget.reserve(self.bytes()).map_err(|_| Stop::TurnOver)?;
        }
        self.entries.extend(row);
        self.rows.insert(key, span.start as u32..end);
        budget.tick(80 + 4 * span.len())?;
        Ok(span)
    }

    /// `from` times the part's matrix, less the runs whose counter must be below zero.
    fn multiply(
        &mut self,
        parts: &Parts,
        part: PartId,
        (from, cap): (&[Entry], i128),
        budget: &mut Budget,
    ) -> Result<Row, Stop> {
        let mut spans = Vec::with_capacity(from.len());
        for entry in from {
            let span = self.span(parts, self.key(part, entry, cap), budget)?;
            budget.tick(30 + 10 * span.len())?;
            spans.push(span);
        }
        let continued =
            from.iter().zip(spans).flat_map(|(entry, span)| self.entries[span].iter().map(|e| entry.then(e)));
        Ok(self.gatherer.gather(continued.filter(|entry| add(cap, entry.gain) >= 0)))
    }

    /// The runs of `from`, continued through `body` once or more, by Bellman–Ford. An end that
    /// still moves after as many rounds as there are states is widened to infinity.
    fn closure(
        &mut self,
        parts: &Parts,
        body: PartId,
        (from, cap): (&[Entry], i128),
        budget: &mut Budget,
    ) -> Result<Row, Stop> {
        let mut all: FxHashMap<StateId, Entry> = FxHashMap::default();
        let mut changed = self.multiply(parts, body, (from, cap), budget)?;
        for round in 1.. {
            let late = round > all.len() + 1;
            let raise = |old: i128, new: i128| if late && new > old { INFINITE } else { old.max(new) };
            budget.tick(60 + 20 * changed.len())?;
            changed.retain_mut(|new| {
                if let Some(old) = all.get(&new.state) {
                    (new.gain, new.loss) = (raise(old.gain, new.gain), raise(old.loss, new.loss));
                }
                all.insert(new.state, *new) != Some(*new)
            });
            if changed.is_empty() {
                break;
            }
            changed = self.multiply(parts, body, (&changed, cap), budget)?;
        }
        Ok(self.gatherer.gather(all.into_values()))
    }

    /// The body's matrix on `reached`, which is closed under it.
    fn graph(
        &mut self,
        parts: &Parts,
        body: PartId,
        (reached, cap): (&[Entry], i128),
        budget: &mut Budget,
    ) -> Result<Graph, Stop> {
        let mut graph = Graph { first: vec![0], edges: Vec::new() };
        for entry in reached {
            let span = self.span(parts, self.key(body, entry, cap), budget)?;
            budget.tick(30 + 15 * span.len())?;
            for next in self.entries[span].iter().filter(|next| add(add(cap, entry.gain), next.gain) >= 0) {
                let target = reached.binary_search_by_key(&next.state, |entry| entry.state);
                graph.edges.extend(target.map(|target| Edge { target, gain: next.gain, loss: next.loss }));
            }
            graph.first.push(graph.edges.len());
        }
        Ok(graph)
    }

    /// Which states of `reached` are anchors of `body`.
    fn anchors(
        &mut self,
        parts: &Parts,
        body: PartId,
        (reached, cap): (&[Entry], i128),
        budget: &mut Budget,
    ) -> Result<Vec<bool>, Stop> {
        let uncapped = reached.iter().all(|entry| add(cap, entry.gain) == INFINITE);
        let known = |entry: &Entry| self.anchors.get(&(body, entry.state)).copied().filter(|_| uncapped);
        if let Some(known) = reached.iter().map(known).collect() {
            return Ok(known);
        }
        let graph = self.graph(parts, body, (reached, cap), budget)?;
        let anchors: Vec<bool> = if self.role == Role::Environment {
            (0..reached.len()).map(|u| graph.from(u).iter().any(|edge| edge.target == u)).collect()
        } else {
            self.cycles(&graph, budget)?.fates.into_iter().map(|fate| fate == Fate::Anchor).collect()
        };
        if uncapped {
            self.anchors.extend(reached.iter().zip(&anchors).map(|(entry, &anchor)| ((body, entry.state), anchor)));
        }
        Ok(anchors)
    }
}

/// Whether each state has a path to an accepting one.
fn useful_states(net: &Net, budget: &mut Budget) -> Result<Vec<bool>, Stop> {
    let mut useful: Vec<bool> = net.states().map(|q| net.is_accepting(q)).collect();
    if useful.iter().all(|&accepting| accepting) {
        return Ok(useful);
    }
    budget.reserve(8 * net.transition_count() + 12 * net.state_count())?;
    // The transitions into each state, as lists linked through `sources`.
    let (mut last, mut sources) = (vec![u32::MAX; net.state_count()], Vec::with_capacity(net.transition_count()));
    for transition in net.transitions() {
        budget.tick(10)?;
        let before = std::mem::replace(&mut last[transition.target.index()], sources.len() as u32);
        sources.push((transition.source, before));
    }
    let mut stack: Vec<StateId> = net.states().filter(|q| useful[q.index()]).collect();
    while let Some(state) = stack.pop() {
        let mut link = last[state.index()];
        while let Some(&(source, before)) = sources.get(link as usize) {
            budget.tick(10)?;
            if !std::mem::replace(&mut useful[source.index()], true) {
                stack.push(source);
            }
            link = before;
        }
    }
    Ok(useful)
}
