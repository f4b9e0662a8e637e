//! From a drawing to an automaton: double circles accept, and an arrow from nowhere marks the start.

use ocnet_core::StateId;

use super::graph::{self, Edge, Graph, Shape};
use super::label::{self, LETTERS};
use super::{MARKER, STATES};
use crate::input::pace::check_transitions;
use crate::shape::draft::Draft;
use crate::text::{self, quoted, trim};
use crate::{Diagnostic, Result};

fn label_of<'g>(edge: &'g Edge<'_>) -> &'g str {
    edge.attributes.label.as_ref().map_or("", |label| trim(&label.value))
}

/// Which nodes only hold the tail of a start arrow.
fn markers(graph: &Graph<'_>) -> Vec<bool> {
    let certain = |node: usize| graph.nodes[node].0.starts_with(MARKER) || graph.nodes[node].1.invisible;
    let mut markers: Vec<_> =
        (0..graph.nodes.len()).map(|node| certain(node) || graph.nodes[node].1.shape == Shape::Slight).collect();
    for edge in graph.edges.iter().filter(|edge| !edge.attributes.invisible) {
        markers[edge.target] = false;
        let label = label_of(edge);
        markers[edge.source] &= certain(edge.source) || label.is_empty() || label.eq_ignore_ascii_case("start");
    }
    markers
}

pub(crate) fn read(text: &str, draft: &mut Draft<'_>) -> Result {
    let graph = graph::parse(text, draft.pace)?;
    let setting = |key| graph.settings.iter().rev().find(|(known, _)| known == key).map(|(_, token)| token);
    if let Some(abridged) = setting("abridged") {
        let error = Diagnostic::at(abridged.place, "this is a drawing whose labels do not spell out the whole net");
        return Err(error.with_fix("write DOT that reads back with `ocn convert --to dot`"));
    }
    if let Some(counter) = setting("counter") {
        draft
            .net
            .counter(text::counter(&counter.value).map_err(|error| Diagnostic::at(counter.place, error.message()))?);
    }
    if let Some(alphabet) = setting("alphabet") {
        for (letter, _) in label::parse(&alphabet.value, alphabet.place)? {
            draft.net.letter(&LETTERS.unescape(&letter));
        }
    }
    let mut states = Vec::with_capacity(graph.nodes.len());
    for ((name, attributes), is_marker) in graph.nodes.iter().zip(markers(&graph)) {
        let state = (!is_marker).then(|| draft.net.state(&STATES.unescape(name)));
        let is_double =
            attributes.peripheries.map_or(attributes.shape == Shape::Double, |peripheries| peripheries >= 2);
        draft.accepting.extend(state.filter(|_| is_double));
        draft.initial.extend(state.filter(|_| attributes.root));
        states.push(state);
    }
    // Only a net of ours has this attribute, and there nothing is guessed.
    let is_net = setting("counter").is_some();
    for edge in graph.edges.iter().filter(|edge| !edge.attributes.invisible) {
        match (states[edge.source], states[edge.target]) {
            (Some(source), Some(target)) => transitions(source, edge, target, is_net, draft)?,
            (None, target) => draft.initial.extend(target),
            (Some(_), None) => {}
        }
    }
    if is_net {
        return Ok(());
    }
    if draft.accepting.is_empty() && draft.options.accepting.is_none() {
        let warning = Diagnostic::new("no node is a double circle, so no word is accepted");
        draft.warn(warning.with_fix("give accepting states `shape=doublecircle`, or pass --accepting"));
    }
    draft.require_initial("draw an edge to it from a node with `shape=point`")
}

fn transitions(source: StateId, edge: &Edge<'_>, target: StateId, is_net: bool, draft: &mut Draft<'_>) -> Result {
    let (label, chosen) = (label_of(edge), draft.options.epsilon.as_deref());
    let place = edge.attributes.label.as_ref().map_or(edge.arrow, |label| label.place);
    draft.pace.step(1 + label.len())?;
    let letters = label::parse(label, place)?;
    if letters.is_empty() && chosen == Some("") {
        return draft.epsilon(source, 0, target, place);
    } else if letters.is_empty() {
        let error = Diagnostic::at(place, "this edge has no label");
        return Err(error.with_fix("label it with a letter or `ε`; a start arrow comes from a node with `shape=point`"));
    }
    for (letter, effect) in letters {
        if letter.len() > 2 && letter.contains('/') && draft.accepting.is_empty() && draft.options.accepting.is_none() {
            let message = format!(
                "this looks like a Mealy machine, a transducer: the label {} has an output, and no state accepts",
                quoted(label)
            );
            return Err(Diagnostic::at(place, message).with_fix("if the whole label is a letter, pass --accepting"));
        }
        if effect.is_some() && !is_net {
            let warning = Diagnostic::at(place, "signed numbers at the end of labels are read as effects");
            draft.warn(warning.with_fix("add `counter=0;` to the graph to say that it is a net"));
        }
        if chosen.map_or(label::is_epsilon(&letter), |chosen| letter == chosen) {
            draft.epsilon(source, effect.unwrap_or(0), target, place)?;
        } else {
            let letter = draft.net.letter(&LETTERS.unescape(&letter));
            draft.net.transition(source, letter, effect.unwrap_or(0), target);
        }
    }
    check_transitions(draft.net.transitions_mut().len(), "the labels")
}
