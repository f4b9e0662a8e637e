//! Stored certificates, most of them forged. Each tells the checker from one of its mutants.

use ocnet_core::{Assumption, Certificate, Problem};

use crate::notation::problem;

#[derive(serde::Deserialize)]
struct Entry {
    net: String,
    environment: Option<String>,
    /// In place of `environment`: automata and contracts, and a pattern that never occurs.
    #[serde(default)]
    environments: Vec<String>,
    never: Option<String>,
    /// Whether those are explored only as needed.
    #[serde(default)]
    lazy: bool,
    certificate: Certificate,
    valid: bool,
}

impl Entry {
    fn problem(&self) -> Problem {
        if self.environments.is_empty() && self.never.is_none() {
            return problem(&self.net, self.environment.as_deref());
        }
        let parse = |text: &String| ocnet_formats::parse(text).unwrap();
        let automata = self.environments.iter().map(|text| parse(text).into());
        let whole = Problem::assuming_all(parse(&self.net), automata.chain(self.never.clone().map(Assumption::Never)));
        let whole = whole.unwrap();
        whole.unwritten().filter(|_| self.lazy).unwrap_or(whole)
    }
}

#[test]
fn each_stored_certificate_gets_its_verdict() {
    for (index, line) in include_str!("corpus.jsonl").lines().enumerate() {
        let entry: Entry = serde_json::from_str(line).unwrap();
        let verdict = ocnet_check::verify(&entry.problem(), &entry.certificate);
        assert_eq!(verdict.is_ok(), entry.valid, "line {}: {verdict:?}", index + 1);
    }
}
