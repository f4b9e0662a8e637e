//! States as far apart as they are in the graph, and then moved to where fewer lines cross.
//!
//! The first part is stochastic gradient descent on stress (Zheng, Pawar and Goodman, 2018), and the second is
//! simulated annealing (Davidson and Harel, 1996). Lengths are in units of one arrow.

use fastrand::Rng;

use super::{Sketch, search};
use crate::draw::geometry::{Point, Rect};

const DESCENTS: i32 = 60;
/// The pairs of lines to compare while annealing, a tenth of a second's worth, and the most moves of one state.
const ANNEALING_WORK: usize = 12_000_000;
const MOST_MOVES: usize = 1500;
/// How near a state may be to another, and to a line that is not its own.
const NEAREST_STATE: f64 = 0.9;
const NEAREST_LINE: f64 = 0.42;
/// The cosine of the least angle between two lines of one state, 30°.
const NARROWEST: f64 = 0.866;
/// The energy of each flaw at its worst, and the first temperature, against 1 for a line of twice its length.
const CROSSING: f64 = 1.2;
const CROWDING: f64 = 30.0;
const GRAZING: f64 = 5.0;
const PINCHING: f64 = 1.2;
const WARMTH: f64 = 1.0;

struct Springs {
    at: Vec<Point>,
    /// The states that may move.
    free: Vec<usize>,
    pairs: Vec<(usize, usize)>,
    neighbours: Vec<Vec<usize>>,
    distances: Vec<Vec<f64>>,
    rng: Rng,
}

/// The position of each state. Those with a pin stay on it.
pub(super) fn place(sketch: &Sketch, pins: &[Option<Point>]) -> Vec<Point> {
    let (mut rng, neighbours) = (Rng::with_seed(1), sketch.neighbours());
    let middle = Rect::holding(pins.iter().flatten().copied()).centre();
    let at = pins.iter().map(|pin| pin.unwrap_or_else(|| middle + Point::new(rng.f64(), rng.f64()))).collect();
    let free: Vec<_> = (0..pins.len()).filter(|&state| pins[state].is_none()).collect();
    let mut springs = Springs { at, free, pairs: sketch.pairs(), distances: distances(&neighbours), neighbours, rng };
    if !springs.free.is_empty() {
        springs.descend();
        springs.anneal();
        springs.separate();
    }
    if springs.free.len() == pins.len() {
        turn(&mut springs.at, sketch);
    }
    springs.at
}

/// The length of a shortest path, whichever way its arrows point. Separate parts lie just beyond the farthest states.
fn distances(neighbours: &[Vec<usize>]) -> Vec<Vec<f64>> {
    let from = |start: usize| {
        let mut row = vec![f64::INFINITY; neighbours.len()];
        row[start] = 0.0;
        for state in search(neighbours, &[start], &mut vec![false; neighbours.len()]) {
            neighbours[state].iter().for_each(|&next| row[next] = row[next].min(row[state] + 1.0));
        }
        row
    };
    let mut rows: Vec<_> = (0..neighbours.len()).map(from).collect();
    let farthest = rows.iter().flatten().copied().filter(|distance| distance.is_finite()).fold(0.5, f64::max);
    rows.iter_mut().flatten().for_each(|distance| *distance = distance.min(farthest + 1.0));
    // Many neighbours need more room around a state than one unit gives.
    let room = |state: usize| (neighbours[state].len() as f64 / 4.0).max(1.0).sqrt();
    for (p, row) in rows.iter_mut().enumerate() {
        row.iter_mut().enumerate().for_each(|(q, distance)| *distance *= room(p).max(room(q)));
    }
    rows
}

impl Springs {
    fn pick(&mut self, count: usize) -> usize {
        // A draw of 32 bits is the same on every platform.
        self.rng.u32(..count as u32) as usize
    }

    fn descend(&mut self) {
        let farthest = self.distances.iter().flatten().copied().fold(1.0, f64::max);
        let (first_rate, last_rate) = (farthest * farthest, 0.002);
        for descent in 0..DESCENTS {
            let rate = first_rate * (last_rate / first_rate).powf(f64::from(descent) / f64::from(DESCENTS - 1));
            for _ in 0..2 * self.free.len() * self.at.len() {
                let (index, other) = (self.pick(self.free.len()), self.pick(self.at.len()));
                let state = self.free[index];
                let (way, wanted) = (self.at[other] - self.at[state], self.distances[state][other]);
                let share = (rate / (wanted * wanted)).min(1.0) / 2.0;
                self.at[state] = self.at[state] + way.unit() * ((way.length() - wanted) * share);
            }
        }
    }

