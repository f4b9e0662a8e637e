//! From a drawing to an automaton.

use ocnet_core::StateId;

use super::attributes::Direction;
use super::graph::{self, Graph};
use super::label::{self, LETTERS};
use super::{STATES, formulae, fstdraw, letters, marks};
use crate::shape::draft::Draft;
use crate::shape::effect::Counter;
use crate::text;
use crate::{Diagnostic, Result};

/// An edge between two states.
pub(super) struct Arc<'g> {
    pub source: StateId,
    pub target: StateId,
    pub label: &'g str,
    /// Where the label stands in the file.
    pub place: &'g str,
}

pub(crate) fn read(text: &str, draft: &mut Draft<'_>) -> Result {
    let (graph, options) = (graph::parse(text, draft.pace)?, draft.options);
    read_settings(&graph, draft)?;
    let is_fst = fstdraw::wrote(&graph);
    let (roles, guess) = marks::roles(&graph, options.epsilon.as_deref() == Some(""));
    guess.filter(|_| !is_fst && options.initial.is_none()).into_iter().for_each(|guess| draft.warn(guess));
    let mut states = Vec::with_capacity(graph.nodes.len());
    for ((name, _), role) in graph.nodes.iter().zip(&roles) {
        let state = (!role.is_marker).then(|| draft.net.state(&STATES.unescape(name)));
        draft.accepting.extend(state.filter(|_| role.is_accepting));
        draft.initial.extend(state.filter(|_| role.is_initial));
        states.push(state);
    }
    let mut arcs = Vec::with_capacity(graph.edges.len());
    for edge in &graph.edges {
        let (Some(source), Some(target)) = (states[edge.source], states[edge.target]) else { continue };
        if edge.attributes.direction == Direction::Neither && source != target {
            let warning =
                Diagnostic::at(edge.place(), "an edge with `dir=none` is read from its first node to its second");
            draft.warn(warning.with_fix("for both ways, write `dir=both`"));
        }
        arcs.push(Arc { source, target, label: edge.label(), place: edge.place() });
    }
    // Only a net of ours has this attribute, and it may well have no initial or no accepting state.
    let is_net = graph.setting("counter").is_some();
    let declares_letters = draft.net.letter_count() > 0 || !options.alphabet.is_empty() || !options.effects.is_empty();
    if is_fst {
        fstdraw::add(&graph, &arcs, draft)?;
    } else if declares_letters || !formulae::add(&graph, &arcs, draft)? {
        letters::add(&arcs, is_net, draft)?;
    }
    if draft.accepting.is_empty() && options.accepting.is_none() && !(is_net && declares_letters) {
        let warning = Diagnostic::new("no node is a double circle, so no word is accepted");
        draft.warn(warning.with_fix("give accepting states `shape=doublecircle`, or pass --accepting"));
    }
    if is_net && graph.setting("alphabet").is_some() {
        return Ok(());
    }
    let likely = marks::likely_initial(&graph, &roles).and_then(|node| states[node]);
    draft.require_initial_like(likely, "draw an edge to it from a node with `shape=point`")
}

fn read_settings(graph: &Graph<'_>, draft: &mut Draft<'_>) -> Result {
    if let Some(abridged) = graph.setting("abridged") {
        let error = Diagnostic::at(abridged.place, "this is a drawing whose labels do not spell out the whole net");
        return Err(error.with_fix("write DOT that reads back with `ocn convert --to dot`"));
    }
    if let Some(counter) = graph.setting("counter") {
        Counter::parse(&counter.value, text::counter)
            .map_err(|error| error.moved_to(counter.place))?
            .set(&mut draft.net);
    }
    if let Some(capacity) = graph.setting("capacity") {
        draft.net.capacity(Some(text::capacity(&capacity.value).map_err(|error| error.moved_to(capacity.place))?));
    }
    if let Some(alphabet) = graph.setting("alphabet") {
        for (letter, _) in label::parse(&alphabet.value, alphabet.place, &label::split_effect)? {
            draft.net.letter(&LETTERS.unescape(&letter));
        }
    }
    for letter in graph.setting("vcsn_context").and_then(|context| vcsn_letters(&context.value)).unwrap_or("").chars() {
        draft.net.letter(letter.encode_utf8(&mut [0; 4]));
    }
    Ok(())
}

/// The alphabet in Vcsn's `lal_char(ab), b`, if it is a plain list of characters.
fn vcsn_letters(context: &str) -> Option<&str> {
    let (kind, rest) = context.split_once('(')?;
    let letters = rest.split_once(')')?.0;
    (kind.contains("char") && letters.chars().all(char::is_alphanumeric)).then_some(letters)
}
