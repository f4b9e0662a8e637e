//! The diagrams are measured here by brute force, with none of the router's own tools.

use fastrand::Rng;
use ocnet_core::Net;

use super::random_net;
use crate::draw::arrows::Marks;
use crate::draw::geometry::{Curve, Point, Rect};
use crate::draw::scene::Shape;
use crate::draw::{Figure, Format, Parts, diagram};

/// The states, the curves with their labels' boxes, and the arrows into the initial states.
fn drawn(net: &Net) -> (Vec<Rect>, Vec<(Curve, Option<Rect>)>) {
    let (mut states, mut curves) = (Vec::new(), Vec::new());
    for shape in diagram::draw(net, &Marks::default(), &[]).unwrap().shapes {
        match shape {
            Shape::State(state) => {
                states.push(state.area);
                curves.extend(state.start.map(|(curve, _)| (curve, None)));
            }
            Shape::Edge(edge) => curves.push((edge.curve, Some(edge.area))),
            other => panic!("{other:?}"),
        }
    }
    (states, curves)
}

/// The length for which `ours` stays within 2.5 pixels of `theirs`, at the most.
fn longest_touch(ours: &[(Point, Point)], theirs: &[(Point, Point)]) -> f64 {
    let (mut longest, mut now) = (0.0f64, 0.0);
    for &(from, to) in ours {
        let touches = theirs.iter().any(|&(a, b)| (a.x - to.x).abs() < 16.0 && to.distance_to(a, b) < 2.5);
        now = if touches { now + (to - from).length() } else { 0.0 };
        longest = longest.max(now);
    }
    longest
}

fn assert_clear(net: &Net, name: &str) {
    let (states, curves) = drawn(net);
    let ends: Vec<_> = curves.iter().flat_map(|(curve, _)| [curve.0[0], curve.0[3]]).collect();
    for (index, &end) in ends.iter().enumerate() {
        assert!(ends[..index].iter().all(|&other| (other - end).length() > 9.0), "{name}: two arrows share an end");
    }
    let labels: Vec<_> = curves.iter().filter_map(|(_, label)| *label).collect();
    for (index, &label) in labels.iter().enumerate() {
        assert!(!labels[..index].iter().any(|other| other.meets(label)), "{name}: two labels overlap");
        assert!(states.iter().all(|state| state.gap_from_rim(label) > 0.0), "{name}: a label covers a state");
    }
    for (index, state) in states.iter().enumerate() {
        assert!(!states[..index].iter().any(|other| other.meets(*state)), "{name}: two states overlap");
    }
    let trails: Vec<Vec<_>> = curves.iter().map(|(curve, _)| curve.pieces(5.0).collect()).collect();
    for (index, trail) in trails.iter().enumerate() {
        for &(point, _) in trail {
            assert!(states.iter().all(|state| state.distance_from_rim(point) > -0.5), "{name}: a state is crossed");
            assert!(!labels.iter().any(|label| label.contains(point)), "{name}: a label is crossed");
        }
        let touch = trails[..index].iter().map(|other| longest_touch(trail, other)).fold(0.0, f64::max);
        assert!(touch < 32.0, "{name}: two arrows run together for {touch} pixels");
    }
}

#[test]
fn no_two_arrows_share_an_end_or_run_together_and_nothing_is_covered() {
    for (states, seeds) in [(1, 3), (2, 6), (4, 12), (8, 24), (15, 9), (40, 3)] {
        for seed in 0..seeds {
            let transitions = states * (2 + seed as usize % 3);
            let net = random_net(&mut Rng::with_seed(seed), states, transitions);
            assert_clear(&net, &format!("{states} states, seed {seed}"));
        }
    }
}

fn net_of(pairs: impl Iterator<Item = (usize, usize)>) -> Net {
    let lines: String = pairs.map(|(p, q)| format!("q{p} -> q{q} : a -1\n")).collect();
    crate::parse(&format!("initial: q0\naccepting: *\n{lines}")).unwrap()
}

#[test]
fn regular_nets_are_clear_too() {
    assert_clear(&net_of((0..36).map(|index| (index / 6, index % 6))), "complete");
    assert_clear(&net_of((1..20).flat_map(|q| [(0, q), (q, 0)])), "star");
    assert_clear(&net_of((0..12).flat_map(|q| [(q, q + 1), (q, 0)])), "resets");
}

#[test]
fn a_long_cycle_is_a_ring_and_a_chain_is_a_row() {
    for length in [5, 12, 60] {
        let (states, _) = drawn(&net_of((0..length).flat_map(|q| [(q, (q + 1) % length), (q, q)])));
        let middle = states.iter().fold(Point::default(), |sum, state| sum + state.centre()) * (1.0 / length as f64);
        let radius = (states[0].centre() - middle).length();
        assert!(states.iter().all(|state| ((state.centre() - middle).length() - radius).abs() < 0.1));
    }
    let (states, _) = drawn(&net_of((0..8).map(|q| (q, q + 1))));
    assert!(states.windows(2).all(|pair| pair[0].high.x < pair[1].low.x && pair[0].low.y == pair[1].low.y));
}

#[test]
fn tikz_has_named_nodes_and_subscripts() {
    let net = crate::parse("initial: q0\naccepting: idle\nq0 -> idle : a\nidle -> p1 : b\np1 -> p_1 : b").unwrap();
    let text = Figure::default().draw(&net, Format::Tikz, Parts::Net).unwrap().text;
    for part in [r"\node[state, initial] (q0)", "{$q_{0}$}", r"\path (q0) edge node {a} (idle);", "{p1}", r"{p\_1}"] {
        assert!(text.contains(part), "{part} in {text}");
    }
}

#[test]
fn the_positions_of_a_jflap_file_are_kept() {
    let centres = |places: [(f64, f64); 3]| {
        let state =
            |id: usize| format!("<state id='{id}'><x>{}</x><y>{}</y><initial/></state>", places[id].0, places[id].1);
        let (states, step) =
            ([0, 1, 2].map(state).concat(), "<transition><from>0</from><to>1</to><read>ab</read></transition>");
        let (states, _) =
            drawn(&crate::parse(&format!("<structure><type>fa</type>{states}{step}</structure>")).unwrap());
        [1, 2].map(|state| states[state].centre() - states[0].centre())
    };
    let [first, second] = centres([(500.0, 300.0), (100.0, 320.0), (250.0, 40.0)]);
    assert!((first - Point::new(-400.0, 20.0)).length() + (second - Point::new(-250.0, -260.0)).length() < 0.01);
    // States that lie on each other, or absurdly far apart, are laid out afresh.
    for far in [0.0, 1e300] {
        assert!(centres([(0.0, 0.0), (far, 0.0), (-far, 0.0)]).iter().all(|way| (50.0..900.0).contains(&way.length())));
    }
}
