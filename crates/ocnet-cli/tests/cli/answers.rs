//! Answers, exit statuses and options.

use serde_json::json;

use crate::{Folder, json_lines, ocn, ocn_on};

const BATTERY: &str = "examples/battery.ocn";

#[test]
fn the_exit_status_is_the_answer() {
    ocn(&["universal", "examples/lift.ocn"]).exits(0);
    ocn(&["universal", "examples/lift.ocn", "--bound", "3"]).exits(1);
    ocn(&["min-counter", BATTERY]).exits(1);
    ocn(&["min-bound", "examples/lift.ocn", "--counter", "10^18"]).exits(0).says("yes, 1000000000000000000.");
    ocn(&["check", BATTERY]).exits(0);
    ocn(&["check", BATTERY, "--timeout", "0"]).exits(3).says("The time ran out");
    ocn(&["check", BATTERY, "--bound", "3"]).exits(2).complains("--bound is an option of universal, accepts");
    ocn(&["check", "absent.ocn"]).exits(2).complains("absent.ocn: cannot read");
    ocn(&["universal", BATTERY, "--counter", "-1"]).exits(2).complains("0 or more");
    ocn(&["universal", "examples/umbrella.ocn", "--method", "deterministic"]).exits(2).complains("does not apply");
}

#[test]
fn the_examples_have_no_warnings_and_the_outcomes_that_they_describe() {
    for (args, expected) in [
        ("battery", json!(["no", null, null])),
        ("battery shifts", json!(["no", 3, null])),
        ("prepaid", json!(["no", 5, null])),
        ("token-bucket bursts", json!(["yes", 3, 3])),
        ("savings", json!(["yes", 0, null])),
        ("umbrella", json!(["no", null, null])),
        ("lift", json!(["yes", 3, 4])),
    ] {
        let files: Vec<_> = args.split(' ').map(|name| format!("examples/{name}.ocn")).collect();
        let assumed = files[1..].iter().flat_map(|file| ["--assume", file]);
        let ran = ocn(&["check", "--json", &files[0]].into_iter().chain(assumed).collect::<Vec<_>>()).exits(0);
        let report = ran.json();
        let third = report.get("min_bound").unwrap_or(&report["min_capacity"]);
        assert_eq!(json!([report["universal"]["answer"], report["min_counter"]["least"], third["least"]]), expected);
        assert_eq!(ran.stderr, "");
    }
}

#[test]
fn a_bad_file_does_not_stop_check() {
    let ran = ocn(&["check", "--json", BATTERY, "absent.ocn", "examples/lift.ocn"]).exits(2);
    let lines = json_lines(&ran.stdout);
    assert_eq!(
        (lines.len(), &lines[1]["file"], &lines[2]["universal"]["answer"]),
        (3, &json!("absent.ocn"), &json!("yes"))
    );
}

