//! No edit to a certificate, or to its net, gets a false claim past the checker.

use fastrand::Rng;
use ocnet::plain::{self, Found, Start};
use ocnet::{Certificate, Method, Options, Problem};
use ocnet_core::evidence::{Parameter, Proof};
use serde_json::Value;

use crate::case::Case;

/// Whether the plain search can show that the claim is false.
fn is_false(problem: &Problem, proof: &Proof) -> bool {
    let finds = |start: Start, universal| match plain::universal(problem, start, 100) {
        Found::TooLarge => false,
        found => (found == Found::Universal) == universal,
    };
    match *proof {
        Proof::Universal { start, .. } => finds(start, false),
        Proof::NotUniversal { start, .. } => finds(start, true),
        Proof::AtMost { parameter, at_most, .. } => finds(parameter.at(at_most), false),
        Proof::Least { parameter, least, .. } => {
            finds(parameter.at(least), false) || least > 0 && finds(parameter.at(least - 1), true)
        }
        Proof::NoValue { parameter: Parameter::Counter, .. } => {
            [2, 9].iter().any(|&c| finds(Start::new(c, None), true))
        }
        Proof::NoValue { parameter: parameter @ Parameter::Bound { counter }, .. } => {
            [0, 2, 6].iter().any(|room| finds(parameter.at(counter + room), true))
        }
    }
}

/// Changes one number, flag or list somewhere in `value`.
fn edit(value: &mut Value, rng: &mut Rng) {
    match value {
        Value::Object(map) if !map.is_empty() => {
            let chosen = rng.usize(..map.len());
            edit(map.values_mut().nth(chosen).unwrap(), rng);
        }
        Value::Array(items) if !items.is_empty() => {
            let (i, j) = (rng.usize(..items.len()), rng.usize(..items.len()));
            match rng.u8(..8) {
                0 => _ = items.remove(i),
                1 => items.insert(j, items[i].clone()),
                2 => items.swap(i, j),
                _ => edit(&mut items[i], rng),
            }
        }
        Value::Number(number) => {
            let old = number.as_i64().unwrap_or(0);
            *value =
                (*rng.choice(&[old.saturating_add(1), old - 1, old / 2, 0, old.saturating_mul(3), i64::MAX]).unwrap())
                    .into();
        }
        Value::Bool(flag) => *flag = !*flag,
        _ => *value = if value.is_null() { rng.u8(..4).into() } else { Value::Null },
    }
}

#[test]
fn a_false_claim_is_refused() {
    let mut false_claims = 0;
    for seed in 0..900 {
        let mut rng = Rng::with_seed(seed);
        let (case, mut options) = (Case::small(&mut rng), Options::default());
        options.method = *rng.choice(&[Method::Auto, Method::Auto, Method::Pumping]).unwrap();
        options.bound = (rng.u8(..3) == 0).then_some(case.bound);
        (options.certify, options.work, options.threads) = (true, Some(1_000_000), Some(1));
        options.tuning.backward = rng.choice([None, Some(true)]).flatten();
        let problem = case.problem();
        let Some(whole) = ocnet::check(&problem, &options).unwrap().certificate else { continue };
        for proof in &whole.proofs {
            let mut certificate = whole.clone();
            (certificate.proofs, certificate.net_counter) = (vec![proof.clone()], None);
            let json: Value = serde_json::from_str(&certificate.to_json()).unwrap();
            for _ in 0..12 {
                let (mut json, mut other) = (json.clone(), case.clone());
                for _ in 0..rng.u8(1..=3) {
                    match rng.u8(..8) {
                        0 => edit(&mut json, &mut rng),
                        1..4 => edit(&mut json["proofs"], &mut rng),
                        _ => other.edit(&mut rng),
                    }
                }
                let (Ok(edited), other) = (Certificate::from_json(&json.to_string()), other.problem()) else {
                    continue;
                };
                let accepted = ocnet::verify(&other, &edited).is_ok();
                if edited.proofs.iter().any(|proof| is_false(&other, proof)) {
                    false_claims += 1;
                    assert!(!accepted, "seed {seed}: {json}\n{}", ocnet::formats::to_ocn(other.net()));
                }
            }
        }
    }
    assert!(false_claims > 500, "only {false_claims} edits made a claim false");
}

#[test]
fn the_published_schema_is_current() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/certificate.schema.json");
    if std::env::var_os("OCNET_BLESS").is_some() {
        std::fs::write(path, Certificate::schema() + "\n").unwrap();
    }
    assert!(
        std::fs::read_to_string(path).unwrap().trim_end() == Certificate::schema(),
        "run the tests with OCNET_BLESS=1"
    );
}
