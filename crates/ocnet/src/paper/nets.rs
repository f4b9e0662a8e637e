//! Nets made from nets, and the conditions on deterministic ones.

use ocnet_core::{Net, NetBuilder, Start, StateId};

use super::{counter, limited};
use crate::describe::{self, Condition};
use crate::graph::{Subject, Useful};
use crate::options::Options;
use crate::verdict::Stopped;

/// A builder with the alphabet, counter and capacity of `net`, and no states.
fn blank(net: &Net) -> NetBuilder {
    let mut builder = NetBuilder::new();
    for letter in net.letters() {
        builder.letter(net.letter_name(letter));
    }
    builder.capacity(net.capacity()).counter(net.counter());
    if net.starts_full() {
        builder.start_full();
    }
    builder
}

/// The net with every effect set to 0 (Section 2). It has no refill and no capacity.
///
/// ```
/// let net = ocnet::formats::parse("initial: p\naccepting: p\np -> p : a -1").unwrap();
/// assert_eq!(ocnet::paper::underlying_automaton(&net).norm(), 0);
/// ```
pub fn underlying_automaton(net: &Net) -> Net {
    let mut builder = net.without_transitions();
    for step in net.transitions() {
        builder.transition(step.source, step.letter, 0, step.target);
    }
    builder.capacity(None).counter(net.counter());
    builder.build()
}

/// The net without the states that lie on no accepting path, as Section 6 assumes it to be.
///
/// ```
/// let net = ocnet::formats::parse("initial: p\naccepting: p\np -> p : a\np -> q : a").unwrap();
/// assert_eq!(ocnet::paper::trim(&net, &Default::default()).unwrap().state_count(), 1);
/// ```
pub fn trim(net: &Net, options: &Options) -> Result<Net, Stopped> {
    let Useful { graph, states } = limited(options, |budget| Useful::new(net, budget))?;
    let mut builder = blank(net);
    let nodes: Vec<_> = states.iter().map(|&state| builder.state(net.state_name(state))).collect();
    let mut kept = vec![None; net.state_count()];
    states.iter().zip(&nodes).for_each(|(state, &node)| kept[state.index()] = Some(node));
    for (&state, &node) in states.iter().zip(&nodes) {
        if net.is_accepting(state) {
            builder.accepting(node);
        }
        for mut step in net.moves_from(state).iter().copied() {
            if let Some(target) = kept[step.target.index()] {
                step.target = target;
                builder.add(step.leaving(node));
            }
        }
    }
    for &node in &graph.initial {
        builder.initial(nodes[node]);
    }
    Ok(builder.build())
}

/// The net A^r, which accepts the words that `net` accepts by a run through `state` (Section 4.1).
///
/// Each state `q` has the copy `q.0` for before the visit, and `q.1` from then on.
///
/// ```
/// let net = ocnet::formats::parse("initial: p\naccepting: p q\np -> p : a\np -> q : a\nq -> r : a\nr -> q : a").unwrap();
/// let through = ocnet::paper::through(&net, net.find_state("r").unwrap());
/// assert_eq!(ocnet::paper::language(&through, &Default::default()).unwrap().to_string(), "n ≥ 3");
/// ```
pub fn through(net: &Net, state: StateId) -> Net {
    let mut builder = blank(net);
    let copies: Vec<_> =
        net.states().map(|q| [0, 1].map(|copy| builder.state(&format!("{}.{copy}", net.state_name(q))))).collect();
    let enter = |q: StateId, copy: usize| copies[q.index()][if q == state { 1 } else { copy }];
    for &q in net.initial() {
        builder.initial(enter(q, 0));
    }
    for q in net.states().filter(|&q| net.is_accepting(q)) {
        builder.accepting(enter(q, 1));
    }
    for (mut step, copy) in net.transitions().flat_map(|step| [(step, 0), (step, 1)]) {
        (step.source, step.target) = (enter(step.source, copy), enter(step.target, copy));
        builder.add(step);
    }
    builder.build()
}

/// The conditions C1 to C5 of Lemma 24, each with a witness if it fails. It is `None` unless the net is
/// deterministic once trimmed. C3 takes [`Options::bound`], or else c₀ + |Q|·‖δ‖.
///
/// ```
/// let net = ocnet::formats::parse("initial: p\naccepting: p\ncounter: 5\np -> p : a -1").unwrap();
/// let conditions = ocnet::paper::conditions(&net, &Default::default()).unwrap().unwrap();
/// assert_eq!(Vec::from_iter(conditions.iter().map(|c| c.holds)), [true, true, true, false, false]);
/// assert_eq!(conditions[3].witness.as_ref().unwrap().to_string(), "a");
/// ```
///
/// # Panics
/// If the counter or the bound is above [`MAX_COUNTER`](crate::MAX_COUNTER).
pub fn conditions(net: &Net, options: &Options) -> Result<Option<Vec<Condition>>, Stopped> {
    let (subject, start) = (Subject::new(net), Start::new(counter(net, options), options.bound));
    limited(options, |budget| {
        subject
            .useful(budget)?
            .graph
            .is_deterministic()
            .then(|| describe::conditions(&subject, start, budget))
            .transpose()
    })
}
