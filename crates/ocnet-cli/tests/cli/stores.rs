//! Stores, environments and controllers on the command line.

use std::fs;

use serde_json::json;

use crate::{Folder, json_lines, ocn, ocn_on};

const VAN: [&str; 3] = ["examples/van.ocn", "--never", "(town | motorway | downhill){4}"];
const PANEL: [&str; 5] =
    ["examples/panel.ocn", "--assume-regex", "(dawn (sun | storm))*", "--never", "(dawn storm){4}"];
const FERRY: [&str; 3] = ["examples/hybrid.ocn", "--never", "harbour .? harbour"];

fn ask(command: &str, problem: &[&str], options: &[&str]) -> crate::Ran {
    ocn(&[&[command], problem, options].concat())
}

#[test]
fn the_stores_among_the_examples_have_the_sizes_that_they_describe() {
    ask("min-capacity", &VAN, &[]).exits(0).says("yes, 60000.").says("motorway motorway motorway");
    ask("min-capacity", &PANEL, &[]).exits(0).says("yes, 1900.").says("This relies on foresight");
    ask("min-capacity", &PANEL, &["--online"]).exits(1).says("going to out (-400) loses to storm");
    ask("min-capacity", &FERRY, &[]).exits(0).says("This needs no foresight");
}

#[test]
fn check_asks_a_store_for_its_capacity_and_the_rest_at_that() {
    let report = ask("check", &FERRY, &["--counter", "full", "--json"]).exits(0).json();
    assert_eq!((&report["min_capacity"]["least"], report.get("min_bound")), (&json!(7), None));
    assert_eq!((&report["universal"]["capacity"], &report["universal"]["answer"]), (&json!(7), &json!("yes")));
    assert_eq!(report["min_capacity"]["without_foresight"], json!({"answer": "yes", "least": 7}));
    let report = ask("check", &VAN, &["--timeout", "0", "--capacity", "9", "--json"]).exits(3).json();
    assert_eq!(report["min_capacity"]["answer"], "unknown");
}

#[test]
fn a_yes_that_may_rely_on_foresight_says_so() {
    let choosy = "initial: p\naccepting: *\np -> p : a -1\np -> q : a\nq -> q : a +1";
    ocn_on(choosy, &["universal", "-"]).exits(0).says("may rely on foresight").says("--online");
    assert!(!ocn(&["universal", "examples/lift.ocn"]).stdout.contains("foresight"));
}

#[test]
fn a_bound_that_fails_only_by_overflow_points_to_the_capacity() {
    ocn(&["min-bound", "examples/savings.ocn"]).exits(1).says("ask min-capacity");
    assert!(!ocn(&["min-bound", "examples/battery.ocn"]).exits(1).stdout.contains("min-capacity"));
}

#[test]
fn a_controller_is_a_net_that_ocn_can_check_and_its_certificate_verifies() {
    let folder = Folder::new("controller");
    let (controller, certificate) = (folder.path("captain.ocn"), folder.path("proof.json"));
    ask("min-capacity", &FERRY, &["--online", "--controller", &controller, "--certificate", &certificate]).exits(0);
    assert_eq!(ocn(&["info", &controller, "--json"]).json()["class"]["deterministic"], true);
    ask("universal", &[&controller, FERRY[1], FERRY[2]], &[]).exits(0).says("with capacity 7");
    ask("verify", &[FERRY[0], &certificate, FERRY[1], FERRY[2]], &[]).exits(0).says("a controller accepts");
    ask("verify", &[FERRY[0], &certificate, FERRY[1], "harbour harbour"], &[]).exits(1);
}

#[test]
fn a_controller_never_overwrites_an_input_or_stands_for_a_no() {
    let folder = Folder::new("no-controller");
    let (text, absent) = ("initial: q\naccepting: q\nq -> q : a -1", folder.path("absent.ocn"));
    let net = folder.file("net.ocn", text);
    ocn(&["universal", &net, "--online", "--controller", &net]).exits(2).complains("is an input");
    ocn(&["universal", &net, "--online", "--controller", &absent]).exits(1).complains("no controller is written");
    assert_eq!((fs::read_to_string(net).unwrap().as_str(), fs::exists(absent).unwrap()), (text, false));
}

