//! The macrostates met so far with one state of the environment.
//!
//! Nothing is ever removed. A member that a later one is below is skipped when its turn comes,
//! so the members that are searched form a bad sequence, and Dickson's lemma ends the search.

use smallvec::SmallVec;

use super::domain::Domain;
use super::index::Index;
use super::store::Store;
use super::vector::Vectors;

/// Up to this many members are compared one by one.
const FEW: usize = 6;

#[derive(Debug, Default)]
pub(super) struct Antichain {
    members: SmallVec<[u32; 4]>,
    index: Option<Box<Index>>,
}

impl Antichain {
    pub fn member(&self, position: usize) -> u32 {
        self.members[position]
    }

    /// Adds a macrostate, and returns its position.
    #[inline]
    pub fn push(&mut self, id: u32) -> usize {
        self.members.push(id);
        self.members.len() - 1
    }

    /// A quick test that may miss.
    #[inline]
    pub fn has_lately_met(&self, id: u32) -> bool {
        self.members.iter().rev().take(16).any(|&member| member == id)
    }

    /// The position, from `since` on, of a member that is below `macrostate`.
    #[inline]
    pub fn find_below<D: Domain>(
        &mut self,
        (domain, store, vectors): (&D, &Store<D::Cell>, Vectors),
        macrostate: &[D::Cell],
        since: usize,
        work: &mut usize,
    ) -> Option<usize> {
        let members = &self.members[..];
        let mut compared = 0;
        let is_below = |position: usize| {
            compared += 1;
            domain.is_below(store.get(members[position]), macrostate)
        };
        let found = if members.len() <= since + FEW {
            let mut is_below = is_below;
            (since..members.len()).find(|&position| is_below(position))
        } else {
            let index = self.index.get_or_insert_with(|| Box::new(Index::new(D::ORDER, vectors)));
            members[index.len()..].iter().for_each(|&id| index.push(domain.sketch(store.get(id))));
            *work += 20 + size_of_val(macrostate) / 4;
            index.find(&domain.sketch(macrostate), since, work, is_below)
        };
        *work += compared * (10 + size_of_val(macrostate) / 64)
            + usize::from(found.is_some()) * size_of_val(macrostate) / 16;
        found
    }
}
