//! The queue of Dijkstra's algorithm, which knows a few nodes in advance so that they can be fetched together.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use radix_heap::{Radix, RadixHeapMap};

use super::{BATCH, Node};

/// Nodes by their rise. No rise in `soon` is above one in `later`.
pub(super) struct Agenda<N> {
    soon: BinaryHeap<Reverse<(N, Node)>>,
    later: RadixHeapMap<Reverse<N>, Node>,
}

impl<N: Radix + Ord + Copy> Agenda<N> {
    pub fn new() -> Self {
        Self { soon: BinaryHeap::new(), later: RadixHeapMap::new() }
    }

    #[inline]
    pub fn push(&mut self, rise: N, node: Node) {
        match self.later.top() {
            Some(Reverse(last_taken)) if rise < last_taken => self.soon.push(Reverse((rise, node))),
            _ => self.later.push(Reverse(rise), node),
        }
    }

    /// If no node is known to come soon, finds the next few and gives them.
    pub fn look_ahead(&mut self) -> Option<impl Iterator<Item = Node>> {
        if !self.soon.is_empty() {
            return None;
        }
        let next = std::iter::from_fn(|| self.later.pop()).take(BATCH);
        self.soon.extend(next.map(|(Reverse(rise), node)| Reverse((rise, node))));
        if self.soon.is_empty() {
            // The next round starts from small rises again.
            self.later.clear();
        }
        Some(self.soon.iter().map(|Reverse((_, node))| *node))
    }

    /// Call [`Self::look_ahead`] first.
    pub fn pop(&mut self) -> Option<(N, Node)> {
        self.soon.pop().map(|Reverse(next)| next)
    }
}