#[test]
fn a_witness_can_be_given_back_as_a_word() {
    let witness = ocn(&["universal", BATTERY, "--counter", "1000", "--json"]).exits(1).json()["witness"].to_string();
    ocn(&["accepts", BATTERY, "--counter", "1000", "--word", &witness]).exits(1).says("would go below zero");
    ocn_on(&witness, &["accepts", BATTERY, "--counter", "10^9", "--word", "-"]).exits(0).says("An accepting run");
    ocn(&["accepts", BATTERY, "--word", r#"[{"repeat": 1e18, "word": ["rest",]}]"#])
        .exits(0)
        .says("rest^1000000000000000000");
    ocn(&["accepts", BATTERY, "--word", r#"[{"repeat": 1.5, "word": ["rest"]}]"#]).exits(2).complains("whole number");
    ocn(&["accepts", BATTERY]).exits(0).says("the empty word");
    ocn(&["accepts", BATTERY, "work rest", "rest", "--bound", "2"]).exits(1).says("would exceed the bound");
    ocn(&["accepts", BATTERY, "wrok"]).exits(2).complains("`wrok` is not in the alphabet");
}

#[test]
fn a_length_of_ten_to_the_eighteen_gets_a_short_run() {
    let net = "initial: p\naccepting: q\np -> p : a +3\np -> q : a\nq -> q : a -5";
    let ran = ocn_on(
        net,
        &["accepts", "-", "--bound", "10^20", "--word", r#"[{"repeat":1000000000000000000,"word":["a"]}]"#],
    );
    assert!(ran.exits(0).says("times:").stdout.lines().count() < 30);
}

#[test]
fn an_environment_is_a_plain_automaton_whose_letters_match_by_name() {
    ocn(&["universal", BATTERY, "--assume", BATTERY]).exits(2).complains("undecidable");
    let ran = ocn_on("nap,q->q", &["universal", BATTERY, "--assume", "-"]).exits(1);
    ran.complains("the net lacks the environment's letter `nap`").says("no transition on nap");
}

#[test]
fn boolean_labels_are_matched_by_meaning_and_certified() {
    let folder = Folder::new("bits");
    let net = folder.file("net.mata", "@NFA-bits\n%Initial q\n%Final q\nq a1 | a2 q\n");
    let inside = folder.file("inside.mata", "@NFA-bits\n%Initial p\n%Final p\np a2 & a3 p\n");
    let outside = folder.file("outside.mata", "@NFA-bits\n%Initial p\n%Final p\np !a1 & a3 p\n");
    let certificate = folder.path("proof.json");
    ocn(&["universal", &net, "--assume", &inside, "--certificate", &certificate]).exits(0);
    ocn(&["verify", &net, &certificate, "--assume", &inside]).exits(0).says("valid: every word of the environment");
    ocn(&["verify", &net, &certificate, "--assume", &outside]).exits(1).says("invalid");
    let verdict =
        ocn(&["universal", &net, "--assume", &outside, "--json", "--certificate", &certificate]).exits(1).json();
    assert_eq!(verdict["witness"], json!(["!a1&!a2&a3"]));
    ocn(&["verify", &net, &certificate, "--assume", &outside]).exits(0);
    ocn(&["accepts", &net, "!a1&!a2&a3"]).exits(1);
}

#[test]
fn least_values_beyond_64_bits_are_exact() {
    let drain = |from, to| format!("{from} -> {to} : a -9223372036854775807\n");
    let net = format!("initial: p\naccepting: *\n{}{}{}s -> s : a", drain("p", "q"), drain("q", "r"), drain("r", "s"));
    ocn_on(net, &["min-counter", "-", "--json"]).exits(0).says("\"least\":27670116110564327421");
}

#[test]
fn effects_can_be_given_kept_or_unfolded_but_not_lost() {
    let converted = ocn_on("work,p->q\nrest,q->p", &["convert", "-", "--to", "ocn", "--effects", "work=-2,rest=+1"]);
    converted.exits(0).says("p -> q : work -2 q -> p : rest +1");
    ocn(&["convert", "examples/lift.ocn", "--to", "ba"]).exits(2).complains("--bound");
    for (bound, status) in [("3", 1), ("4", 0)] {
        let automaton = ocn(&["convert", "examples/lift.ocn", "--to", "mata", "--bound", bound]).exits(0).stdout;
        ocn_on(automaton, &["universal", "-"]).exits(status);
    }
    ocn(&["convert", BATTERY, "--to", "timbuk", "--drop-effects"]).exits(0).says("work(idle) -> busy");
}

#[test]
fn the_text_stays_short_for_large_nets_and_words() {
    let lines = (0..3000).map(|q| format!("q{q} -> q{} : letter{q} -1\nq{q} -> sink : letter{}\n", q + 1, q + 1));
    let net = format!("initial: q0\naccepting: *\ncounter: 5000\n{}", lines.collect::<String>());
    let word: Vec<_> = (0..3000).map(|q| format!("letter{q}")).collect();
    for args in [&["check", "-"][..], &["info", "-"], &["accepts", "-", &word.join(" ")]] {
        let ran = ocn_on(&net, args).exits(0);
        assert!(ran.stdout.len() < 4000, "{}", ran.stdout);
    }
}

#[test]
fn completions_and_the_manual_cover_the_commands() {
    for shell in ["bash", "zsh", "fish"] {
        ocn(&["completions", shell]).exits(0).says("min-bound").says("certificate");
    }
    let page = ocn(&["man"]).exits(0).says(".TH ocn 1").says("OCN MIN-BOUND").says(r"\-\-certificate");
    assert!(page.stdout.is_ascii());
}
