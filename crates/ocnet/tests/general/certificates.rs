//! No edit to a certificate, or to its net, gets a false claim past the checker.

use fastrand::Rng;
use ocnet::{Certificate, Method, Options};
use serde_json::Value;

use crate::case::Case;
use crate::edit::edit;
use crate::forgery::{is_costly, is_false};

#[test]
fn a_false_claim_is_refused() {
    let mut false_claims = 0;
    for seed in 0..900 {
        let mut rng = Rng::with_seed(seed);
        let is_strided = seed % 5 == 0;
        let case = if is_strided { Case::strided(&mut rng) } else { Case::small(&mut rng) };
        let mut options = Options::default();
        (options.timeout, options.tuning.eager) = (None, is_strided);
        options.method = *rng.choice(&[Method::Auto, Method::Auto, Method::Pumping]).unwrap();
        options.bound = (is_strided || rng.u8(..3) == 0).then_some(case.bound);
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
                if edited.proofs.iter().any(is_costly) {
                    continue;
                }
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
