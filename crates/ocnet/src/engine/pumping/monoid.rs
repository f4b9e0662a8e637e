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

/// An expression and its size: the number of letters and ♯ signs.
#[derive(Clone, Copy)]
pub(super) struct Element {
    pub part: PartId,
    pub size: usize,
}

struct Generator {
    factor: Element,
    /// How many elements it has been appended to, counting the empty one.
    used: usize,
}

pub(super) struct Monoid {
    /// Whether pumps are generators too, besides the letters.
    nested: bool,
    /// Interval ends beyond this are widened.
    width: i128,
    widened: bool,
    elements: Vec<Element>,
    seen: FxHashSet<u64>,
    generators: Vec<Generator>,
    seen_generators: FxHashSet<u64>,
    /// Generators, by the size of their next product.
    queue: BinaryHeap<Reverse<(usize, usize)>>,
    /// Generators that have been appended to every element.
    idle: Vec<usize>,
}

impl Monoid {
    pub fn new(algebra: &mut Algebra, width: i128, nested: bool) -> Self {
        let (elements, seen, generators, seen_generators, queue, idle) = Default::default();
        let mut monoid =
            Self { nested, width, widened: false, elements, seen, generators, seen_generators, queue, idle };
        for letter in algebra.net.net().letters() {
            monoid.add_generator(Element { part: algebra.parts.add(Part::Letter(letter)), size: 1 });
        }
        monoid
    }

    /// The smallest product not yet tried. None once there is nothing more to find.
    pub fn next_product(&mut self, algebra: &mut Algebra) -> Option<Element> {
        if self.queue.is_empty() && self.widened {
            *self = Self::new(algebra, (2 * self.width).min(INFINITE), self.nested);
        }
        let Reverse((size, index)) = self.queue.pop()?;
        let Generator { factor, used } = self.generators[index];
        self.generators[index].used += 1;
        self.enqueue(index);
        let before = used.checked_sub(1).map(|last| self.elements[last].part);
        Some(Element {
            part: before.map_or(factor.part, |before| algebra.parts.add(Part::Concat(before, factor.part))),
            size,
        })
    }

    /// Keeps a product if its matrix is new, and says whether it is.
    pub fn admit(
        &mut self,
        algebra: &mut Algebra,
        product: Element,
        domain: &Domain,
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        let fingerprint = self.fingerprint(algebra, product.part, domain, budget)?;
        let new = algebra.parts.is_shallow(product.part) && fingerprint.is_some_and(|print| self.seen.insert(print));
        if new {
            self.elements.push(product);
            for index in std::mem::take(&mut self.idle) {
                self.enqueue(index);
            }
        }
        Ok(new)
    }

    /// Makes a pump a generator, if its matrix is new.
    pub fn nest(
        &mut self,
        algebra: &mut Algebra,
        pump: Element,
        domain: &Domain,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        if self.nested
            && let Some(print) = self.fingerprint(algebra, pump.part, domain, budget)?
            && self.seen_generators.insert(print)
        {
            self.add_generator(pump);
        }
        Ok(())
    }

    fn add_generator(&mut self, factor: Element) {
        self.generators.push(Generator { factor, used: 0 });
        self.enqueue(self.generators.len() - 1);
    }

    fn enqueue(&mut self, index: usize) {
        let Generator { factor, used } = self.generators[index];
        match used.checked_sub(1).map_or(Some(0), |last| self.elements.get(last).map(|element| element.size)) {
            Some(size) => self.queue.push(Reverse((size + factor.size, index))),
            None => self.idle.push(index),
        }
    }

    /// A hash of the widened matrix. None if the environment cannot read the part.
    fn fingerprint(
        &mut self,
        algebra: &mut Algebra,
        part: PartId,
        domain: &Domain,
        budget: &mut Budget,
    ) -> Result<Option<u64>, Stop> {
        let mut hasher = FxHasher::default();
        if let Some(environment) = &mut algebra.environment {
            let mut readable = false;
            for source in &domain.environment {
                let row = environment.row(&algebra.parts, part, source.state, budget)?;
                readable |= self.hash_row(row, &mut hasher, budget)?;
            }
            if !readable {
                return Ok(None);
            }
        }
        for source in &domain.net {
            self.hash_row(algebra.net.row(&algebra.parts, part, source.state, budget)?, &mut hasher, budget)?;
        }
        Ok(Some(hasher.finish()))
    }

    /// Says whether the row has an entry.
    fn hash_row(&mut self, row: &[Entry], hasher: &mut FxHasher, budget: &mut Budget) -> Result<bool, Stop> {
        budget.tick(20 + 5 * row.len())?;
        row.len().hash(hasher);
        for entry in row {
            let ends = [entry.gain, entry.loss];
            let wide = ends.map(|end| if end > self.width { INFINITE } else { end.max(-self.width) });
            self.widened |= wide != ends;
            (entry.state, wide).hash(hasher);
        }
        Ok(!row.is_empty())
    }
}
