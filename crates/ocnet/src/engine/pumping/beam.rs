//! A beam search for long words that wear all the runs down, or drive them all up.
//!
//! The antichain search finds such words too, but under a bound it has to track sets of counters,
//! and gets slow before the words are long enough to show a long period. This search tracks one
//! extreme effect for each state. Its words prove nothing: they are mined like any other hint.

use std::hash::{Hash, Hasher};

use ocnet_core::evidence::pumping::Part;
use ocnet_core::{Letter, StateId, Word};
use rustc_hash::{FxHashSet, FxHasher};

use super::algebra::Algebra;
use super::interval::{Entry, INFINITE, Row};
use crate::work::budget::{Budget, Stop};

/// The words of each round are this long, plus one letter for each word that the beam holds.
const SHORTEST: usize = 48;
const LONGEST: usize = 400;
const WIDEST: usize = 1 << 13;
/// The most entries in all the extensions of one beam.
const MOST_ENTRIES: usize = 1 << 18;
/// Runs that lag by this many of the largest effect do not tell words apart.
const HORIZON: i128 = 4;

/// Which end of the intervals is to be pushed down.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    Gain,
    Loss,
}

struct Ray {
    score: f64,
    place: Option<StateId>,
    row: Row,
    /// The position of the ray that it extends, in the beam before, and the letter.
    origin: (usize, Letter),
}

pub(super) struct Beam {
    side: Side,
    width: usize,
    rays: Vec<Ray>,
    /// The extensions so far, and how many pairs of a ray and a letter they came from.
    next: Vec<Ray>,
    tried: usize,
    /// The origins of each earlier beam.
    history: Vec<Vec<(usize, Letter)>>,
}

impl Beam {
    pub fn new(side: Side) -> Self {
        Self { side, width: 2, rays: Vec::new(), next: Vec::new(), tried: 0, history: Vec::new() }
    }

    pub fn is_done(&self) -> bool {
        self.width > WIDEST
    }

    /// Extends one ray by one letter. At the end of a round, gives the best word and widens the beam.
    pub fn step(&mut self, algebra: &mut Algebra, budget: &mut Budget) -> Result<Option<Word<Letter>>, Stop> {
        let letters = algebra.net.net().letter_count();
        if self.rays.is_empty() {
            self.width *= 2;
            let mut initial = algebra.initial(0);
            initial.net.iter_mut().for_each(|entry| entry.loss = 0);
            let ray = |place| Ray { score: 0.0, place, row: initial.net.clone(), origin: (0, Letter::new(0)) };
            self.rays = algebra.places(&initial).into_iter().take(self.width).map(ray).collect();
        } else if self.tried < self.rays.len() * letters {
            self.extend(algebra, (self.tried / letters, Letter::new(self.tried % letters)), budget)?;
            self.tried += 1;
        } else {
            budget.tick(self.next.len() * (100 + 10 * self.rays[0].row.len()))?;
            let ended = self.next.is_empty() || self.history.len() >= LONGEST.min(SHORTEST + self.width);
            self.tried = 0;
            if ended {
                return Ok(Some(self.finish()));
            }
            self.select(i128::from(algebra.net.net().norm()));
        }
        Ok(None)
    }

    fn end(&self, entry: &Entry) -> i128 {
        if self.side == Side::Gain { entry.gain } else { entry.loss }
    }

    fn top(&self, row: &[Entry]) -> i128 {
        row.iter().map(|entry| self.end(entry)).max().unwrap_or(0)
    }

    fn extend(&mut self, algebra: &mut Algebra, origin: (usize, Letter), budget: &mut Budget) -> Result<(), Stop> {
        let (ray, part) = (&self.rays[origin.0], algebra.parts.add(Part::Letter(origin.1)));
        let places = algebra.places_after(part, ray.place, budget)?;
        let row = algebra.net.apply(&algebra.parts, part, (&ray.row, INFINITE), budget)?;
        budget.tick(places.len() * (100 + 15 * row.len()))?;
        if !row.iter().any(|entry| algebra.heavens[entry.state.index()]) {
            // A soft maximum, so that a word gets credit for the runs behind the best one too.
            let (top, scale) = (self.top(&row), algebra.net.net().norm() as f64 / 2.0);
            let weight: f64 = row.iter().map(|entry| ((self.end(entry) - top) as f64 / scale).exp()).sum();
            let score = top as f64 / scale + weight.ln();
            self.next.extend(places.into_iter().map(|place| Ray { score, place, row: row.clone(), origin }));
            if self.next.len() > 2 + MOST_ENTRIES / (row.len() + 2) {
                self.next.sort_by(|a, b| a.score.total_cmp(&b.score));
                self.next.truncate(self.next.len() / 2);
            }
        }
        Ok(())
    }

    /// Keeps the best extensions, and only one of those that differ by a shift.
    fn select(&mut self, norm: i128) {
        let (mut next, mut shapes) = (std::mem::take(&mut self.next), FxHashSet::default());
        next.sort_by(|a, b| a.score.total_cmp(&b.score));
        let is_new = |ray: &Ray| {
            let (mut hasher, top) = (FxHasher::default(), self.top(&ray.row));
            ray.place.hash(&mut hasher);
            ray.row
                .iter()
                .for_each(|entry| (entry.state, (top - self.end(entry)).min(HORIZON * norm)).hash(&mut hasher));
            shapes.insert(hasher.finish())
        };
        self.rays = next.into_iter().filter(is_new).take(self.width).collect();
        self.history.push(self.rays.iter().map(|ray| ray.origin).collect());
    }

    fn finish(&mut self) -> Word<Letter> {
        let (mut letters, mut position) = (Vec::new(), 0);
        while let Some(origins) = self.history.pop() {
            letters.push(origins[position].1);
            position = origins[position].0;
        }
        self.rays.clear();
        self.next.clear();
        letters.into_iter().rev().collect()
    }
}
