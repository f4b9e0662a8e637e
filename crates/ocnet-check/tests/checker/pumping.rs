//! The checker of pumping proofs. Most tests pair a true claim with a false one that differs little.

use crate::notation::{COUNTER, bound, check, confirms, net, proof, under};
use ocnet_core::evidence::pumping::{MAX_DEPTH, Part, PumpingProof};
use ocnet_core::evidence::{Never, Proof};
use ocnet_core::{Certificate, Letter, Problem};

fn refusal(problem: &Problem, proof: &PumpingProof) -> String {
    check(problem, bound(0), proof).unwrap_err()
}

#[test]
fn verify_confirms_a_proof_and_names_the_state_that_survives_a_wrong_one() {
    let verify = |effect| {
        let problem = net("p", "p", &format!("p a {effect} p")).into();
        let claim = Proof::NoValue { parameter: COUNTER, never: Never::Pumping(proof("(a)")) };
        ocnet_check::verify(&problem, &Certificate::new(&problem, None, vec![claim]))
    };
    assert!(verify(-1).is_ok());
    assert!(verify(0).unwrap_err().to_string().ends_with("a run may survive the pumps and accept in \"p\""));
}

#[test]
fn parts_must_exist_and_come_earlier() {
    let problem = net("p", "p", "p a 1 p").into();
    let a = Part::Letter(Letter::new(0));
    for (parts, sequence, expected) in [
        (vec![Part::Letter(Letter::new(3))], vec![], "there is no letter 3"),
        (vec![a, Part::Pump(1)], vec![1], "part 1 names part 1"),
        (vec![a, Part::Concat(0, 2), a], vec![1], "part 1 names part 2"),
        (vec![a, Part::Concat(usize::MAX, 0)], vec![1], "not an earlier one"),
        (vec![a, Part::Pump(0)], vec![1, 2], "there is no part 2"),
    ] {
        let why = refusal(&problem, &PumpingProof { parts, sequence, exact_below: 0 });
        assert!(why.contains(expected), "{why}");
    }
}

#[test]
fn nesting_is_limited() {
    let problem = net("p", "p", "p a 1 p").into();
    for wrap in [Part::Pump, |i| Part::Concat(i, 0), |i| Part::Concat(0, i)] {
        let nested = |depth: usize| {
            let mut nested = proof("a");
            nested.parts.extend((0..depth - 2).map(wrap).chain([Part::Pump(depth - 2)]));
            PumpingProof { sequence: vec![depth - 1], ..nested }
        };
        assert_eq!(check(&problem, bound(0), &nested(MAX_DEPTH)), Ok(()));
        assert!(refusal(&problem, &nested(MAX_DEPTH + 1)).contains("nested more than"));
    }
}

/// The pump of a, 2 to the power `doublings` times over.
fn doubled(doublings: usize, exact_below: u128) -> PumpingProof {
    let mut parts = proof("a").parts;
    parts.extend((0..doublings).map(|i| Part::Concat(i, i)).chain([Part::Pump(doublings)]));
    PumpingProof { parts, sequence: vec![doublings + 1], exact_below }
}

#[test]
fn a_small_proof_cannot_take_much_memory() {
    let problem = net("p", "p", "p a 1 p").into();
    assert_eq!(check(&problem, bound(0), &doubled(200, 100)), Ok(()));
    assert!(refusal(&problem, &doubled(200, u128::MAX)).contains("more memory"));
}

#[test]
fn a_small_proof_cannot_take_much_time() {
    let parallel: Vec<_> = (1..=2000).map(|effect| format!("p a {effect} p")).collect();
    let problem = net("p", "p", &parallel.join(", ")).into();
    let mut long = proof("a");
    long.sequence = vec![0; 100_000];
    assert!(refusal(&problem, &long).contains("more steps"));
}

#[test]
fn a_large_component_is_within_the_limits() {
    for effect in [-1, 1] {
        let edges = (0..300).flat_map(|q| [q + 1, 2 * q].map(|target| format!("{q} a {effect} {}", target % 300)));
        assert!(confirms(&net("0", "0", &edges.collect::<Vec<_>>().join(", ")), bound(0), "(a)"));
    }
}

