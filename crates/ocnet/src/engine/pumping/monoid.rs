//! Expressions in order of size, one for each widened matrix.
//!
//! Widening only decides which expressions count as the same. It makes their number finite, so
//! the enumeration gets to deep nesting on small nets. When none is left, it starts again with
//! gentler widening. The matrices that proofs use are never widened this way.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::hash::{Hash, Hasher};

use ocnet_core::Letter;
use ocnet_core::evidence::pumping::Part;
use rustc_hash::{FxHashMap, FxHashSet, FxHasher};

use super::algebra::{Algebra, Domain};
use super::interval::{Entry, INFINITE};
use super::parts::PartId;
use crate::work::budget::{Budget, Stop};

/// Which expressions are enumerated.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Scope {
    /// Words, by their whole matrices. This gets to the longest periods on unstructured nets.
    Words,
    /// Expressions with pumps inside, by their rows from each support that can be reached. Those
    /// that let a run into heaven are cut off, so this goes deep on nets that check their input.
    Nested,
}

/// States from which expressions are read.
struct Root {
    domain: Domain,
    /// The size of the expression that led here.
    depth: usize,
    /// The letters, and then the pumps of loops on this root, are its generators. One is worth
    /// appending unless it was found to be hopeless from here, or the same as another.
    worthwhile: Vec<bool>,
    pumps: Vec<(PartId, usize)>,
    /// Elements that end here, and to which every generator has been appended.
    idle: Vec<usize>,
}

impl Root {
    /// The generator at this position and its size, unless it is a letter.
    fn pump(&self, position: usize) -> Option<(PartId, usize)> {
        (position + self.pumps.len()).checked_sub(self.worthwhile.len()).map(|i| self.pumps[i])
    }
}

/// An expression, read from a root.
#[derive(Clone, Copy)]
struct Element {
    root: usize,
    /// None for the empty word.
    part: Option<PartId>,
    /// The number of letters and ♯ signs, plus the depth of the root.
    size: usize,
    /// The root at which it ends, and the next of that root's generators to append.
    end: usize,
    next: usize,
}

/// An element with a generator appended.
#[derive(Clone, Copy)]
pub(super) struct Product {
    root: usize,
    part: PartId,
    size: usize,
    /// The position of the generator, if the element was empty.
    alone: Option<usize>,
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
    roots: Vec<Root>,
    /// Each root, by the hash of its states.
    root_ids: FxHashMap<u64, usize>,
    elements: Vec<Element>,
    /// The fingerprints of the elements.
    seen: FxHashSet<u64>,
    /// Elements, by the size of their next product.
    queue: BinaryHeap<Reverse<(usize, usize)>>,
    pub bytes: usize,
}

fn support(domain: &Domain) -> u64 {
    let mut hasher = FxHasher::default();
    for row in [&domain.net, &domain.environment] {
        row.len().hash(&mut hasher);
        row.iter().for_each(|entry| entry.state.hash(&mut hasher));
    }
    hasher.finish()
}

impl Monoid {
    pub fn new(algebra: &Algebra, scope: Scope, root: Domain, width: i128) -> Self {
        let (roots, root_ids, elements, seen, queue) = Default::default();
        let mut monoid = Self { scope, width, widened: false, roots, root_ids, elements, seen, queue, bytes: 0 };
        monoid.root_id(algebra, root, 0);
        monoid
    }

    /// The smallest product not yet tried. None once there is nothing more to find.
    pub fn next_product(&mut self, algebra: &mut Algebra) -> Option<Product> {
        if self.queue.is_empty() && self.widened {
            let root = self.roots.swap_remove(0).domain;
            *self = Self::new(algebra, self.scope, root, (3 * self.width).min(INFINITE));
        }
        let Reverse((size, index)) = self.queue.pop()?;
        let Element { root, part, end, next, .. } = self.elements[index];
        self.elements[index].next += 1;
        self.enqueue(index);
        let factor = match self.roots[end].pump(next) {
            Some((pump, _)) => pump,
            None => algebra.parts.add(Part::Letter(Letter::new(next))),
        };
        let alone = part.is_none().then_some(next);
        Some(Product {
            root,
            part: part.map_or(factor, |before| algebra.parts.add(Part::Concat(before, factor))),
            size,
            alone,
        })
    }

    /// Keeps a product if its matrix is new. It changes nothing if the turn ends first.
    pub fn admit(
        &mut self,
        algebra: &mut Algebra,
        Product { root, part: body, size, alone }: Product,
        budget: &mut Budget,
    ) -> Result<Option<Candidate>, Stop> {
        let print = self.fingerprint(algebra, root, body, budget)?;
        let Some(print) = print.filter(|print| !self.seen.contains(print) && algebra.parts.is_shallow(body)) else {
            if let Some(generator) = alone {
                self.roots[root].worthwhile[generator] = false;
            }
            return Ok(None);
        };
        let domain = &self.roots[root].domain;
        let image = (self.scope == Scope::Nested).then(|| algebra.image(body, domain, budget)).transpose()?;
        // Supports repeat along a pump, so it is enough to pump the loops on a support.
        let loops = image.as_ref().is_none_or(|image| support(image) == support(domain));
        let pump = if loops { algebra.pump(body, domain, budget)? } else { None };
        if let Some(pump) = pump.filter(|_| self.scope == Scope::Nested) {
            let Root { depth, worthwhile, pumps, idle, .. } = &mut self.roots[root];
            pumps.push((pump, size - *depth + 1));
            worthwhile.push(true);
            std::mem::take(idle).into_iter().for_each(|index| self.enqueue(index));
        }
        let end = image.map_or(root, |image| self.root_id(algebra, image, size));
        self.seen.insert(print);
        self.add_element(Element { root, part: Some(body), size, end, next: 0 });
        Ok(loops.then_some(Candidate { body, pump }))
    }

    fn root_id(&mut self, algebra: &Algebra, domain: Domain, depth: usize) -> usize {
        let id = *self.root_ids.entry(support(&domain)).or_insert(self.roots.len());
        if id == self.roots.len() {
            let worthwhile = vec![true; algebra.net.net().letter_count()];
            self.bytes += worthwhile.len() + size_of::<Entry>() * (8 + domain.net.len() + domain.environment.len());
            self.roots.push(Root { domain, depth, worthwhile, pumps: Vec::new(), idle: Vec::new() });
            self.add_element(Element { root: id, part: None, size: depth, end: id, next: 0 });
        }
        id
    }

    fn add_element(&mut self, element: Element) {
        self.bytes += 2 * size_of::<Element>();
        self.elements.push(element);
        self.enqueue(self.elements.len() - 1);
    }

    fn enqueue(&mut self, index: usize) {
        let element = &mut self.elements[index];
        let end = &mut self.roots[element.end];
        element.next += end.worthwhile[element.next..].iter().take_while(|&&worthwhile| !worthwhile).count();
        if element.next == end.worthwhile.len() {
            end.idle.push(index);
        } else {
            self.queue.push(Reverse((element.size + end.pump(element.next).map_or(1, |(_, size)| size), index)));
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
        let domain = &self.roots[root].domain;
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
