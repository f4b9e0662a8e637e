//! Nets on which a search that only steps would not end, and the limits.

use std::time::Duration;

use ocnet::{Answer, BigUint, Method, Monitor, Options, Problem, Stopped, Tuning, Verdict, formats};

const TOWER: &str = include_str!("../../../../examples/tower.ocn");

fn problem(text: &str) -> Problem {
    formats::parse(text).unwrap().into()
}

/// Little work is allowed, so these tests fail if the shortcut is missed.
fn search() -> Options {
    let mut options = Options::default();
    (options.method, options.certify, options.work, options.threads) =
        (Method::Antichain, true, Some(200_000_000), Some(1));
    options.timeout = None;
    options
}

fn verified(problem: &Problem, verdict: Verdict) -> Verdict {
    ocnet::verify(problem, verdict.certificate.as_ref().expect("an answer")).unwrap();
    verdict
}

#[test]
fn a_draining_loop_is_one_repeat_block() {
    let problem = problem(
        "initial: p\naccepting: *\ncounter: 1000000000000000000000\np -> q : a -3\nq -> p : b +1\np -> p : b\nq -> q : a",
    );
    for backward in [false, true] {
        let mut options = search();
        options.tuning = Tuning { backward: Some(backward), ..Tuning::default() };
        let witness = verified(&problem, ocnet::universal(&problem, &options).unwrap()).witness.unwrap();
        assert!(witness.len() >= BigUint::from(10u32).pow(21) - 1u32 && witness.to_string().len() < 100, "{witness}");
    }
}

#[test]
fn a_pumping_proof_gives_the_witness_that_the_search_cannot_reach() {
    let hidden_drain = "initial: p\naccepting: *\np -> p : a -1\np -> r : a -2\np -> p : b\np -> q : b +2\n\
        q -> p : a +2\nq -> q : a +1\nq -> r : a\nq -> p : b\nq -> r : b +1\nr -> r : a\nr -> p : b +1\nr -> r : b -2";
    for (text, counter) in [(TOWER, 24), (hidden_drain, 1_000_000_000_000)] {
        let (problem, mut options) = (problem(text), search());
        (options.method, options.counter, options.tuning.eager) = (Method::Auto, Some(counter), true);
        assert_eq!(verified(&problem, ocnet::universal(&problem, &options).unwrap()).answer, Answer::No);
    }
}

#[test]
fn a_high_bound_is_reached_by_a_jump() {
    let problem = problem("initial: p\naccepting: *\np -> p : a +1\np -> p : b");
    let mut options = search();
    options.bound = Some(1_000_000_000);
    let witness = verified(&problem, ocnet::universal(&problem, &options).unwrap()).witness.unwrap();
    assert_eq!(witness.to_string(), "a^1000000001");
}

#[test]
fn a_high_bound_that_is_not_needed_costs_nothing() {
    let problem = problem("initial: p\naccepting: *\ncounter: 7\np -> p : a, b +1\np -> p : a -1\np -> p : b -2");
    let mut options = search();
    options.bound = Some(1_000_000_000_000_000_000);
    assert_eq!(verified(&problem, ocnet::universal(&problem, &options).unwrap()).answer, Answer::Yes);
}

#[test]
fn least_values_beyond_64_bits_are_exact() {
    let most = i64::MAX as u128;
    let chain = |sign| {
        let steps: String =
            (0..3).map(|q| format!("q{q} -> q{} : a, b {sign}{most}\nq{q} -> q4 : a\n", q + 1)).collect();
        problem(&format!("initial: q0\naccepting: *\n{steps}q3 -> q3 : *"))
    };
    let (falling, rising) = (chain('-'), chain('+'));
    assert_eq!(verified(&falling, ocnet::min_counter(&falling, &search()).unwrap()).least, Some(3 * most));
    assert_eq!(verified(&rising, ocnet::min_bound(&rising, &search()).unwrap()).least, Some(3 * most));
}

#[test]
fn the_tower_has_its_known_shortest_witness() {
    let (problem, mut options) = (problem(TOWER), search());
    options.shortest = true;
    for counter in 0..9 {
        options.counter = Some(counter);
        let witness = verified(&problem, ocnet::universal(&problem, &options).unwrap()).witness.unwrap();
        assert_eq!(witness.len(), BigUint::from(((counter + 1) << (counter + 1)) + 1));
    }
}

#[test]
fn the_tower_is_crossed_by_jumps() {
    let (problem, mut options) = (problem(TOWER), search());
    (options.counter, options.work) = (Some(16), Some(400_000_000));
    let witness = verified(&problem, ocnet::universal(&problem, &options).unwrap()).witness.unwrap();
    assert!(witness.len() > BigUint::from(17u64 << 17) && witness.to_string().len() < 2000, "{witness}");
}

#[test]
fn each_limit_gives_unknown_and_what_is_known() {
    let problem = problem(TOWER);
    let mut options = search();
    (options.work, options.timeout) = (None, Some(Duration::ZERO));
    let verdict = ocnet::min_counter(&problem, &options).unwrap();
    assert_eq!((verdict.answer, verdict.stopped, verdict.at_least), (Answer::Unknown, Some(Stopped::Timeout), Some(0)));

    (options.work, options.timeout) = (Some(3_000_000), None);
    let verdict = ocnet::min_counter(&problem, &options).unwrap();
    assert!(verdict.answer == Answer::Unknown && verdict.at_least > Some(2) && verdict.certificate.is_none());

    (options.work, options.memory, options.counter, options.shortest) = (None, Some(1 << 20), Some(30), true);
    assert_eq!(ocnet::universal(&problem, &options).unwrap().stopped, Some(Stopped::Memory));

    let monitor = Monitor::new();
    monitor.interrupt();
    options.monitor = Some(monitor);
    assert_eq!(ocnet::universal(&problem, &options).unwrap().stopped, Some(Stopped::Interrupted));
}

/// A limit may fall at any point, also between finding the least value and replaying the word below it.
#[test]
fn a_yes_at_any_limit_has_a_certificate() {
    let problem = problem("initial: p\naccepting: *\np -> q : a -5\np -> r : a, b -9\nq -> q : *\nr -> r : *");
    let mut options = search();
    for work in (0..200_000).step_by(500) {
        options.work = Some(work);
        let verdict = ocnet::min_counter(&problem, &options).unwrap();
        if verdict.answer == Answer::Yes {
            let verdict = verified(&problem, verdict);
            assert!(verdict.least == Some(9) || verdict.at_least <= Some(9) && verdict.at_most >= Some(9));
        }
    }
}

#[test]
fn a_chain_of_a_million_states_needs_no_recursion() {
    let mut builder = ocnet::NetBuilder::new();
    let (a, mut state) = (builder.letter("a"), builder.state("0"));
    builder.letter("b");
    builder.initial(state).counter(2_000_000);
    for index in 1..=1_000_000 {
        let (next, b) = (builder.state(&index.to_string()), builder.letter("b"));
        builder.accepting(state).transition(state, a, -1, next).transition(state, b, -2, next);
        state = next;
    }
    let mut options = search();
    (options.work, options.timeout, options.certify) = (Some(10_000_000_000), None, false);
    let witness = ocnet::universal(&builder.build().into(), &options).unwrap().witness.unwrap();
    assert_eq!(witness.len(), BigUint::from(1_000_000u32));
}