#[test]
fn every_state_gets_a_level_whatever_the_answer() {
    let net = "initial: p\naccepting: *\np -> p : a -1\nq -> r : a -3\nr -> r : a +full";
    let verdict =
        ocn_on(net, &["min-counter", "-", "--online", "--each-state", "--capacity", "5", "--json"]).exits(1).json();
    assert_eq!((&verdict["online"], &verdict["levels"]), (&json!(true), &json!({"p": null, "q": 3, "r": 0})));
}

#[test]
fn options_that_make_no_sense_together_are_errors() {
    ask("universal", &VAN, &["--bound", "3", "--capacity", "3"]).exits(2).complains("cannot be used with");
    ask("min-bound", &VAN, &[]).exits(2).complains("min-capacity").complains("--capacity");
    ask("min-counter", &VAN, &["--each-state"]).exits(2).complains("--online");
    ask("min-capacity", &VAN, &["--method", "game"]).exits(2).complains("--online");
    ask("min-capacity", &VAN, &["--online", "--method", "antichain"]).exits(2).complains("only the game");
    ask("universal", &FERRY, &["--counter", "full"]).exits(2).complains("needs a capacity");
    ask("universal", &FERRY, &["--assume", "examples/hybrid.ocn"]).exits(2).complains("give it a `capacity:`");
}

#[test]
fn a_huge_word_is_followed_through_its_spills() {
    let word = "(downhill^1000000000000 motorway^2)^1000000000000000000";
    let result = ocn(&["accepts", VAN[0], word, "--json"]).exits(0).json();
    assert_eq!((&result["capacity"], &result["run"]["end_counter"]), (&json!(55000), &json!(15000)));
    ocn(&["accepts", VAN[0], "town", "downhill^3"]).exits(0).says("1000 spilt");
}

#[test]
fn a_batch_line_may_have_a_capacity_and_assumptions() {
    let net = "initial: q\naccepting: q\nq -> q : a -2\nq -> q : b +full";
    let lines = [
        json!({"net": net, "never": "a{4}"}),
        json!({"net": net, "never": ["a{4}", "a a"], "capacity": 1, "counter": "full", "online": true}),
        json!({"net": net, "assume_regex": "a", "online": "since May"}),
    ];
    let input: String = lines.iter().map(|line| format!("{line}\n")).collect();
    let results = json_lines(&ocn_on(&input, &["batch", "-"]).exits(0).stdout);
    let least: Vec<_> = results.iter().map(|result| result["min_capacity"]["least"].clone()).collect();
    assert_eq!(least, [6, 2, 2]);
    assert_eq!((&results[1]["universal"]["answer"], &results[1]["universal"]["online"]), (&json!("no"), &json!(true)));
    assert!(results[2]["warnings"][0].as_str().unwrap().contains("\"online\" is ignored"));
}

#[test]
fn results_for_another_capacity_are_not_resumed() {
    let folder = Folder::new("resume-capacity");
    let input = folder.file("in.jsonl", format!("{}\n", json!({"net": "initial: q\naccepting: q\nq -> q : a -1"})));
    let output = folder.path("out.jsonl");
    ocn(&["batch", &input, "--question", "min-capacity", "-o", &output]).exits(0);
    ocn(&["batch", &input, "--question", "min-capacity", "--online", "-o", &output]).exits(2).complains("cannot go on");
}

#[test]
fn a_census_of_stores_counts_capacities() {
    for online in [&[][..], &["--online"]] {
        let options = ["--states", "3", "--nets", "30", "--capacity", "4", "--verify", "--json", "--timeout", "none"];
        let tally = ask("census", &options, online).exits(0).json();
        assert_eq!((&tally["verified"], &tally["min_bound"]["yes"]), (&json!(90), &json!(0)));
        assert!(tally["min_capacity"]["yes"].as_u64() > Some(0));
    }
}
