//! The order in which nodes are searched.
//!
//! Light macrostates come first, since they reject the most and are below the most. But that
//! alone can follow one very long descent past a short rejected word, so a share of the turns
//! goes to the oldest node.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A small search is breadth-first throughout, which gives the shortest words.
const BREADTH_FIRST: usize = 24;
const OLDEST_EVERY: usize = 16;

#[derive(Debug, Default)]
pub(super) struct Queue {
    shortest: bool,
    /// For each node, whether it has left the queue.
    taken: Vec<bool>,
    popped: usize,
    oldest: usize,
    /// A weight in the high half, and a node in the low half.
    lightest: BinaryHeap<Reverse<u64>>,
}

impl Queue {
    pub fn new(shortest: bool) -> Self {
        Self { shortest, ..Self::default() }
    }

    pub fn len(&self) -> usize {
        self.taken.len() - self.popped
    }

    /// Adds the next node. Nodes are numbered in the order that they come.
    #[inline]
    pub fn push(&mut self, weight: impl FnOnce() -> u32) {
        if !self.shortest {
            self.lightest.push(Reverse(u64::from(weight()) << 32 | self.taken.len() as u64));
        }
        self.taken.push(false);
    }

    #[inline]
    pub fn pop(&mut self) -> Option<u32> {
        let by_age = self.shortest || self.popped < BREADTH_FIRST || self.popped.is_multiple_of(OLDEST_EVERY);
        while self.len() > 0 {
            let node = if by_age {
                self.oldest += 1;
                self.oldest - 1
            } else {
                self.lightest.pop()?.0 as u32 as usize
            };
            if !std::mem::replace(&mut self.taken[node], true) {
                self.popped += 1;
                return Some(node as u32);
            }
        }
        None
    }
}
