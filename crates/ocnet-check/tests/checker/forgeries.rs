//! Forgeries that random edits do not hit on, each beside evidence that differs little.

use ocnet_core::Certificate;
use serde_json::{Value, json};

use crate::notation::problem;

/// The claim that is confirmed, or the refusal. `"HUGE"` stands for 2¹²⁷ − 1, which a JSON value cannot hold.
fn verify(net: &str, environment: Option<&str>, proof: Value) -> Result<String, String> {
    let problem = problem(net, environment);
    let proof = proof.to_string().replace("\"HUGE\"", &i128::MAX.to_string());
    let certificate = Certificate::new(&problem, None, vec![serde_json::from_str(&proof).unwrap()]);
    ocnet_check::verify(&problem, &certificate).map(|claims| claims[0].to_string()).map_err(|why| why.to_string())
}

#[track_caller]
fn refused(verdict: Result<String, String>, reason: &str) {
    assert!(verdict.as_ref().is_err_and(|why| why.contains(reason)), "{verdict:?}");
}

fn ray(state: u32, (first, last): (u32, Option<u32>), counter: u32, slope: i32) -> Value {
    json!({"state": state, "first": first, "last": last, "period": 1, "counter": counter, "slope": slope})
}

#[test]
fn an_antichain_names_only_states_that_exist() {
    let net = "initial: p; accepting: p; p -> p : a";
    let with = |place: u32, span: Value| {
        let members = [0, place].map(|place| json!({"environment": place, "macrostate": 0, "next": [0]}));
        let evidence =
            json!({"backward": false, "initial": [0], "members": members, "macrostates": [[[0, 0, 0]], [span]]});
        let start = json!({"counter": 0, "bound": null});
        verify(net, Some(net), json!({"universal": {"start": start, "holds": {"antichain": evidence}}}))
    };
    assert_eq!(with(0, json!([0, 0, 0])).unwrap(), "every word of the environment is accepted from counter 0");
    refused(with(0, json!([1, 0, 0])), "macrostate 1 has an unknown state");
    refused(with(1, json!([0, 0, 0])), "member 1 has an unknown state of the environment");
}

/// From counter 5 under bound 10, `aa` has one path, and the evidence puts `stated` in its middle.
fn second_step(effect: i32, stated: u32, with_swings: bool) -> Result<String, String> {
    let net = format!("initial: p; p -> q : a; q -> r : a {effect:+}; accepting: r");
    let swing = [effect.max(0), (-effect).max(0)];
    let swings = with_swings.then_some([swing, swing, [0, 0]]);
    let rays = [ray(0, (0, Some(0)), 5, 0), ray(1, (1, Some(1)), stated, 0)];
    let evidence = json!({"length": 2, "swings": swings, "closure": {"rays": rays, "cover": [{"by": 0}, {"by": 1}]}});
    let start = json!({"counter": 5, "bound": 10});
    verify(&net, None, json!({"not_universal": {"start": start, "fails": {"one_letter": evidence}}}))
}

#[test]
fn a_ray_cannot_stand_in_for_a_run_by_dying_at_the_bound_or_at_zero() {
    for (effect, stated) in [(3, 8), (-3, 2)] {
        for with_swings in [false, true] {
            refused(second_step(effect, stated, with_swings), "is not shown to be covered");
        }
    }
    for (effect, with_swings) in [(6, true), (-6, true), (11, false), (-6, false)] {
        assert_eq!(second_step(effect, 5, with_swings).unwrap(), "some word is rejected from counter 5 under bound 10");
    }
}

