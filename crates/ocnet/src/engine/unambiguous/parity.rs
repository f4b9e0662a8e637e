//! Universality of an unambiguous automaton, by Gaussian elimination over GF(2).
//!
//! A word has one accepting path or none, so it is accepted exactly when their number is odd. The
//! parities of the paths to each node make a vector, and each letter acts on it linearly. A
//! breadth-first search that goes on only from vectors outside the span of the earlier ones meets
//! no more vectors than there are nodes, and meets a shortest rejected word first (Tzeng, 1992).
//! Each place of the environment has a span of its own, so the environment may be ambiguous.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use ocnet_core::{Letter, Word};

use super::product::{Environment, Product, Vectors};
use crate::graph::{HOP, filled};
use crate::work::budget::{Budget, Stop};

/// The blocks of 64 positions that have a one, in order. It is quick both for dense vectors of a few
/// thousand positions and for sparse ones of millions.
type Vector = Vec<(u32, u64)>;

fn ones(vector: &Vector) -> impl Iterator<Item = usize> + '_ {
    vector.iter().flat_map(|&(block, bits)| {
        let rest = std::iter::successors(Some(bits), |&bits| Some(bits & (bits - 1)).filter(|&rest| rest != 0));
        rest.map(move |bits| 64 * block as usize + bits.trailing_zeros() as usize)
    })
}

/// A sum of vectors in the making.
struct Sum {
    bits: Vec<u64>,
    is_touched: Vec<bool>,
    touched: BinaryHeap<Reverse<u32>>,
}

impl Sum {
    #[inline]
    fn add(&mut self, block: u32, bits: u64) {
        self.bits[block as usize] ^= bits;
        if !std::mem::replace(&mut self.is_touched[block as usize], true) {
            self.touched.push(Reverse(block));
        }
    }

    fn flip(&mut self, position: usize) {
        self.add((position / 64) as u32, 1 << (position % 64));
    }
}

/// Vectors in echelon form: the first one of each is its pivot.
struct Span {
    vectors: Vec<Vector>,
    pivots: Vec<u64>,
    vector_of: Vec<u32>,
    sum: Sum,
}

impl Span {
    fn new(positions: usize, budget: &mut Budget) -> Result<Self, Stop> {
        let blocks = positions.div_ceil(64);
        let sum = Sum { bits: vec![0; blocks], is_touched: vec![false; blocks], touched: BinaryHeap::new() };
        Ok(Self { vectors: Vec::new(), pivots: vec![0; blocks], vector_of: filled(0, positions, budget)?, sum })
    }

    /// Empties the sum, and gives what is left of it once every pivot is cleared.
    fn reduce(&mut self, budget: &mut Budget) -> Result<Vector, Stop> {
        let mut rest = Vector::new();
        while let Some(Reverse(block)) = self.sum.touched.pop() {
            let at = block as usize;
            while let found @ 1.. = self.sum.bits[at] & self.pivots[at] {
                let vector = &self.vectors[self.vector_of[64 * at + found.trailing_zeros() as usize] as usize];
                budget.tick(HOP + 2 * vector.len())?;
                vector.iter().for_each(|&(block, bits)| self.sum.add(block, bits));
            }
            self.sum.is_touched[at] = false;
            rest.extend(Some((block, std::mem::take(&mut self.sum.bits[at]))).filter(|&(_, bits)| bits != 0));
        }
        Ok(rest)
    }

    fn insert(&mut self, vector: Vector) {
        let pivot = ones(&vector).next().expect("the vector is not zero");
        self.pivots[pivot / 64] |= 1 << (pivot % 64);
        self.vector_of[pivot] = self.vectors.len() as u32;
        self.vectors.push(vector);
    }

    /// Clears each pivot from the other vectors. The last vectors are clear already.
    fn separate(&mut self, budget: &mut Budget) -> Result<(), Stop> {
        for index in (0..self.vectors.len()).rev() {
            let mut vector = std::mem::take(&mut self.vectors[index]);
            let (block, pivot) = (vector[0].0, vector[0].1 & vector[0].1.wrapping_neg());
            vector.iter().chain(&[(block, pivot)]).for_each(|&(block, bits)| self.sum.add(block, bits));
            vector = self.reduce(budget)?;
            match vector.first_mut() {
                Some(first) if first.0 == block => first.1 |= pivot,
                _ => vector.insert(0, (block, pivot)),
            }
            self.vectors[index] = vector;
        }
        Ok(())
    }
}

/// A shortest word that counts and has an even number of accepting paths. If there is none, the
/// basis of each place, which is left empty unless evidence is wanted.
pub(super) fn even_word(
    product: &Product,
    environment: &Environment,
    budget: &mut Budget,
) -> Result<Result<Vec<Vectors>, Word<Letter>>, Stop> {
    let (graph, places) = (&*product.graph, &environment.graph);
    // The positions of a place are its nodes, each moved up by the place's number, then its constant.
    let constants: Vec<_> = places.nodes().map(|place| product.nodes_at(place).end + place).collect();
    let mut span = Span::new(graph.len() + places.len(), budget)?;
    // For each vector: its place, and the vector and letter that it came from.
    let mut origins: Vec<(usize, Option<(usize, Letter)>)> = Vec::new();
    let mut offer = |span: &mut Span, place: usize, origin, budget: &mut Budget| {
        let vector = span.reduce(budget)?;
        if vector.is_empty() {
            return Ok(None);
        }
        origins.push((place, origin));
        let counted = |&position: &usize| position == constants[place] || graph.accepting[position - place];
        if places.accepting[place] && ones(&vector).filter(counted).count() % 2 == 1 {
            let back = std::iter::successors(origin, |&(earlier, _)| origins[earlier].1);
            return Ok(Some(Err(back.map(|(_, letter)| letter).collect::<Vec<_>>().into_iter().rev().collect())));
        }
        span.insert(vector);
        Ok::<_, Stop>(Some(Ok(place)))
    };
    let mut queue = Vec::new();
    for &place in &places.initial {
        let nodes = product.nodes_at(place);
        let initial = graph.initial[graph.initial.partition_point(|&node| node < nodes.start)..].iter();
        initial.take_while(|node| nodes.contains(node)).for_each(|node| span.sum.flip(node + place));
        span.sum.flip(constants[place]);
        match offer(&mut span, place, None, budget)?.transpose() {
            Ok(place) => queue.extend(place),
            Err(word) => return Ok(Err(word)),
        }
    }
    let mut done = 0;
    while let Some(&place) = queue.get(done) {
        let positions: Vec<_> = ones(&span.vectors[done]).collect();
        for own in places.edges(place) {
            budget.tick(2 * HOP * positions.len())?;
            let next = own.target();
            for &position in &positions {
                if position == constants[place] {
                    span.sum.flip(constants[next]);
                    continue;
                }
                let edges = graph.edges_on(position - place, own.letter).iter();
                edges
                    .filter(|edge| product.place(edge.target()) == next)
                    .for_each(|edge| span.sum.flip(edge.target() + next));
            }
            match offer(&mut span, next, Some((done, own.letter)), budget)?.transpose() {
                Ok(place) => queue.extend(place),
                Err(word) => return Ok(Err(word)),
            }
        }
        done += 1;
    }
    let mut basis = vec![Vec::new(); places.len()];
    if budget.certify {
        span.separate(budget)?;
        for (vector, &place) in span.vectors.iter().zip(&queue) {
            budget.tick(HOP + 64 * vector.len())?;
            let first = product.nodes_at(place).start + place;
            basis[place].push(ones(vector).map(|position| (position - first) as u32).collect());
        }
    }
    Ok(Ok(basis))
}
