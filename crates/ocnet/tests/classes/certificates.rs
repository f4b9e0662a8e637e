//! The evidence of the class methods never gets a false claim past the checker.

use std::collections::BTreeSet;

use ocnet::{Certificate, Problem, Verdict, formats};
use serde_json::{Value, json};

use crate::case::Case;
use crate::edit::edit;
use crate::forgery::{is_costly, is_false};
use crate::samples::{Kind, one_letter, seeds};
use crate::{net, options};

fn certificates(case: &Case, kind: Kind) -> Vec<Certificate> {
    let (problem, mut options) = (case.problem(), options());
    (options.method, options.certify, options.counter) = (kind.method(), true, Some(case.counter));
    let mut all = vec![ocnet::min_counter(&problem, &options), ocnet::min_bound(&problem, &options)];
    for bound in [None, Some(case.bound)] {
        options.bound = bound;
        all.push(ocnet::universal(&problem, &options));
    }
    all.into_iter().filter_map(|verdict| verdict.ok()?.certificate).collect()
}

fn json(certificate: &Certificate) -> Value {
    serde_json::from_str(&certificate.to_json()).unwrap()
}

/// An edited certificate, unless it is malformed or costly, with its refusal, unless it verifies.
fn refusal(problem: &Problem, edited: &Value) -> Option<(Certificate, Option<String>)> {
    let certificate = Certificate::from_json(&edited.to_string()).ok();
    let certificate = certificate.filter(|certificate| !certificate.proofs.iter().any(is_costly))?;
    let refusal = ocnet::verify(problem, &certificate).err().map(|refusal| refusal.to_string());
    Some((certificate, refusal))
}

#[test]
fn an_edit_that_makes_the_claim_false_is_refused() {
    let mut reasons = BTreeSet::new();
    for kind in Kind::ALL {
        let mut false_claims = 0;
        for (seed, mut rng) in seeds(200) {
            let case = kind.sample(&mut rng);
            for whole in certificates(&case, kind).iter().map(json) {
                for _ in 0..10 {
                    let (mut edited, mut other) = (whole.clone(), case.clone());
                    (0..rng.u8(..3)).for_each(|_| other.edit(&mut rng));
                    (0..rng.u8(..3)).for_each(|_| edit(&mut edited["proofs"][0], &mut rng));
                    let other = other.problem();
                    let Some((certificate, refusal)) = refusal(&other, &edited) else { continue };
                    if is_false(&other, &certificate.proofs[0]) {
                        false_claims += 1;
                        let text = formats::to_ocn(other.net());
                        reasons.insert(refusal.unwrap_or_else(|| panic!("{kind:?}, seed {seed}: {edited}\n{text}")));
                    }
                }
            }
        }
        assert!(false_claims > 300, "{kind:?}: only {false_claims} edits made a claim false");
    }
    for reason in [
        "the basis misses the empty word",
        "accepts with the wrong parity",
        "out of the basis",
        "does not fit the bound",
        "the environment does not accept every one of the words",
        "may go on for ever without an anchor",
        "is not shown to be covered",
        "is not initial",
        "has no transition",
        "ends in state",
        "the drifts do not match the states",
    ] {
        assert!(reasons.iter().any(|refusal| refusal.contains(reason)), "no edit was refused because {reason}");
    }
}

