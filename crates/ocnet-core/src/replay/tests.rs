//! Replaying against a list of all configurations, and on words that are too long for one.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use num_bigint::BigUint;

use super::{Stopped, accepts, reach, resume};
use crate::{Ceiling, Letter, Net, NetBuilder, Setting, StateId, Word};

/// Far more than any of these words needs, and far less than stepping through a long one.
const AMPLE_WORK: u64 = 20_000_000;

fn within(most: u64) -> impl FnMut(u64) -> bool {
    let mut spent = 0;
    move |work| {
        spent += work;
        spent <= most
    }
}

/// The states are 0, which is initial, and so on. An effect of `None` is a refill.
fn net(moves: &[(usize, &str, Option<i64>, usize)], accepting: usize) -> Net {
    let mut builder = NetBuilder::new();
    let states: Vec<_> = (0..4).map(|q| builder.state(&q.to_string())).collect();
    builder.initial(states[0]).accepting(states[accepting]);
    ["a", "b", "c"].into_iter().for_each(|name| _ = builder.letter(name));
    for &(source, letter, effect, target) in moves {
        let letter = builder.letter(letter);
        match effect {
            Some(effect) => builder.transition(states[source], letter, effect, states[target]),
            None => builder.refill(states[source], letter, states[target]),
        };
    }
    builder.build()
}

fn word(net: &Net, text: &str) -> Word<Letter> {
    text.parse::<Word>().unwrap().map(|name| net.find_letter(name).unwrap())
}

/// The configurations after `letters`. With no `start`, every counter stays 0.
fn listed(net: &Net, letters: &[Letter], start: Option<Setting>) -> Vec<(StateId, BigUint)> {
    let Setting { counter, ceiling } = start.unwrap_or(Setting::new(0, Ceiling::None));
    let admitted = |counter: i128| match ceiling {
        _ if counter < 0 => None,
        Ceiling::None => Some(counter),
        Ceiling::Bound(bound) => (counter <= bound as i128).then_some(counter),
        Ceiling::Capacity(capacity) => Some(counter.min(capacity as i128)),
    };
    let mut now: BTreeSet<_> = net.initial().iter().filter_map(|&q| Some((q, admitted(counter as i128)?))).collect();
    for &letter in letters {
        let steps = now.iter().flat_map(|&(q, counter)| net.moves(q, letter).iter().map(move |step| (step, counter)));
        let after = steps.filter_map(|(step, counter)| match ceiling.top() {
            _ if start.is_none() => Some((step.target, 0)),
            Some(&top) if step.refill => Some((step.target, top as i128)),
            _ => Some((step.target, admitted(counter + i128::from(step.effect))?)),
        });
        now = after.collect();
        if ceiling.bound().is_none() {
            now = BTreeMap::from_iter(now).into_iter().collect();
        }
    }
    now.into_iter().map(|(state, counter)| (state, (counter as u128).into())).collect()
}

