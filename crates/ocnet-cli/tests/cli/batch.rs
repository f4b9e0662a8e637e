use std::fs;
use std::io::{BufRead, BufReader, Write};

use serde_json::{Value, json};

use crate::{Folder, command, json_lines, ocn, ocn_on};

/// A net whose least counter is `id`.
fn line(id: usize) -> String {
    json!({"id": id, "net": format!("initial: p\naccepting: *\np -> q : a -{id}\nq -> q : a")}).to_string() + "\n"
}

fn sweep(lines: usize) -> String {
    (0..lines).map(line).collect()
}

fn least_counters(results: &str) -> Vec<Value> {
    json_lines(results).iter().map(|result| result["min_counter"]["least"].clone()).collect()
}

#[test]
fn results_come_in_input_order_on_any_number_of_threads() {
    for threads in ["1", "7"] {
        let ran = ocn_on(sweep(400), &["batch", "-", "--threads", threads]).exits(0);
        assert_eq!(least_counters(&ran.stdout), (0..400).collect::<Vec<_>>());
    }
}

#[test]
fn a_bad_line_is_reported_and_the_rest_are_answered() {
    let input =
        [line(1).as_bytes(), b"\nnot json\n{\"net\": \"p -> q\"}\n[1]\n\xff\x00\n{}\n", line(2).trim().as_bytes()]
            .concat();
    let ran = ocn_on(input, &["batch", "-"]).exits(2).complains("the first is line 3");
    let results = json_lines(&ran.stdout);
    let fates: Vec<_> =
        results.iter().map(|result| (result["line"].as_u64().unwrap(), result["error"].is_string())).collect();
    assert_eq!(fates, [(1, false), (3, true), (4, true), (5, true), (6, true), (7, true), (8, false)]);
    assert!(results[3]["error"].as_str().unwrap().contains("one object a line"));
    assert!(results[2]["error"].as_str().unwrap().contains("line 1, column 7"));
}

#[test]
fn a_line_may_bring_its_own_environment_counter_and_bound() {
    let net = "initial: q\naccepting: q\nq -> q : a -1";
    let lines =
        [1, 0].map(|counter| json!({"net": net, "assume": "a,p->q", "counter": counter, "bound": 1}).to_string());
    let results = json_lines(&ocn_on(lines.join("\n"), &["batch", "-", "--question", "universal"]).exits(0).stdout);
    assert_eq!(
        json!([results[0]["universal"]["answer"], results[1]["universal"]["answer"], results[0]["min_bound"]]),
        json!(["yes", "no", null])
    );
    ocn_on(line(1), &["batch", "-", "--timeout", "0"]).exits(3).says("\"stopped\":\"timeout\"");
}

#[test]
fn files_from_windows_give_the_same_results() {
    let saved = format!("\u{feff}{}", sweep(11).replace('\n', "\r\n"));
    for bytes in [saved.clone().into_bytes(), saved.encode_utf16().flat_map(u16::to_le_bytes).collect()] {
        let ran = ocn_on(bytes, &["batch", "-"]).exits(0).says("{\"line\":11,\"id\":10,");
        assert_eq!(least_counters(&ran.stdout), (0..11).collect::<Vec<_>>());
    }
}

#[test]
fn a_result_comes_before_the_input_ends() {
    let mut child = command(&["batch", "-"]).spawn().unwrap();
    child.stdin.as_mut().unwrap().write_all(line(5).as_bytes()).unwrap();
    let mut result = String::new();
    BufReader::new(child.stdout.as_mut().unwrap()).read_line(&mut result).unwrap();
    assert_eq!(least_counters(&result), [5]);
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_run_cut_at_any_byte_resumes_with_nothing_lost_or_repeated() {
    let folder = Folder::new("resume");
    let (input, output) = (folder.file("in.jsonl", sweep(6)), folder.path("out.jsonl"));
    ocn(&["batch", &input, "-o", &output]).exits(0);
    let whole = fs::read_to_string(&output).unwrap();
    let first = whole.find('\n').unwrap();
    for cut in [0, 3, first, first + 1, first + 2, whole.len() / 2, whole.len() - 1, whole.len()] {
        folder.file("out.jsonl", &whole[..cut]);
        ocn(&["batch", &input, "-o", &output]).exits(0);
        let resumed = fs::read_to_string(&output).unwrap();
        assert!(resumed.starts_with(&whole[..whole[..cut].rfind('\n').unwrap_or(0)]));
        assert_eq!(least_counters(&resumed), (0..6).collect::<Vec<_>>(), "cut at {cut}");
    }
}

#[test]
fn a_killed_run_resumes_and_a_living_one_is_not_joined() {
    let folder = Folder::new("killed");
    let (input, output) = (folder.file("in.jsonl", sweep(300)), folder.path("out.jsonl"));
    let mut child = command(&["batch", "-", "-o", &output]).spawn().unwrap();
    child.stdin.as_mut().unwrap().write_all(sweep(200).as_bytes()).unwrap();
    while fs::metadata(&output).map_or(0, |file| file.len()) == 0 {
        std::thread::sleep(std::time::Duration::from_millis(2));
    }
    ocn(&["batch", &input, "-o", &output]).exits(2).complains("another run");
    child.kill().and_then(|()| child.wait()).unwrap();
    ocn(&["batch", &input, "-o", &output]).exits(0).complains("goes on after them");
    assert_eq!(least_counters(&fs::read_to_string(&output).unwrap()), (0..300).collect::<Vec<_>>());
}

#[test]
fn the_results_of_another_sweep_are_not_continued() {
    let output = Folder::new("other").path("out.jsonl");
    ocn_on(sweep(3), &["batch", "-", "-o", &output]).exits(0);
    let before = fs::read(&output).unwrap();
    ocn_on(sweep(2) + &line(7), &["batch", "-", "-o", &output])
        .exits(2)
        .complains("line 3 is the result for another input");
    ocn_on(sweep(3), &["batch", "-", "-o", &output, "--counter", "1"]).exits(2).complains("other options");
    assert_eq!(fs::read(&output).unwrap(), before);
    ocn_on(line(7), &["batch", "-", "-o", &output, "--restart"]).exits(0);
    assert_eq!(least_counters(&fs::read_to_string(&output).unwrap()), [7]);
}