/// Lengths above 1,000 have their own evidence, which small effects seldom call for. The plain search
/// cannot judge them, so the solver does, and its own certificate vouches for it.
#[test]
fn a_long_rejected_length_is_refused_once_it_is_accepted() {
    let mut false_claims = 0;
    for (seed, mut rng) in seeds(400) {
        let (net, counter) = (one_letter(&mut rng, 3000), rng.u128(1000..5000));
        let mut case = Case { letters: 1, net, environment: None, counter, bound: counter + rng.u128(..3000) };
        let mut options = options();
        (options.certify, options.bound) = (true, rng.bool().then_some(case.bound));
        options.work = Some(1_000_000);
        let ask = |case: &Case| ocnet::universal(&case.problem(), &options).unwrap();
        let Verdict { witness: Some(word), certificate: Some(certificate), .. } = ask(&case) else { continue };
        for _ in (0..20).filter(|_| word.len() > 1000u32.into()) {
            case.edit(&mut rng);
            let other = case.problem();
            if ocnet::accepts(&other, &word, &options).unwrap().answer == ocnet::Answer::Yes {
                false_claims += 1;
                assert!(ocnet::verify(&other, &certificate).is_err(), "seed {seed}");
            }
        }
    }
    assert!(false_claims > 50, "only {false_claims} edits made a claim false");
}

/// Sets the value at a JSON pointer below the claim, and expects this refusal.
#[track_caller]
fn refuses(problem: &Problem, verdict: &Verdict, edits: &[(&str, Value)], reason: &str) {
    let mut edited = json(verdict.certificate.as_ref().unwrap());
    assert_eq!(refusal(problem, &edited).unwrap().1, None);
    let claim = edited["proofs"][0].as_object_mut().unwrap().values_mut().next().unwrap();
    for (pointer, value) in edits {
        let shown = claim.to_string();
        *claim.pointer_mut(pointer).unwrap_or_else(|| panic!("no {pointer} in {shown}")) = value.clone();
    }
    let refusal = refusal(problem, &edited).unwrap().1.unwrap_or_default();
    assert!(refusal.contains(reason), "{refusal:?} for {edited}");
}

fn ask(text: &str, question: fn(&Problem, &ocnet::Options) -> Result<Verdict, ocnet::Error>) -> (Problem, Verdict) {
    let (problem, mut options) = (net(text).into(), options());
    (options.certify, options.method) = (true, ocnet::Method::OneLetter);
    let verdict = question(&problem, &options).unwrap();
    (problem, verdict)
}

#[test]
fn a_rejected_length_cannot_be_moved_or_given_false_swings() {
    let (problem, verdict) = ask("initial: p; accepting: p; counter: 5000; p -> p : a -1", ocnet::universal);
    refuses(&problem, &verdict, &[("/fails/one_letter/length", 5000.into())], "a ray accepts the length");
    let swings = |rise: u32, fall: Option<u32>| ("/fails/one_letter/swings", json!([[rise, fall]]));
    refuses(&problem, &verdict, &[swings(0, Some(9))], "swings further than stated");
    refuses(&problem, &verdict, &[("/fails/one_letter/swings", json!([]))], "the swings do not match");
    refuses(&problem, &verdict, &[("/start/counter", 5001.into())], "is not shown to be covered");
    refuses(&problem, &verdict, &[("/fails/one_letter/closure/rays/0/period", 0.into())], "is malformed");
}

#[test]
fn a_length_with_no_path_cannot_be_moved() {
    let mut text = String::from("initial: s0_0 s1_0 s2_0; accepting:");
    let cycles = || [11, 13, 17].into_iter().enumerate().flat_map(|(i, size)| (0..size).map(move |q| (i, q, size)));
    text.extend(cycles().filter(|&(_, q, size)| q + 1 < size).map(|(i, q, _)| format!(" s{i}_{q}")));
    text.extend(cycles().map(|(i, q, size)| format!("; s{i}_{q} -> s{i}_{} : a -1", (q + 1) % size)));
    let (problem, verdict) = ask(&text, ocnet::min_counter);
    assert_eq!(verdict.witness.as_ref().unwrap().len(), (11u32 * 13 * 17 - 1).into());
    refuses(&problem, &verdict, &[("/never/no_length/length", 2429.into())], "a ray accepts the length");
}

