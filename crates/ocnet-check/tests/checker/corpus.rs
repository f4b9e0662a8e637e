//! Stored certificates, most of them forged. Each tells the checker from one of its mutants.

use ocnet_core::Certificate;

use crate::notation::problem;

#[derive(serde::Deserialize)]
struct Entry {
    net: String,
    environment: Option<String>,
    certificate: Certificate,
    valid: bool,
}

#[test]
fn each_stored_certificate_gets_its_verdict() {
    for (index, line) in include_str!("corpus.jsonl").lines().enumerate() {
        let Entry { net, environment, certificate, valid } = serde_json::from_str(line).unwrap();
        let verdict = ocnet_check::verify(&problem(&net, environment.as_deref()), &certificate);
        assert_eq!(verdict.is_ok(), valid, "line {}: {verdict:?}", index + 1);
    }
}
