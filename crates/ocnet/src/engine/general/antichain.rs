//! The macrostates met so far with one state of the environment.
//!
//! Nothing is ever removed. A member that a later one is below is skipped when its turn comes,
//! so the members that are searched form a bad sequence, and Dickson's lemma ends the search.

use smallvec::SmallVec;

use super::buckets::Buckets;
use super::domain::Domain;
use super::index::Index;
use super::store::Store;
use crate::vector::Vectors;

/// Up to this many members are compared one by one.
const FEW: usize = 6;
/// From this many members on, a small macrostate is looked up by its keys. Tests take the path early.
const MANY: usize = if cfg!(debug_assertions) { 32 } else { 2048 };
/// The index passes over this many members in the time that one is compared.
const SKIPPED: usize = 32;

#[derive(Debug, Default)]
pub(super) struct Antichain {
    members: SmallVec<[u32; 4]>,
    indexes: Option<Box<(Index, Buckets)>>,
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
        let mut is_below = |position: usize| {
            compared += 1;
            domain.is_below(store.get(members[position]), macrostate)
        };
        let found = if members.len() <= since + FEW {
            (since..members.len()).find(|&position| is_below(position))
        } else {
            let new = || Box::new((Index::new(D::ORDER, vectors), Buckets::default()));
            let (index, buckets) = &mut **self.indexes.get_or_insert_with(new);
            *work += 20 + size_of_val(macrostate) / 4;
            let keys = if members.len() - since >= MANY { domain.keys(macrostate) } else { None };
            let candidates = keys.as_ref().and_then(|keys| {
                *work += 40 * (keys.len() + 2 * (members.len() - buckets.len()));
                members[buckets.len()..].iter().for_each(|&id| buckets.push(domain.keys(store.get(id)).as_deref()));
                buckets.candidates(keys, since, FEW + (members.len() - since) / SKIPPED)
            });
            if let Some(mut candidates) = candidates {
                candidates.find(|&position| is_below(position))
            } else {
                members[index.len()..].iter().for_each(|&id| index.push(domain.sketch(store.get(id))));
                index.find(&domain.sketch(macrostate), since, work, is_below)
            }
        };
        *work += compared * (10 + size_of_val(macrostate) / 64)
            + usize::from(found.is_some()) * size_of_val(macrostate) / 16;
        found
    }
}
