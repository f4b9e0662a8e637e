//! Where the states, the arrows and the labels of a diagram go.
//!
//! A placement gives the states their positions: in [`columns`], on a [`ring`], by [`springs`], or as in the file.
//! The [`router`] then bends each arrow, and finds a place for its label, on a [`sheet`] that knows what is in the way.
//! A drawing with a fault is spread out and tried again, and the clearest drawing wins.

mod columns;
mod parts;
mod ports;
mod ring;
mod route;
mod router;
mod sheet;
mod springs;

use super::geometry::{Point, Rect};
pub(super) use route::{Course, LOOP_REACH, LOOP_SPREAD, Route, START_LENGTH};

/// The least space between two states, in pixels.
const STATE_GAP: f64 = 30.0;
/// What an arrow needs beside its label: room for its head, and some line on both sides.
const ARROW_GAP: f64 = 44.0;
/// How much a drawing with a fault grows, and how often.
const GROWTH: f64 = 1.18;
const MOST_GROWTHS: usize = 7;
/// Columns read best, so they win even if they cost this many times what springs do.
const COLUMNS_FAVOUR: f64 = 1.35;
/// With more pairs joined than this beyond one for each state, columns never win, and are not tried.
const MOST_CYCLES_IN_COLUMNS: usize = 24;
/// The cells and items of the sheet to look at in all: a few seconds' worth.
const WORK: usize = 150_000_000;
/// A file's positions are given up if they would need a picture wider than this.
const WIDEST_GIVEN: f64 = 20_000.0;

/// An arrow between two states, or a loop, with the size of its label.
#[derive(Clone, Copy, Debug)]
pub(super) struct Link {
    pub source: usize,
    pub target: usize,
    pub label: Point,
}

/// What is to be laid out.
pub(super) struct Sketch {
    /// The width and height of each state.
    pub sizes: Vec<Point>,
    pub initial: Vec<usize>,
    pub links: Vec<Link>,
    /// The positions that the file gave, in pixels.
    pub given: Vec<Option<Point>>,
}

pub(super) struct Layout {
    pub states: Vec<Rect>,
    /// The route of each link, and then of the arrow into each initial state.
    pub routes: Vec<Route>,
    /// The routes that cover something, share an end or run together with another.
    faults: usize,
    cost: f64,
}

impl Sketch {
    pub fn lay_out(&self) -> Layout {
        if let Some(centres) = self.as_given() {
            return self.clearest(&centres, WORK);
        }
        let parts = parts::split(self);
        let lay_out = |part: &Vec<usize>| parts::part_of(self, part).lay_out_part(WORK / self.sizes.len() * part.len());
        parts::join(self, &parts, parts.iter().map(lay_out).collect())
    }

    /// The layout of a sketch that is connected.
    fn lay_out_part(&self, work: usize) -> Layout {
        let step = self.step();
        let scaled = |units: Vec<Point>| units.into_iter().map(|point| point * step.x).collect::<Vec<_>>();
        let by_springs = || (scaled(springs::place(self, &vec![None; self.sizes.len()])), 1.0);
        let is_tangle = self.pairs().len() > self.sizes.len() + MOST_CYCLES_IN_COLUMNS;
        let placements = match ring::pins(self) {
            Some(pins) => vec![(scaled(springs::place(self, &pins)), 1.0)],
            None if is_tangle => vec![by_springs()],
            None => vec![
                (columns::place(self).iter().map(|p| Point::new(p.x * step.x, p.y * step.y)).collect(), COLUMNS_FAVOUR),
                by_springs(),
            ],
        };
        let work = work / placements.len();
        let layouts = placements.into_iter().map(|(centres, favour)| {
            let layout = self.clearest(&centres, work);
            Layout { cost: layout.cost / favour, ..layout }
        });
        layouts
            .reduce(|best, next| if next.is_clearer_than(&best) { next } else { best })
            .expect("there is a placement")
    }

    /// The usual distance between two states that are joined, across and down.
    fn step(&self) -> Point {
        let most = |lengths: &mut dyn Iterator<Item = f64>| lengths.fold(0.0, f64::max);
        let labels = || self.links.iter().filter(|link| link.source != link.target).map(|link| link.label);
        let across = most(&mut self.sizes.iter().map(|size| size.x)) + most(&mut labels().map(|label| label.x));
        let down = most(&mut self.sizes.iter().map(|size| size.y)) + most(&mut labels().map(|label| label.y));
        Point::new(across + ARROW_GAP, down + ARROW_GAP)
    }

