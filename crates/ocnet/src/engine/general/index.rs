//! An index that finds, among many macrostates, the few that may be below a given one.
//!
//! Each macrostate has a *sketch*, a block that grows with it. Above the sketches stands a tree
//! of meets: if the meet of a group is not below a sketch, no member is. Neighbours in the order
//! of the search are alike, so long runs of them are passed over at once.

use crate::vector::{Block, Order, Vectors};

const FAN: usize = 32;

#[derive(Debug)]
pub(super) struct Index {
    order: Order,
    vectors: Vectors,
    /// `levels[0]` has the sketches, and each next level the meet of every `FAN` blocks before it.
    levels: Vec<Vec<Block>>,
}

impl Index {
    pub fn new(order: Order, vectors: Vectors) -> Self {
        Self { order, vectors, levels: vec![Vec::new()] }
    }

    pub fn len(&self) -> usize {
        self.levels[0].len()
    }

    pub fn push(&mut self, sketch: Block) {
        let mut position = self.len();
        for level in &mut self.levels {
            match level.get_mut(position) {
                Some(meet) => self.order.meet(meet, &sketch),
                None => level.push(sketch),
            }
            position /= FAN;
        }
        if let Some(top) = self.levels.last().filter(|top| top.len() == FAN) {
            let mut meet = sketch;
            top.iter().for_each(|block| self.order.meet(&mut meet, block));
            self.levels.push(vec![meet]);
        }
    }

    /// The first position from `since` on whose sketch is below `sketch`, and that `confirm` accepts.
    pub fn find(
        &self,
        sketch: &Block,
        since: usize,
        work: &mut usize,
        confirm: impl FnMut(usize) -> bool,
    ) -> Option<usize> {
        self.descend(self.levels.len() - 1, 0, &mut Query { sketch, since, work, confirm })
    }

    fn descend(&self, level: usize, group: usize, query: &mut Query<'_, impl FnMut(usize) -> bool>) -> Option<usize> {
        let blocks = &self.levels[level][group * FAN..];
        let blocks = &blocks[..blocks.len().min(FAN)];
        *query.work += 6 + blocks.len() / 3;
        let skipped = (query.since >> (level as u32 * FAN.ilog2())).saturating_sub(group * FAN);
        let mut below =
            self.vectors.which_below(self.order, blocks, query.sketch) & u32::MAX.unbounded_shl(skipped as u32);
        while below != 0 {
            let position = group * FAN + below.trailing_zeros() as usize;
            below &= below - 1;
            let found = match level {
                0 => (query.confirm)(position).then_some(position),
                _ => self.descend(level - 1, position, query),
            };
            if found.is_some() {
                return found;
            }
        }
        None
    }
}

struct Query<'a, F> {
    sketch: &'a Block,
    since: usize,
    work: &'a mut usize,
    confirm: F,
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_offers_just_what_a_scan_finds() {
        let mut rng = fastrand::Rng::with_seed(2);
        let (mut index, mut all) = (Index::new(Order::Bits, Vectors::default()), Vec::new());
        for id in 0..2200 {
            let sketch = [rng.u64(..16), id as u64 / 50, 0, 0];
            let since = rng.usize(..=id) * usize::from(rng.bool());
            let mut offered = Vec::new();
            index.find(&sketch, since, &mut 0, |id| {
                offered.push(id);
                false
            });
            let below = |&id: &usize| sketch.iter().zip(&all[id]).all(|(high, low): (_, &u64)| low & !high == 0);
            assert_eq!(offered, (since..id).filter(below).collect::<Vec<_>>());
            index.push(sketch);
            all.push(sketch);
        }
    }
}
