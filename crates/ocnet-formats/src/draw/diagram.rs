//! The diagram of a net, from left to right.

use ocnet_core::{Net, StateId};

use super::arrows::{Arrow, Mark, Marks, arrows, shortened, state_label};
use super::geometry::{Point, Rect};
use super::layers::Layers;
use super::place::{Room, place};
use super::route::{CLEARANCE, LOOP_HEIGHT, Route};
use super::scene::{Anchor, INK, LINE, PAPER, Scene, Shape, colours_of, width_of};
use crate::text::printable;
use crate::{Diagnostic, Result};

const MOST_STATES: usize = 200;
const MOST_ARROWS: usize = 800;
/// A name that needs a larger circle gets a box with round ends.
const LARGEST_CIRCLE: f64 = 86.0;
const SMALLEST_CIRCLE: f64 = 40.0;
const START_ARROW: f64 = 28.0;
/// The space that a state, and an arrow, keep free above and below.
const STATE_MARGIN: f64 = 14.0;
const ARROW_MARGIN: f64 = 8.0;

fn too_large(what: String) -> Diagnostic {
    Diagnostic::new(format!("the net is too large to draw: {what}"))
        .with_fix("write DOT, which has no limit, and lay it out with Graphviz's sfdp")
}

struct Diagram {
    arrows: Vec<Arrow>,
    layers: Layers,
    /// The width and height of each state.
    sizes: Vec<Point>,
    initial: Vec<usize>,
    /// Whether each arrow has its label below it.
    below: Vec<bool>,
}

/// States take the colours that `colours` gives them.
pub(super) fn draw(net: &Net, marks: &Marks, colours: &[StateId]) -> Result<Scene> {
    let mut diagram = Diagram::new(net, marks)?;
    let (states, routes) = diagram.lay_out();
    let mut scene = Scene::default();
    let mut drawn: Vec<_> = diagram.arrows.iter().zip(&diagram.layers.chains).zip(routes).collect();
    drawn.sort_by_key(|((arrow, _), _)| std::cmp::Reverse(arrow.label[0].0));
    for ((arrow, chain), Route { mut curve, label, .. }) in drawn {
        if chain.first().is_some_and(|&left| left != arrow.source) {
            curve.reverse();
        }
        scene.add(Shape::Arrow(curve, arrow.label[0].0.pen()));
        for (row, (mark, line)) in arrow.label.iter().enumerate() {
            let at = Point::new(label.centre().x, label.low.y + (row as f64 + 0.5) * LINE);
            scene.text(at, Anchor::Middle, line, mark.colour());
        }
    }
    for &state in &diagram.initial {
        let (tip, way) = diagram.start_arrow(state, states[state]);
        scene.add(Shape::Arrow([3.0, 2.0, 1.0, 0.0].map(|third| tip + way * (third / 3.0)).into(), Mark::Plain.pen()));
    }
    for (state, area) in net.states().zip(states) {
        let (outline, fill) = colours_of(state, colours).unwrap_or((INK, PAPER));
        let (name, title) = (state_label(net, state), printable(&shortened(net.state_name(state), 400)));
        scene.add(Shape::State { area, accepting: net.is_accepting(state), outline, fill, name, title });
    }
    Ok(scene)
}

fn label_size(arrow: &Arrow) -> Point {
    let width = arrow.label.iter().map(|(_, line)| width_of(line)).fold(0.0, f64::max);
    Point::new(width, arrow.label.len() as f64 * LINE)
}

/// The node that carries an arrow's label: the one in an odd column that is nearest to its middle.
fn carrier(chain: &[usize]) -> usize {
    chain[(chain.len() / 2 - 1) | 1]
}

