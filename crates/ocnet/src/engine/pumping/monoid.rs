//! Expressions in order of size, one for each widened matrix.
//!
//! Widening only decides which expressions count as the same. It makes their number finite, so
//! the enumeration gets to deep nesting on small nets. When none is left, it starts again with
//! gentler widening. The matrices that proofs use are never widened this way.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::hash::{Hash, Hasher};

use ocnet_core::evidence::pumping::Part;
use rustc_hash::{FxHashSet, FxHasher};

use super::algebra::{Algebra, Domain};
use super::interval::{Entry, INFINITE};
use super::parts::PartId;
use crate::budget::{Budget, Stop};

/// Which expressions are enumerated.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Scope {
    /// Words, by their whole matrices. This gets to the longest periods on unstructured nets.
    Words,
    /// Expressions with pumps inside, by their rows from each support that can be reached. Those
    /// that let a run into heaven are cut off, so this goes deep on nets that check their input.
    Nested,
}

/// An expression, read from one of the roots.
#[derive(Clone, Copy)]
pub(super) struct Element {
    root: usize,
    /// None for the empty word.
    part: Option<PartId>,
    /// The number of letters and ♯ signs, with those that led to the root.
    size: usize,
    /// How many generators have been appended to it.
    extended: usize,
}

/// A new expression, and its pump if that kills a run.
pub(super) struct Candidate {
    pub body: PartId,
    pub pump: Option<PartId>,
}

pub(super) struct Monoid {
    scope: Scope,
    /// Interval ends beyond this are widened.
    width: i128,
    widened: bool,
    /// The states from which elements are read, and the size of what led there.
    roots: Vec<(Domain, usize)>,
    elements: Vec<Element>,
    /// Letters and pumps, with their sizes.
    generators: Vec<(PartId, usize)>,
    /// The fingerprints of roots, elements and generators.
    seen: FxHashSet<u64>,
    /// Elements, by the size of their next product.
    queue: BinaryHeap<Reverse<(usize, usize)>>,
    /// Elements to which every generator has been appended.
    idle: Vec<usize>,
}

fn hash(value: impl Hash) -> u64 {
    let mut hasher = FxHasher::default();
    value.hash(&mut hasher);
    hasher.finish()
}

fn support(domain: &Domain) -> u64 {
    hash([&domain.net, &domain.environment].map(|row| row.iter().map(|entry| entry.state).collect::<Vec<_>>()))
}

impl Monoid {
    pub fn new(algebra: &mut Algebra, scope: Scope, root: Domain, width: i128) -> Self {
        let generators = algebra.net.net().letters().map(|a| (algebra.parts.add(Part::Letter(a)), 1)).collect();
        let (roots, elements, seen, queue, idle) = Default::default();
        let mut monoid = Self { scope, width, widened: false, roots, elements, generators, seen, queue, idle };
        monoid.add_root(root, 0);
        monoid
    }

    /// The smallest product not yet tried. None once there is nothing more to find.
    pub fn next_product(&mut self, algebra: &mut Algebra) -> Option<Element> {
        if self.queue.is_empty() && self.widened {
            let (root, _) = self.roots.swap_remove(0);
            *self = Self::new(algebra, self.scope, root, (3 * self.width).min(INFINITE));
        }
        let Reverse((size, index)) = self.queue.pop()?;
        let Element { root, part, extended, .. } = self.elements[index];
        self.elements[index].extended += 1;
        self.enqueue(index);
        let (factor, _) = self.generators[extended];
        let part = part.map_or(factor, |before| algebra.parts.add(Part::Concat(before, factor)));
        Some(Element { root, part: Some(part), size, extended: 0 })
    }

    /// Keeps a product if its matrix is new. It changes nothing if the turn ends first.
    pub fn admit(
        &mut self,
        algebra: &mut Algebra,
        product: Element,
        budget: &mut Budget,
    ) -> Result<Option<Candidate>, Stop> {
        let Some(body) = product.part.filter(|&part| algebra.parts.is_shallow(part)) else { return Ok(None) };
        let Some(print) = self.fingerprint(algebra, product.root, body, budget)? else { return Ok(None) };
        if self.seen.contains(&print) {
            return Ok(None);
        }
        let (root, depth) = &self.roots[product.root];
        let candidate = if self.scope == Scope::Words {
            Some(Candidate { body, pump: algebra.pump(body, root, budget)? })
        } else {
            // Supports repeat along a pump, so it is enough to pump the loops on a support.
            let (end, size) = (algebra.image(body, root, budget)?, product.size - depth + 1);
            let pump = if support(&end) == support(root) { algebra.pump(body, root, budget)? } else { None };
            if let Some(pump) = pump
                && let Some(print) = self.fingerprint(algebra, product.root, pump, budget)?
            {
                self.add_generator(pump, size, print);
            }
            self.add_root(end, product.size);
            pump.map(|_| Candidate { body, pump })
        };
        self.seen.insert(print);
        self.add_element(product);
        Ok(candidate)
    }

    fn add_root(&mut self, root: Domain, size: usize) {
        if self.seen.insert(support(&root)) {
            self.add_element(Element { root: self.roots.len(), part: None, size, extended: 0 });
            self.roots.push((root, size));
        }
    }

    fn add_element(&mut self, element: Element) {
        self.elements.push(element);
        self.enqueue(self.elements.len() - 1);
    }

    fn add_generator(&mut self, pump: PartId, size: usize, print: u64) {
        if self.seen.insert(hash(("generator", print))) && self.seen.insert(hash(("part", pump))) {
            self.generators.push((pump, size));
            for index in std::mem::take(&mut self.idle) {
                self.enqueue(index);
            }
        }
    }

    fn enqueue(&mut self, index: usize) {
        let Element { size, extended, .. } = self.elements[index];
        match self.generators.get(extended) {
            Some((_, more)) => self.queue.push(Reverse((size + more, index))),
            None => self.idle.push(index),
        }
    }

    /// A hash of the part's widened rows from a root. None if no proof can go on from there.
    fn fingerprint(
        &mut self,
        algebra: &mut Algebra,
        root: usize,
        part: PartId,
        budget: &mut Budget,
    ) -> Result<Option<u64>, Stop> {
        let (mut hasher, width) = (FxHasher::default(), self.width);
        root.hash(&mut hasher);
        let mut hash_row = |row: &[Entry]| {
            row.len().hash(&mut hasher);
            for entry in row {
                let ends = [entry.gain, entry.loss];
                let wide = ends.map(|end| if end > width { INFINITE } else { end.max(-width) });
                self.widened |= wide != ends;
                (entry.state, wide).hash(&mut hasher);
            }
            20 + 5 * row.len()
        };
        let (domain, _) = &self.roots[root];
        if let Some(environment) = &mut algebra.environment {
            let mut readable = false;
            for source in &domain.environment {
                let row = environment.row(&algebra.parts, part, source.state, budget)?;
                readable |= !row.is_empty();
                budget.tick(hash_row(row))?;
            }
            if !readable {
                return Ok(None);
            }
        }
        for source in &domain.net {
            let row = algebra.net.row(&algebra.parts, part, source.state, budget)?;
            match row.iter().find(|entry| algebra.heavens[entry.state.index()]) {
                Some(_) if self.scope == Scope::Nested => return Ok(None),
                Some(heaven) => budget.tick(hash_row(&[Entry::capped(heaven.state, INFINITE)]))?,
                None => budget.tick(hash_row(row))?,
            }
        }
        Ok(Some(hasher.finish()))
    }
}
