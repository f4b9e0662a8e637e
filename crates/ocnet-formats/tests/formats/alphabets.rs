//! Joining the alphabets of a net and its environment, against listing every letter.

use std::collections::BTreeSet;

use fastrand::Rng;
use ocnet_core::{Net, Problem, ProblemWarning};
use ocnet_formats::{Format, parse, to_ocn, unfold, write};

use crate::assert_warns;

const VARIABLES: [&str; 4] = ["a1", "a2", "a10", "b"];

/// The states that the initial one leads to on the letter `name`.
fn targets(net: &Net, name: &str) -> BTreeSet<String> {
    let moves = net.moves(net.initial()[0], net.letter_for(name).unwrap());
    moves.iter().map(|step| net.state_name(step.target).to_owned()).collect()
}

fn fan(head: &str, labels: &[String]) -> Net {
    let lines: String = labels.iter().enumerate().map(|(i, label)| format!("p -> q{i} : {label}\n")).collect();
    parse(&format!("{head}\ninitial: p\naccepting: *\n{lines}")).unwrap()
}

/// The variables in `mask` with their values in `row`, in any order and spacing.
fn spelled(rng: &mut Rng, mask: u32, row: u32) -> String {
    let literal = |i: usize| format!("{}{}", if row >> i & 1 == 1 { "" } else { "!" }, VARIABLES[i]);
    let mut literals: Vec<_> = (0..4).filter(|i| mask >> i & 1 == 1).map(literal).collect();
    rng.shuffle(&mut literals);
    literals.join(["&", " & "][rng.usize(..2)])
}

#[test]
fn an_assignment_is_the_same_in_any_order_spacing_and_set_of_variables() {
    for seed in 0..500 {
        let rng = &mut Rng::with_seed(seed);
        // Each has the first variable, and so one that the other file has.
        let cubes =
            |rng: &mut Rng| (0..rng.usize(1..5)).map(|_| (rng.u32(..16) | 1, rng.u32(..16))).collect::<Vec<_>>();
        let (formulae, names) = (cubes(rng), cubes(rng));
        let lines: String = formulae
            .iter()
            .enumerate()
            .map(|(i, &(mask, row))| format!("p {} q{i}\n", spelled(rng, mask, row)))
            .collect();
        let bits = parse(&format!("@NFA-bits\n%Initial p\n%Final p\n{lines}")).unwrap();
        let plain =
            fan("", &names.iter().map(|&(mask, row)| format!("{:?}", spelled(rng, mask, row))).collect::<Vec<_>>());
        let holding = |cubes: &[(u32, u32)], row: u32| -> BTreeSet<_> {
            (0..cubes.len()).filter(|&i| (cubes[i].1 ^ row) & cubes[i].0 == 0).map(|i| format!("q{i}")).collect()
        };
        let known = formulae.iter().fold(0, |known, cube| known | cube.0);
        let is_partial = names.iter().any(|cube| known & !cube.0 != 0);
        let is_lacking = (0..16).any(|row| !holding(&formulae, row).is_empty() && holding(&names, row).is_empty());
        for (net, environment, own, assumed, is_doubtful) in
            [(&bits, &plain, &formulae, &names, is_partial), (&plain, &bits, &names, &formulae, is_lacking)]
        {
            let problem = Problem::assuming(net.clone(), environment.clone()).unwrap();
            assert_eq!(problem.warnings().len(), usize::from(is_doubtful), "seed {seed}");
            for row in 0..16 {
                let letter = spelled(rng, 15, row);
                assert_eq!(targets(problem.net(), &letter), holding(own, row), "seed {seed}");
                assert_eq!(targets(problem.environment().unwrap(), &letter), holding(assumed, row), "seed {seed}");
            }
        }
    }
}

