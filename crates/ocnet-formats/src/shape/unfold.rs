//! A net under a bound or a capacity as a finite automaton.

use std::fmt::Display;
use std::hash::Hash;

use num_bigint::BigInt;
use ocnet_core::{Ceiling, MAX_COUNTER, Net, NetBuilder, Number, Setting, StateId, Transition};
use rustc_hash::FxHashMap;

use crate::input::pace::check_transitions;
use crate::{Diagnostic, Result};

const MAX_STATES: usize = 10_000_000;

/// The finite automaton on the (state, counter) pairs that `net` can reach from `counter` without
/// exceeding `bound`. It accepts the same words. The pair of `q` and 3 is named `q_3`.
///
/// ```
/// let net = ocnet_formats::parse("initial: q\naccepting: q\nq -> q : up +2\nq -> q : down -2")?;
/// assert_eq!(ocnet_formats::unfold(&net, 1, 6)?.state_count(), 3);
/// # Ok::<(), ocnet_formats::Diagnostic>(())
/// ```
pub fn unfold(net: &Net, counter: u128, bound: u128) -> Result<Net> {
    unfold_in(net, Setting::new(counter, Ceiling::Bound(bound)), ("bound", bound))
}

/// Like [`unfold`], but a gain above `capacity` is lost, where a bound would end the run.
///
/// ```
/// let net = ocnet_formats::parse("initial: q\naccepting: q\nq -> q : up +2\nq -> q : down -2")?;
/// assert_eq!(ocnet_formats::unfold_with_capacity(&net, 1, 6)?.state_count(), 7);
/// # Ok::<(), ocnet_formats::Diagnostic>(())
/// ```
pub fn unfold_with_capacity(net: &Net, counter: u128, capacity: u128) -> Result<Net> {
    unfold_in(net, Setting::new(counter, Ceiling::Capacity(capacity)), ("capacity", capacity))
}

/// `ceiling` has the name and the size of the ceiling, for messages.
fn unfold_in(net: &Net, setting: Setting, ceiling: (&str, u128)) -> Result<Net> {
    if setting.largest() <= MAX_COUNTER {
        pairs::<i128>(net, setting, ceiling)
    } else {
        pairs::<BigInt>(net, setting, ceiling)
    }
}

fn pairs<N: Number + Hash + Display>(net: &Net, setting: Setting, (kind, top): (&str, u128)) -> Result<Net> {
    let (ceiling, shorthand) = (setting.ceiling.exact::<N>(), format!("this {kind}"));
    // The pairs are counted before they are named, so that a refusal is quick.
    let mut pairs: Vec<(StateId, N)> =
        net.initial().iter().filter_map(|&q| Some((q, N::of(setting.first()?)))).collect();
    let mut ids: FxHashMap<_, _> = pairs.iter().cloned().zip((0..).map(StateId::new)).collect();
    let mut builder = NetBuilder::new();
    for initial in (0..pairs.len()).map(StateId::new) {
        builder.initial(initial);
    }
    let mut done = 0;
    while let Some((state, counter)) = pairs.get(done).cloned() {
        for step in net.moves_from(state) {
            if let Ok(next) = ceiling.step(&counter, step.effect, step.refill) {
                let target = *ids.entry((step.target, next)).or_insert_with_key(|pair| {
                    pairs.push(pair.clone());
                    StateId::new(pairs.len() - 1)
                });
                builder.transition(StateId::new(done), step.letter, 0, target);
            }
        }
        if pairs.len() > MAX_STATES {
            let message =
                format!("under the {kind} {top}, the automaton has more than the limit of {MAX_STATES} states");
            let fix = format!("choose a smaller {kind}, or ask `ocn universal --{kind}` directly");
            return Err(Diagnostic::new(message).with_fix(fix));
        }
        check_transitions(builder.transitions_mut().len(), &shorthand)?;
        done += 1;
    }
    for letter in net.letters() {
        builder.letter(net.letter_name(letter));
    }
    if let Some(classes) = net.classes().filter(|classes| classes.count() == net.letter_count()) {
        builder.classes(classes.clone());
    }
    for (state, counter) in &pairs {
        let pair = builder.state(&format!("{}_{counter}", net.state_name(*state)));
        if net.is_accepting(*state) {
            builder.accepting(pair);
        }
    }
    let mut automaton = builder.build();
    let mut wildcards = Vec::new();
    for (source, (state, counter)) in pairs.iter().enumerate() {
        let own = &net.wildcards()[net.wildcards().partition_point(|t| t.source < *state)..];
        for t in own.iter().take_while(|t| t.source == *state) {
            let target = ceiling.step(counter, t.effect, t.refill).ok().and_then(|next| ids.get(&(t.target, next)));
            wildcards.extend(target.map(|&target| Transition::new(StateId::new(source), t.letter, 0, target)));
        }
    }
    automaton.set_wildcards(wildcards);
    Ok(automaton)
}
