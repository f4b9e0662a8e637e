//! Paths and cycles (Section 2, and Observation 3).

use ocnet_core::Transition;
use rustc_hash::FxHashSet;

/// The effects of all prefixes, the empty one first.
fn prefix_effects(path: &[Transition]) -> impl Iterator<Item = i128> {
    let sums = path.iter().scan(0, |sum, step| {
        *sum += i128::from(step.effect);
        Some(*sum)
    });
    [0].into_iter().chain(sums)
}

/// The sum of the effects of a path's transitions.
///
/// ```
/// let net = ocnet::formats::parse("initial: p\naccepting: r\np -> q : a -2\nq -> r : a +3").unwrap();
/// assert_eq!(ocnet::paper::effect(&Vec::from_iter(net.transitions())), 1);
/// ```
pub fn effect(path: &[Transition]) -> i128 {
    path.iter().map(|step| i128::from(step.effect)).sum()
}

/// Minus the least effect of a prefix. A path is executable from the counters that are at least this.
///
/// ```
/// let net = ocnet::formats::parse("initial: p\naccepting: r\np -> q : a -2\nq -> r : a +3").unwrap();
/// assert_eq!(ocnet::paper::depth(&Vec::from_iter(net.transitions())), 2);
/// ```
pub fn depth(path: &[Transition]) -> u128 {
    prefix_effects(path).fold(0, i128::min).unsigned_abs()
}

/// The greatest effect of a prefix. A run from counter c is bounded by c plus this.
///
/// ```
/// let net = ocnet::formats::parse("initial: p\naccepting: r\np -> q : a +5\nq -> r : a -3").unwrap();
/// assert_eq!(ocnet::paper::height(&Vec::from_iter(net.transitions())), 5);
/// ```
pub fn height(path: &[Transition]) -> u128 {
    prefix_effects(path).fold(0, i128::max).unsigned_abs()
}

/// Whether the transitions make a cycle that has no other cycle inside it.
///
/// ```
/// let net = ocnet::formats::parse("initial: p\naccepting: p\np -> q : a\nq -> p : a").unwrap();
/// let cycle = Vec::from_iter(net.transitions());
/// assert!(ocnet::paper::is_simple_cycle(&cycle));
/// assert!(!ocnet::paper::is_simple_cycle(&cycle.repeat(2)));
/// ```
pub fn is_simple_cycle(path: &[Transition]) -> bool {
    let mut sources = FxHashSet::default();
    let mut pairs = path.iter().zip(path.iter().cycle().skip(1));
    !path.is_empty() && pairs.all(|(step, next)| step.target == next.source && sources.insert(step.source))
}

/// The position of the transition that leaves the first nadir of a cycle, the state where its counter
/// is lowest.
///
/// ```
/// let net = ocnet::formats::parse("initial: p\naccepting: p\np -> q : a -2\nq -> p : a +3").unwrap();
/// let cycle = Vec::from_iter(net.transitions());
/// assert_eq!(net.state_name(cycle[ocnet::paper::nadir(&cycle)].source), "q");
/// ```
pub fn nadir(cycle: &[Transition]) -> usize {
    let (lowest, _) = prefix_effects(cycle).enumerate().min_by_key(|&(_, effect)| effect).unwrap_or_default();
    if lowest == cycle.len() { 0 } else { lowest }
}

/// The same cycle, taken from its nadir (Observation 3). Its depth is then 0 if its effect is not
/// negative, and otherwise minus its effect.
///
/// ```
/// use ocnet::paper::{depth, shift_to_nadir};
///
/// let net = ocnet::formats::parse("initial: p\naccepting: p\np -> q : a -5\nq -> p : a +3").unwrap();
/// let cycle = Vec::from_iter(net.transitions());
/// assert_eq!((depth(&cycle), depth(&shift_to_nadir(&cycle))), (5, 2));
/// ```
pub fn shift_to_nadir(cycle: &[Transition]) -> Vec<Transition> {
    let (before, after) = cycle.split_at(nadir(cycle));
    [after, before].concat()
}

/// Whether a cycle is good: simple and of depth 0, so that it runs from every counter.
///
/// ```
/// let net = ocnet::formats::parse("initial: p\naccepting: p\np -> q : a +2\nq -> p : a -2").unwrap();
/// assert!(ocnet::paper::is_good(&Vec::from_iter(net.transitions())));
/// ```
pub fn is_good(cycle: &[Transition]) -> bool {
    is_simple_cycle(cycle) && depth(cycle) == 0
}
