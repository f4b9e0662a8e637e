//! The curves of arrows, and the places of their labels.

use super::geometry::{Point, Rect, along};

/// How far a loop rises above its state.
pub(super) const LOOP_HEIGHT: f64 = 28.0;
/// The space between an arrow and its label.
pub(super) const CLEARANCE: f64 = 3.0;

#[derive(Clone, Debug)]
pub(super) struct Route {
    /// From left to right.
    pub curve: Vec<Point>,
    pub label: Rect,
    trail: Vec<Point>,
    reach: Rect,
}

impl Route {
    fn new(curve: Vec<Point>, label: Rect) -> Self {
        let trail: Vec<_> = along(&curve).collect();
        Self { reach: Rect::holding(trail.iter().copied()), curve, label, trail }
    }

    pub fn around(state: Rect, label: Point) -> Self {
        let (from, to) = (state.rim(Point::new(-0.42, -1.0)), state.rim(Point::new(0.42, -1.0)));
        let top = state.low.y - LOOP_HEIGHT;
        // The middle of a cubic gets three quarters of the way to its control points.
        let rise = (top - from.y) / 0.75;
        let curve = vec![from, from + Point::new(-17.0, rise), to + Point::new(17.0, rise), to];
        Self::new(curve, Rect::around(Point::new(state.centre().x, top - CLEARANCE - label.y / 2.0), label))
    }

    /// Level along each of the stretches that the layout has kept free for it, and turning between them.
    pub fn through(left: Rect, stretches: &[(Point, Point)], right: Rect, label: Rect) -> Self {
        let mut curve = leaving(left, stretches[0].0).to_vec();
        let mut level_to = |to: Point| {
            let from = curve[curve.len() - 1];
            let half = Point::new((to.x - from.x) / 2.0, 0.0);
            curve.extend([from + half, to - half, to]);
        };
        stretches.iter().flat_map(|&(from, to)| [from, to]).skip(1).for_each(&mut level_to);
        curve.extend(leaving(right, stretches[stretches.len() - 1].1).iter().rev().skip(1));
        Self::new(curve, label)
    }

    /// One even arc, whose middle is `bulge` below the straight line, with its label above or below it.
    pub fn arc(left: Rect, right: Rect, bulge: f64, share: f64, label: Point, below: bool) -> Self {
        let control = left.centre().towards(right.centre(), 0.5) + Point::new(0.0, 2.0 * bulge);
        let (from, to) = (left.rim(control - left.centre()), right.rim(control - right.centre()));
        let curve = vec![from, from.towards(control, 2.0 / 3.0), to.towards(control, 2.0 / 3.0), to];
        let (x, sign) = (from.towards(to, share).x, if below { 1.0 } else { -1.0 });
        let beside = along(&curve).filter(|point| (point.x - x).abs() <= label.x / 2.0 + 3.0);
        let nearest = beside.map(|point| sign * point.y).reduce(f64::max).unwrap_or(sign * control.y);
        let centre = Point::new(x, sign * (nearest + CLEARANCE + label.y / 2.0));
        Self::new(curve, Rect::around(centre, label))
    }

    pub fn crosses(&self, area: Rect) -> bool {
        self.reach.meets(area) && self.trail.iter().any(|&point| area.contains(point))
    }

    /// Whether either label touches the other label, or is close enough to the other curve to be taken for its own.
    pub fn clashes(&self, other: &Route) -> bool {
        let near = |route: &Route| route.label.grown(2.0 * CLEARANCE);
        self.label.grown(CLEARANCE).meets(other.label) || self.crosses(near(other)) || other.crosses(near(self))
    }
}

/// A cubic from a state's rim that arrives level at `to`. It never sets out steeply, where loops and other states are.
fn leaving(state: Rect, to: Point) -> [Point; 4] {
    let way = to - state.centre();
    let slope = 1.45 * way.y / way.x.abs();
    let direction = Point::new(way.x.signum(), slope / (1.0 + slope * slope / 2.0).sqrt()).unit();
    let from = state.rim(direction);
    let run = to.x - from.x;
    let reach = (0.5 * run.abs()).min((0.8 * (to.y - from.y) / direction.y).abs().max(4.0));
    [from, from + direction * reach, to - Point::new(0.45 * run, 0.0), to]
}
