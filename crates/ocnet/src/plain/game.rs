//! The game between a controller and an opponent, played out on every counter.

use std::collections::{BTreeMap, BTreeSet};

use ocnet_core::{Letter, Net, Problem, Setting, StateId};

use super::{settle, step};

/// The states in which the environment can be, and from which it accepts some word. `None` is no environment.
type Place = Option<BTreeSet<StateId>>;
type Configuration = (StateId, Place, u128);

fn accepts_some_word(environment: &Net, from: StateId) -> bool {
    let mut reached = BTreeSet::from([from]);
    for _ in environment.states() {
        reached.extend(reached.clone().into_iter().flat_map(|state| environment.moves_from(state)).map(|m| m.target));
    }
    reached.iter().any(|&state| environment.is_accepting(state))
}

/// Whether a controller wins that may start in any of `states`. There must be a ceiling.
pub fn wins(problem: &Problem, states: &[StateId], start: Setting) -> bool {
    let (net, environment) = (problem.net(), problem.environment());
    let useful: BTreeSet<_> =
        environment.iter().flat_map(|e| e.states().filter(|&s| accepts_some_word(e, s))).collect();
    let first: Place = environment.map(|e| &e.initial().iter().copied().collect::<BTreeSet<_>>() & &useful);
    let after = |place: &Place, letter: Letter| -> Place {
        let targets =
            |(e, now): (&Net, &BTreeSet<_>)| now.iter().flat_map(|&s| e.moves(s, letter)).map(|m| m.target).collect();
        environment.zip(place.as_ref()).map(targets).map(|next: BTreeSet<_>| &next & &useful)
    };
    let can_come = |place: &Place| place.as_ref().is_none_or(|states| !states.is_empty());
    let counts =
        |place: &Place| environment.zip(place.as_ref()).is_none_or(|(e, now)| now.iter().any(|&s| e.is_accepting(s)));
    let roots = states.iter().filter_map(|&state| Some((state, first.clone(), settle(start.counter, start.ceiling)?)));
    let roots: Vec<Configuration> = roots.collect();

    // For each configuration and each letter that can come, where the controller can go.
    let (mut safe, mut open) = (BTreeMap::<Configuration, Vec<Vec<Configuration>>>::new(), roots.clone());
    while let Some((state, place, counter)) = open.pop() {
        safe.entry((state, place.clone(), counter)).or_insert_with(|| {
            let letters =
                net.letters().map(|letter| (letter, after(&place, letter))).filter(|(_, next)| can_come(next));
            let answers = |(letter, next): (Letter, Place)| -> Vec<_> {
                let moves = net.moves(state, letter).iter();
                moves.filter_map(|m| Some((m.target, next.clone(), step(counter, m, start.ceiling)?))).collect()
            };
            letters.map(answers).inspect(|answers| open.extend(answers.clone())).collect()
        });
    }
    safe.retain(|(state, place, _), _| net.is_accepting(*state) || !counts(place));
    loop {
        let is_stuck =
            |letters: &Vec<Vec<_>>| letters.iter().any(|answers| !answers.iter().any(|next| safe.contains_key(next)));
        let stuck: Vec<_> = safe.iter().filter(|(_, letters)| is_stuck(letters)).map(|(own, _)| own.clone()).collect();
        if stuck.is_empty() {
            return !can_come(&first) || roots.iter().any(|root| safe.contains_key(root));
        }
        stuck.iter().for_each(|own| _ = safe.remove(own));
    }
}
