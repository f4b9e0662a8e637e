//! What is drawn so far, and what it would cost to add a curve or a label.
//!
//! Costs are in pixels of arrow: a reader would as soon follow an arrow that is so much longer.

use rustc_hash::FxHashMap;

use super::ports::{PORT_GAP, gap};
use super::route::{Port, Route};
use crate::draw::geometry::{Curve, Point, Rect};

/// The cost of covering something, sharing an end or running together. No sum of other costs reaches it.
pub(super) const FAULT: f64 = 1e6;
/// The distance between two points that stand for a curve.
const STEP: f64 = 5.0;
const CELL: f64 = 24.0;
/// Finding a cell takes as long as looking at so many items.
const CELL_WORK: usize = 3;
/// Two lines within `TOUCHING` look like one. They may be so for `LONGEST_TOUCH`, as when they cross at 14°.
const TOUCHING: f64 = 3.5;
const LONGEST_TOUCH: f64 = 29.0;
/// Lines within `NEAR` of each other cost the square of the length for which they are, times `CLOSENESS`.
const NEAR: f64 = 8.0;
const CLOSENESS: f64 = 0.2;
/// The space that a state and a label like to have around them, and what they must have.
const MARGIN: f64 = 12.0;
const LEAST_STATE_MARGIN: f64 = 5.0;
const LEAST_LABEL_MARGIN: f64 = 3.0;
/// The cost of each pixel by which a point of a curve, or a label, enters a margin.
const INTRUSION: f64 = 1.5;
const LABEL_INTRUSION: f64 = 5.0;
/// Ports may be this share of their gap apart, and each pixel that they lack costs `PINCH`.
const LEAST_PORT_SHARE: f64 = 0.85;
const PINCH: f64 = 15.0;

#[derive(Clone, Copy)]
enum Item {
    State(usize),
    Label(usize, Rect),
    /// A route, and a short piece of its curve.
    Line(usize, Point, Point),
}

pub(super) struct Sheet {
    pub states: Vec<Rect>,
    /// Each item is in all the cells that it, or its margin, meets.
    cells: FxHashMap<(i32, i32), Vec<Item>>,
    /// The ports of each state, with their routes.
    ports: Vec<Vec<(usize, Port)>>,
    /// The cells and items looked at so far.
    pub work: usize,
}

fn cell_of(point: Point) -> (i32, i32) {
    ((point.x / CELL).floor() as i32, (point.y / CELL).floor() as i32)
}

fn cells_of(area: Rect) -> impl Iterator<Item = (i32, i32)> {
    let (low, high) = (cell_of(area.low), cell_of(area.high));
    (low.0..=high.0).flat_map(move |x| (low.1..=high.1).map(move |y| (x, y)))
}

fn items(index: usize, route: &Route) -> impl Iterator<Item = (Rect, Item)> {
    let line = move |(from, to)| (Rect::holding([from, to]).grown(NEAR), Item::Line(index, from, to));
    route
        .curve
        .pieces(2.0 * STEP)
        .map(line)
        .chain(route.label.map(|area| (area.grown(MARGIN), Item::Label(index, area))))
}

/// The cost of being `distance` from something that must be `least` away.
fn intrusion(distance: f64, least: f64, rate: f64) -> f64 {
    (MARGIN - distance).max(0.0) * rate + if distance < least { FAULT } else { 0.0 }
}

impl Sheet {
    pub fn new(states: Vec<Rect>) -> Self {
        let mut cells = FxHashMap::<_, Vec<_>>::default();
        for (state, area) in states.iter().enumerate() {
            cells_of(area.grown(MARGIN)).for_each(|cell| cells.entry(cell).or_default().push(Item::State(state)));
        }
        Self { ports: vec![Vec::new(); states.len()], states, cells, work: 0 }
    }

    pub fn add(&mut self, index: usize, route: &Route) {
        for (area, item) in items(index, route) {
            cells_of(area).for_each(|cell| self.cells.entry(cell).or_default().push(item));
        }
        route.ports.iter().for_each(|&port| self.ports[port.state].push((index, port)));
    }

