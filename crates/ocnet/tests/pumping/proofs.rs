//! One net for each thing that the prover must be able to do.

use ocnet::formats::parse;
use ocnet::{Answer, Method, Options, Problem, Verdict, min_bound, min_counter};

use crate::{Ask, confirmed};

fn pumping(ask: Ask, net: &str, environment: Option<&str>) -> Verdict {
    let net = parse(net).unwrap();
    let problem = match environment {
        None => Problem::new(net),
        Some(environment) => Problem::assuming(net, parse(environment).unwrap()).unwrap(),
    };
    let mut options = Options::default();
    options.method = Method::Pumping;
    confirmed(ask, &problem, options)
}

fn proof(ask: Ask, net: &str, environment: Option<&str>) -> String {
    let verdict = pumping(ask, net, environment);
    assert_eq!((verdict.answer, verdict.method), (Answer::No, Method::Pumping));
    verdict.pump.unwrap().to_string()
}

/// Letter tᵢ drains state qᵢ₊₁ and refills those below it, from a counter that t₀ raises.
fn tower(height: usize) -> String {
    let mut net = format!("initial: q0 q{height}\naccepting: *\nheaven -> heaven : *\nq0 -> q0 : t0 +1\n");
    for q in 1..=height {
        net += &format!("q{q} -> heaven : end\nq{q} -> q{q} : t{} -1\n", q - 1);
        (0..q - 1).for_each(|i| net += &format!("q{q} -> q{q} : t{i}\n"));
        (q..height).for_each(|i| net += &format!("q{q} -> heaven : t{i}\n"));
        if q < height {
            net += &format!("q0 -> q0 : t{q}\nq0 -> q{q} : t{q}\n");
        }
    }
    net
}

#[test]
fn towers_need_pumps_nested_as_deep_as_they_are_high() {
    assert_eq!(proof(min_counter, &tower(2), None), "(t1 (t0)♯)♯ end");
    assert!(proof(min_counter, &tower(5), None).contains("(t4 (t3 (t2 (t1 (t0)♯)♯)♯)♯)♯"));
}

#[test]
fn the_explanation_names_the_states_and_how_their_runs_die() {
    let net = "initial: up down\naccepting: *\nup -> up : a +1\ndown -> down : a -1";
    let explanation = pumping(min_bound, net, None).explanation.unwrap();
    assert!(explanation.starts_with("whatever the bound"), "{explanation}");
    assert!(explanation.contains("to up go through the ceiling"), "{explanation}");
}

#[test]
fn a_pump_keeps_to_one_residue() {
    let net = "initial: even low\naccepting: even low\neven -> odd : a\nodd -> even : a\nlow -> low : a -1";
    let proof = proof(min_counter, net, None);
    assert!(proof == "a (a a)♯" || proof == "(a a)♯ a", "{proof}");
}

/// With a high counter, the run could step down to `safe` and stay there.
#[test]
fn low_counters_disable_transitions() {
    let net = "initial: p\naccepting: *\ncounter: 1\np -> q : a -1\np -> safe : b\nq -> safe : a\n\
        q -> safe : b -1\nq -> up : b\nup -> up : * +1\nsafe -> safe : *";
    assert!(proof(min_bound, net, None).starts_with("a b ("));
    assert_eq!(pumping(min_bound, &net.replace("counter: 1", "counter: 2"), None).least, Some(2));
}

/// A new run gets to `low` in every round, always at the initial counter.
#[test]
fn low_counters_disable_transitions_inside_a_pump() {
    let net = "initial: wait up\naccepting: dip up\nwait -> wait : a\nwait -> low : a\n\
        low -> dip : a -1\ndip -> low : a +1\nup -> up : a +1";
    assert_eq!(proof(min_bound, net, None), "(a)♯");
    assert_eq!(pumping(min_bound, &format!("counter: 1\n{net}"), None).least, Some(2));
}

#[test]
fn the_environment_must_accept_the_counts() {
    let net = "initial: p\naccepting: p\np -> p : work -1\np -> p : rest +2";
    let shifts = |length: usize| {
        let works: String = (0..length).map(|i| format!("e{i} -> e{} : work\n", i + 1)).collect();
        format!("initial: e0\naccepting: e0\n{works}e{length} -> e0 : rest")
    };
    assert_eq!(pumping(min_counter, net, Some(&shifts(2))).least, Some(2));
    assert_eq!(proof(min_counter, net, Some(&shifts(3))), "(work work work rest)♯");
    let threes = "initial: e0\naccepting: e0\ne0 -> e1 : work\ne1 -> e2 : work\ne2 -> e0 : work";
    assert_eq!(proof(min_counter, net, Some(threes)), "(work work work)♯");
}
