//! A bound that works, once it is known that there is one. It need not be the least.
//!
//! A run through a stable state can be made longer by any multiple of that state's good cycle with
//! little more room, by *hovering*: it goes down a negative cycle whenever it can spare the counter,
//! and else round the good cycle. Finitely many such runs cover the long words, and the runs on the
//! short words have some height.

use std::collections::hash_map::Entry;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::ToPrimitive;
use ocnet_core::evidence::one_letter::{Hover, Universal};
use ocnet_core::{Piece, StateId, Transition, Word};
use rustc_hash::FxHashMap;

use super::anchors::{Anchors, classes, steady};
use super::cover::{leaves, prove};
use super::origins::{Origin, run};
use super::progression::Progression;
use super::simulation::Simulation;
use crate::graph::{Components, Graph, Measure, effect, good_cycle, relax};
use crate::work::budget::{Budget, Stop};

/// The two cycles of a stable state.
struct Cycles {
    up: Word<Transition>,
    down: Word<Transition>,
    period: u64,
    /// The most that hovering adds to the counter for good, and the height of a lap on top of that.
    surplus: BigInt,
    height: BigInt,
}

impl Cycles {
    fn new(steady: &Graph, anchor: usize, budget: &mut Budget) -> Result<Self, Stop> {
        let up = good_cycle(steady, anchor, steady.len(), budget)?.expect("an anchor has a good cycle");
        let (period, mut down) = (up.len() as u64, Word::new());
        if effect(&up) > 0 {
            let (once, _) = negative_walk(steady, anchor, budget)?;
            down.push_repeat(period / once.len().gcd(&period.into()), once);
        }
        let up: Word<_> = up.into_iter().collect();
        let (rise, fall) = (Measure::of(&up, 1), Measure::of(&down, 1));
        let surplus = fall.summary.depth + rise.summary.effect * (fall.length / period + 1);
        Ok(Self { up, down, period, surplus, height: rise.summary.height.max(fall.summary.height) })
    }
}

/// A closed walk of negative effect from a node whose component has a negative cycle.
pub(crate) fn negative_walk(graph: &Graph, node: usize, budget: &mut Budget) -> Result<(Word<Transition>, i128), Stop> {
    let components = Components::new(graph, budget)?;
    let step = |value, edge: &crate::graph::Edge| {
        (components.of(edge.target()) == components.of(node)).then_some(value - i128::from(edge.effect))
    };
    let lasso = relax(graph, &components, [(node, 0)], budget, step)?.err().expect("there is a negative cycle");
    let back = graph.shortest(&[lasso.cycle[0].source.index()], budget, |there| there == node)?;
    let (detour, lap) = (effect(&lasso.stem) + effect(&back), effect(&lasso.cycle));
    let laps = detour.max(0) / -lap + 1;
    let mut walk: Word<_> = lasso.stem.into_iter().collect();
    walk.push_repeat(laps.unsigned_abs(), lasso.cycle.into_iter().collect());
    walk.append(back.into_iter().collect());
    Ok((walk, detour + laps * lap))
}

/// A bound under which all of `wanted` is accepted, with its evidence, unless it is beyond 128 bits.
///
/// `plain` must cover `wanted`, and `anchored` its long lengths.
pub(crate) fn some_bound(
    (plain, anchored): (&Simulation, &Simulation),
    anchors: &Anchors,
    (wanted, counter): (&[Progression], u128),
    budget: &mut Budget,
) -> Result<Option<(u128, Universal)>, Stop> {
    let (mut bound, hovers, mut pieces) = hovers(anchored, anchors, (wanted, counter), budget)?;
    let ends = pieces.iter().map(|lengths| &lengths.first).chain(wanted.iter().map(|lengths| &lengths.first));
    let short = ends.max().cloned().unwrap_or_default();
    let mut names: Vec<_> = (plain.found.len() as u32..).take(pieces.len()).collect();
    for (&id, lengths) in plain.accepting.iter().zip(&plain.accepted) {
        pieces.extend(lengths.until(&short));
        names.resize(pieces.len(), id);
    }
    let mut cover = Vec::new();
    wanted.iter().try_for_each(|lengths| prove(lengths, (&names, &pieces), &mut cover, budget))?;
    for (runs, _) in plain.found.iter().zip(plain.behind(&mut cover)).filter(|&(_, used)| used) {
        let last = runs.ray.lengths.until(&short).and_then(|lengths| lengths.last).expect("it leads to a short word");
        let mut top = runs.ray.at(&last).max(runs.ray.counter.clone());
        if let Origin::Loop(parent, cycle) = &runs.origin {
            top = top.max(plain.found[*parent as usize].ray.counter.clone()) + Measure::of(cycle, 1).summary.height;
        }
        bound = bound.max(top);
    }
    let evidence = Universal { hovers, ..plain.derive(cover, budget)? };
    Ok(bound.to_u128().map(|bound| (bound, evidence)))
}

