//! When the search tries to [jump](accelerate), and what it does with a jump.

use super::super::accelerate::{self, Reach};
use super::super::domain::{Domain, Outgrown};
use super::super::rule::Counting;
use super::{JUMP, Node, Search, Task};
use crate::work::shares;

/// No more credit is kept than for this many tries, so that a quiet spell is not followed by a burst of waste.
const MOST_SAVED_TRIES: isize = 4;
/// The work that a jump is taken to save in each round. It earns no more than two tries.
const SAVED_IN_A_ROUND: u128 = 20;

/// The work that tries of each reach may still waste.
pub(super) struct Tries {
    near: isize,
    far: isize,
    far_count: usize,
}

impl Tries {
    pub fn new(task: &Task) -> Self {
        Self { near: -(task.patience as isize), far: task.credit_for_rare_tries(shares::FAR_JUMPS_PART), far_count: 0 }
    }
}

impl<D: Domain> Search<'_, D> {
    /// Makes the tries that are paid for, now that the search has done the work `earned` on `node`.
    #[inline]
    pub(super) fn try_jumps(&mut self, node: u32, earned: usize) -> Result<(), Outgrown> {
        if self.task.rule.counting == Counting::Plain {
            return Ok(());
        }
        self.tries.near += (earned / shares::JUMPS_PART) as isize;
        self.tries.far += (earned / shares::FAR_JUMPS_PART) as isize;
        let price = self.price_of_decoding(self.macrostate(self.nodes[node as usize]));
        if self.tries.near > price {
            self.tries.near = self.try_jump(node, Reach::NEAR, self.tries.near)?;
        }
        if self.tries.far > price {
            self.tries.far_count += 1;
            self.tries.far = self.try_jump(node, Reach::far(self.tries.far_count), self.tries.far)?;
        }
        Ok(())
    }

    /// If two rounds of one loop lie within reach, adds the node where the loop's pattern breaks.
    /// Gives what is left of the `credit`.
    fn try_jump(&mut self, node: u32, Reach { skipped, steps }: Reach, credit: isize) -> Result<isize, Outgrown> {
        let node = self.history(node).take(skipped).last().map_or(node, |passed| passed.parent);
        let letters = self.history(node).take_while(|node| node.step < JUMP);
        let history: Vec<_> = letters.take(steps).collect();
        let spans = |node: Node| self.domain.decode(self.store.get(self.macrostate(node)));
        let trail: Vec<_> = history.iter().map(|node| (node.step, node.place)).collect();
        let mut waste = 100 + 8 * (skipped + history.len());
        let found = accelerate::periods(&trail, skipped).find_map(|period| {
            let letters = trail[..period].iter().rev().map(|&(letter, _)| letter).collect();
            accelerate::jump(&self.task, &spans(history[period]), &spans(history[0]), letters, &mut waste)
        });
        self.work += waste;
        let mut credit = (credit - waste as isize).min(MOST_SAVED_TRIES * waste as isize);
        if let Some((jump, spans)) = found {
            let (id, before) = (self.store.intern(&self.domain.encode(&spans)?), self.nodes.len());
            self.offer(id, history[0].place, node, JUMP | self.jumps.len() as u32);
            if self.nodes.len() > before {
                credit += (2 * waste as u128).min(jump.rounds.saturating_mul(SAVED_IN_A_ROUND)) as isize;
                self.jumps.push(jump);
            }
        }
        Ok(credit)
    }
}
