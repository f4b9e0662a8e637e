//! Nets on which a search that only steps would not end, and the limits.

use std::time::Duration;

use ocnet::{Answer, BigUint, Method, Monitor, Options, Problem, Question, Stopped, Tuning, Verdict, formats};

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

/// The verdict of the default method, with little work allowed.
fn chosen(question: Question, text: &str, bound: Option<u128>) -> Verdict {
    let (problem, mut options) = (problem(&format!("initial: q\naccepting: q\n{text}")), search());
    (options.method, options.bound) = (Method::Auto, bound);
    verified(&problem, question.ask(&problem, &options).unwrap())
}

#[test]
fn a_word_that_defeats_a_store_is_found_under_a_bound() {
    for text in [
        "q -> q : a +7\nq -> q : a +3\nq -> q : b",
        "counter: 900000000\nq -> q : a -7\nq -> q : a -4\nq -> q : b",
        "q -> q : a, b +1\nq -> dead : a\ndead -> dead : a",
    ] {
        assert_eq!(chosen(Question::Universal, text, Some(1_000_000_000)).answer, Answer::No, "{text}");
    }
}

#[test]
fn a_sawtooth_is_crossed_in_strides() {
    let plain = "q -> q : a +6\nq -> q : a -600000000\nq -> q : b";
    assert_eq!(chosen(Question::MinBound, plain, None).least, Some(600_000_000));
    let staggered = "accepting: r\nq -> r : a +1\nr -> q : a +2\nq -> q : a -300000000\nq -> q : b\nr -> r : b";
    assert_eq!(chosen(Question::MinBound, staggered, None).least, Some(300_000_000));
}

#[test]
fn letters_that_all_act_alike_are_one_letter() {
    let text = "initial: w\naccepting: t\nq -> q : * -1\nw -> w : a, b, c +1\nw -> t : * -6000000000000";
    let verdict = chosen(Question::MinCounter, text, None);
    assert_eq!((verdict.method, verdict.least), (Method::OneLetter, Some(3_000_000_000_000)));
}

#[test]
fn a_long_word_is_accepted_under_a_high_bound() {
    let problem = problem("initial: q\naccepting: q\nq -> q : a +2\nq -> q : a +5\nq -> q : b -1");
    for (rounds, answer) in [(500_000_000u32, Answer::Yes), (500_000_001, Answer::No)] {
        let (word, options) = (format!("a^{rounds} b^7").parse().unwrap(), search().with_bound(1_000_000_000));
        let found = ocnet::accepts(&problem, &word, &options).unwrap();
        assert_eq!((found.answer, found.run.is_some()), (answer, answer == Answer::Yes));
    }
}

/// Each pattern skips to an `a`, and then reads some letters. Its subsets are all those of its positions.
#[test]
fn a_union_of_patterns_includes_itself_by_simulation() {
    let mut text = String::from("alphabet: a b\n");
    for (pattern, length) in (40..60).enumerate() {
        let (last, state) = (2 * length, |i| format!("p{pattern}_{i}"));
        text += &format!("initial: {}\naccepting: {}\n", state(0), state(last));
        text.extend([0, last].map(|i| format!("{0} -> {0} : *\n", state(i))));
        let letters = |i: usize| if i.is_multiple_of(length) || i + 1 == last { "a" } else { "*" };
        text.extend((0..last).map(|i| format!("{} -> {} : {}\n", state(i), state(i + 1), letters(i))));
    }
    let net = formats::parse(&text).unwrap();
    let (problem, mut options) = (Problem::assuming(net.clone(), net).unwrap(), search());
    options.work = Some(20_000_000);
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

/// Net 212 of `ocn census --states 6 --effects -1000..1000 --counter 5000`. No small antichain is closed.
#[test]
fn forecasts_close_a_net_with_wide_effects() {
    let moves = [
        "q0 : a +328; q1 : a +430; q3 : a +228; q0 : b +582; q2 : b -451; q4 : b -540",
        "q1 : a -175; q3 : a -383; q4 : a -335; q5 : b -771",
        "q0 : a -7; q0 : b +223; q2 : b -832; q5 : b -664",
        "q3 : a +271; q2 : b -816; q4 : b +373",
        "q0 : a -386; q3 : a +430; q5 : a +225; q1 : b +636; q5 : b -953",
        "q4 : a +304; q0 : b +48",
    ];
    let lines =
        moves.iter().enumerate().flat_map(|(q, own)| own.split("; ").map(move |rest| format!("q{q} -> {rest}\n")));
    let problem = problem(&format!("initial: q0\naccepting: *\ncounter: 212\n{}", String::from_iter(lines)));
    let verdict = ocnet::universal(&problem, &search().with_bound(1246)).unwrap();
    assert_eq!(verified(&problem, verdict).answer, Answer::Yes);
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