    /// The file's positions, with the states that have none put among them.
    fn as_given(&self) -> Option<Vec<Point>> {
        let step = self.step().x;
        self.given.iter().flatten().nth(1)?;
        let corner = Rect::holding(self.given.iter().flatten().copied()).low;
        let pins: Vec<_> = self.given.iter().map(|given| given.map(|point| (point - corner) * (1.0 / step))).collect();
        let centres: Vec<_> = springs::place(self, &pins).into_iter().map(|point| point * step).collect();
        let extent = Rect::holding(centres.iter().copied());
        let size = extent.width().max(extent.height()).max(1.0);
        (size * self.least_scale(&centres) < WIDEST_GIVEN).then_some(centres)
    }

    /// The factor, at least 1, that keeps all states apart.
    fn least_scale(&self, centres: &[Point]) -> f64 {
        let pairs = (0..centres.len()).flat_map(|p| (0..p).map(move |q| (p, q)));
        let needed = |(p, q): (usize, usize)| {
            let way = centres[p] - centres[q];
            let reach = |state: usize| Rect::around(Point::default(), self.sizes[state]).rim(way).length();
            (reach(p) + reach(q) + STATE_GAP) / way.length()
        };
        pairs.map(needed).fold(1.0, f64::max)
    }

    /// Spreads a placement out for as long as it has a fault or gets clearer.
    fn clearest(&self, centres: &[Point], mut work: usize) -> Layout {
        let mut scale = self.least_scale(centres);
        let mut attempt = |work: &mut usize| {
            let states = centres.iter().zip(&self.sizes).map(|(&at, &size)| Rect::around(at * scale, size)).collect();
            let layout = router::route(self, states, work);
            // Where many routes have faults, one small step would not do.
            scale *= if 4 * layout.faults > layout.routes.len().max(20) { GROWTH * GROWTH } else { GROWTH };
            layout
        };
        let mut best = attempt(&mut work);
        for _ in 0..MOST_GROWTHS {
            if work == 0 {
                break;
            }
            let larger = attempt(&mut work);
            if larger.is_clearer_than(&best) {
                best = larger;
            } else if best.faults == 0 {
                break;
            }
        }
        best
    }

    /// The pairs of distinct states that are joined, each once.
    fn pairs(&self) -> Vec<(usize, usize)> {
        let joined = self.links.iter().filter(|link| link.source != link.target);
        let mut pairs: Vec<_> =
            joined.map(|link| (link.source.min(link.target), link.source.max(link.target))).collect();
        pairs.sort_unstable();
        pairs.dedup();
        pairs
    }

    /// The other states that each state is joined to, either way.
    fn neighbours(&self) -> Vec<Vec<usize>> {
        let mut neighbours = vec![Vec::new(); self.sizes.len()];
        for (p, q) in self.pairs() {
            neighbours[p].push(q);
            neighbours[q].push(p);
        }
        neighbours
    }

    fn successors(&self) -> Vec<Vec<usize>> {
        let mut successors = vec![Vec::new(); self.sizes.len()];
        self.links.iter().for_each(|link| successors[link.source].push(link.target));
        successors
    }

    /// All states, as a breadth-first search from the initial ones meets them.
    fn reading_order(&self) -> Vec<usize> {
        let (successors, mut seen) = (self.successors(), vec![false; self.sizes.len()]);
        let mut order = search(&successors, &self.initial, &mut seen);
        (0..self.sizes.len()).for_each(|state| order.extend(search(&successors, &[state], &mut seen)));
        order
    }
}

impl Layout {
    fn is_clearer_than(&self, other: &Self) -> bool {
        (self.faults, self.cost) < (other.faults, other.cost)
    }
}

/// The states not yet `seen`, in the order in which a breadth-first search from `starts` meets them.
fn search(successors: &[Vec<usize>], starts: &[usize], seen: &mut [bool]) -> Vec<usize> {
    let mut order: Vec<_> = starts.iter().copied().filter(|&q| !std::mem::replace(&mut seen[q], true)).collect();
    let mut done = 0;
    while let Some(&state) = order.get(done) {
        order.extend(successors[state].iter().filter(|&&q| !std::mem::replace(&mut seen[q], true)));
        done += 1;
    }
    order
}
