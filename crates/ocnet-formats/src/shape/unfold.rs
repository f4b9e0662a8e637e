//! A net under a bound as a finite automaton.

use ocnet_core::{Net, NetBuilder, StateId};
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
    // The pairs are counted before they are named, so that a refusal is quick.
    let mut pairs: Vec<(StateId, u128)> =
        net.initial().iter().filter(|_| counter <= bound).map(|&q| (q, counter)).collect();
    let mut ids: FxHashMap<_, _> = pairs.iter().copied().zip((0..).map(StateId::new)).collect();
    let mut builder = NetBuilder::new();
    for initial in (0..pairs.len()).map(StateId::new) {
        builder.initial(initial);
    }
    let mut done = 0;
    while let Some(&(state, counter)) = pairs.get(done) {
        for step in net.moves_from(state) {
            if let Some(next) = counter.checked_add_signed(step.effect.into()).filter(|&next| next <= bound) {
                let target = *ids.entry((step.target, next)).or_insert_with(|| {
                    pairs.push((step.target, next));
                    StateId::new(pairs.len() - 1)
                });
                builder.transition(StateId::new(done), step.letter, 0, target);
            }
        }
        if pairs.len() > MAX_STATES {
            let message =
                format!("under the bound {bound}, the automaton has more than the limit of {MAX_STATES} states");
            return Err(
                Diagnostic::new(message).with_fix("choose a smaller bound, or ask `ocn universal --bound` directly")
            );
        }
        check_transitions(builder.transitions_mut().len(), "this bound")?;
        done += 1;
    }
    for letter in net.letters() {
        builder.letter(net.letter_name(letter));
    }
    if let Some(classes) = net.classes().filter(|classes| classes.count() == net.letter_count()) {
        builder.classes(classes.clone());
    }
    for (state, counter) in pairs {
        let pair = builder.state(&format!("{}_{counter}", net.state_name(state)));
        if net.is_accepting(state) {
            builder.accepting(pair);
        }
    }
    Ok(builder.build())
}
