//! A flat arena of macrostates, which can give equal ones the same id.

use std::hash::{BuildHasher, Hash};

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use rustc_hash::FxBuildHasher;

#[derive(Debug)]
pub(super) struct Store<C> {
    cells: Vec<C>,
    starts: Vec<usize>,
    /// Ids with their hashes, so that growing the table reads no macrostate.
    table: HashTable<(u32, u32)>,
}

impl<C: Copy + Eq + Hash> Store<C> {
    pub fn new() -> Self {
        Self { cells: Vec::new(), starts: vec![0], table: HashTable::new() }
    }

    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline]
    pub fn get(&self, id: u32) -> &[C] {
        &self.cells[self.starts[id as usize]..self.starts[id as usize + 1]]
    }

    #[inline]
    pub fn push(&mut self, macrostate: &[C]) -> u32 {
        self.cells.extend_from_slice(macrostate);
        self.starts.push(self.cells.len());
        self.len() as u32 - 1
    }

    #[inline]
    pub fn intern(&mut self, macrostate: &[C]) -> u32 {
        let (hash, fresh) = (FxBuildHasher.hash_one(macrostate) as u32, self.len() as u32);
        let spread = |hash: u32| u64::from(hash) << 32 | u64::from(hash);
        let cells = |id: u32| &self.cells[self.starts[id as usize]..self.starts[id as usize + 1]];
        let same = |&(id, other): &(u32, u32)| other == hash && cells(id).iter().eq(macrostate);
        match self.table.entry(spread(hash), same, |&(_, hash)| spread(hash)) {
            Entry::Occupied(entry) => entry.get().0,
            Entry::Vacant(entry) => {
                entry.insert((fresh, hash));
                self.push(macrostate)
            }
        }
    }
}
