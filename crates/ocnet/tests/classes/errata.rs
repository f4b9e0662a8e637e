//! The paper's slips, and the traps where it is right. `docs/paper.md` has both lists, with these numbers.

use ocnet::minsky::Machine;
use ocnet::{Answer, Net, Word, paper};

use crate::families::prime_cycles;
use crate::{answers, certified, net, options};

fn accepts(net: Net, length: usize, bound: u128) -> bool {
    let mut options = options();
    options.bound = Some(bound);
    let word: Word = vec!["a".to_owned(); length].into_iter().collect();
    ocnet::accepts(&net.into(), &word, &options).unwrap().answer == Answer::Yes
}

fn conditions(net: &Net, bound: Option<u128>) -> Vec<bool> {
    let mut options = options();
    options.bound = bound;
    paper::conditions(net, &options).unwrap().unwrap().iter().map(|condition| condition.holds).collect()
}

#[test]
fn slip_1_a_bounded_run_must_accept() {
    assert!(!accepts(net("initial: p; accepting:; p -> p : a"), 0, 0));
}

#[test]
fn slip_2_two_negative_effects_are_a_choice() {
    let problem = net("initial: p; accepting: p; p -> p : a -1; p -> p : a -2").into();
    assert_eq!(ocnet::describe(&problem, &options()).unwrap().class.deterministic, Some(false));
}

#[test]
fn slip_3_the_bound_includes_the_initial_counter() {
    let net = net("initial: p; accepting: p; counter: 1; p -> p : a");
    assert_eq!(conditions(&net, Some(0)), [true, true, false, true, true]);
    assert_eq!(conditions(&net, None), [true; 5]);
    assert_eq!(answers(&certified(&net.into())), (true, Some(0), Some(1)));
}

#[test]
fn slip_4_a_simple_cycle_may_pass_every_state() {
    assert_eq!(conditions(&net("initial: p; accepting: p; counter: 1; p -> p : a -1"), None)[3..], [false, false]);
}

#[test]
fn slip_5_a_bound_needs_the_net_itself_to_be_universal() {
    let net = net("initial: p; accepting: p; p -> p : a -1; p -> q : a; q -> q : a; q -> p : a");
    let language = |net: &Net| paper::language(net, &options()).unwrap().to_string();
    assert_eq!(language(&paper::underlying_automaton(&net)), "every length");
    let stable = net.find_state("q").unwrap();
    assert!(paper::stable_states(&net, &options()).unwrap().contains(&stable));
    assert_eq!(language(&paper::through(&net, stable)), "n ≥ 2");
    assert_eq!(answers(&certified(&net.into())), (false, Some(1), None));
}

#[test]
fn slip_6_a_counter_above_b0_can_still_run_out() {
    let (problem, mut options) = (net("initial: p; accepting: p; counter: 100; p -> p : a -1").into(), options());
    options.shortest = true;
    for method in [ocnet::Method::Unambiguous, ocnet::Method::OneLetter] {
        options.method = method;
        assert_eq!(ocnet::universal(&problem, &options).unwrap().witness.unwrap().len(), 101u32.into());
    }
}

#[test]
fn slip_7_each_lap_of_a_negative_cycle_costs() {
    let (net, mut twice) = (net("initial: p; accepting: p; p -> p : a -1"), Word::new());
    twice.push_repeat(2u32, net.transitions().collect());
    assert_eq!(paper::execute(&net, &twice, 1), None);
    assert_eq!(paper::execute(&net, &twice, 2), Some(0u32.into()));
}

#[test]
fn slip_8_witnesses_are_exponential() {
    let (problem, mut options) = (prime_cycles(&[2, 3, 5, 7, 11, 13], 0).into(), options());
    options.shortest = true;
    assert_eq!(ocnet::universal(&problem, &options).unwrap().witness.unwrap().len(), 30_030u32.into());
}

#[test]
fn slip_9_the_bound_for_unambiguous_one_letter_nets_is_that_of_theorem_12() {
    let problem = net("initial: p; accepting: p r; p -> q : a; p -> r : a; q -> s : a; s -> r : a -1").into();
    assert_eq!(ocnet::describe(&problem, &options()).unwrap().complexity[0].binary, "in coNP^NP");
}

#[test]
fn trap_1_the_start_counts_towards_the_bound_and_a_larger_counter_is_not_better() {
    let high = || net("initial: p; accepting: p; counter: 1; p -> p : a -1");
    assert!(!accepts(high(), 1, 0) && accepts(high(), 1, 1));
    let text = "initial: p; accepting: q; p -> q : a +1; q -> q : a +1";
    assert!(!accepts(net(text), 2, 1));
    assert!(accepts(net(&format!("{text}; p -> q : a")), 2, 1));
}

#[test]
fn trap_2_a_missing_transition_fails_c1_and_shows_at_length_q() {
    let net = net("alphabet: a; initial: p; accepting: p");
    assert_eq!(conditions(&net, None), [false, false, false, true, true]);
    let report = certified(&net.into());
    assert_eq!(answers(&report), (false, None, None));
    assert_eq!(report.universal.witness.unwrap().to_string(), "a");
}

#[test]
fn trap_3_only_useful_cycles_count_and_few_states_of_the_reductions_accept() {
    for trap in ["-1", "+1"] {
        let net = net(&format!("initial: p; accepting: p; p -> p : a; p -> q : a; q -> q : a {trap}"));
        let (problem, mut options) = (net.into(), options());
        options.method = ocnet::Method::Unambiguous;
        assert_eq!(answers(&ocnet::check(&problem, &options).unwrap()), (true, Some(0), Some(0)));
    }
    let machine: Machine = "1: halt".parse().unwrap();
    let accepting = |net: Net| {
        let mut names: Vec<_> = net.states().filter(|&q| net.is_accepting(q)).map(|q| net.state_name(q)).collect();
        names.sort_unstable();
        names.join(" ")
    };
    assert_eq!(accepting(machine.net()), "heaven q0 q1");
    assert_eq!(accepting(machine.bounded_net()), "heaven q0 q0' q1 q7");
}

#[test]
fn trap_4_closed_walks_make_pump_states() {
    let net = net("initial: p; accepting: r; p -> q : a; q -> q : a +1; q -> p : a -1; q -> r : a");
    let walk = paper::good_cycle(&net, net.initial()[0], &options()).unwrap().unwrap();
    assert!(walk.len() == 3 && paper::depth(&walk) == 0 && !paper::is_simple_cycle(&walk));
}
