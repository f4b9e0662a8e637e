//! Stores whose answers a person can work out.

use ocnet::{Answer, Assumption, Error, Method, Problem, Question};

use crate::case::{certified, net, options};

const PANEL: &str = "initial: night; accepting: *; night -> out : dawn -500; night -> stowed : dawn -500; \
    out -> night : sun +2500; out -> night : storm -900; stowed -> night : sun +300; stowed -> night : storm -100";

fn assuming(text: &str, regex: &str, never: &str) -> Problem {
    Problem::assuming_all(net(text), [Assumption::Regex(regex.into()), Assumption::Never(never.into())]).unwrap()
}

/// Options with too little work to count to a million.
fn hasty() -> ocnet::Options {
    let mut options = options();
    options.work = Some(5_000_000);
    options
}

#[test]
fn a_deterministic_store_is_sized_by_its_deepest_drop_whatever_the_numbers() {
    for (night, cloud, sun) in
        [(37u128, 15, 273), (37_000_000_000_000_003, 15_000_000_000_000_011, 273_000_000_000_000_007u64)]
    {
        let solar = format!(
            "initial: on; accepting: *; on -> on : night -{night}; on -> on : cloud -{cloud}; on -> on : sun +{sun}"
        );
        let problem = assuming(&solar, "(night{14} (sun{10} | cloud{10}))*", "(night{14} cloud{10}){4}");
        let verdict = certified(Question::MinCapacity, &problem, &hasty());
        assert_eq!((verdict.least, verdict.method), (Some(56 * night + 30 * cloud), Method::Deterministic));
        assert_eq!(verdict.witness_below.unwrap().to_string(), "(night^14 cloud^10)^3 night^14 sun^10");
    }
}

#[test]
fn a_store_that_runs_down_gets_a_folded_pump() {
    let leaky = net("initial: on; accepting: *; on -> on : night -37; on -> on : sun +50");
    let problem = Problem::assuming_all(leaky, [Assumption::Regex("(night{14} sun{10})*".into())]).unwrap();
    let verdict = certified(Question::MinCapacity, &problem, &hasty());
    assert_eq!(verdict.pump.unwrap().to_string(), "(night^14 sun^10)♯");
    let full = hasty().with_full(true).with_capacity(10u128.pow(30));
    assert!(certified(Question::Universal, &problem, &full).witness.unwrap().len() > 10u128.pow(29).into());
}

#[test]
fn foresight_can_be_all_that_saves_a_store() {
    let problem = assuming(PANEL, "(dawn (sun | storm))*", "(dawn storm){4}");
    let foresight = certified(Question::MinCapacity, &problem, &options());
    assert_eq!((foresight.least, foresight.counterpart.unwrap().answer), (Some(2300), Answer::No));
    let online = certified(Question::MinCapacity, &problem, &options().with_online(true));
    assert_eq!((online.answer, online.witness), (Answer::No, None));
    let branches = online.defeat.unwrap().fork.unwrap().branches;
    let branches: Vec<_> = branches.iter().map(|branch| format!("{} {}", branch.target, branch.loses_to)).collect();
    assert_eq!(branches, ["out storm", "stowed sun"]);
}

#[test]
fn a_slow_leak_beside_a_dear_exit_takes_no_longer_for_its_numbers() {
    let exit = "initial: p; accepting: *; p -> safe : a -1000000000000000; safe -> safe : a";
    for leak in ["p -> p : a -1", "p -> q : a +7; q -> r : a -12; r -> s : a +5; s -> p : a -1"] {
        let problem = Problem::new(net(&format!("{exit}; {leak}")));
        for question in [Question::MinCounter, Question::MinCapacity] {
            assert_eq!(certified(question, &problem, &hasty().with_online(true)).least, Some(10u128.pow(15)));
        }
    }
}

#[test]
fn a_huge_bound_costs_a_controller_nothing_where_it_is_plain() {
    let huge = hasty().with_online(true).with_bound(10u128.pow(30)).with_counter(10u128.pow(29));
    for (moves, answer) in [
        ("p -> p : a +3; p -> p : a -2", Answer::Yes),
        ("p -> q : a; q -> q : a +1; p -> p : a +5; p -> p : a -5", Answer::Yes),
        ("p -> p : a +1", Answer::No),
        ("p -> p : a -1", Answer::No),
    ] {
        let problem = Problem::new(net(&format!("initial: p; accepting: *; {moves}")));
        assert_eq!(certified(Question::Universal, &problem, &huge).answer, answer, "{moves}");
    }
}

#[test]
fn a_refill_with_nothing_to_fill_to_is_an_error_that_names_the_way_out() {
    let problem = Problem::new(net("initial: q; accepting: q; q -> q : a +full"));
    for question in [Question::Universal, Question::MinCounter, Question::MinBound] {
        let Err(Error::Argument(message)) = question.ask(&problem, &options()) else { panic!("{question}") };
        assert!(message.contains("--capacity") && message.contains("min-capacity"), "{message}");
    }
    assert!(ocnet::universal(&problem, &options().with_bound(1).with_capacity(1)).is_err());
}

#[test]
fn the_files_capacity_and_counter_are_defaults_that_some_questions_set_aside() {
    let problem = Problem::new(net("initial: p; accepting: *; capacity: 3; counter: 2; p -> q : a +4; q -> p : a -4"));
    let least = |question, options| certified(question, &problem, &options).least;
    assert_eq!(certified(Question::Universal, &problem, &options()).answer, Answer::No);
    assert_eq!(certified(Question::Universal, &problem, &options().with_bound(6)).answer, Answer::Yes);
    assert_eq!(least(Question::MinCounter, options()), None);
    assert_eq!(least(Question::MinCounter, options().with_capacity(4)), Some(0));
    assert_eq!(least(Question::MinBound, options()), Some(6));
    assert_eq!(least(Question::MinCapacity, options()), Some(4));
    let report = ocnet::check(&problem, &options()).unwrap();
    assert!(report.to_json().contains("min_capacity") && !report.to_json().contains("min_bound"));
    assert_eq!(ocnet::verify(&problem, &report.certificate.unwrap()).unwrap().len(), 3);
}