#[test]
fn short_words_reach_what_a_list_of_configurations_does() {
    for seed in 0..400 {
        let rng = &mut Rng::with_seed(seed);
        let ceiling =
            [Ceiling::None, Ceiling::Bound(rng.u128(..12)), Ceiling::Capacity(rng.u128(..300))][rng.usize(..3)];
        let step = |rng: &mut Rng| {
            let is_refill = ceiling != Ceiling::None && rng.u8(..20) == 0;
            (rng.usize(..3), ["a", "b"][rng.usize(..2)], (!is_refill).then(|| rng.i64(-3..4)), rng.usize(..3))
        };
        let net = net(&(0..11).map(|_| step(rng)).collect::<Vec<_>>(), rng.usize(..3));
        let [i, j, k, l] = [70, 5, 40, 3].map(|most| rng.u32(..most));
        let (head, tail) = (format!("a^{i} b"), format!("(a^{j} b)^{k} a^{l}"));
        let whole = word(&net, &format!("{head} {tail}"));
        let start = (rng.u8(..6) > 0).then(|| Setting::new(rng.u128(..14), ceiling));
        let expected = listed(&net, &whole.expand(usize::MAX).unwrap(), start);
        assert_eq!(reach(&net, &whole, start, &mut within(AMPLE_WORK)).as_ref(), Ok(&expected), "seed {seed}");
        let is_accepted = expected.iter().any(|&(state, _)| net.is_accepting(state));
        assert_eq!(accepts(&net, &whole, start, &mut within(AMPLE_WORK)), Ok(is_accepted), "seed {seed}");
        if start.is_some() && ceiling == Ceiling::None {
            let halfway = reach(&net, &word(&net, &head), start, &mut within(AMPLE_WORK)).unwrap();
            assert_eq!(
                resume(&net, &halfway, &word(&net, &tail), &mut within(AMPLE_WORK)),
                Ok(expected),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn counters_stay_exact_beyond_128_bits() {
    let net = net(&[(0, "a", Some(i64::MAX), 0), (0, "a", Some(1), 0)], 0);
    for bits in [0, 59, 62, 65, 200] {
        let count = BigUint::from(1u32) << bits;
        let reached = reach(
            &net,
            &word(&net, &format!("a^{count}")),
            Some(Setting::new(7, Ceiling::None)),
            &mut within(AMPLE_WORK),
        );
        assert_eq!(reached, Ok(vec![(StateId::new(0), count * i64::MAX.unsigned_abs() + 7u32)]));
    }
    let reached = reach(&net, &word(&net, "a"), Some(Setting::new(u128::MAX, Ceiling::None)), &mut within(AMPLE_WORK));
    assert_eq!(reached, Ok(vec![(StateId::new(0), BigUint::from(u128::MAX) + i64::MAX.unsigned_abs())]));
}

#[test]
fn with_no_ceiling_a_refill_pays_for_the_whole_word() {
    let net = net(&[(0, "a", Some(-1000), 0), (0, "b", None, 0)], 0);
    let accepted =
        |text| accepts(&net, &word(&net, text), Some(Setting::new(0, Ceiling::None)), &mut within(AMPLE_WORK));
    assert_eq!([accepted("b a^1000000000"), accepted("a b")], [Ok(true), Ok(false)]);
}

#[test]
fn under_a_bound_one_counter_among_a_billion_is_found() {
    // `a` spreads the counter over the even numbers. `c` passes only at 0, since it adds the bound.
    const BOUND: i64 = 4_000_000_000;
    let moves = [
        (0, "a", Some(0), 0),
        (0, "a", Some(2), 0),
        (0, "b", Some(-1), 0),
        (0, "c", Some(BOUND), 1),
        (1, "a", Some(0), 2),
    ];
    let net = net(&moves, 2);
    for (counter, spent, expected) in
        [(0, 1_000_000, true), (0, 1_000_001, false), (5, 1_000_001, true), (0, BOUND, false), (9, 7, false)]
    {
        let start = Some(Setting::new(counter, Ceiling::Bound(BOUND as u128)));
        let text = format!("a^1000000000 b^{spent} c a");
        assert_eq!(accepts(&net, &word(&net, &text), start, &mut within(AMPLE_WORK)), Ok(expected), "{text}");
    }
}

#[test]
fn a_refusal_to_go_on_ends_the_work_with_no_answer() {
    let net = net(&[(0, "a", Some(0), 0), (0, "a", Some(3), 0), (0, "a", Some(1000), 0)], 0);
    let long = word(&net, &format!("a^1{}", "0".repeat(300)));
    for ceiling in [Ceiling::None, Ceiling::Bound(u128::MAX), Ceiling::Bound(1 << 100)] {
        for most in [0, 1000, 20_000] {
            assert_eq!(accepts(&net, &long, Some(Setting::new(0, ceiling)), &mut within(most)), Err(Stopped));
        }
    }
}