#[test]
fn a_stopped_check_confirms_nothing() {
    let problem = net("p", "p", "p a -1 p").into();
    let stopped = ocnet_check::pumping::check(&problem, COUNTER, &proof("(a)"), &mut |_| false);
    assert_eq!(stopped.unwrap_err().to_string(), "the check was stopped");
}

#[test]
fn a_loop_kills_by_its_sign() {
    for (effect, counter, bounded) in [(-1, true, true), (0, false, false), (1, false, true)] {
        let net = net("p", "p", &format!("p a {effect} p"));
        assert_eq!((confirms(&net, COUNTER, "(a)"), confirms(&net, bound(9), "(a)")), (counter, bounded));
        assert!(!confirms(&net, COUNTER, "aaa") && !confirms(&net, bound(9), "aaa") && !confirms(&net, COUNTER, ""));
    }
}

#[test]
fn every_initial_state_counts_and_only_accepting_ends_do() {
    let transitions = "p a -1 p, q a 0 q";
    assert!(confirms(&net("p", "pq", transitions), COUNTER, "(a)"));
    assert!(confirms(&net("pq", "p", transitions), COUNTER, "(a)"));
    assert!(!confirms(&net("pq", "pq", transitions), COUNTER, "(a)"));
}

#[test]
fn effects_add_up_along_a_cycle() {
    for (last, counter, bounded) in [(1, true, true), (2, false, false), (3, false, true)] {
        let cycle = net("p", "pqr", &format!("p a -5 q, q a 3 r, r a {last} p"));
        let letters = net("p", "p", &format!("p a -5 p, p b 3 p, p c {last} p"));
        for (net, expression) in [(&cycle, "(a)"), (&cycle, "(aaa)"), (&letters, "(abc)")] {
            assert_eq!((confirms(net, COUNTER, expression), confirms(net, bound(9), expression)), (counter, bounded));
        }
    }
}

#[test]
fn the_best_and_the_worst_of_several_runs_count() {
    for (one, other, counter, bounded) in [(-2, -1, true, true), (-1, 1, false, false), (1, 2, false, true)] {
        let parallel = net("p", "p", &format!("p a {one} p, p a {other} p"));
        let detour = net("p", "p", &format!("p a {other} p, p a 0 q, q a {one} p"));
        for net in [parallel, detour] {
            assert_eq!((confirms(&net, COUNTER, "(a)"), confirms(&net, bound(9), "(a)")), (counter, bounded));
        }
    }
}

#[test]
fn a_run_may_pass_an_anchor_on_its_way() {
    let chain = |effect| net("p", "t", &format!("p a -1 p, p a 0 q, q a 0 r, r a {effect} r, r a 0 s, s a 0 t"));
    assert!(confirms(&chain(-1), COUNTER, "(a)"));
    assert!(!confirms(&chain(0), COUNTER, "(a)"));
}

/// The run waits at r, so it can take the loop at q as often as it likes.
#[test]
fn a_cycle_inside_a_pump_has_no_limit() {
    let round = |inner, outer| net("p", "p", &format!("p a 0 q, q a {inner} q, q a 0 r, r a 0 r, r b {outer} p"));
    assert!(confirms(&round(0, -1000), COUNTER, "((a)b)") && confirms(&round(-1, -1000), COUNTER, "((a)b)"));
    assert!(!confirms(&round(1, -1000), COUNTER, "((a)b)"));
    assert!(confirms(&round(0, 1000), bound(0), "((a)b)") && confirms(&round(1, 1000), bound(0), "((a)b)"));
    assert!(!confirms(&round(-1, 1000), bound(0), "((a)b)"));
}

#[test]
fn a_long_path_inside_a_pump_is_not_taken_for_a_cycle() {
    let path = "p a 0 q, p a 0 r, p a 0 s, p a 0 t, q a 1 r, r a 1 s, s a 1 t, t a 0 t";
    assert!(confirms(&net("p", "p", &format!("{path}, t b -4 p")), COUNTER, "((a)b)"));
    assert!(!confirms(&net("p", "p", &format!("{path}, t b -3 p")), COUNTER, "((a)b)"));
}

