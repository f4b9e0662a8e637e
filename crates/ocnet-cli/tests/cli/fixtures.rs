//! What a release read and wrote, every later release must still read and write. Add fixtures for
//! a new release in a folder of their own, and never edit the old ones.

use std::fs;

use serde_json::Value;

use crate::{Folder, json_lines, ocn, root};

const RELEASES: [&str; 2] = ["crates/ocnet-cli/tests/fixtures/0.1", "crates/ocnet-cli/tests/fixtures/0.2"];

/// Keys whose values a better method may change. Their types are still promised.
const FREE: &str =
    "witness witness_below pump defeat explanation method reason read solve steps claims ambiguity statement language";

fn fixture(release: &str, name: &str) -> String {
    fs::read_to_string(root().join(release).join(name)).unwrap()
}

/// New keys may be added, and none may go.
#[track_caller]
fn assert_keeps(old: &Value, new: &Value, key: &str) {
    match old {
        _ if FREE.split(' ').any(|free| free == key) => {
            assert_eq!(std::mem::discriminant(old), std::mem::discriminant(new), "{key}")
        }
        Value::Object(members) => {
            // That no value works may be shown by a word or by a pump.
            let is_promised = |key: &str| !["witness", "pump"].contains(&key) || old["question"] == "universal";
            for (key, old) in members.iter().filter(|(key, _)| is_promised(key)) {
                assert_keeps(old, new.get(key).expect(key), key);
            }
        }
        Value::Array(items) => {
            assert_eq!(Some(items.len()), new.as_array().map(Vec::len), "{key}");
            items.iter().enumerate().for_each(|(index, old)| assert_keeps(old, &new[index], key));
        }
        _ => assert_eq!(old, new, "{key}"),
    }
}

#[test]
fn files_are_read_and_answered_as_before() {
    let cases = |release| json_lines(&fixture(release, "outputs.jsonl")).into_iter().map(move |case| (release, case));
    for (release, case) in RELEASES.into_iter().flat_map(cases) {
        let args: Vec<String> = serde_json::from_value(case["args"].clone()).unwrap();
        let mut command = crate::command(&args.iter().map(String::as_str).collect::<Vec<_>>());
        let ran = crate::Ran::from(command.current_dir(root().join(release)).output().unwrap());
        assert_keeps(&case["output"], &ran.exits(case["status"].as_i64().unwrap() as i32).json(), "");
    }
}

#[test]
fn batch_results_are_resumed_and_written_as_before() {
    RELEASES.into_iter().for_each(resumes_and_writes);
}

fn resumes_and_writes(release: &str) {
    let (input, old) = (format!("{release}/sweep.jsonl"), fixture(release, "results.jsonl"));
    let output = Folder::new("fixtures").file("results.jsonl", &old);
    ocn(&["batch", &input, "-o", &output]).exits(2).complains("goes on after them");
    assert_eq!(fs::read_to_string(&output).unwrap(), old);
    let errors_as_flags = |mut result: Value| {
        result.get_mut("error").into_iter().for_each(|error| *error = true.into());
        result
    };
    let [old, new] =
        [old, ocn(&["batch", &input]).stdout].map(|text| json_lines(&text).into_iter().map(errors_as_flags).collect());
    assert_keeps(&old, &new, "");
}

#[test]
fn every_kind_of_claim_and_evidence_has_a_fixture() {
    let files = RELEASES.iter().flat_map(|release| fs::read_dir(root().join(release).join("certificates")).unwrap());
    let certificates: String = files.map(|file| fs::read_to_string(file.unwrap().path()).unwrap()).collect();
    let schema: Value = serde_json::from_str(&ocnet::Certificate::schema()).unwrap();
    for (name, before) in [
        ("Proof", ""),
        ("Holds", "\"holds\":"),
        ("Fails", "\"fails\":"),
        ("Never", "\"never\":"),
        ("Attack", "\"attack\":"),
        ("OnlineClaim", "\"claim\":"),
    ] {
        for kind in schema["$defs"][name]["oneOf"].as_array().unwrap().iter().map(|kind| &kind["required"][0]) {
            assert!(certificates.contains(&format!("{before}{{{kind}:")), "no fixture has the {name} {kind}");
        }
    }
}