/// Hovering runs that cover the long lengths: the bound that they need, and the lengths of each.
fn hovers(
    anchored: &Simulation,
    anchors: &Anchors,
    (wanted, counter): (&[Progression], u128),
    budget: &mut Budget,
) -> Result<(BigInt, Vec<Hover>, Vec<Progression>), Stop> {
    let (graph, steady) = (anchors.graph, steady(anchors.graph, budget)?);
    let is_endless = |&id: &u32| anchored.found[id as usize].ray.lengths.last.is_none();
    let (names, mut tree): (Vec<_>, _) = (anchored.accepting.iter().copied().filter(is_endless).collect(), Vec::new());
    let pieces = classes(&anchored.accepted);
    classes(wanted).iter().try_for_each(|lengths| prove(lengths, (&names, &pieces), &mut tree, budget))?;
    let mut needed: Vec<u32> = leaves(&mut tree).map(|leaf| *leaf).collect();
    needed.sort_unstable();
    needed.dedup();
    let (mut bound, mut hovers, mut covered) = (BigInt::ZERO, Vec::new(), Vec::new());
    let mut cycles: FxHashMap<usize, Cycles> = FxHashMap::default();
    let positions = |path: &Word<Transition>| path.map(|step| graph.position(step));
    for id in needed {
        let ray = &anchored.found[id as usize].ray.lengths;
        // The ray's first few lengths are in all the residues that it has modulo the good cycle.
        for index in 0u64.. {
            let length = BigInt::from(ray.period) * index + &ray.first;
            let (start, before, anchor, after) = split(anchors, anchored, id, &length);
            budget.tick(200 * (1 + before.pieces().len() + after.pieces().len()))?;
            if let Entry::Vacant(entry) = cycles.entry(anchor) {
                entry.insert(Cycles::new(&steady, anchor, budget)?);
            }
            let Cycles { up, down, period, surplus, height } = &cycles[&anchor];
            if index == period / period.gcd(&ray.period) {
                break;
            }
            let mut rest = Measure::of(&after, 1);
            rest.summary.height = rest.summary.height.max(height.clone()) + surplus;
            bound = bound.max(Measure::of(&before, 1).then(&rest).summary.height + counter);
            let [before, up, down, after] = [&before, up, down, &after].map(positions);
            hovers.push(Hover { start: start as u32, before, up, down, after });
            covered.push(Progression::endless(length, *period));
        }
    }
    Ok((bound, hovers, covered))
}

/// A run of the marked net as one of the net: its start, its way to an anchor, the anchor, the rest.
fn split(
    anchors: &Anchors,
    anchored: &Simulation,
    id: u32,
    length: &BigInt,
) -> (usize, Word<Transition>, usize, Word<Transition>) {
    let path = run(anchored.graph, &anchored.found, id, length);
    let plain = |node: StateId| StateId::new(anchors.keys[node.index()].0);
    let lower = |step: &Transition| Transition::new(plain(step.source), step.letter, step.effect, plain(step.target));
    let (mut halves, mut reached) = ([Word::new(), Word::new()], anchors.keys[path.start]);
    for piece in path.steps.pieces() {
        let half = &mut halves[usize::from(reached.1)];
        if let Piece::Repeat(laps, cycle) = piece {
            half.push_repeat(laps.clone(), cycle.map(lower));
        } else if let Piece::Letter(step) = piece {
            half.push(lower(step));
            reached = if reached.1 { reached } else { anchors.keys[step.target.index()] };
        }
    }
    let [before, after] = halves;
    (anchors.keys[path.start].0, before, reached.0, after)
}
