//! A long cycle as a ring.

use std::f64::consts::PI;

use super::Sketch;
use crate::draw::geometry::Point;

/// A shorter cycle reads well enough in any layout.
const SHORTEST_RING: usize = 5;
/// The steps of the search for a long cycle, which is NP-hard.
const SEARCH_STEPS: usize = 200_000;

/// The places on a ring, a unit apart and clockwise from the left, if one cycle makes up most of the net.
pub(super) fn pins(sketch: &Sketch) -> Option<Vec<Option<Point>>> {
    let mut cycle = long_cycle(sketch);
    let (length, states) = (cycle.len(), sketch.sizes.len());
    // Two thirds of the joined pairs, or all the states and half of the pairs.
    let (pairs, nearly_all_states) = (sketch.pairs().len(), length + 1 >= states);
    let dominates = 3 * length >= 2 * pairs || nearly_all_states && 2 * length >= pairs;
    if length < SHORTEST_RING || !dominates {
        return None;
    }
    let entry = sketch.reading_order().into_iter().find_map(|state| cycle.iter().position(|&other| other == state))?;
    cycle.rotate_left(entry);
    let (mut pins, radius) = (vec![None; states], 0.5 / (PI / length as f64).sin());
    for (index, &state) in cycle.iter().enumerate() {
        pins[state] = Some(Point::polar(180.0 + 360.0 * index as f64 / length as f64) * radius);
    }
    Some(pins)
}

/// The longest simple cycle that a depth-first search from each state meets in its share of the steps.
fn long_cycle(sketch: &Sketch) -> Vec<usize> {
    let (successors, mut longest) = (sketch.successors(), Vec::new());
    for first in 0..successors.len() {
        let (mut path, mut on_path) = (vec![(first, successors[first].iter())], vec![false; successors.len()]);
        on_path[first] = true;
        for _ in 0..SEARCH_STEPS / successors.len() {
            let Some((state, untried)) = path.last_mut() else { break };
            match untried.next() {
                None => {
                    on_path[*state] = false;
                    path.pop();
                }
                Some(&next) if next == first && path.len() > longest.len() => {
                    longest = path.iter().map(|(state, _)| *state).collect();
                }
                Some(&next) if !on_path[next] => {
                    on_path[next] = true;
                    path.push((next, successors[next].iter()));
                }
                Some(_) => {}
            }
        }
    }
    longest
}
