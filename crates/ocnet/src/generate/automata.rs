//! The underlying automata of the random nets.

use super::Shape;
use super::dice::Dice;

/// Source, letter and target.
type Edge = (usize, usize, usize);

pub(super) struct Automaton {
    pub initial: Vec<usize>,
    pub accepting: Vec<usize>,
    pub edges: Vec<Edge>,
}

impl Automaton {
    pub fn tabakov_vardi(shape: &Shape, dice: &mut Dice) -> Self {
        let states = shape.states as u64;
        let count = (shape.density * states as f64).round() as u64;
        let mut edges = Vec::new();
        for letter in 0..shape.letters {
            let pairs = dice.sample(count, states * states).into_iter();
            edges.extend(pairs.map(|pair| ((pair / states) as usize, letter, (pair % states) as usize)));
        }
        Self { initial: vec![0], accepting: accepting(shape, dice), edges }
    }

    pub fn deterministic(shape: &Shape, dice: &mut Dice) -> Self {
        let mut edges = complete(shape.states, shape.letters, dice);
        dice.thin(&mut edges, shape.density);
        Self { initial: vec![0], accepting: accepting(shape, dice), edges }
    }

    /// The product of one automaton that reads the word forwards and one that reads it backwards.
    /// Each has one path on every word, and so has the product.
    pub fn unambiguous(shape: &Shape, dice: &mut Dice) -> Self {
        let (states, letters) = (shape.states, shape.letters);
        let root = states.isqrt();
        let width = root - dice.below(root.div_ceil(2));
        let height = states / width;
        let (forward, backward) = (complete(width, letters, dice), complete(height, letters, dice));
        let mut edges = Vec::new();
        for (source, letter, target) in forward {
            for later in 0..height {
                let earlier = backward[later * letters + letter].2;
                edges.push((source * height + earlier, letter, target * height + later));
            }
        }
        let accepting = (0..width).map(|p| p * height).collect();
        let mut automaton = Self { initial: (0..height).collect(), accepting, edges };
        for fresh in width * height..states {
            automaton.split(dice.below(fresh), fresh, dice);
        }
        dice.thin(&mut automaton.edges, shape.density);
        dice.thin(&mut automaton.accepting, shape.accepting);
        automaton
    }

    /// Hands some of the ways out of `state` to `fresh`, and gives it all the ways in. The number
    /// of accepting paths on each word stays the same.
    fn split(&mut self, state: usize, fresh: usize, dice: &mut Dice) {
        for edge in self.edges.iter_mut().filter(|edge| edge.0 == state) {
            edge.0 = [state, fresh][dice.below(2)];
        }
        let ways_in: Vec<_> = self.edges.iter().filter(|edge| edge.2 == state).copied().collect();
        self.edges.extend(ways_in.into_iter().map(|(source, letter, _)| (source, letter, fresh)));
        if self.initial.contains(&state) {
            self.initial.push(fresh);
        }
    }
}

/// The first state and a sample of the others.
fn accepting(shape: &Shape, dice: &mut Dice) -> Vec<usize> {
    let count = (shape.accepting * shape.states as f64).round() as u64;
    let others = dice.sample(count.saturating_sub(1), shape.states as u64 - 1);
    let first = (shape.accepting > 0.0).then_some(0);
    first.into_iter().chain(others.into_iter().map(|q| q as usize + 1)).collect()
}

/// One edge for each state and letter, in that order, with every state reachable from the first.
fn complete(states: usize, letters: usize, dice: &mut Dice) -> Vec<Edge> {
    let mut edges: Vec<_> = (0..states * letters).map(|i| (i / letters, i % letters, dice.below(states))).collect();
    let mut free: Vec<_> = (0..letters).collect();
    for state in (1..states).filter(|_| letters > 0) {
        edges[free.swap_remove(dice.below(free.len()))].2 = state;
        free.extend(state * letters..(state + 1) * letters);
    }
    edges
}
