//! Families of real runs, which accept every length that counts.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, Zero};
use ocnet_core::evidence::one_letter::{Hover, Runs, Universal};
use ocnet_core::{Piece, Start, Word};

use super::Graph;
use super::lengths::{Lengths, Ray, small};
use crate::{Checked, Refusal, require};

/// A path runs from counter c when `depth ≤ c` and `c + height` respects the bound.
#[derive(Default)]
struct Path {
    end: usize,
    length: BigInt,
    effect: BigInt,
    depth: BigInt,
    height: BigInt,
}

impl Path {
    /// This path, then `laps` times `next`. The first or the last lap goes deepest, and so highest.
    fn then(self, next: &Self, laps: &BigInt) -> Checked<Self> {
        let last = &self.effect + &next.effect * (laps - 1);
        Ok(Self {
            end: next.end,
            length: small(&(self.length + &next.length * laps))?,
            depth: self.depth.max(&next.depth - (&self.effect).min(&last)),
            height: self.height.max(&next.height + (&self.effect).max(&last)),
            effect: last + &next.effect,
        })
    }

    fn step(graph: &Graph, state: usize, position: u32) -> Checked<Self> {
        let missing = || Refusal::unproved(format!("state {state} has no transition {position}"));
        let &(end, effect) = graph.moves[state].get(position as usize).ok_or_else(missing)?;
        let (depth, height) = (-BigInt::from(effect.min(0)), effect.max(0).into());
        Ok(Self { end, length: 1.into(), effect: effect.into(), depth, height })
    }

    fn follow(graph: &Graph, state: usize, word: &Word<u32>) -> Checked<Self> {
        word.pieces().iter().try_fold(Self { end: state, ..Self::default() }, |path, piece| {
            let (next, laps) = match piece {
                Piece::Letter(position) => (Self::step(graph, path.end, *position)?, 1.into()),
                Piece::Repeat(laps, cycle) if !laps.is_zero() => {
                    (Self::cycle(graph, path.end, cycle)?, laps.clone().into())
                }
                _ => return Err(Refusal::unproved("a cycle is taken 0 times")),
            };
            path.then(&next, &laps)
        })
    }

    fn cycle(graph: &Graph, state: usize, word: &Word<u32>) -> Checked<Self> {
        let path = Self::follow(graph, state, word)?;
        require!(path.end == state, "a cycle from state {state} ends in state {}", path.end);
        Ok(path)
    }

    /// Where the path takes those points of `ray` that can run it.
    fn run(&self, ray: Ray, start: Start) -> Ray {
        let able = ray.at_least(self.depth.clone()).at_most(start.bound.map(|bound| bound - &self.height));
        able.shifted(&self.length, &self.effect)
    }
}

pub(super) fn cover(graph: &Graph, wanted: &[Lengths], start: Start, evidence: &Universal) -> Checked {
    let mut families: Vec<(usize, Ray)> = Vec::new();
    for runs in &evidence.runs {
        let number = families.len();
        let earlier =
            |from: u32| families.get(from as usize).ok_or(Refusal::unproved(format!("family {number} has no source")));
        families.push(match runs {
            &Runs::Start(state) => (initial(graph, state)?, empty_run(start)),
            &Runs::Step(from, position) => {
                let (state, ray) = earlier(from)?;
                let path = Path::step(graph, *state, position)?;
                (path.end, path.run(ray.clone(), start))
            }
            Runs::Loop { from, length, cycle } => {
                let ((state, ray), first) = (earlier(*from)?, small(&length.0)?);
                let cycle = Path::cycle(graph, *state, cycle)?;
                require!(ray.lengths.contains(&first) && !cycle.length.is_zero(), "family {number} has no first lap");
                let (counter, second) = (ray.at(&first), &first + &cycle.length);
                let lengths = Lengths { first, step: cycle.length.clone(), last: None };
                // Each lap starts where the one before ends, so the first must be among those that run.
                let laps = cycle.run(Ray { lengths, counter, slope: cycle.effect.clone() }, start);
                require!(laps.lengths.first == second, "the counter does not allow the cycle of family {number}");
                (*state, laps)
            }
        });
    }
    let accepting = |(state, ray): (usize, Ray)| graph.accepting[state].then_some(ray.lengths);
    let mut accepted: Vec<_> = families.into_iter().map(accepting).collect();
    for hover in &evidence.hovers {
        accepted.push(Some(hovering(graph, start, hover)?));
    }
    let mut nodes = evidence.cover.iter();
    let holds =
        |family: usize, lengths: &Lengths| matches!(accepted.get(family), Some(Some(own)) if own.includes(lengths));
    wanted.iter().try_for_each(|lengths| lengths.clone().cover(&mut nodes, holds))
}

fn initial(graph: &Graph, state: u32) -> Checked<usize> {
    require!(graph.initial.binary_search(&(state as usize)).is_ok(), "state {state} is not initial");
    Ok(state as usize)
}

fn empty_run(start: Start) -> Ray {
    Ray::point(BigInt::ZERO, start.counter.into()).at_most(start.bound.map(BigInt::from))
}

/// To spend a multiple of `up`'s length, take `down` when the surplus covers its depth and it fits in
/// the time left, and else `up`. The surplus stays below `down`'s depth plus one `up` until less time
/// is left than `down` takes, and it never goes below 0.
fn hovering(graph: &Graph, start: Start, hover: &Hover) -> Checked<Lengths> {
    let before = Path::follow(graph, initial(graph, hover.start)?, &hover.before)?;
    let (up, down) = (Path::cycle(graph, before.end, &hover.up)?, Path::cycle(graph, before.end, &hover.down)?);
    let after = Path::follow(graph, before.end, &hover.after)?;
    require!(up.length.is_positive() && up.depth.is_zero(), "a hovering run has no cycle of depth 0");
    let balanced = up.effect.is_zero() || down.effect.is_negative();
    require!(balanced && down.length.is_multiple_of(&up.length), "a hovering run has no fitting way down");
    let surplus = down.depth + &up.effect * (down.length / &up.length + 1);
    let height = surplus + up.height.max(down.height).max(after.height.clone());
    let run = before.then(&Path { height, ..after }, &1.into())?;
    let end = run.run(empty_run(start), start).lengths;
    require!(graph.accepting[run.end] && !end.is_empty(), "a hovering run does not accept within the bounds");
    Ok(Lengths { first: end.first, step: up.length, last: None })
}
