//! The curve of an arrow, and the place of its label. The curves are those that TikZ draws between two nodes.

use crate::draw::geometry::{Curve, Point, Rect};

/// The angle between the middle of a loop and each of its ends, and the distance of its control points.
pub(in crate::draw) const LOOP_SPREAD: f64 = 22.0;
pub(in crate::draw) const LOOP_REACH: f64 = 42.0;
pub(in crate::draw) const START_LENGTH: f64 = 26.0;
/// The distance of a control point as a share of the arrow's length, as in TikZ's `to`.
const HANDLE: f64 = 0.3915;
/// The space between an arrow and its label.
const CLEARANCE: f64 = 3.0;

/// The form of an arrow. Angles are in degrees, clockwise from the right.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::draw) enum Course {
    /// How far it bends to the right of the straight line, at its source and at its target.
    Bent(f64, f64),
    /// The side of its state that a loop is on.
    Loop(f64),
    /// The side from which an initial state is entered.
    Start(f64),
}

/// The part of a state's rim that an end takes up.
#[derive(Clone, Copy, Debug)]
pub(super) struct Port {
    pub state: usize,
    pub angle: f64,
    /// How far it extends to each side.
    pub spread: f64,
}

#[derive(Clone, Debug)]
pub(in crate::draw) struct Route {
    pub course: Course,
    pub curve: Curve,
    pub label: Option<Rect>,
    /// That at the source comes first. A loop has one, which spans both its ends.
    pub(super) ports: Vec<Port>,
}

impl Route {
    pub(super) fn new(course: Course, (source, target): (usize, usize), states: &[Rect]) -> Self {
        let curve = |out: f64, into: f64, reach: Option<f64>| {
            let (out, into) = (Point::polar(out), Point::polar(into));
            let (from, to) = (states[source].rim(out), states[target].rim(into));
            let reach = reach.unwrap_or(HANDLE * (to - from).length());
            Curve([from, from + out * reach, to + into * reach, to])
        };
        let port = |state, angle, spread| Port { state, angle, spread };
        let (curve, ports) = match course {
            Course::Bent(leaving, arriving) => {
                let straight = (states[target].centre() - states[source].centre()).angle();
                let (out, into) = (straight + leaving, straight + 180.0 - arriving);
                (curve(out, into, None), vec![port(source, out, 0.0), port(target, into, 0.0)])
            }
            Course::Loop(side) => {
                (curve(side - LOOP_SPREAD, side + LOOP_SPREAD, Some(LOOP_REACH)), vec![port(source, side, LOOP_SPREAD)])
            }
            Course::Start(side) => {
                let (tip, way) = (states[target].rim(Point::polar(side)), Point::polar(side) * (START_LENGTH / 3.0));
                (Curve([3.0, 2.0, 1.0, 0.0].map(|thirds| tip + way * thirds)), vec![port(target, side, 0.0)])
            }
        };
        Self { course, curve, label: None, ports }
    }

    pub(super) fn moved(self, by: Point) -> Self {
        Self {
            curve: Curve(self.curve.0.map(|point| point + by)),
            label: self.label.map(|area| area.moved(by)),
            ..self
        }
    }

    /// A box of this size that touches the curve's tangent at `share` of the way, on its left or on its right.
    pub(super) fn beside(&self, size: Point, share: f64, on_left: bool) -> Rect {
        let way = self.curve.direction(share);
        let normal = Point::new(way.y, -way.x) * if on_left { 1.0 } else { -1.0 };
        let depth = (normal.x.abs() * size.x + normal.y.abs() * size.y) / 2.0;
        Rect::around(self.curve.at(share) + normal * (depth + CLEARANCE), size)
    }
}