impl Diagram {
    fn new(net: &Net, marks: &Marks) -> Result<Self> {
        if net.state_count() > MOST_STATES {
            return Err(too_large(format!("it has {} states, and the limit is {MOST_STATES}", net.state_count())));
        }
        let arrows: Vec<_> = arrows(net, marks).take(MOST_ARROWS + 1).collect();
        if arrows.len() > MOST_ARROWS {
            return Err(too_large(format!("it joins more than the limit of {MOST_ARROWS} pairs of states")));
        }
        let initial: Vec<_> = net.initial().iter().map(|state| state.index()).collect();
        let layers = Layers::new(net.state_count(), &initial, &arrows)
            .ok_or_else(|| too_large("too many of its arrows span long distances".into()))?;
        let widths: Vec<_> = net.states().map(|state| width_of(&state_label(net, state)) + 18.0).collect();
        let circle = widths.iter().copied().filter(|&width| width <= LARGEST_CIRCLE).fold(SMALLEST_CIRCLE, f64::max);
        let size = |&width: &f64| Point::new(if width > circle { width + 6.0 } else { circle }, circle);
        Ok(Self { below: vec![false; arrows.len()], arrows, layers, sizes: widths.iter().map(size).collect(), initial })
    }

    fn is_entered_from_left(&self, state: usize) -> bool {
        self.layers.column_of[state] == 0
    }

    /// The tip of the arrow into an initial state, and the way from there to its tail.
    fn start_arrow(&self, state: usize, area: Rect) -> (Point, Point) {
        let way = if self.is_entered_from_left(state) { Point::new(-1.0, 0.0) } else { Point::new(0.0, 1.0) };
        (area.rim(way), way * START_ARROW)
    }

    fn rooms(&self) -> Vec<Room> {
        let mut rooms =
            vec![Room { width: 0.0, above: ARROW_MARGIN, below: ARROW_MARGIN }; self.layers.column_of.len()];
        for (room, size) in rooms.iter_mut().zip(&self.sizes) {
            *room = Room { width: size.x, above: size.y / 2.0 + STATE_MARGIN, below: size.y / 2.0 + STATE_MARGIN };
        }
        for &state in self.initial.iter().filter(|&&state| !self.is_entered_from_left(state)) {
            rooms[state].below += START_ARROW;
        }
        for ((arrow, chain), &below) in self.arrows.iter().zip(&self.layers.chains).zip(&self.below) {
            let (room, size) =
                (&mut rooms[if chain.is_empty() { arrow.source } else { carrier(chain) }], label_size(arrow));
            room.width = room.width.max(size.x);
            let side = if below { &mut room.below } else { &mut room.above };
            *side += size.y + CLEARANCE + if chain.is_empty() { LOOP_HEIGHT } else { 0.0 };
        }
        rooms
    }

    /// The area of each state, and the route of each arrow.
    fn lay_out(&mut self) -> (Vec<Rect>, Vec<Route>) {
        // A first layout shows which way each arrow bulges, and its label goes on the outside.
        let (centres, _) = place(&self.layers, &self.rooms());
        self.below = self.layers.chains.iter().map(|chain| !chain.is_empty() && bulge(chain, &centres) > 4.0).collect();
        let (centres, widths) = place(&self.layers, &self.rooms());
        let states: Vec<_> = centres.iter().zip(&self.sizes).map(|(&at, &size)| Rect::around(at, size)).collect();
        let route = |index, wary| self.route(index, &states, (&centres, &widths), wary);
        let mut routes: Vec<_> = (0..self.arrows.len()).map(|index| route(index, false)).collect();
        for (index, chain) in self.layers.chains.iter().enumerate().filter(|(_, chain)| !chain.is_empty()) {
            let others = states.iter().enumerate().filter(|(state, _)| !chain.contains(state)).map(|(_, area)| *area);
            if others.chain(routes.iter().map(|route| route.label)).any(|area| routes[index].crosses(area)) {
                routes[index] = route(index, true);
            }
        }
        // Smoothing one arrow can make room for another.
        (0..2 * routes.len()).for_each(|turn| self.smooth(turn % self.arrows.len(), &states, &centres, &mut routes));
        (states, routes)
    }