#[test]
fn an_uncovered_class_cannot_be_moved() {
    let text = "initial: p q; accepting: p q; p -> p : a -1; q -> r : a; r -> q : a";
    let (problem, verdict) = ask(text, ocnet::min_counter);
    refuses(&problem, &verdict, &[("/never/one_letter/length", 2.into())], "through an anchor accept");
    // Cycles that rise defeat every bound, but no counter.
    let (problem, verdict) = ask("initial: p; accepting: p; p -> p : a +1", ocnet::min_bound);
    refuses(&problem, &verdict, &[("/parameter", "counter".into())], "may go on for ever");
}

/// The verdict with this evidence for a bound that works from counter 0.
fn with_evidence(mut verdict: Verdict, at_most: u32, evidence: Value) -> Verdict {
    let mut written = json(verdict.certificate.as_ref().unwrap());
    let claim = json!({"parameter": {"bound": {"counter": 0}}, "at_most": at_most, "holds": {"one_letter": evidence}});
    written["proofs"] = json!([{"at_most": claim}]);
    verdict.certificate = Some(Certificate::from_json(&written.to_string()).unwrap());
    verdict
}

#[test]
fn a_hovering_run_needs_its_room_and_its_way_down() {
    let (problem, verdict) = ask("initial: p; accepting: p; p -> p : a -3; p -> p : a +5", ocnet::min_bound);
    let hover = json!({"start": 0, "before": [], "up": [1], "down": [0], "after": []});
    let verdict = with_evidence(verdict, 18, json!({"runs": [], "hovers": [hover], "cover": [{"by": 0}]}));
    refuses(&problem, &verdict, &[("/at_most", 17.into())], "does not accept within the bounds");
    for (field, path, reason) in [
        ("before", json!([0]), "does not accept within the bounds"),
        ("after", json!([0]), "does not accept within the bounds"),
        ("down", json!([]), "no fitting way down"),
        ("down", json!([1]), "no fitting way down"),
        ("up", json!([1, 0]), "no fitting way down"),
        ("up", json!([]), "no cycle of depth 0"),
        ("up", json!([0]), "no cycle of depth 0"),
    ] {
        refuses(&problem, &verdict, &[(&format!("/holds/one_letter/hovers/0/{field}"), path)], reason);
    }
}

#[test]
fn a_loop_needs_its_first_lap() {
    let (problem, verdict) =
        ask("initial: p; accepting: p; p -> p : a -1; p -> p : a; p -> p : a +2", ocnet::min_bound);
    let runs = json!([{"start": 0}, {"loop": {"from": 0, "length": 0, "cycle": [1]}}]);
    let cover = json!([{"cut": 1}, {"by": 0}, {"by": 1}]);
    let verdict = with_evidence(verdict, 9, json!({"runs": runs, "hovers": [], "cover": cover}));
    for (field, value, reason) in [
        ("cycle", json!([0, 2]), "the counter does not allow the cycle"),
        ("cycle", json!([2]), "is not shown to be covered"),
        ("cycle", json!([]), "has no first lap"),
        ("length", json!(1), "has no first lap"),
        ("from", json!(1), "has no source"),
    ] {
        refuses(&problem, &verdict, &[(&format!("/holds/one_letter/runs/1/loop/{field}"), value)], reason);
    }
}

/// With large effects of both signs, a bound is found long before the least one.
#[test]
fn the_bound_known_at_a_limit_is_certified() {
    let mut hovering = 0;
    for (seed, mut rng) in seeds(150) {
        let (net, counter) = (one_letter(&mut rng, i64::MAX), rng.u128(..1 << 64));
        let (problem, mut options) =
            (Case { letters: 1, net, environment: None, counter, bound: 0 }.problem(), options());
        (options.certify, options.work) = (true, Some(20_000_000));
        let certificate = ocnet::min_bound(&problem, &options).unwrap().certificate;
        let certificate = certificate.unwrap_or_else(|| panic!("seed {seed}: it is open whether there is a bound"));
        ocnet::verify(&problem, &certificate).unwrap_or_else(|refusal| panic!("seed {seed}: {refusal}"));
        hovering += u32::from(certificate.to_json().contains(r#""hovers":[{"#));
    }
    assert!(hovering > 0);
}
