//! A place of its own on a state's rim for each arrow.

use super::route::{Course, Port, Route};
use crate::draw::geometry::Rect;

/// The distance between two ends, in pixels, that leaves white between two bold heads.
pub(super) const PORT_GAP: f64 = 12.0;
const PUSHES: usize = 300;

/// How far apart two ports of `state` are, in pixels at least. It is negative if they overlap.
pub(super) fn gap(state: Rect, a: Port, b: Port) -> f64 {
    let apart = (a.angle - b.angle).rem_euclid(360.0);
    (apart.min(360.0 - apart) - a.spread - b.spread).to_radians() * state.height() / 2.0
}

/// The courses of the routes, once the ports of each state are pushed apart in the order that they have.
pub(super) fn spread(routes: &[Route], states: &[Rect]) -> Vec<Course> {
    let mut ends = vec![Vec::new(); states.len()];
    for (index, route) in routes.iter().enumerate() {
        for (end, &port) in route.ports.iter().enumerate() {
            ends[port.state].push((index, end, Port { angle: port.angle.rem_euclid(360.0), ..port }));
        }
    }
    let mut courses: Vec<_> = routes.iter().map(|route| route.course).collect();
    for (ends, state) in ends.iter_mut().zip(states).filter(|(ends, _)| ends.len() > 1) {
        ends.sort_by(|a, b| a.2.angle.total_cmp(&b.2.angle));
        let least = (PORT_GAP / (state.height() / 2.0)).to_degrees();
        // TikZ has only four sides for the arrow into an initial state, so that one stays.
        let yields = |end: usize| f64::from(!matches!(routes[ends[end].0].course, Course::Start(_)));
        let mut turns = vec![0.0; ends.len()];
        for a in (0..ends.len()).cycle().take(PUSHES * ends.len()) {
            let b = (a + 1) % ends.len();
            let (before, after) = (ends[a].2, ends[b].2);
            let apart = after.angle + turns[b] - before.angle - turns[a] + if b == 0 { 360.0 } else { 0.0 };
            let push = (least + before.spread + after.spread - apart).max(0.0) / (yields(a) + yields(b));
            turns[a] -= push * yields(a);
            turns[b] += push * yields(b);
        }
        for (&(index, end, _), turn) in ends.iter().zip(turns) {
            match &mut courses[index] {
                Course::Bent(_, arriving) if end == 1 => *arriving -= turn,
                Course::Bent(angle, _) | Course::Loop(angle) | Course::Start(angle) => *angle += turn,
            }
        }
    }
    courses
}
