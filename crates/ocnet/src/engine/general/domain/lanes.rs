//! A lane for each state: 0 if the state is absent, and otherwise its largest value plus 1.

use std::hash::Hash;

use super::super::graph::{Effect, Graph};
use super::super::rule::{Rule, Span};
use super::{Batch, Dense, Domain, Outgrown, each_letter, weigh};
use crate::vector::{Block, Order, Vectors};

pub(in super::super) trait Lane: bytemuck::Pod + Ord + Hash + Send + Into<i64> {
    const ORDER: Order;
    const MAX: i64;

    fn truncate(value: i64) -> Self;
}

macro_rules! lane {
    ($($lane:ty => $order:ident),+) => {$(
        impl Lane for $lane {
            const ORDER: Order = Order::$order;
            const MAX: i64 = <$lane>::MAX as i64;

            #[inline]
            fn truncate(value: i64) -> Self {
                value as Self
            }
        }
    )+};
}
lane!(u8 => Lanes8, u16 => Lanes16, u32 => Lanes32);

struct Step {
    source: u32,
    target: u32,
    effect: i64,
}

pub(in super::super) struct Lanes<'a, T> {
    graph: &'a Graph,
    vectors: Vectors,
    steps: Vec<Vec<Step>>,
    /// The lane of the top, or one more than a lane can hold.
    ceiling: i64,
    /// For each state, the largest lane that is not known to accept every word.
    untrusted: Vec<T>,
}

impl<'a, T: Lane> Lanes<'a, T> {
    pub fn new(graph: &'a Graph, rule: &Rule, vectors: Vectors) -> Self {
        // An effect beyond the lanes acts like any other that is: it ends the run or hits the ceiling.
        let step = |source, effect, target| match effect {
            Effect::Add(effect) => Some(Step { source, target, effect: effect.clamp(-T::MAX, T::MAX) }),
            Effect::Refill => Some(Step { source, target, effect: T::MAX }),
        };
        let ceiling = rule.top.min(T::MAX.into()) as i64 + 1;
        let untrusted = vec![T::truncate(T::MAX); graph.states()];
        Self { graph, vectors, steps: graph.by_letter(step), ceiling, untrusted }
    }
}

impl<T: Lane> Dense for Lanes<'_, T> {
    #[inline]
    fn post(&mut self, lanes: &[T], letter: usize, out: &mut [T]) -> Result<usize, Outgrown> {
        out.fill(T::zeroed());
        let mut largest = 0;
        for step in &self.steps[letter] {
            let lane: i64 = lanes[step.source as usize].into();
            let next = if lane == 0 { 0 } else { lane.wrapping_add(step.effect).max(0).min(self.ceiling) };
            largest = largest.max(next);
            let slot = &mut out[step.target as usize];
            *slot = T::truncate(next).max(*slot);
        }
        if largest > T::MAX { Err(Outgrown::Width) } else { Ok(10 + 2 * self.steps[letter].len() + out.len() / 8) }
    }

    fn join(a: T, b: T) -> T {
        a.max(b)
    }

    fn meet(a: T, b: T) -> T {
        a.min(b)
    }
}

impl<T: Lane> Domain for Lanes<'_, T> {
    type Cell = T;
    const NAME: &'static str = "lanes";
    const ORDER: Order = T::ORDER;

    fn encode(&self, spans: &[Span]) -> Result<Vec<T>, Outgrown> {
        let mut lanes = vec![T::zeroed(); self.graph.states()];
        for span in spans {
            if span.high >= T::MAX.into() {
                return Err(Outgrown::Width);
            }
            lanes[span.state as usize] = T::truncate(span.high as i64 + 1);
        }
        Ok(lanes)
    }

    fn decode(&self, lanes: &[T]) -> Vec<Span> {
        let span = |(state, &lane): (u32, &T)| Span { state, low: 0, high: i128::from(lane.into()) - 1 };
        (0..).zip(lanes).map(span).filter(|span| span.high >= 0).collect()
    }

    fn successors(&mut self, lanes: &[T], out: &mut Batch<T>) -> Result<usize, Outgrown> {
        each_letter(self, self.graph.letters, lanes, out)
    }

    #[inline]
    fn accepts(&self, lanes: &[T], goal: Option<i128>) -> bool {
        let goal = goal.map_or(0, |goal| goal.min(T::MAX.into()) as i64);
        lanes.iter().zip(&self.graph.accepting).any(|(&lane, &accepting)| accepting && lane.into() > goal)
    }

    #[inline]
    fn is_below(&self, low: &[T], high: &[T]) -> bool {
        self.vectors.is_below(T::ORDER, bytemuck::cast_slice(low), bytemuck::cast_slice(high))
    }

    /// The first lanes as they are. Macrostates here are dense, so a sample tells them apart.
    #[inline]
    fn sketch(&self, lanes: &[T]) -> Block {
        let mut sketch = [0; 4];
        bytemuck::cast_slice_mut(&mut sketch).iter_mut().zip(lanes).for_each(|(slot, &lane)| *slot = lane);
        sketch
    }

    #[inline]
    fn weight(&self, lanes: &[T]) -> u32 {
        let states = lanes.iter().filter(|&&lane| lane != T::zeroed()).count();
        weigh(states, lanes.iter().fold(0i64, |sum, &lane| sum.wrapping_add(lane.into())) as u128)
    }

    fn trust(&mut self, universal: &[Span]) {
        for span in universal {
            let slot = &mut self.untrusted[span.state as usize];
            *slot = T::truncate(span.low.min(T::MAX.into()) as i64).min(*slot);
        }
    }

    #[inline]
    fn is_trusted(&self, lanes: &[T]) -> bool {
        !self.is_below(lanes, &self.untrusted)
    }
}