    /// The route along an arrow's nodes. A wary one leaves the columns of its states before it climbs.
    fn route(&self, index: usize, states: &[Rect], (centres, widths): (&[Point], &[f64]), wary: bool) -> Route {
        let (arrow, chain) = (&self.arrows[index], &self.layers.chains[index]);
        let size = label_size(arrow);
        let &[left, ref between @ .., right] = &chain[..] else { return Route::around(states[arrow.source], size) };
        let half = |node: usize| Point::new(widths[self.layers.column_of[node]] / 2.0, 0.0);
        let mut stretches: Vec<_> = between.iter().map(|&n| (centres[n] - half(n), centres[n] + half(n))).collect();
        let exit = |state: usize, side: f64, next: Point| {
            let (radius, way) = (states[state].height() / 2.0, next - centres[state]);
            let run = (half(state).x + 4.0).max(states[state].width() / 2.0 + 14.0);
            let exit = centres[state] + Point::new(side * run, (0.1 * way.y).clamp(-0.7 * radius, 0.7 * radius));
            (exit, exit)
        };
        if wary {
            stretches.insert(0, exit(left, 1.0, stretches[0].0));
            stretches.push(exit(right, -1.0, stretches[stretches.len() - 1].1));
        }
        let offset = Point::new(0.0, CLEARANCE + size.y / 2.0) * if self.below[index] { 1.0 } else { -1.0 };
        Route::through(states[left], &stretches, states[right], Rect::around(centres[carrier(chain)] + offset, size))
    }

    /// Replaces a short arrow's route by a straight line or an even arc, if nothing is in its way.
    fn smooth(&self, index: usize, states: &[Rect], centres: &[Point], routes: &mut [Route]) {
        let (arrow, chain) = (&self.arrows[index], &self.layers.chains[index]);
        let &[left, _, right] = &chain[..] else { return };
        let planned = bulge(chain, centres);
        let twin = self.arrows.iter().position(|other| (other.target, other.source) == (arrow.source, arrow.target));
        let bulges = match twin.map(|twin| planned - bulge(&self.layers.chains[twin], centres)) {
            Some(apart) => [16.0f64.copysign(apart), planned],
            None => [0.0, planned],
        };
        let is_free = |route: &Route| {
            let blocks = |(state, area): (usize, &Rect)| {
                let (tip, way) = self.start_arrow(state, *area);
                let start = self.initial.contains(&state).then(|| Rect::holding([tip, tip + way]).grown(CLEARANCE));
                route.label.meets(area.grown(-2.0))
                    || state != left && state != right && route.crosses(area.grown(CLEARANCE))
                    || start.is_some_and(|start| route.label.meets(start) || route.crosses(start))
            };
            !states.iter().enumerate().any(blocks)
                && routes.iter().enumerate().all(|(other, its)| other == index || !route.clashes(its))
        };
        let arcs = bulges.into_iter().flat_map(|bulge| {
            let outside = if bulge == 0.0 { self.below[index] } else { bulge > 0.0 };
            let places = [(0.5, outside), (0.5, !outside), (0.62, outside), (0.38, outside)].into_iter();
            places.map(move |(share, below)| {
                Route::arc(states[left], states[right], bulge, share, label_size(arrow), below)
            })
        });
        // Beside a steep line, a wide label would be far from it.
        let way = states[right].centre() - states[left].centre();
        if way.y.abs() < way.x
            && let Some(route) = { arcs }.find(is_free)
        {
            routes[index] = route;
        }
    }
}

/// How far an arrow's label node lies below the middle of its ends.
fn bulge(chain: &[usize], centres: &[Point]) -> f64 {
    centres[carrier(chain)].y - (centres[chain[0]].y + centres[chain[chain.len() - 1]].y) / 2.0
}
