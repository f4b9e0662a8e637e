//! What release 0.1 read and wrote, every later release must still read and write. Add fixtures for
//! a new release in a folder of their own, and never edit the old ones.

use std::fs;

use serde_json::Value;

use crate::{Folder, json_lines, ocn, root};

const FIXTURES: &str = "crates/ocnet-cli/tests/fixtures/0.1";

/// Keys whose values a better method may change. Their types are still promised.
const FREE: [&str; 10] =
    ["witness", "witness_below", "pump", "explanation", "method", "reason", "read", "solve", "steps", "claims"];

fn fixture(name: &str) -> String {
    fs::read_to_string(root().join(FIXTURES).join(name)).unwrap()
}

/// New keys may be added, and none may go.
#[track_caller]
fn assert_keeps(old: &Value, new: &Value, key: &str) {
    match old {
        _ if FREE.contains(&key) => assert_eq!(std::mem::discriminant(old), std::mem::discriminant(new), "{key}"),
        Value::Object(members) => {
            members.iter().for_each(|(key, old)| assert_keeps(old, new.get(key).expect(key), key))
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
    for case in json_lines(&fixture("outputs.jsonl")) {
        let args: Vec<String> = serde_json::from_value(case["args"].clone()).unwrap();
        let mut command = crate::command(&args.iter().map(String::as_str).collect::<Vec<_>>());
        let ran = crate::Ran::from(command.current_dir(root().join(FIXTURES)).output().unwrap());
        assert_keeps(&case["output"], &ran.exits(case["status"].as_i64().unwrap() as i32).json(), "");
    }
}

#[test]
fn batch_results_are_resumed_and_written_as_before() {
    let (input, old) = (format!("{FIXTURES}/sweep.jsonl"), fixture("results.jsonl"));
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
