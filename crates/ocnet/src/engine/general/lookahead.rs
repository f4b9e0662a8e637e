//! Finding single configurations that accept every word.
//!
//! Let U be the largest set of configurations that accept all words shorter than k, and from which
//! each word of length k has a non-empty prefix that leads back into U. By induction on the length
//! of a word, all of U is universal. For k = 1 this is simulation of the automaton of all words.
//! A forward search may stop at any macrostate that meets U, which on random nets is nearly all.
//!
//! U is a backward macrostate. Each *sweep* goes through the tree of the words of length k.

use super::domain::{Dense, Lanes, Rows};
use super::graph::Graph;
use super::rule::{Counting, HUGE, Rule, Span};
use crate::vector::Vectors;
use crate::work::budget::{Budget, Stop};

/// After this many sweeps, a need that still grows is taken to be infinite.
const PATIENCE: usize = 64;

pub(super) trait Lookahead: Send {
    /// Finishes the next k, and gives its U in the values of the forward search.
    fn run(&mut self, budget: &mut Budget) -> Result<Vec<Span>, Stop>;
}

/// Whether some state accepts and reads every letter, as each state of U must.
pub(super) fn may_help(forward: &Graph) -> bool {
    let reads_all = |state: u32| forward.edges(state).chunk_by(|a, b| a.letter == b.letter).count() == forward.letters;
    forward.letters > 0
        && (0..forward.states() as u32).any(|state| forward.accepting[state as usize] && reads_all(state))
}

/// The lookahead for a backward graph and rule, unless its macrostates would be too large.
pub(super) fn new<'a>(graph: &'a Graph, rule: Rule<'a>, vectors: Vectors) -> Option<Box<dyn Lookahead + 'a>> {
    Some(if rule.counting == Counting::Monotone {
        let rule = Rule { top: rule.top.min(i128::from(u32::MAX) - 1), ..rule };
        Box::new(Sweeps::new(Lanes::<u32>::new(graph, &rule, vectors), graph, rule))
    } else {
        Rows::words(graph, &rule).filter(|&words| words <= 1 << 18)?;
        Box::new(Sweeps::new(Rows::new(graph, &rule, vectors), graph, rule))
    })
}

struct Sweeps<'a, D: Dense> {
    domain: D,
    rule: Rule<'a>,
    letters: usize,
    nothing: Vec<D::Cell>,
    accepting: Vec<D::Cell>,
    k: usize,
    /// The sweeps begun for this k. The first one asks for the short words.
    sweeps: usize,
    universal: Vec<D::Cell>,
    before_sweep: Vec<D::Cell>,
    /// For each level of the tree, a macrostate; and down to the current level, the next letter.
    levels: Vec<Vec<D::Cell>>,
    path: Vec<usize>,
}

impl<'a, D: Dense> Sweeps<'a, D> {
    fn new(domain: D, graph: &Graph, rule: Rule<'a>) -> Self {
        let encode = |spans: &[Span]| domain.encode(spans).expect("the top fits");
        let (nothing, accepting) = (encode(&[]), encode(&rule.initial(graph)));
        Self {
            rule,
            letters: graph.letters,
            k: 0,
            sweeps: 0,
            universal: Vec::new(),
            before_sweep: Vec::new(),
            levels: vec![nothing.clone()],
            path: Vec::new(),
            nothing,
            accepting,
            domain,
        }
    }

    fn sweep(&mut self, budget: &mut Budget) -> Result<(), Stop> {
        let short_words = self.sweeps == 1;
        let depth = self.k - usize::from(short_words);
        while let Some(level) = self.path.len().checked_sub(1) {
            let letter = self.path[level];
            if letter == self.letters || depth == 0 {
                self.path.pop();
                continue;
            }
            self.path[level] += 1;
            if level == 0 && !short_words {
                self.levels[0].copy_from_slice(&self.universal);
            }
            let [above, here] = self.levels.get_disjoint_mut([level, level + 1]).expect("two levels");
            let work = self.domain.post(above, letter, here).expect("the top fits");
            if short_words || level + 1 == depth {
                self.universal.iter_mut().zip(here).for_each(|(kept, &mut cell)| *kept = D::meet(*kept, cell));
            } else {
                here.iter_mut().zip(&self.universal).for_each(|(cell, &kept)| *cell = D::join(*cell, kept));
            }
            if level + 1 < depth {
                self.path.push(0);
            }
            budget.tick(work + self.universal.len() / 8)?;
        }
        Ok(())
    }
}

impl<D: Dense> Lookahead for Sweeps<'_, D> {
    fn run(&mut self, budget: &mut Budget) -> Result<Vec<Span>, Stop> {
        if self.sweeps == 0 {
            (self.k, self.sweeps) = (self.k + 1, 1);
            self.levels.push(self.accepting.clone());
            self.levels[0].clone_from(&self.accepting);
            self.universal.clone_from(&self.accepting);
            self.path.push(0);
        }
        loop {
            self.sweep(budget)?;
            if self.universal == self.nothing || self.sweeps > 1 && self.universal == self.before_sweep {
                break;
            }
            if self.sweeps > PATIENCE && self.rule.counting == Counting::Monotone {
                for (cell, (&before, &nothing)) in
                    self.universal.iter_mut().zip(self.before_sweep.iter().zip(&self.nothing))
                {
                    *cell = if *cell == before { before } else { nothing };
                }
            }
            self.before_sweep.clone_from(&self.universal);
            self.sweeps += 1;
            self.path.push(0);
        }
        self.sweeps = 0;
        let forward = |span| match self.rule.counting {
            Counting::Plain => span,
            Counting::Monotone => Span { high: HUGE, ..self.rule.counters(span) },
            Counting::Exact => Rule { floor: 0, ..self.rule }.counters(span),
        };
        Ok(self.domain.decode(&self.universal).into_iter().map(forward).collect())
    }
}
