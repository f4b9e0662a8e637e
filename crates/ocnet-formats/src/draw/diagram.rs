//! The diagram of a net.

use std::f64::consts::PI;

use ocnet_core::{Net, StateId};

use super::arrows::{Arrow, Mark, Marks, arrows, shortened, state_label};
use super::geometry::Point;
use super::layout::{Link, Sketch};
use super::scene::{Edge, INK, LINE, PAPER, Scene, Shape, State, colours_of, width_of};
use crate::text::printable;
use crate::{Diagnostic, Result};

const MOST_STATES: usize = 200;
const MOST_ARROWS: usize = 800;
/// A name that needs a larger circle gets a box with round ends.
const LARGEST_CIRCLE: f64 = 86.0;
const SMALLEST_CIRCLE: f64 = 40.0;
/// The rim that a state has for each end of an arrow. The ends gather on one side, so it is more than a head takes.
const RIM_FOR_END: f64 = 19.0;
/// All states grow to this size for the sake of the one with the most arrows. Beyond it, that one grows alone.
const LARGEST_SHARED: f64 = 56.0;

fn too_large(what: String) -> Diagnostic {
    Diagnostic::new(format!("the net is too large to draw: {what}"))
        .with_fix("write DOT, which has no limit, and lay it out with Graphviz's sfdp")
}

/// States take the colours that `colours` gives them.
pub(super) fn draw(net: &Net, marks: &Marks, colours: &[StateId]) -> Result<Scene> {
    if net.state_count() > MOST_STATES {
        return Err(too_large(format!("it has {} states, and the limit is {MOST_STATES}", net.state_count())));
    }
    let arrows: Vec<_> = arrows(net, marks).take(MOST_ARROWS + 1).collect();
    if arrows.len() > MOST_ARROWS {
        return Err(too_large(format!("it joins more than the limit of {MOST_ARROWS} pairs of states")));
    }
    let mut layout = sketch(net, &arrows).lay_out();
    let starts = layout.routes.split_off(arrows.len());
    let mut scene = Scene::default();
    for (state, &area) in net.states().zip(&layout.states) {
        let (outline, fill) = colours_of(state, colours).unwrap_or((INK, PAPER));
        let (name, title) = (state_label(net, state), printable(&shortened(net.state_name(state), 400)));
        let start = net.initial().binary_search(&state).ok().map(|index| (starts[index].curve, Mark::Plain.pen()));
        let accepting = net.is_accepting(state);
        scene.add(Shape::State(State { index: state.index(), area, start, accepting, outline, fill, name, title }));
    }
    let mut drawn: Vec<_> = arrows.into_iter().zip(layout.routes).collect();
    drawn.sort_by_key(|(arrow, _)| std::cmp::Reverse(arrow.label[0].0));
    for (Arrow { source, target, label, .. }, route) in drawn {
        let (pen, area) = (label[0].0.pen(), route.label.expect("a link has a label"));
        let lines = label.into_iter().map(|(mark, line)| (mark.colour(), line)).collect();
        scene.add(Shape::Edge(Edge { source, target, course: route.course, curve: route.curve, pen, area, lines }));
    }
    Ok(scene)
}

fn sketch(net: &Net, arrows: &[Arrow]) -> Sketch {
    let link = |arrow: &Arrow| {
        let width = arrow.label.iter().map(|(_, line)| width_of(line)).fold(0.0, f64::max);
        Link { source: arrow.source, target: arrow.target, label: Point::new(width, arrow.label.len() as f64 * LINE) }
    };
    Sketch {
        sizes: sizes(net, arrows),
        initial: net.initial().iter().map(|state| state.index()).collect(),
        links: arrows.iter().map(link).collect(),
        given: net.states().map(|state| net.position(state).map(|[x, y]| Point::new(x, y))).collect(),
    }
}

/// The width and height of each state: enough for its name, and for the ends of its arrows.
fn sizes(net: &Net, arrows: &[Arrow]) -> Vec<Point> {
    let mut for_ends = vec![0.0; net.state_count()];
    let ends = arrows.iter().flat_map(|arrow| [arrow.source, arrow.target]);
    ends.chain(net.initial().iter().map(|state| state.index())).for_each(|state| for_ends[state] += RIM_FOR_END / PI);
    let for_names: Vec<_> = net.states().map(|state| width_of(&state_label(net, state)) + 18.0).collect();
    let shared = for_ends.iter().map(|size| size.min(LARGEST_SHARED));
    let circle = for_names.iter().copied().filter(|&width| width <= LARGEST_CIRCLE).chain(shared);
    let circle = circle.fold(SMALLEST_CIRCLE, f64::max);
    let size = |(&width, &for_ends): (&f64, &f64)| {
        let height = circle.max(for_ends);
        Point::new(if width > height { width + 6.0 } else { height }, height)
    };
    for_names.iter().zip(&for_ends).map(size).collect()
}
