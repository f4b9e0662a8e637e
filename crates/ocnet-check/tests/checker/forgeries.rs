//! Forgeries that random edits do not hit on, each beside evidence that differs little.

use ocnet_core::Certificate;
use serde_json::{Value, json};

use crate::notation::problem;

/// The claim that is confirmed, or the refusal.
fn verify(net: &str, environment: Option<&str>, proof: Value) -> Result<String, String> {
    let problem = problem(net, environment);
    let certificate = Certificate::new(&problem, None, vec![serde_json::from_value(proof).unwrap()]);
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
