//! Turns, large nets, large effects and long hints.

use num_bigint::BigUint;
use ocnet_core::Word;
use ocnet_formats::parse;

use super::*;

const TOWER: &str = "initial: q0 q2\naccepting: *\n\
    q0 -> q0 : t0 +1\nq0 -> q0 : t1\nq0 -> q1 : t1\nq1 -> q1 : t0 -1\nq1 -> q3 : t1, end\n\
    q2 -> q2 : t0\nq2 -> q2 : t1 -1\nq2 -> q3 : end\nq3 -> q3 : *";

#[test]
fn short_turns_lose_little_work() {
    let problem = Problem::new(parse(TOWER).unwrap());
    let spent = |turn| {
        let (mut budget, mut prover) = (Budget::unlimited(), Prover::new(&problem, Goal::Counter));
        while budget.within(turn, |budget| prover.run(budget)).unwrap().flatten().is_none() {
            assert!(budget.spent() < 100_000_000, "turns of {turn} make no progress");
        }
        budget.spent()
    };
    assert!(spent(20_000) < 2 * spent(u64::MAX));
}

#[test]
fn a_large_net_keeps_to_its_turns() {
    let net = random_net(&mut Rng::with_seed(3), 5000, 2, (-2, 4), 4);
    let mut complete = net.without_transitions();
    for t in net.transitions() {
        complete.transition(t.source, t.letter, t.effect, t.target).transition(t.source, t.letter, 0, t.source);
    }
    let problem = Problem::new(complete.build());
    let word: Vec<Letter> = (0..3000).map(|i| Letter::new(usize::from(i % 7 < 3))).collect();
    let (mut budget, mut prover) = (Budget::unlimited(), hinted(&problem, Goal::Bound { counter: 1 }, &[word]));
    for turns in 1..=100 {
        assert!(budget.within(1_000_000, |budget| prover.run(budget)).unwrap().is_none());
        assert!(budget.spent() < turns * 1_100_000);
    }
}

#[test]
fn a_long_cycle_is_pumped_whole() {
    let mut builder = NetBuilder::new();
    let states: Vec<_> = (0..500).map(|q| builder.state(&format!("q{q}"))).collect();
    let (a, b) = (builder.letter("a"), builder.letter("b"));
    builder.initial(states[0]);
    for (i, &state) in states.iter().enumerate() {
        builder.accepting(state).transition(state, b, 0, state);
        builder.transition(state, a, if i == 0 { -500 } else { 1 }, states[(i + 1) % 500]);
    }
    let problem = Problem::new(builder.build());
    assert!(turn(&mut Prover::new(&problem, Goal::Counter), 50_000_000).is_some());
}

#[test]
fn the_largest_effects_are_exact() {
    let net = |gain: i64| {
        let text = format!("initial: p\naccepting: *\np -> q : a {}\nq -> p : a +{gain}", -i64::MAX);
        Problem::new(parse(&text).unwrap())
    };
    let bound = Goal::Bound { counter: ocnet_core::MAX_COUNTER };
    for goal in [Goal::Counter, bound] {
        assert!(turn(&mut Prover::new(&net(i64::MAX - 1), goal), 1_000_000).is_some());
        assert!(turn(&mut Prover::new(&net(i64::MAX), goal), 1_000_000).is_none());
    }
}

/// Each run can take over the other's counter at `c`, and only a round of exactly a million `a`
/// wears both down. A pump of `a` would let q gain without limit.
#[test]
fn a_huge_hint_gives_a_period_that_no_enumeration_would() {
    let text = "initial: p q\naccepting: *\np -> p : a -1\nq -> q : a +1\n\
        p -> p : c +999999\np -> q : c +999999\nq -> p : c -1000001\nq -> q : c -1000001";
    let problem = Problem::new(parse(text).unwrap());
    let [a, c] = ["a", "c"].map(|name| problem.net().find_letter(name).unwrap());
    let (mut period, mut word) = (Word::from_iter([c]), Word::new());
    period.push_repeat(1_000_000u32, Word::from_iter([a]));
    word.push_repeat(BigUint::from(10u32).pow(60), period);
    let mut prover = Prover::new(&problem, Goal::Counter);
    assert!(turn(&mut prover, 5_000_000).is_none());
    prover.hint(&word);
    assert!(turn(&mut prover, 5_000_000).is_some());
}
