//! Linear forms (Definition 4, Lemmas 5 and 11).

use ocnet_core::Summary;
use std::collections::{BTreeMap, BTreeSet};

use num_bigint::{BigInt, BigUint};
use num_traits::Zero;
use ocnet_core::{Net, Piece, StateId, Transition, Word};
use rustc_hash::FxHashMap;

use super::{depth, effect, is_simple_cycle, shift_to_nadir};
use crate::graph::Measure;

/// Whether each block of `path` repeats a simple cycle, taken from a nadir unless its effect is
/// negative (Definition 4).
///
/// ```
/// let net = ocnet::formats::parse("initial: p\naccepting: p\np -> q : a -2\nq -> p : a +3").unwrap();
/// let mut form = ocnet::Word::new();
/// form.push_repeat(5u32, net.transitions().collect());
/// assert!(!ocnet::paper::is_linear_form(&form));
/// assert!(ocnet::paper::is_linear_form(&ocnet::paper::linear_form(&form.expand(10).unwrap())));
/// ```
pub fn is_linear_form(path: &Word<Transition>) -> bool {
    let is_flat = |cycle: &Word<Transition>| cycle.pieces().iter().all(|piece| matches!(piece, Piece::Letter(_)));
    path.pieces().iter().all(|piece| match piece {
        Piece::Repeat(_, cycle) => cycle.expand(cycle.pieces().len()).is_some_and(|steps| {
            is_flat(cycle) && is_simple_cycle(&steps) && (effect(&steps) < 0 || depth(&steps) == 0)
        }),
        _ => true,
    })
}

/// Rewrites a path of a one-letter net into linear form (Lemma 5).
///
/// The result has the same length and ends, no more depth and no less effect. It is made of fewer than
/// 2|Q| simple paths and at most 2|Q|² blocks. With several letters it may read another word.
///
/// ```
/// let net = ocnet::formats::parse("initial: p\naccepting: p\np -> p : a -1\np -> p : a +1").unwrap();
/// let [down, up] = Vec::from_iter(net.transitions())[..] else { unreachable!() };
/// let form = ocnet::paper::linear_form(&[up, down].repeat(500));
/// assert_eq!(form.map(|step| step.effect.to_string()).to_string(), r#"1^500 "-1"^500"#);
/// ```
pub fn linear_form(path: &[Transition]) -> Word<Transition> {
    let states: Vec<_> =
        path.first().map(|step| step.source).into_iter().chain(path.iter().map(|step| step.target)).collect();
    let mut visits: FxHashMap<StateId, [usize; 2]> = FxHashMap::default();
    states.iter().enumerate().for_each(|(at, &state)| visits.entry(state).or_insert([at; 2])[1] = at);
    let marks = Vec::from_iter(visits.values().flatten().copied().collect::<BTreeSet<_>>());
    // The cycles to put at each mark: the non-negative ones first, and for each length the best.
    let mut dangling: BTreeMap<(usize, bool, usize), (u64, Vec<Transition>)> = BTreeMap::new();
    let mut simple_paths = Vec::new();
    for stretch in marks.windows(2) {
        let (mut simple, mut place) = (Vec::<Transition>::new(), FxHashMap::default());
        for &step in &path[stretch[0]..stretch[1]] {
            place.insert(step.source, simple.len());
            simple.push(step);
            let Some(&begin) = place.get(&step.target) else { continue };
            let cycle = shift_to_nadir(&simple.split_off(begin));
            for step in &cycle {
                place.remove(&step.source);
            }
            // A gain is taken at the first visit of its nadir, and a loss at the last.
            let is_loss = effect(&cycle) < 0;
            let mark = visits[&cycle[0].source][usize::from(is_loss)];
            let (count, best) = dangling.entry((mark, is_loss, cycle.len())).or_default();
            *count += 1;
            if best.is_empty() || effect(best) < effect(&cycle) {
                *best = cycle;
            }
        }
        simple_paths.push(simple);
    }
    let (mut form, mut simple_paths) = (Word::new(), simple_paths.into_iter());
    for mark in marks {
        for (count, cycle) in dangling.range((mark, false, 0)..(mark + 1, false, 0)).map(|entry| entry.1) {
            form.push_repeat(*count, cycle.iter().copied().collect());
        }
        form.append(simple_paths.next().into_iter().flatten().collect());
    }
    form
}

/// The counter after running `path` from `counter`, or `None` if it is no path of the net or takes
/// the counter below zero (Lemma 11). It takes polynomial time, however large the exponents.
///
/// ```
/// let net = ocnet::formats::parse("initial: p\naccepting: p\np -> p : a -2").unwrap();
/// let mut form = ocnet::Word::new();
/// form.push_repeat(10u64.pow(18), net.transitions().collect());
/// assert_eq!(ocnet::paper::execute(&net, &form, 2 * 10u128.pow(18) + 1), Some(1u32.into()));
/// assert_eq!(ocnet::paper::execute(&net, &form, 2 * 10u128.pow(18) - 1), None);
/// ```
pub fn execute(net: &Net, path: &Word<Transition>, counter: u128) -> Option<BigUint> {
    ends(net, path)?;
    let Summary { depth, effect, .. } = Measure::of(path, 1).summary;
    (depth <= BigInt::from(counter)).then(|| (effect + counter).into_parts().1)
}

/// The first and last states of a path of the net, which an empty path does not have.
fn ends(net: &Net, path: &Word<Transition>) -> Option<Option<[StateId; 2]>> {
    path.pieces().iter().try_fold(None, |so_far: Option<[StateId; 2]>, piece| {
        let next = match piece {
            Piece::Letter(step) => {
                let moves = (step.source.index() < net.state_count()).then(|| net.moves(step.source, step.letter))?;
                moves.iter().find(|m| (m.target, m.effect) == (step.target, step.effect))?;
                Some([step.source, step.target])
            }
            Piece::Repeat(laps, cycle) if !laps.is_zero() => Some(ends(net, cycle)?)
                .filter(|ends| ends.is_none_or(|[first, last]| first == last || *laps == 1u32.into()))?,
            _ => None,
        };
        match (so_far, next) {
            (Some([first, end]), Some([start, last])) => (end == start).then_some(Some([first, last])),
            _ => Some(so_far.or(next)),
        }
    })
}
