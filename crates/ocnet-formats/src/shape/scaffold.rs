//! Helper states for the formats that have one initial state and no alphabet.
//!
//! `_start_` stands in for any number of initial states, with copies of their transitions. No run
//! reaches `_spare_`, so what it carries changes no word's fate: a loop on each unused letter, and a
//! transition to each initial state. In `.ba`, which names states only by using them, it also takes
//! a transition from each isolated state, and accepts when no other state does.

use ocnet_core::{Net, NetBuilder, StateId};

use crate::Format;

const START: &str = "_start_";
const SPARE: &str = "_spare_";

fn applies(format: Format) -> bool {
    matches!(format, Format::Ba | Format::Jflap | Format::Fst)
}

/// The net with the helper states, if `format` needs any.
pub(crate) fn add(net: &Net, format: Format) -> Option<Net> {
    if !applies(format) {
        return None;
    }
    let mut used = vec![false; net.letter_count()];
    let mut isolated: Vec<_> = net.states().map(|q| format == Format::Ba && !net.is_accepting(q)).collect();
    net.initial().iter().for_each(|q| isolated[q.index()] = false);
    for t in net.transitions() {
        (used[t.letter.index()], isolated[t.source.index()], isolated[t.target.index()]) = (true, false, false);
    }
    let needs_start = net.initial().len() != 1;
    let none_accepts = format == Format::Ba && !net.states().any(|q| net.is_accepting(q));
    if !(needs_start || none_accepts || used.contains(&false) || isolated.contains(&true)) {
        return None;
    }
    let mut builder = copy(net, &[]);
    let fresh = |builder: &mut NetBuilder, name: &str| {
        let mut name = name.to_owned();
        while builder.find_state(&name).is_some() {
            name.push('_');
        }
        builder.state(&name)
    };
    let spare = fresh(&mut builder, SPARE);
    if none_accepts {
        builder.accepting(spare);
    }
    for letter in net.letters().filter(|letter| !used[letter.index()]) {
        builder.transition(spare, letter, 0, spare);
    }
    if let Some(any) = net.letters().min_by_key(|&letter| net.letter_name(letter)) {
        for state in net.states().filter(|state| isolated[state.index()]) {
            builder.transition(state, any, 0, spare);
        }
        for &state in net.initial() {
            builder.transition(spare, any, 0, state);
        }
        // Only with the spare state in the file is `_start_` known for a helper.
        if net.initial().is_empty() {
            builder.transition(spare, any, 0, spare);
        }
    }
    let start = if needs_start { fresh(&mut builder, START) } else { net.initial()[0] };
    builder.initial(start);
    for &state in net.initial().iter().filter(|_| needs_start) {
        if net.is_accepting(state) {
            builder.accepting(start);
        }
        for step in net.moves_from(state) {
            builder.transition(start, step.letter, step.effect, step.target);
        }
    }
    Some(builder.build())
}

/// `net` with no initial state, and without the states `dropped`.
fn copy(net: &Net, dropped: &[Option<StateId>]) -> NetBuilder {
    let mut builder = NetBuilder::new();
    builder.counter(net.counter());
    for letter in net.letters() {
        builder.letter(net.letter_name(letter));
    }
    let kept: Vec<_> =
        net.states().map(|q| (!dropped.contains(&Some(q))).then(|| builder.state(net.state_name(q)))).collect();
    for state in net.states().filter(|&q| net.is_accepting(q)).filter_map(|q| kept[q.index()]) {
        builder.accepting(state);
    }
    for t in net.transitions() {
        if let (Some(source), Some(target)) = (kept[t.source.index()], kept[t.target.index()]) {
            builder.transition(source, t.letter, t.effect, target);
        }
    }
    builder
}

/// The net that [`add`] made this one from. A net that has been edited since stays as it is.
pub(crate) fn remove(net: Net, format: Format) -> Net {
    let Some(spare) = net.find_state(SPARE).filter(|_| applies(format)) else { return net };
    let start = net.find_state(START);
    let mut builder = copy(&net, &[Some(spare), start]);
    let marked = net.moves_from(spare).iter().map(|step| step.target);
    for state in marked.chain(net.initial().iter().copied()) {
        if let Some(state) = builder.find_state(net.state_name(state)) {
            builder.initial(state);
        }
    }
    let bare = builder.build();
    let in_order = |again: Net| again.renumbered(net.states().map(|q| net.state_name(q)), []);
    if add(&bare, format).is_some_and(|again| in_order(again) == net) { bare } else { net }
}
