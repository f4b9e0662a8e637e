//! Files are whole, inputs are safe, and names stay text.

use std::fs;
use std::process::Command;

use crate::{Folder, OCN, Ran, command, ocn, ocn_on, root};

const NET: &str = "initial: q\naccepting: q\nq -> q : up +1\nq -> q : down -1\n";

#[test]
fn a_write_that_fails_leaves_the_old_file_and_nothing_else() {
    let folder = Folder::new("whole");
    let (net, old) = (folder.file("net.ocn", NET), folder.file("out.mata", "old"));
    let limited = ["-c", r#"ulimit -f 1; exec "$@""#, "sh", OCN, "convert", &net, "--bound", "5000", "-o", &old];
    Ran::from(Command::new("sh").args(limited).output().unwrap()).exits(2).complains("out.mata: cannot write");
    assert_eq!((fs::read_to_string(&old).unwrap().as_str(), fs::read_dir(&folder.0).unwrap().count()), ("old", 2));
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let folder = Folder::new("pipe");
    let sweep = folder.file("sweep.jsonl", format!("{}\n", serde_json::json!({"net": NET})).repeat(500));
    for args in [
        &["check", "examples/lift.ocn"][..],
        &["convert", "examples/lift.ocn", "--to", "dot"],
        &["batch", &sweep],
        &["man"],
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let ran = Ran::from(command(args).stdout(writer).output().unwrap());
        // Another test's child may hold the reading end for a moment, and take the output.
        assert!(matches!(ran.status, Some(141 | 0)) && ran.stderr.is_empty(), "{ran:?}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    let full = fs::OpenOptions::new().write(true).open("/dev/full").unwrap();
    Ran::from(command(&["check", "examples/lift.ocn"]).stdout(full).output().unwrap())
        .exits(2)
        .complains("cannot write");
}

#[test]
fn a_log_behind_standard_output_is_not_replaced() {
    let log = Folder::new("log").file("log", "earlier\n");
    let appended = fs::OpenOptions::new().append(true).open(&log).unwrap();
    let args = ["convert", "examples/lift.ocn", "--to", "ocn", "-o", "/dev/stdout"];
    Ran::from(command(&args).stdout(appended).output().unwrap()).exits(0);
    assert!(fs::read_to_string(&log).unwrap().starts_with("earlier\nalphabet:"));
}

#[test]
fn an_input_is_not_overwritten_under_any_name() {
    let folder = Folder::new("inputs");
    let (net, link, other) = (folder.file("net.ocn", NET), folder.path("link"), folder.file("other.ocn", NET));
    fs::hard_link(&net, &link).unwrap();
    ocn(&["convert", &net, "--to", "dot", "-o", &link]).exits(2).complains("is an input");
    ocn(&["universal", &net, "--certificate", &net]).exits(2).complains("is an input");
    ocn(&["batch", &net, "-o", &link, "--restart"]).exits(2).complains("is an input");
    let redirected = command(&["convert", "-", "-o", &net]).stdin(fs::File::open(&net).unwrap()).output().unwrap();
    Ran::from(redirected).exits(2).complains("is an input");
    ocn(&["check", "--certificate", &other, &net]).exits(2).complains("looks like a net");
    ocn(&["batch", &net, "-o", &other]).exits(2).complains("not a result");
    assert_eq!([net, other].map(|path| fs::read_to_string(path).unwrap()), [NET; 2]);
}

#[test]
fn a_certificate_with_nowhere_to_go_is_refused_before_the_search() {
    let nowhere = root().join("absent/proof.json");
    assert_eq!(ocn(&["check", "examples/lift.ocn", "--certificate", nowhere.to_str().unwrap()]).exits(2).stdout, "");
}

#[test]
fn terminal_escapes_in_names_stay_text() {
    let name = r#""\u001b]0;x\u0007\u009b2J\u202e<\"\\""#;
    let net = format!("initial: {name}\naccepting: {name} \"\\u001b\"\n{name} -> {name} : {name} -1");
    let word = format!("[{name}]");
    let mut commands =
        vec![vec!["check", "-"], vec!["check", "-", "--json"], vec!["info", "-"], vec!["accepts", "-", "x"]];
    commands.extend(["0", "1"].map(|counter| vec!["accepts", "-", "--word", &word, "--counter", counter]));
    commands.extend(
        ["ocn", "json", "mata", "ba", "timbuk", "jflap", "dot", "fst"]
            .map(|to| vec!["convert", "-", "--bound", "1", "--to", to]),
    );
    for args in commands {
        let ran = ocn_on(&net, &args);
        let all = ran.stdout + &ran.stderr;
        assert!(all.contains("2J") && !all.contains(['\u{1b}', '\u{7}', '\u{9b}', '\u{202e}']), "{args:?}: {all:?}");
    }
}
