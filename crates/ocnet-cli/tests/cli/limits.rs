//! Limits hold while input is read, and input beyond them is refused.

use std::io::Write;

use crate::{Folder, Ran, command, json_lines, ocn, ocn_on};

/// Runs `ocn` on a standard input that never ends, so that only a limit can end it.
fn on_endless_input(args: &[&str], chunk: &[u8]) -> Ran {
    let mut child = command(args).spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    while !chunk.is_empty() && stdin.write_all(chunk).is_ok() {}
    child.wait_with_output().unwrap().into()
}

#[test]
fn the_timeout_holds_during_import() {
    let report = on_endless_input(&["check", "-", "--timeout", "0.05", "--json"], b"").exits(3).json();
    assert!(["universal", "min_counter", "min_bound"].iter().all(|question| report[question]["stopped"] == "timeout"));
    for name in ["accepts", "info", "universal"] {
        on_endless_input(&[name, "-", "--timeout", "0.05"], b"").exits(3).says("time ran out");
    }
    on_endless_input(&["convert", "-", "--to", "ba", "--timeout", "0.05"], b"")
        .exits(3)
        .complains("nothing is written");
}

#[test]
fn the_memory_limit_holds_during_import() {
    let ran = on_endless_input(&["universal", "-", "--memory", "40M", "--json"], &b"p -> q : a\n".repeat(10_000));
    assert_eq!(ran.exits(3).json()["stopped"], "memory");
}

#[cfg(target_os = "linux")]
#[test]
fn a_limit_on_addresses_or_data_gives_unknown_and_no_abort() {
    let search = ["universal", "examples/tower.ocn", "--counter", "40", "--shortest", "--json", "--timeout", "none"];
    for (limit, options) in [("-v 300000", &[][..]), ("-d 200000", &[]), ("-d 200000", &["--memory", "8G"])] {
        let mut limited = std::process::Command::new("sh");
        limited.args(["-c", &format!(r#"ulimit {limit}; exec "$@""#), "sh", crate::OCN]).args(search).args(options);
        assert_eq!(
            Ran::from(limited.current_dir(crate::root()).output().unwrap()).exits(3).json()["stopped"],
            "memory"
        );
    }
}

#[cfg(unix)]
#[test]
fn ctrl_c_prints_what_is_known() {
    use std::io::{BufRead, BufReader};
    // The search alone never ends on this net. Its warning shows that Ctrl-C is being caught.
    let net = "initial: p\naccepting: p idle\np -> p : a -1\np -> q : a -1\nq -> p : b\nq -> q : a -1\np -> p : b\nq -> q : b";
    let mut command = command(&["min-counter", "-", "--method", "antichain", "--timeout", "none", "--json"]);
    #[allow(unsafe_code, reason = "tests that run in the background inherit an ignored SIGINT, which `ocn` would keep")]
    // SAFETY: `signal` is safe to call between fork and exec.
    unsafe {
        std::os::unix::process::CommandExt::pre_exec(&mut command, || {
            libc::signal(libc::SIGINT, libc::SIG_DFL);
            Ok(())
        });
    }
    let mut child = command.spawn().unwrap();
    child.stdin.take().unwrap().write_all(net.as_bytes()).unwrap();
    let mut stderr = BufReader::new(child.stderr.take().unwrap());
    stderr.read_line(&mut String::new()).unwrap();
    std::process::Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap();
    let verdict = Ran::from(child.wait_with_output().unwrap()).exits(3).json();
    assert!(verdict["stopped"] == "interrupted" && verdict["at_least"].is_number(), "{verdict}");
}

#[test]
fn words_and_certificates_beyond_the_limits_are_refused_briefly() {
    let folder = Folder::new("beyond");
    let nested = |count: &str, depth| {
        format!(r#"{}["work"]{}"#, format!(r#"[{{"repeat":{count},"word":"#).repeat(depth), "}]".repeat(depth))
    };
    for (word, cause) in [
        (nested("2", 100_000), "recursion limit"),
        (nested(&"9".repeat(1_000_000), 1), "digits"),
        (nested(&"9".repeat(15_000), 2), "digits"),
        (nested("-1", 1), "whole number"),
    ] {
        let ran = ocn_on(&word, &["accepts", "examples/battery.ocn", "--word", "-"]).exits(2).complains(cause);
        assert!(ran.stderr.len() < 600, "{}", ran.stderr);
    }
    let certificate = folder.path("proof.json");
    ocn(&["universal", "examples/battery.ocn", "--shortest", "--certificate", &certificate]).exits(1);
    let proof = std::fs::read_to_string(&certificate).unwrap();
    let (start, end) = (proof.find("\"word\":").unwrap() + 7, proof.find("}}}]").unwrap());
    for word in [nested("2", 100_000), nested(&"9".repeat(15_000), 2), nested(&"9".repeat(1_000_000), 1)] {
        let edited = folder
            .file("edited.json", format!("{}{}{}", &proof[..start], word.replace("\"work\"", "0"), &proof[end..]));
        let ran = ocn(&["verify", "examples/battery.ocn", &edited]).exits(2).complains("edited.json");
        assert!(ran.stderr.len() < 600, "{}", ran.stderr);
    }
}

#[test]
fn a_long_chain_breaks_no_recursion() {
    let chain: String = (0..100_000).map(|q| format!("q{q} -> q{} : a, b -1\n", q + 1)).collect();
    let net = format!("initial: q0\naccepting: *\n{chain}q100000 -> q100000 : *");
    ocn_on(&net, &["min-counter", "-"]).exits(0).says("yes, 100000.").says("a^100000");
    ocn_on(&net, &["accepts", "-", "--counter", "10^5", "--word", r#"[{"repeat":200000,"word":["a"]}]"#]).exits(0);
}

/// A few hundred kilobytes that stand for 81 million transitions.
fn starry_net() -> String {
    let (letters, stars): (String, String) = (0..9000).map(|i| (format!(" a{i}"), format!("p -> q{i} : *\n"))).unzip();
    format!("alphabet:{letters}\ninitial: p\naccepting: *\n{stars}")
}

#[test]
fn the_limits_hold_while_a_batch_reads_a_net() {
    let lines = [starry_net(), "a,q->q".into()].map(|net| serde_json::json!({"net": net}).to_string()).join("\n");
    for (option, value, stopped) in [("--memory", "100M", "memory"), ("--timeout", "0", "timeout")] {
        let results = json_lines(&ocn_on(&lines, &["batch", "-", option, value]).exits(3).stdout);
        assert_eq!(results[0]["min_bound"]["stopped"], stopped);
        assert_eq!(results[0]["min_bound"]["reason"], "the limit came before the question began");
        assert!(stopped == "timeout" || results[1]["universal"]["answer"] == "yes");
    }
}

#[test]
fn a_net_that_is_too_large_to_read_leaves_the_memory_to_the_next() {
    let large = Folder::new("next").file("large.ocn", starry_net());
    let ran = ocn(&["check", "--json", "--memory", "60M", &large, "examples/umbrella.ocn"]).exits(3);
    let reports = json_lines(&ran.stdout);
    assert_eq!(reports[0]["universal"]["stopped"], "memory");
    assert_eq!(reports[1]["min_counter"]["answer"], "no");
}