    pub fn remove(&mut self, index: usize, route: &Route) {
        let stays = |item: &Item| !matches!(*item, Item::Label(owner, _) | Item::Line(owner, ..) if owner == index);
        for cell in items(index, route).flat_map(|(area, _)| cells_of(area)) {
            self.cells.entry(cell).or_default().retain(stays);
            self.work += 2 * CELL_WORK;
        }
        route.ports.iter().for_each(|port| self.ports[port.state].retain(|&(owner, _)| owner != index));
    }

    /// The cost of a route's ends. If they are yet to be spread out, crowding is no fault.
    pub fn cost_of_ports(&self, route: &Route, are_final: bool) -> f64 {
        let cost = |ours: Port, theirs: Port| {
            let gap = gap(self.states[ours.state], ours, theirs);
            (PORT_GAP - gap).max(0.0) * PINCH + if are_final && gap < LEAST_PORT_SHARE * PORT_GAP { FAULT } else { 0.0 }
        };
        route
            .ports
            .iter()
            .flat_map(|&ours| self.ports[ours.state].iter().map(move |&(_, theirs)| cost(ours, theirs)))
            .sum()
    }

    /// The cost of a route's curve, or any number beyond `limit` if it is beyond that.
    pub fn cost_of_curve(&mut self, route: &Route, limit: f64) -> f64 {
        // For each route that it comes near: the length for which it is near, and for which it touches.
        let mut contacts = Vec::<(usize, f64, f64)>::new();
        let (mut cost, mut nearest) = (0.0, Vec::<(usize, f64)>::new());
        for (from, to) in route.curve.pieces(STEP) {
            let (point, length) = (from.towards(to, 0.5), (to - from).length());
            self.work += CELL_WORK;
            for &item in self.cells.get(&cell_of(point)).into_iter().flatten() {
                self.work += 1;
                match item {
                    Item::State(state) if route.ports.iter().any(|port| port.state == state) => {}
                    Item::State(state) => {
                        cost += intrusion(self.states[state].distance_from_rim(point), LEAST_STATE_MARGIN, INTRUSION)
                    }
                    Item::Label(_, area) => cost += intrusion(area.distance(point), LEAST_LABEL_MARGIN, INTRUSION),
                    // The pieces of one route lie together in a cell.
                    Item::Line(other, from, to) => match (point.distance_to(from, to), nearest.last_mut()) {
                        (distance, _) if distance > NEAR => {}
                        (distance, Some((last, least))) if *last == other => *least = least.min(distance),
                        (distance, _) => nearest.push((other, distance)),
                    },
                }
            }
            for (other, distance) in nearest.drain(..) {
                let place = contacts.iter().rposition(|contact| contact.0 == other).unwrap_or_else(|| {
                    contacts.push((other, 0.0, 0.0));
                    contacts.len() - 1
                });
                let (_, near, touching) = &mut contacts[place];
                cost += CLOSENESS * length * (2.0 * *near + length);
                *near += length;
                if distance < TOUCHING {
                    *touching += length;
                    cost += if *touching > LONGEST_TOUCH { FAULT } else { 0.0 };
                }
            }
            if cost > limit {
                break;
            }
        }
        cost
    }

    /// The cost of a label of `curve`. Near another curve, it could be taken for that one's.
    pub fn cost_of_label(&mut self, area: Rect, curve: &Curve, limit: f64) -> f64 {
        let (mut line, mut solid) = (MARGIN, MARGIN);
        let cost = |line, solid| {
            intrusion(line, LEAST_LABEL_MARGIN, 2.0 * LABEL_INTRUSION)
                + intrusion(solid, LEAST_LABEL_MARGIN, LABEL_INTRUSION)
        };
        for cell in cells_of(area.grown(MARGIN - NEAR)) {
            self.work += CELL_WORK;
            for &item in self.cells.get(&cell).into_iter().flatten() {
                self.work += 1;
                match item {
                    Item::State(state) => solid = solid.min(self.states[state].gap_from_rim(area)),
                    Item::Label(_, other) => solid = solid.min(area.gap_to(other)),
                    Item::Line(_, from, to) => {
                        line = line.min(area.distance(from).min(area.distance(from.towards(to, 0.5))))
                    }
                }
            }
            if cost(line, solid) > limit {
                return cost(line, solid);
            }
        }
        let is_struck_out = curve.pieces(STEP).any(|(point, _)| area.contains(point));
        cost(line, solid) + if is_struck_out { FAULT } else { 0.0 }
    }
}