#[test]
fn an_endless_ray_must_rise_as_fast_as_the_runs_that_it_stands_for() {
    // Bound 5 works: a run saves up in p, pays in q and then rests in r.
    let net = "initial: p; p -> p : a +1; p -> q : a; q -> r : a -5; r -> r : a; accepting: *";
    let with = |slope| {
        let rays = [ray(0, (0, None), 0, 1), ray(1, (1, None), 0, slope)];
        let closure = json!({"rays": rays, "cover": [{"by": 0}, {"by": 0}, {"by": 1}]});
        let evidence = json!({"length": 0, "drifts": [[1, 1, 0], [0, 0, 0], null], "closure": closure});
        let claim = json!({"parameter": {"bound": {"counter": 0}}, "never": {"one_letter": evidence}});
        verify(net, None, json!({"no_value": claim}))
    };
    refused(with(0), "the length 1 is not shown to be covered");
    refused(with(1), "the length 7 is not shown to be covered");
}

fn online(net: &str, claim: Value, levels: Value, attack: Value) -> Result<String, String> {
    let (winning, losing) = (json!({"places": [[0]], "levels": levels}), json!({"places": [[0]], "attack": attack}));
    verify(net, None, json!({"online": {"claim": claim, "winning": winning, "losing": losing}}))
}

#[test]
fn a_controller_wins_only_in_accepting_states_with_levels_that_fit() {
    let wins = |net: &str, counter: Value, level: Value| {
        let claim = json!({"universal": {"counter": counter, "bound": null}});
        online(net, claim, json!([[0, 0, 0], [0, 0, level]]), json!({"drain": []}))
    };
    let rising = "initial: p; accepting: p; p -> p : a +1";
    assert!(wins(rising, json!(0), json!(5)).is_ok());
    refused(wins(rising, json!(0), json!("HUGE")), "is too large");
    refused(wins(rising, json!("HUGE"), json!(5)), "beyond the checker's limit");
    refused(wins("initial: p; accepting:; p -> p : a +1", json!(0), json!(5)), "must accept");
    refused(wins("initial: p; accepting: p; p -> p : a +full", json!(0), json!(5)), "a refill needs a capacity");
}

#[test]
fn the_opponent_plays_only_letters_that_exist_at_levels_that_fit() {
    let loses = |level: Value, letter: u32| {
        let attack = json!({"drain": [{"endless": false, "threats": [[0, 0, level, letter]]}]});
        let claim = json!({"not_universal": {"counter": 0, "bound": null}});
        online("initial: p; accepting: p; p -> p : a -1", claim, json!([]), attack)
    };
    assert!(loses(json!(1), 0).is_ok());
    refused(loses(json!(1), 1), "there is no letter 1");
    refused(loses(json!("HUGE"), 0), "is too large");
}

#[test]
fn a_stride_is_positive_and_needs_a_bound() {
    let with = |bound: Option<u32>, stride: u32| {
        let members = [json!({"environment": null, "macrostate": 0, "next": [0]})];
        let evidence = json!({
            "backward": false, "initial": [0], "members": members, "macrostates": [[[0, 0, 0]]], "stride": stride,
        });
        let proof = json!({"universal": {"start": {"counter": 0, "bound": bound}, "holds": {"antichain": evidence}}});
        verify("initial: p; accepting: p; p -> p : a", None, proof)
    };
    assert!(with(Some(4), 2).is_ok());
    refused(with(None, 2), "needs a bound");
    refused(with(Some(4), 0), "must be positive");
}

#[test]
fn a_certificate_names_the_letters_and_the_environment_of_its_problem() {
    let net = "initial: p; accepting:; p -> p : a";
    let (alone, assumed) = (problem(net, None), problem(net, Some("initial: s; accepting: s; s -> s : a")));
    let proof = json!({"no_value": {"parameter": "counter", "never": {"no_path": []}}});
    let check = |written_for, checked_on| {
        let certificate = Certificate::new(written_for, None, vec![serde_json::from_value(proof.clone()).unwrap()]);
        ocnet_check::verify(checked_on, &certificate).map(|_| String::new()).map_err(|why| why.to_string())
    };
    let other_letter = problem("initial: p; accepting:; p -> p : b", None);
    assert!(check(&alone, &alone).is_ok() && check(&assumed, &assumed).is_ok());
    refused(check(&assumed, &alone), "none was given");
    refused(check(&alone, &assumed), "assumes none");
    refused(check(&other_letter, &alone), "has the letter \"b\"");
}
