//! Ambiguity from one counter: coverability in the product of the net with itself.
//!
//! The product has two counters, and each pair of nodes keeps an antichain of the best values seen.
//! Forwards these are counters, and the search finds short witnesses soon but may not end.
//! Backwards they are minus the counters needed, and Dickson's lemma ends the search.

use num_bigint::BigUint;
use num_integer::Integer;
use ocnet_core::{Transition, Word};
use rustc_hash::FxHashMap;

use super::TwoRuns;
use super::paths::edge_pairs;
use crate::graph::{Graph, HOP, Path, make_room};
use crate::work::budget::{Budget, Stop};

/// How far back a cycle is looked for.
const LONGEST_CYCLE: usize = 32;

/// Two nodes, and whether the runs to them have parted.
type Key = ([usize; 2], bool);

struct Entry {
    key: Key,
    values: [i128; 2],
    origin: Origin,
    is_best: bool,
}

enum Origin {
    Start,
    Step(usize, [Transition; 2]),
    /// The steps that led to an entry, so many of them, repeated so many times more.
    Loop {
        entry: usize,
        steps: usize,
        laps: i128,
    },
}

struct Search {
    entries: Vec<Entry>,
    best: FxHashMap<Key, Vec<usize>>,
}

/// With `backward`, `graph` is the reverse of the net, and so are the paths found.
pub(super) fn search(
    graph: &Graph,
    backward: bool,
    counter: u128,
    budget: &mut Budget,
) -> Result<Option<TwoRuns>, Stop> {
    let mut search = Search { entries: Vec::new(), best: FxHashMap::default() };
    let (start, enough) = if backward { (0, -(counter as i128)) } else { (counter as i128, 0) };
    for (index, &p) in graph.initial.iter().enumerate() {
        for &q in &graph.initial[index..] {
            search.add(([p, q], p != q), [start; 2], Origin::Start, budget)?;
        }
    }
    let mut done = 0;
    while let Some(&Entry { key: (pair, parted), values, is_best, .. }) = search.entries.get(done) {
        if parted && (0..2).all(|side| graph.accepting[pair[side]] && values[side] >= enough) {
            return Ok(Some(search.paths(done)));
        }
        for edges in edge_pairs(graph, pair).take_while(|_| is_best) {
            budget.tick(HOP)?;
            let next = [0, 1].map(|side| values[side] + i128::from(edges[side].effect));
            let key = (edges.map(|edge| edge.target()), parted || !std::ptr::eq(edges[0], edges[1]));
            let origin = Origin::Step(done, [0, 1].map(|side| edges[side].leaving(pair[side])));
            if backward {
                if search.add(key, next.map(|value| value.min(0)), origin, budget)? {
                    search.accelerate(budget)?;
                }
            } else if next.iter().all(|&value| value >= 0) {
                search.add(key, next, origin, budget)?;
            }
        }
        done += 1;
    }
    Ok(None)
}

impl Search {
    fn add(&mut self, key: Key, values: [i128; 2], origin: Origin, budget: &mut Budget) -> Result<bool, Stop> {
        make_room(&self.best, budget)?;
        let (best, entries) = (self.best.entry(key).or_default(), &mut self.entries);
        budget.tick(200 + HOP * best.len())?;
        let is_above = |high: [i128; 2], low: [i128; 2]| high[0] >= low[0] && high[1] >= low[1];
        if best.iter().any(|&known| is_above(entries[known].values, values)) {
            return Ok(false);
        }
        best.retain(|&known| {
            entries[known].is_best = !is_above(values, entries[known].values);
            entries[known].is_best
        });
        best.push(entries.len());
        entries.push(Entry { key, values, origin, is_best: true });
        Ok(true)
    }

    /// The steps that led to an entry, the last first, with the entry before each.
    fn steps_back(&self, entry: usize) -> impl Iterator<Item = (usize, [Transition; 2])> {
        let step = |entry: usize| {
            if let Origin::Step(before, steps) = self.entries[entry].origin { Some((before, steps)) } else { None }
        };
        std::iter::successors(step(entry), move |&(before, _)| step(before))
    }

    /// If the last entry closes a cycle that lowers a need, adds the needs after as many laps as help.
    fn accelerate(&mut self, budget: &mut Budget) -> Result<(), Stop> {
        let entry = self.entries.len() - 1;
        let Entry { key, values, .. } = self.entries[entry];
        budget.tick(HOP * LONGEST_CYCLE)?;
        let closes = |(before, _): (usize, _)| self.entries[before].key == key;
        let Some(last) = self.steps_back(entry).take(LONGEST_CYCLE).position(closes) else { return Ok(()) };
        // A lap turns the value x into min(x + effect, ceiling).
        let laps = [0, 1].map(|side| {
            self.steps_back(entry).take(last + 1).fold((0, 0), |(effect, ceiling): (i128, i128), (_, steps)| {
                (effect + i128::from(steps[side].effect), ceiling.min(effect))
            })
        });
        let helpful =
            |side: usize| (laps[side].0 > 0).then(|| Integer::div_ceil(&(laps[side].1 - values[side]), &laps[side].0));
        let Some(count) = (0..2).filter_map(helpful).max().filter(|&count| count > 1) else { return Ok(()) };
        // The entry is itself the result of a lap, so it is under the ceiling.
        let after = |side: usize| Some(values[side].checked_add(count.checked_mul(laps[side].0)?)?.min(laps[side].1));
        if let [Some(first), Some(second)] = [0, 1].map(|side| after(side).filter(|&value| value > i128::MIN / 2)) {
            self.add(key, [first, second], Origin::Loop { entry, steps: last + 1, laps: count }, budget)?;
        }
        Ok(())
    }

    fn paths(&self, mut entry: usize) -> TwoRuns {
        let mut blocks: Vec<(BigUint, Vec<[Transition; 2]>)> = Vec::new();
        loop {
            match self.entries[entry].origin {
                Origin::Start => break,
                Origin::Step(before, steps) => {
                    blocks.push((1u32.into(), vec![steps]));
                    entry = before;
                }
                Origin::Loop { entry: before, steps, laps } => {
                    blocks.push((
                        laps.unsigned_abs().into(),
                        self.steps_back(before).take(steps).map(|step| step.1).collect(),
                    ));
                    entry = before;
                }
            }
        }
        TwoRuns([0, 1].map(|side| {
            let mut steps = Word::new();
            for (laps, block) in blocks.iter().rev() {
                steps.push_repeat(laps.clone(), block.iter().rev().map(|step| step[side]).collect());
            }
            Path { start: self.entries[entry].key.0[side], steps }
        }))
    }
}
