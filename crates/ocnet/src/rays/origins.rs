//! The runs behind a ray.

use std::rc::Rc;

use num_bigint::BigInt;
use ocnet_core::{Piece, Transition, Word};

use super::progression::Ray;
use crate::graph::{Graph, Path, effect, nadir};

/// How the runs of a ray come about.
#[derive(Clone, Debug)]
pub(crate) enum Origin {
    Start,
    /// From an earlier ray, by the edge at this position.
    Step(u32, u32),
    /// From the first point of an earlier ray, by laps of a cycle.
    Loop(u32, Rc<Word<Transition>>),
}

/// Runs that end in one node.
#[derive(Clone, Debug)]
pub(crate) struct Runs {
    pub node: usize,
    pub ray: Ray,
    pub origin: Origin,
}

impl Origin {
    pub fn parent(&self) -> Option<usize> {
        match *self {
            Origin::Start => None,
            Origin::Step(parent, _) | Origin::Loop(parent, _) => Some(parent as usize),
        }
    }
}

/// The run of this length in the ray `id`.
pub(crate) fn run(graph: &Graph, found: &[Runs], id: u32, length: &BigInt) -> Path {
    ending(graph, found, id, length, |_, _| false)
}

/// The end of that run, from the last earlier ray and length that `stop` accepts.
pub(super) fn ending(
    graph: &Graph,
    found: &[Runs],
    id: u32,
    length: &BigInt,
    mut stop: impl FnMut(&Runs, &BigInt) -> bool,
) -> Path {
    let (mut runs, mut length, mut pieces) = (&found[id as usize], length.clone(), Vec::new());
    while let Some(parent) = runs.origin.parent() {
        let (parent, mut piece) = (&found[parent], Word::new());
        if let Origin::Loop(_, cycle) = &runs.origin {
            let base = &parent.ray.lengths.first;
            piece.push_repeat((length - base).magnitude() / cycle.len(), (**cycle).clone());
            length = base.clone();
        } else if let Origin::Step(_, position) = runs.origin {
            piece.push(graph.edges(parent.node)[position as usize].leaving(parent.node));
            length -= 1;
        }
        pieces.push(piece);
        runs = parent;
        if stop(runs, &length) {
            break;
        }
    }
    let mut steps = Word::new();
    pieces.into_iter().rev().for_each(|piece| steps.append(piece));
    Path { start: runs.node, steps }
}

/// The same run as a linear form: each block takes in the lap before it, and a block of
/// non-negative effect is taken from its nadir.
pub(crate) fn linear_form(run: &Word<Transition>) -> Word<Transition> {
    let (mut form, mut plain) = (Word::new(), Vec::new());
    for piece in run.pieces() {
        let Piece::Repeat(laps, cycle) = piece else {
            plain.extend(if let Piece::Letter(step) = piece { Some(*step) } else { None });
            continue;
        };
        let Some(steps) = cycle.expand(cycle.pieces().len()) else {
            form.append(plain.drain(..).collect());
            form.push_repeat(laps.clone(), cycle.clone());
            continue;
        };
        let mut laps = laps.clone();
        while plain.ends_with(&steps) {
            plain.truncate(plain.len() - steps.len());
            laps += 1u32;
        }
        let nadir = if effect(&steps) >= 0 { nadir(&steps) } else { 0 };
        let (down, up) = steps.split_at(nadir);
        form.append(plain.drain(..).chain(down.iter().copied()).collect());
        form.push_repeat(laps - u32::from(nadir > 0), up.iter().chain(down).copied().collect());
        plain.extend(up.iter().filter(|_| nadir > 0));
    }
    form.append(plain.into_iter().collect());
    form
}
