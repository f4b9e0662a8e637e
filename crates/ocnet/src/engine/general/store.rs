//! A flat arena of macrostates, which can give equal ones the same id.

use std::hash::{BuildHasher, Hash};
use std::ops::Range;

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use rustc_hash::FxBuildHasher;

#[derive(Debug)]
enum Layout {
    /// All macrostates have this many cells.
    Even(usize),
    Starts(Vec<usize>),
}

impl Layout {
    #[inline]
    fn cells(&self, id: u32) -> Range<usize> {
        match self {
            Layout::Even(length) => id as usize * length..(id as usize + 1) * length,
            Layout::Starts(starts) => starts[id as usize]..starts[id as usize + 1],
        }
    }
}

#[derive(Debug)]
pub(super) struct Store<C> {
    cells: Vec<C>,
    len: u32,
    layout: Layout,
    /// Ids with their hashes, so that growing the table reads no macrostate.
    table: HashTable<(u32, u32)>,
}

impl<C: Copy + Eq + Hash> Store<C> {
    /// Only in a dense domain does the `empty` macrostate have cells, and then all have as many.
    pub fn new(empty: &[C]) -> Self {
        let layout = if empty.is_empty() { Layout::Starts(vec![0]) } else { Layout::Even(empty.len()) };
        Self { cells: Vec::new(), len: 0, layout, table: HashTable::new() }
    }

    pub fn len(&self) -> usize {
        self.len as usize
    }

    #[inline]
    pub fn get(&self, id: u32) -> &[C] {
        &self.cells[self.layout.cells(id)]
    }

    #[inline]
    pub fn push(&mut self, macrostate: &[C]) -> u32 {
        self.cells.extend_from_slice(macrostate);
        if let Layout::Starts(starts) = &mut self.layout {
            starts.push(self.cells.len());
        }
        self.len += 1;
        self.len - 1
    }

    #[inline]
    pub fn intern(&mut self, macrostate: &[C]) -> u32 {
        let (hash, fresh) = (FxBuildHasher.hash_one(macrostate) as u32, self.len);
        let spread = |hash: u32| u64::from(hash) << 32 | u64::from(hash);
        let cells = |id: u32| &self.cells[self.layout.cells(id)];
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
