//! Classes of assignments, against listing every assignment.

use std::collections::BTreeSet;

use fastrand::Rng;
use ocnet_core::{Net, Problem};
use ocnet_formats::{Format, parse, write};

const VARIABLES: [&str; 5] = ["a1", "a2", "a3", "a10", "b"];

/// A formula with only the brackets that precedence needs, and its truth table.
fn formula(rng: &mut Rng, variables: &[usize], depth: usize, within: usize) -> (String, u32) {
    let kind = if depth == 0 { 3 + rng.usize(..8) / 7 } else { rng.usize(..4) };
    let mut inner = || formula(rng, variables, depth - 1, kind);
    let (text, table) = match kind {
        0 | 1 => {
            let (left, right) = (inner(), inner());
            if kind == 0 {
                (left.0 + " | " + &right.0, left.1 | right.1)
            } else {
                (left.0 + "&" + &right.0, left.1 & right.1)
            }
        }
        2 => Some(inner()).map(|(text, table)| (format!("!{text}"), !table)).unwrap(),
        3 => {
            let variable = variables[rng.usize(..variables.len())];
            (VARIABLES[variable].to_owned(), (0..32).filter(|row| row >> variable & 1 == 1).map(|row| 1 << row).sum())
        }
        _ => [("\\true".to_owned(), u32::MAX), ("\\false".to_owned(), 0)][rng.usize(..2)].clone(),
    };
    (if kind < within { format!("({text})") } else { text }, table)
}

/// An automaton whose `i`th label leads to the state `qi`, and the labels' truth tables.
fn automaton(rng: &mut Rng) -> (Net, Vec<u32>) {
    let variables: Vec<_> = (0..3).map(|_| rng.usize(..5)).collect();
    let labels: Vec<_> = (0..rng.usize(..5)).map(|_| formula(rng, &variables, 3, 0)).collect();
    let lines: String = labels.iter().enumerate().map(|(i, (label, _))| format!("p {label} q{i}\n")).collect();
    (
        parse(&format!("@NFA-bits\n%Initial p\n%Final p\n{lines}")).unwrap(),
        labels.into_iter().map(|label| label.1).collect(),
    )
}

fn assignment(row: u32) -> String {
    let literal = |(i, name)| format!("{}{name}", if row >> i & 1 == 1 { "" } else { "!" });
    VARIABLES.iter().enumerate().map(literal).collect::<Vec<_>>().join(" & ")
}

fn holding(tables: &[u32], row: u32) -> BTreeSet<String> {
    (0..tables.len()).filter(|&i| tables[i] >> row & 1 == 1).map(|i| format!("q{i}")).collect()
}

fn assert_exact(net: &Net, tables: &[u32], seed: u64) {
    for row in 0..32 {
        let moves = net.moves(net.initial()[0], net.letter_for(&assignment(row)).unwrap());
        let targets: BTreeSet<_> = moves.iter().map(|step| net.state_name(step.target).to_owned()).collect();
        assert_eq!(targets, holding(tables, row), "seed {seed}");
    }
    let classes = net.classes().unwrap();
    for letter in net.letters().filter(|_| !classes.variables().is_empty()) {
        assert_eq!(classes.class_of(net.letter_name(letter)), Some(letter), "seed {seed}");
        let rows = (0..32).filter(|&row| classes.class_of(&assignment(row)) == Some(letter)).count();
        assert_eq!(classes.is_wide(letter), rows > 32 >> classes.variables().len(), "seed {seed}");
    }
}

#[test]
fn classes_are_exact_and_fewest_alone_and_joined() {
    for seed in 0..1000 {
        let rng = &mut Rng::with_seed(seed);
        let ((net, own), (environment, assumed)) = (automaton(rng), automaton(rng));
        assert_exact(&net, &own, seed);
        assert_eq!(parse(&write(&net, Format::Json).unwrap().text).unwrap(), net, "seed {seed}");
        let problem = Problem::assuming(net, environment).unwrap();
        assert_exact(problem.net(), &own, seed);
        assert_exact(problem.environment().unwrap(), &assumed, seed);
        let kinds: BTreeSet<_> = (0..32).map(|row| (holding(&own, row), holding(&assumed, row))).collect();
        assert_eq!(problem.net().letter_count(), kinds.len(), "seed {seed}");
    }
}

#[test]
fn a_plain_letter_that_names_an_assignment_is_that_assignment_alone() {
    let net = parse("initial: q\naccepting: q\nq -> q : \"a1&!a2\", other -1").unwrap();
    let problem =
        Problem::assuming(net, parse("@NFA-bits\n%Alphabet a1 a2\n%Initial p\n%Final p\np a1 p").unwrap()).unwrap();
    let used = |net: &Net| net.transitions().map(|t| net.letter_name(t.letter).to_owned()).collect::<Vec<_>>();
    assert_eq!(used(problem.net()), ["a1&!a2", "other"]);
    assert_eq!(used(problem.environment().unwrap()), ["a1&!a2", "a1&a2"]);
}

/// The checker trusts `find_letter` to say which letters a certificate may use.
#[test]
fn another_assignment_of_a_class_is_not_a_letter_name() {
    let net = parse("@NFA-bits\n%Initial p\n%Final p\np a1 | !a1 p").unwrap();
    assert_eq!((net.find_letter("a1"), net.letter_for("a1")), (None, net.find_letter("!a1")));
}
