//! A net in several parts: each is laid out by itself, and they are set in rows like words.

use super::{Layout, Link, Sketch, search};
use crate::draw::geometry::{Point, Rect};

const PART_GAP: f64 = 36.0;
/// A row is at least this wide, and else makes the whole about so many times as wide as high.
const NARROWEST_ROW: f64 = 560.0;
const ASPECT: f64 = 2.0;

/// The states of each connected part, in the order of the initial states.
pub(super) fn split(sketch: &Sketch) -> Vec<Vec<usize>> {
    let (neighbours, mut seen) = (sketch.neighbours(), vec![false; sketch.sizes.len()]);
    let parts = sketch.reading_order().into_iter().map(|state| search(&neighbours, &[state], &mut seen));
    let mut parts: Vec<_> = parts.filter(|part| !part.is_empty()).collect();
    parts.iter_mut().for_each(|part| part.sort_unstable());
    parts
}

/// The sketch of some of the states, which are sorted.
pub(super) fn part_of(sketch: &Sketch, states: &[usize]) -> Sketch {
    let place = |state: &usize| states.binary_search(state).ok();
    let link = |link: &Link| Some(Link { source: place(&link.source)?, target: place(&link.target)?, ..*link });
    Sketch {
        sizes: states.iter().map(|&state| sketch.sizes[state]).collect(),
        initial: sketch.initial.iter().filter_map(place).collect(),
        links: sketch.links.iter().filter_map(link).collect(),
        given: vec![None; states.len()],
    }
}

fn bounds(layout: &Layout) -> Rect {
    let routes = layout.routes.iter().flat_map(|route| route.label.into_iter().chain([route.curve.bounds()]));
    Rect::holding(routes.chain(layout.states.iter().copied()).flat_map(|area| [area.low, area.high]))
}

/// How far to move each part. In a row, the first states of the parts are level.
fn shifts(layouts: &[Layout]) -> Vec<Point> {
    let areas: Vec<_> = layouts.iter().map(|layout| bounds(layout).grown(PART_GAP / 2.0)).collect();
    let surface: f64 = areas.iter().map(|area| area.width() * area.height()).sum();
    let measure = (ASPECT * surface).sqrt().max(NARROWEST_ROW);
    let (mut shifts, mut top) = (Vec::new(), 0.0);
    while shifts.len() < areas.len() {
        let (first, mut left) = (shifts.len(), 0.0);
        while let Some(area) = areas.get(shifts.len()).filter(|area| left == 0.0 || left + area.width() <= measure) {
            shifts.push(Point::new(left - area.low.x, -layouts[shifts.len()].states[0].centre().y));
            left += area.width();
        }
        let corners = (first..shifts.len()).flat_map(|i| [areas[i].low + shifts[i], areas[i].high + shifts[i]]);
        let row = Rect::holding(corners);
        shifts[first..].iter_mut().for_each(|shift| shift.y += top - row.low.y);
        top += row.height();
    }
    shifts
}

/// The layout of the whole, from those of its `parts`.
pub(super) fn join(sketch: &Sketch, parts: &[Vec<usize>], layouts: Vec<Layout>) -> Layout {
    let (shifts, mut states) = (shifts(&layouts), vec![Rect::default(); sketch.sizes.len()]);
    let mut part_of = vec![0; states.len()];
    for (index, (part, layout)) in parts.iter().zip(&layouts).enumerate() {
        for (&state, area) in part.iter().zip(&layout.states) {
            (states[state], part_of[state]) = (area.moved(shifts[index]), index);
        }
    }
    let (faults, cost) = layouts.iter().fold((0, 0.0), |sum, part| (sum.0 + part.faults, sum.1 + part.cost));
    // A part has its routes in the order that they have in the whole.
    let mut routes: Vec<_> = layouts.into_iter().map(|layout| layout.routes.into_iter()).collect();
    let owners = sketch.links.iter().map(|link| link.source).chain(sketch.initial.iter().copied());
    let routes = owners.map(|state| part_of[state]).filter_map(|part| Some(routes[part].next()?.moved(shifts[part])));
    Layout { states, routes: routes.collect(), faults, cost }
}
