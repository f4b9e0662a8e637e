//! Stored certificates, most of them forged. Each tells the checker from one of its mutants.

use ocnet_core::{Certificate, Problem};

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
        let parse = |text: String| ocnet_formats::parse(&text).unwrap();
        let problem = match environment {
            None => Problem::new(parse(net)),
            Some(environment) => Problem::assuming(parse(net), parse(environment)).unwrap(),
        };
        let verdict = ocnet_check::verify(&problem, &certificate);
        assert_eq!(verdict.is_ok(), valid, "line {}: {verdict:?}", index + 1);
    }
}
