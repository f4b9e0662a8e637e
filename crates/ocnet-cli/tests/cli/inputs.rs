//! Words and environments as people give them, and the warnings about them.

use crate::{Folder, json_lines, ocn, ocn_on};

const A_THEN_B: &str = "initial: p\naccepting: q\np -> p : a +1\np -> q : b -1\nq -> q : b -1\n";

#[test]
fn a_word_is_taken_as_one_string_and_as_printed() {
    let words: [&[&str]; 6] =
        [&["aabb"], &["a^3", "b^3"], &["(a a)^1000 b^2000"], &["(a", "a)^2", "b"], &["a,a,b"], &["--word", "a^2 b"]];
    for word in words {
        ocn_on(A_THEN_B, &[&["accepts", "-"], word].concat()).exits(0);
    }
    ocn_on(A_THEN_B, &["accepts", "-", "a^1000 b^1001"]).exits(1);
    ocn_on(A_THEN_B, &["accepts", "-", "abc"]).exits(2).complains("abc");
    ocn_on(A_THEN_B, &["accepts", "-", "(a b"]).exits(2).complains("`)` is missing");
    ocn_on(A_THEN_B, &["draw", "-", "aab^2"]).exits(0).says("<svg");
}

#[test]
fn an_environment_with_no_word_is_warned_of_in_text_and_json() {
    let empty = "initial: e\naccepting: f\ne -> e : a\nf -> f : a";
    let path = Folder::new("no-word").file("empty.ocn", empty);
    ocn_on(A_THEN_B, &["universal", "-", "--assume", &path]).exits(0).complains("accepts no word");
    for command in ["universal", "check", "accepts"] {
        let json = ocn_on(A_THEN_B, &[command, "-", "--assume", &path, "--json"]).json();
        assert!(json["warnings"][0].as_str().unwrap().contains("accepts no word"), "{json}");
    }
    let line = serde_json::json!({"net": A_THEN_B, "assume": empty}).to_string();
    assert!(ocn_on(line, &["batch", "-"]).json()["warnings"][0].as_str().unwrap().contains("accepts no word"));
    assert_eq!(ocn(&["universal", "examples/battery.ocn", "--json"]).json().get("warnings"), None);
}

#[test]
fn a_star_in_an_environment_covers_the_letters_of_the_net() {
    let path = Folder::new("star").file("any.ocn", "initial: e\naccepting: e\ne -> e : *");
    let net = "initial: p\naccepting: p\np -> p : work\np -> p : fly -1";
    assert_eq!(ocn_on(net, &["universal", "-", "--assume", &path]).exits(1).says("fly").stderr, "");
}

#[test]
fn a_batch_key_in_another_case_is_warned_of() {
    let lines = [serde_json::json!({"net": A_THEN_B, "Counter": 5, "note": 1}), serde_json::json!({"NET": A_THEN_B})];
    let results = json_lines(&ocn_on(format!("{}\n{}", lines[0], lines[1]), &["batch", "-"]).exits(0).stdout);
    assert_eq!(
        results[0]["warnings"],
        serde_json::json!([r#"the key "Counter" is ignored; for it to count, write "counter""#])
    );
    assert_eq!(results[1]["warnings"], serde_json::json!([r#"the key "NET" is read as "net""#]));
}

#[cfg(unix)]
#[test]
fn an_ignored_interrupt_stays_ignored() {
    use std::io::Write;
    use std::process::{Command, Stdio};

    let mut command = Command::new("sh");
    command.args(["-c", "trap '' INT; exec \"$0\" universal -", crate::OCN]);
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    // More than a pipe holds, so that the command is reading by the end of it.
    stdin.write_all(" ".repeat(1 << 21).as_bytes()).unwrap();
    // A handler would make the second signal end the command at once.
    for _ in 0..2 {
        assert!(Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap().success());
    }
    stdin.write_all(A_THEN_B.as_bytes()).unwrap();
    drop(stdin);
    crate::Ran::from(child.wait_with_output().unwrap()).exits(1);
}

#[test]
fn a_store_is_unfolded_for_a_format_that_cannot_hold_it() {
    let store = "initial: p\naccepting: p\ncounter: full\ncapacity: 3\np -> p : use -2\np -> p : sun +2";
    let convert = |options: &[&str]| ocn_on(store, &[&["convert", "-", "--to"], options].concat()).exits(0);
    convert(&["ocn"]).says("counter: full capacity: 3");
    convert(&["ba"]).complains("no capacity").says("p_3 use,p_3->p_1 sun,p_3->p_3 sun,p_1->p_3");
    convert(&["ocn", "--capacity", "2", "--counter", "1"]).says("initial: p_1").says("p_1 -> p_2 : sun");
    convert(&["ocn", "--bound", "2"]).says("counter: 0 p_2 -> p_0 : use p_0 -> p_2 : sun");
    convert(&["ocn", "--drop-effects"]).says("counter: 0 p -> p : use p -> p : sun");
}

#[test]
fn info_says_nothing_of_a_store_that_holds_only_without_its_refills() {
    let store = "initial: p\naccepting: *\ncounter: full\ncapacity: 3\np -> q : a +full\nq -> q : a -1\nq -> r : a -1";
    let text =
        ocn_on(store, &["info", "-"]).exits(0).says("counter: full capacity: 3 effects: from -1 to -1, and refills");
    assert!(!text.stdout.contains("accepted lengths"));
    let json = ocn_on(store, &["info", "-", "--json"]).json();
    assert_eq!([&json["counter"], &json["capacity"], &json["refills"]], [3, 3, 1]);
    assert!(json["class"]["unambiguous"].is_null() && json["language"].is_null());
}
