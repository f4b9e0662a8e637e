//! Reading and running two-counter machines, and the nets A and A′.

use ocnet::minsky::{Ending, MAX_COMMANDS, Machine};
use ocnet::{Answer, Options, Verdict, min_bound, min_counter};

use crate::confirmed;

const MOVE: &str = "1: inc x\n2: if x=0 goto 6 else goto 3\n3: dec x\n4: inc y\n5: goto 2\n6: halt\n";

fn least_counter(machine: &Machine) -> Verdict {
    confirmed(min_counter, &machine.net().into(), Options::default())
}

fn least_bound(machine: &Machine) -> Verdict {
    confirmed(min_bound, &machine.bounded_net().into(), Options::default())
}

#[test]
fn a_run_ends_in_one_of_three_ways() {
    let run = |text: &str, most| {
        let run = text.parse::<Machine>().unwrap().run(most);
        (run.ending, run.steps, run.command, run.x, run.y)
    };
    assert_eq!(run(MOVE, 100), (Ending::Halted, 7, 6, 0, 1));
    assert_eq!(run(MOVE, 6), (Ending::StillRunning, 6, 6, 0, 1));
    assert_eq!(run("1: inc x\n2: dec y\n3: halt", 100), (Ending::DecrementsZero, 1, 2, 1, 0));
}

#[test]
fn machines_are_read_as_people_type_them() {
    let clean: Machine = MOVE.parse().unwrap();
    assert_eq!(clean.to_string(), MOVE);
    for text in [
        format!("\u{feff}# A comment\r\n\r\n{}", MOVE.replace('\n', " # why\r\n")),
        MOVE.to_uppercase().replace(' ', "\u{a0}\t").trim_end().to_owned(),
        MOVE.replace(": ", ". ").replace('\n', "\r"),
        "inc x\nif x == 0 then goto 6 else 3\ndec x\ninc y\ngoto 2\nhalt".to_owned(),
        MOVE.replace("x=0 goto 6 else goto 3", "x > 0 goto 3 else goto 6"),
    ] {
        assert_eq!(text.parse().as_ref(), Ok(&clean), "{text:?}");
    }
}

#[test]
fn errors_give_the_line_and_the_fix() {
    for (text, line, cause, fix) in [
        ("# nothing", 1, "no commands", "1: halt"),
        ("1: inc x\n\n3: halt", 3, "command 2 is numbered \"3\"", "1, 2, 3"),
        ("1: inc z\n2: halt", 1, "no counter \"z\"", "x and y"),
        ("1: halt\n2: goto 3", 2, "no command 3", "from 1 to 2"),
        ("1: goto 0", 1, "no command 0", "from 1 to 1"),
        ("1: if x=0 goto 1 else goto 2", 1, "no command 2", "from 1 to 1"),
        ("1: goto 99999999999999999999999", 1, "no command", "number of a command"),
        ("1: if x=0 goto 1", 1, "not a whole test", "else goto"),
        ("1: inc x", 1, "past its last command", "2: halt"),
        ("1: stop \u{1b}[2J", 1, "\\u{1b}[2J\" is not a command", "`halt`"),
        (&"halt\n".repeat(MAX_COMMANDS + 1), MAX_COMMANDS + 1, "at most 1000", "shorten"),
        (&"x ".repeat(100_000), 1, "not a command", "one to a line"),
    ] {
        let error = text.parse::<Machine>().unwrap_err();
        assert!(error.line == line && error.cause.contains(cause) && error.fix.contains(fix), "{error}");
        assert!(error.to_string().len() < 200, "{error}");
    }
}

/// Every `dec` comes after a test, as the reductions assume.
fn random_machine(rng: &mut fastrand::Rng) -> Machine {
    let blocks: Vec<u8> = (0..rng.usize(1..4)).map(|_| rng.u8(..4)).collect();
    let mut starts = vec![1];
    blocks.iter().enumerate().for_each(|(i, &kind)| starts.push(starts[i] + 1 + usize::from(kind == 3)));
    let mut text = String::new();
    for (kind, start) in blocks.iter().zip(&starts) {
        let (counter, target) = (["x", "y"][rng.usize(..2)], starts[rng.usize(..starts.len())]);
        text += &match kind {
            0 | 1 => format!("inc {counter}\n"),
            2 => format!("goto {target}\n"),
            _ => format!("if {counter}=0 goto {target} else goto {}\ndec {counter}\n", start + 1),
        };
    }
    (text + "halt").parse().unwrap()
}

#[test]
fn the_nets_of_random_machines_have_a_value_exactly_if_they_halt() {
    let mut halting = 0;
    for seed in 0..30 {
        let machine = random_machine(&mut fastrand::Rng::with_seed(seed));
        let run = machine.run(1000);
        let least = (run.ending == Ending::Halted).then_some(u128::from(run.steps) + 1);
        assert_eq!(least_counter(&machine).least, least, "{machine}");
        assert_eq!(least_bound(&machine).least, least, "{machine}");
        halting += usize::from(least.is_some());
    }
    assert!((8..=22).contains(&halting), "{halting}");
}

/// Without lemmas, the search follows every way of lying at a test, and takes over ten times the work.
#[test]
fn lies_at_tests_are_not_followed() {
    let doubling =
        "if x=0 goto 17 else goto 13\ndec x\ninc y\ninc y\ngoto 12\nif y=0 goto 20 else goto 18\ndec y\ngoto 17";
    let machine: Machine = format!("{}{doubling}\nhalt", "inc x\n".repeat(11)).parse().unwrap();
    let mut options = Options::default();
    options.work = Some(1_000_000_000);
    assert_eq!(confirmed(min_counter, &machine.net().into(), options).least, Some(136));
}

#[test]
#[ignore = "needs the reference data in ../shared"]
fn the_shared_machines_give_their_expected_answers() {
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared/cases/machines");
    for line in std::fs::read_to_string(folder.join("expected.tsv")).unwrap().lines().skip(1) {
        let [file, steps, least] = line.split('\t').collect::<Vec<_>>()[..] else { panic!("{line}") };
        let machine: Machine = std::fs::read_to_string(folder.join(file)).unwrap().parse().unwrap();
        let run = machine.run(1000);
        assert_eq!((run.ending == Ending::Halted).then_some(run.steps), steps.parse().ok(), "{file}");
        if least == "no" {
            assert_eq!((least_counter(&machine).answer, least_bound(&machine).answer), (Answer::No, Answer::No));
        } else {
            assert_eq!(least_counter(&machine).least, least.parse().ok(), "{file}");
            assert!(run.steps > 14 || least_bound(&machine).least == least.parse().ok(), "{file}");
        }
    }
}