#[test]
fn a_known_counter_disables_only_what_it_cannot_afford() {
    let dip = net("p", "r", "p a 1 q, q a -3 s, s a 5 r, r b 0 r");
    for expression in ["aaa", "[aaa]", "a[aa]", "[aaab]"] {
        assert!(confirms(&dip, bound(1), expression), "{expression}");
        assert!(!confirms(&dip, bound(2), expression) && !confirms(&dip, COUNTER, expression), "{expression}");
    }
    let blind = |exact_below| check(&dip.clone().into(), bound(1), &PumpingProof { exact_below, ..proof("[aaab]") });
    assert!(blind(1).is_err() && blind(2).is_ok());
}

#[test]
fn a_counter_that_rises_in_a_pump_affords_everything() {
    let saver = |effect| net("p", "r", &format!("p a {effect} p, p a 0 q, q a 0 q, q b -1000000 r"));
    assert!(confirms(&saver(0), bound(5), "(a)b"));
    assert!(!confirms(&saver(1), bound(5), "(a)b"));
}

#[test]
fn an_anchor_is_judged_at_the_highest_counter_that_reaches_it() {
    let dip = |gift| net("p", "qr", &format!("p a {gift} q, q a -2 s, s b 2 q, q a 0 r, r b 1 r, r a 1 r, p a 0 p"));
    assert!(confirms(&dip(1), bound(0), "a(ab)") && !confirms(&dip(2), bound(0), "a(ab)"));
    let late = |gift| net("p", "q", &format!("p a {gift} s, s b 0 q, q a -2 t, t b 2 q"));
    assert!(confirms(&late(1), bound(0), "(ab)") && !confirms(&late(2), bound(0), "(ab)"));
}

#[test]
fn huge_sums_are_rounded_the_safe_way() {
    let (up, down) = (i64::MAX, -i64::MAX);
    let problem = net("p", "p", &format!("p a {up} p, p b {down} p")).into();
    // The pump of a and b, each 2²⁰⁰ times over: the effect is 0.
    let mut parts = proof("ab").parts;
    parts.extend((0..400).map(|i| Part::Concat(i, i)).chain([
        Part::Concat(400, 401),
        Part::Pump(402),
        Part::Pump(401),
    ]));
    let pump = |part| PumpingProof { parts: parts.clone(), sequence: vec![part], exact_below: 0 };
    for parameter in [COUNTER, bound(0), bound(u128::MAX)] {
        assert!(check(&problem, parameter, &pump(403)).is_err());
        assert_eq!(check(&problem, parameter, &pump(404)), Ok(()));
    }
    // Some counter pays for any fixed word, however much it takes.
    assert!(check(&problem, COUNTER, &PumpingProof { sequence: vec![401; 3], ..pump(401) }).is_err());
}

#[test]
fn the_environment_must_accept_every_large_count() {
    let drain = net("p", "p", "p a -1 p, p b 0 p");
    let verdict = |accepting, transitions, expression| {
        check(&under(&drain, net("e", accepting, transitions)), COUNTER, &proof(expression))
    };
    let unsure = Err("the environment is not sure to accept the pumped words".to_owned());
    assert_eq!(verdict("e", "e a 0 e", "(a)"), Ok(()));
    assert_eq!(verdict("f", "e a 0 e, e b 0 f", "(a)"), unsure);
    assert_eq!(verdict("f", "e a 0 e, e b 0 f", "(a)b"), Ok(()));
    assert_eq!(verdict("efgh", "e a 0 f, f a 0 g, g a 0 h", "(a)"), unsure);
    assert_eq!(verdict("e", "e a 0 f, f a 0 e", "(a)"), unsure);
    assert_eq!(verdict("e", "e a 0 f, f a 0 e", "(aa)"), Ok(()));
    assert_eq!(verdict("h", "e a 0 f, f a 0 g, g a 0 g, g a 0 h", "(a)"), Ok(()));
    assert_eq!(verdict("e", "e b 0 f, f a 0 e", "(b(a))"), unsure);
    assert!(verdict("e", "e b 0 e", "(b)").unwrap_err().contains("may survive"));
}
