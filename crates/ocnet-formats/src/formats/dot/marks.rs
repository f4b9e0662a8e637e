//! Which nodes are states, and which of those are initial or accepting. DOT has only conventions for this.

use super::MARKER;
use super::attributes::Shape;
use super::graph::Graph;
use crate::Diagnostic;
use crate::text::{is_among, quoted, trim};

/// What a start arrow, or the node at its tail, is called.
const STARTS: [&str; 6] = ["start", "init", "initial", "begin", "entry", "in"];
/// The same for an arrow out of an accepting state.
const ENDS: [&str; 6] = ["accept", "accepting", "final", "end", "exit", "out"];
/// What a first state is usually called.
const FIRSTS: [&str; 4] = ["q0", "s0", "q_0", "0"];

#[derive(Clone, Copy, Default)]
pub(super) struct Role {
    /// It only holds the loose end of an arrow, and is no state.
    pub is_marker: bool,
    pub is_initial: bool,
    pub is_accepting: bool,
}

/// The edges at one node.
#[derive(Clone, Copy, Default)]
struct Arrows {
    entering: bool,
    leaving: bool,
    labelled: bool,
    /// Whether one has a label that no start arrow would have.
    lettered: bool,
}

fn arrows(graph: &Graph<'_>) -> Vec<Arrows> {
    let mut arrows = vec![Arrows::default(); graph.nodes.len()];
    for edge in &graph.edges {
        let label = edge.label();
        (arrows[edge.source].leaving, arrows[edge.target].entering) = (true, true);
        arrows[edge.source].lettered |= !(label.is_empty() || label.eq_ignore_ascii_case("start"));
        arrows[edge.target].lettered |= !label.is_empty();
        [edge.source, edge.target].into_iter().for_each(|node| arrows[node].labelled |= !label.is_empty());
    }
    arrows
}

/// The text that is drawn for a node.
fn shown<'g>(graph: &'g Graph<'_>, node: usize) -> &'g str {
    let (name, attributes) = &graph.nodes[node];
    trim(attributes.label.as_ref().map_or(name, |label| &label.value))
}

/// The role of each node, and a warning if one is a guess. With `blank_is_epsilon`, an edge with no
/// label may be a transition, so only the plainest markers count.
pub(super) fn roles(graph: &Graph<'_>, blank_is_epsilon: bool) -> (Vec<Role>, Option<Diagnostic>) {
    let arrows = arrows(graph);
    let role = |node: usize| {
        let ((name, attributes), Arrows { entering, leaving, labelled, lettered }) = (&graph.nodes[node], arrows[node]);
        let (is_initial, is_accepting) = (attributes.is_initial(), attributes.is_accepting());
        let is_hidden = name.starts_with(MARKER) || attributes.invisible;
        let is_faint = is_hidden || attributes.shape == Shape::Slight;
        let is_bare = !(labelled || is_initial || is_accepting || blank_is_epsilon);
        let is_called = |names| shown(graph, node).is_empty() || is_among(names, shown(graph, node));
        let is_marker = match (entering, leaving) {
            (false, false) => is_faint && !is_initial && !is_accepting,
            (false, true) => is_hidden || is_faint && !lettered || is_bare && is_called(&STARTS),
            (true, false) => is_bare && (is_faint || is_called(&ENDS)),
            (true, true) => is_bare && is_faint,
        };
        Role { is_marker, is_initial, is_accepting }
    };
    let mut roles: Vec<_> = (0..graph.nodes.len()).map(role).collect();
    // What a start arrow points at is a state, whatever it looks like.
    for edge in graph.edges.iter().filter(|edge| !arrows[edge.source].entering) {
        roles[edge.target].is_marker &= !roles[edge.source].is_marker;
    }
    for edge in &graph.edges {
        roles[edge.target].is_initial |= roles[edge.source].is_marker;
        roles[edge.source].is_accepting |= roles[edge.target].is_marker;
    }
    if roles.iter().any(|role| role.is_initial && !role.is_marker) {
        return (roles, None);
    }
    let mut bold = (0..roles.len()).filter(|&node| graph.nodes[node].1.bold && !roles[node].is_marker);
    let (Some(node), None) = (bold.next(), bold.next()) else { return (roles, None) };
    roles[node].is_initial = true;
    let message = format!("the one bold node, {}, is read as the initial state", quoted(&graph.nodes[node].0));
    (roles, Some(Diagnostic::new(message).with_fix("if another is meant, pass --initial")))
}

/// The state to suggest as the initial one.
pub(super) fn likely_initial(graph: &Graph<'_>, roles: &[Role]) -> Option<usize> {
    let mut entered = vec![false; roles.len()];
    graph.edges.iter().filter(|edge| edge.source != edge.target).for_each(|edge| entered[edge.target] = true);
    let arrows = arrows(graph);
    let is_called = |node: usize, names| is_among(names, shown(graph, node)) || is_among(names, &graph.nodes[node].0);
    let doubts =
        |&node: &usize| (!is_called(node, &STARTS), !arrows[node].leaving, entered[node], !is_called(node, &FIRSTS));
    (0..roles.len()).filter(|&node| !roles[node].is_marker).min_by_key(doubts)
}