    fn anneal(&mut self) {
        let flawless = self.free.iter().all(|&state| self.flaws(state) < 0.01);
        if flawless {
            return;
        }
        let work_of_move = (2 + 2 * self.pairs.len() / self.at.len()) * (self.pairs.len() + self.at.len());
        let moves = (ANNEALING_WORK / work_of_move).min(MOST_MOVES * self.free.len());
        // With too few moves to cool down again, heat would only undo the descent.
        let warmth = WARMTH * (moves as f64 / (MOST_MOVES * self.free.len()) as f64);
        for index in 0..moves {
            let (state, left) = (self.free[index % self.free.len()], 1.0 - index as f64 / moves as f64);
            let (from, before) = (self.at[state], self.stress(state) + self.flaws(state));
            let reach = 2.5 * self.rng.f64().powi(3) * (0.2 + left);
            self.at[state] = from + Point::polar(360.0 * self.rng.f64()) * reach;
            let allowed = before - warmth * left * left * self.rng.f64().ln();
            if self.stress(state) + self.flaws(state) > allowed {
                self.at[state] = from;
            }
        }
    }

    fn stress(&self, state: usize) -> f64 {
        let strain = |(other, &wanted): (&Point, &f64)| match wanted > 0.0 {
            true => ((*other - self.at[state]).length() / wanted - 1.0).powi(2),
            false => 0.0,
        };
        self.at.iter().zip(&self.distances[state]).map(strain).sum()
    }

    /// The energy of the flaws that `state` and its lines have a part in.
    fn flaws(&self, state: usize) -> f64 {
        let (at, here) = (&self.at, self.at[state]);
        let short_of = |distance: f64, least: f64| (1.0 - distance / least).max(0.0);
        let grazing = |point: Point, from, to| GRAZING * short_of(point.distance_to(from, to), NEAREST_LINE);
        let pinching = |corner: Point, p: Point, q: Point| {
            PINCHING * ((p - corner).unit().dot((q - corner).unit()) - NARROWEST).max(0.0) / (1.0 - NARROWEST)
        };
        let others = || (0..at.len()).filter(|&other| other != state);
        let mut energy: f64 = others().map(|q| CROWDING * short_of((at[q] - here).length(), NEAREST_STATE)).sum();
        let foreign = || self.pairs.iter().filter(|&&(p, q)| p != state && q != state);
        energy += foreign().map(|&(p, q)| grazing(here, at[p], at[q])).sum::<f64>();
        for (index, &end) in self.neighbours[state].iter().enumerate() {
            let there = at[end];
            energy += others().filter(|&q| q != end).map(|q| grazing(at[q], here, there)).sum::<f64>();
            energy += self.neighbours[state][..index].iter().map(|&q| pinching(here, there, at[q])).sum::<f64>();
            for &(p, q) in foreign() {
                if p == end || q == end {
                    energy += pinching(there, here, at[p + q - end]);
                } else if parts(here, there, at[p], at[q]) && parts(at[p], at[q], here, there) {
                    energy += CROSSING;
                }
            }
        }
        energy
    }

    /// Pushes apart the states that are still too near, since the nearest two decide the size of the picture.
    fn separate(&mut self) {
        for _ in 0..DESCENTS {
            for &state in &self.free {
                for other in (0..self.at.len()).filter(|&other| other != state) {
                    let way = self.at[state] - self.at[other];
                    self.at[state] = self.at[state] + way.unit() * (0.6 * (NEAREST_STATE - way.length()).max(0.0));
                }
            }
        }
    }
}

/// Whether the line through `from` and `to` passes between `p` and `q`.
fn parts(from: Point, to: Point, p: Point, q: Point) -> bool {
    (to - from).cross(p - from) * (to - from).cross(q - from) < 0.0
}

/// Turns the drawing so that it is wider than high, and begins at the top left.
fn turn(at: &mut [Point], sketch: &Sketch) {
    let Some(&first) = sketch.reading_order().first() else { return };
    let turned = |point: Point, axis: Point| Point::new(axis.dot(point), axis.cross(point));
    let awkwardness = |axis: Point| {
        let extent = Rect::holding(at.iter().map(|&point| turned(point, axis)));
        extent.height() + 0.5 * (turned(at[first], axis).x - extent.low.x)
    };
    let axes = (0..360).map(|degrees| Point::polar(degrees.into()));
    let axis = axes.min_by(|&a, &b| awkwardness(a).total_cmp(&awkwardness(b))).unwrap_or(Point::polar(0.0));
    at.iter_mut().for_each(|point| *point = turned(*point, axis));
    if at[first].y > Rect::holding(at.iter().copied()).centre().y {
        at.iter_mut().for_each(|point| point.y = -point.y);
    }
}