#[test]
fn letters_match_by_name_and_a_star_covers_the_net_unless_there_is_an_alphabet() {
    for seed in 0..500 {
        let rng = &mut Rng::with_seed(seed);
        let labels = |rng: &mut Rng| {
            (0..rng.usize(1..5)).map(|_| ["a", "b", "c", "d", "*"][rng.usize(..5)].to_owned()).collect::<Vec<_>>()
        };
        let (own, assumed, is_listed) = (labels(rng), labels(rng), rng.bool());
        let named = |labels: &[String]| labels.iter().filter(|label| *label != "*").cloned().collect::<BTreeSet<_>>();
        let head =
            if is_listed { format!("alphabet: {}", Vec::from_iter(named(&assumed)).join(" ")) } else { String::new() };
        // What is written as `.ocn` means the same.
        let environment = parse(&to_ocn(&fan(&head, &assumed))).unwrap();
        let problem = Problem::assuming(fan("", &own), environment).unwrap();
        let all = &named(&own) | &named(&assumed);
        assert_eq!(problem.net().letter_count(), all.len(), "seed {seed}");
        for letter in &all {
            let expected = |labels: &[String], is_open: bool| -> BTreeSet<_> {
                let covers = is_open || labels.contains(letter);
                (0..labels.len())
                    .filter(|&i| labels[i] == *letter || labels[i] == "*" && covers)
                    .map(|i| format!("q{i}"))
                    .collect()
            };
            assert_eq!(targets(problem.net(), letter), expected(&own, false), "seed {seed}");
            assert_eq!(targets(problem.environment().unwrap(), letter), expected(&assumed, !is_listed), "seed {seed}");
        }
        let lacking = problem.warnings().iter().flat_map(|warning| match warning {
            ProblemWarning::LackingLetters(letters) => letters.clone(),
            other => panic!("seed {seed}: {other}"),
        });
        assert_eq!(lacking.collect::<BTreeSet<_>>(), &named(&assumed) - &named(&own), "seed {seed}");
    }
}

#[test]
fn a_star_keeps_its_state_and_covers_assignments_too() {
    let environment = parse("initial: p\naccepting: r\np -> q : a1\nq -> r : *\nr -> p : *").unwrap();
    let problem = Problem::assuming(parse("@NFA-bits\n%Initial p\n%Final p\np a1 p").unwrap(), environment).unwrap();
    let expected = "p -> q : a1\nr -> p : \"!a1\"\nr -> p : a1\nq -> r : \"!a1\"\nq -> r : a1\n";
    assert!(to_ocn(problem.environment().unwrap()).contains(expected));
}

#[test]
fn a_name_with_no_variable_of_the_other_file_is_an_ordinary_letter() {
    let warnings = |label: &str, letter: &str| {
        let net = parse(&format!("@NFA-bits\n%Initial p\n%Final p\np {label} p")).unwrap();
        let problem = Problem::assuming(net, fan("", &[format!("{letter:?}")])).unwrap();
        problem.warnings().iter().map(|warning| format!("{warning}; {}", warning.fix())).collect::<String>()
    };
    for (label, letter) in [("a1", "work"), ("a1", "!b"), ("a1", "a1|b"), ("\\true", "work")] {
        assert!(warnings(label, letter).contains(&format!(
            "lacks the environment's letter `{letter}`, so it rejects every word with it; check the spelling"
        )));
    }
    assert_eq!([warnings("\\true", "!b"), warnings("\\true", "\\true")], ["", ""]);
    assert!(warnings("a1", "\\true").contains("leaves out the net's variable `a1`"));
}

#[test]
fn an_environment_with_no_word_is_warned_of() {
    let warnings = |accepting| {
        let environment =
            parse(&format!("initial: p\naccepting: {accepting}\np -> q : a\nq -> p : a\nr -> p : a")).unwrap();
        Problem::assuming(fan("", &["a".into()]), environment).unwrap().warnings().to_vec()
    };
    assert_eq!([warnings("q"), warnings("r")], [vec![], vec![ProblemWarning::NoWord]]);
}

#[test]
fn a_long_list_of_lacking_letters_is_cut() {
    let lacking =
        |count: usize| ProblemWarning::LackingLetters((0..count).map(|n| n.to_string()).collect()).to_string();
    assert!(lacking(5).contains("letters `0`, `1`, `2`, `3`, `4`, so"));
    assert!(lacking(7).contains("`4` and 2 more, so it rejects every word with one"));
}

#[test]
fn a_star_is_never_narrowed_in_silence() {
    let environment = parse("initial: p\naccepting: p\np -> p : a\np -> p : *").unwrap();
    assert_warns(&write(&environment, Format::Json).unwrap().warnings, "`*` is written out");
    let problem = Problem::assuming(fan("", &["a, b".into()]), unfold(&environment, 0, 0).unwrap()).unwrap();
    assert_eq!(targets(problem.environment().unwrap(), "b").len(), 1);
}
