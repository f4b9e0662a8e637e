//! DOT by the rules of Graphviz, and as its usual writers emit it.

use ocnet_formats::{Format, ReadOptions, parse, read, write};

use crate::{assert_reads, assert_refused, assert_warns};

/// A graph whose state `p` is initial and accepts, with a loop for each of `labels`.
fn loops(labels: &[&str]) -> String {
    let edges: String = labels.iter().map(|label| format!("p -> p [label=\"{label}\"] ")).collect();
    format!("digraph {{ p [root=true, shape=doublecircle] {edges}}}")
}

/// The same as a net, with one line for each of `labels`.
fn net(labels: &[&str]) -> String {
    labels.iter().fold("initial: p\naccepting: p".to_owned(), |text, label| format!("{text}\np -> p : {label}"))
}

#[test]
fn a_subgraph_has_a_scope_of_its_own() {
    let head = "digraph { p [root=true]";
    assert_reads(&format!("{head} {{p}} [shape=doublecircle] }}"), "initial: p\naccepting:");
    assert_reads(
        &format!("{head} counter=1 subgraph c {{ counter=5 graph [counter=6] }} }}"),
        "initial: p\naccepting:\ncounter: 1",
    );
    let reopened = "subgraph s { node [shape=doublecircle] q } r subgraph s { { t } } p -> subgraph s {} [label=a]";
    assert_reads(&format!("{head} {reopened} }}"), "states: r\ninitial: p\naccepting: q t\np -> q : a\np -> t : a");
    let later_default = "subgraph s { q } node [shape=doublecircle] subgraph s { r }";
    assert_reads(&format!("{head} {later_default} }}"), "states: q\ninitial: p\naccepting: r");
}

#[test]
fn edges_follow_dir_key_and_xlabel() {
    let edges = |edges: &str| format!("digraph {{ p [root=true, peripheries=2] {edges} }}");
    let moves = |moves: &str| format!("initial: p\naccepting: p\n{moves}");
    assert_reads(&edges("q -> p [label=a, dir=back]"), &moves("p -> q : a"));
    assert_reads(&edges("edge [dir=both] q -> p [label=a]"), &moves("p -> q : a\nq -> p : a"));
    assert_warns(&assert_reads(&edges("q -> p [label=a, dir=none]"), &moves("q -> p : a")), "dir=none");
    assert_reads(
        &edges("p -> q [key=k, label=a] p -> q [key=k, label=b] p -> q [key=l, label=c]"),
        &moves("p -> q : b, c"),
    );
    assert_reads(
        &edges("p -> q [xlabel=a] p -> q [label=b, xlabel=c] p -> q [label=\"\", taillabel=d]"),
        &moves("p -> q : a, b, d"),
    );
    assert_reads(&loops(&["&alpha;, &Alpha;", "&#946;", "&eacute;"]), &net(&["α, Α, β, é"]));
}

#[test]
fn the_usual_marks_make_states_initial_and_accepting() {
    for marks in [
        "node [shape=point] i f node [shape=circle] i -> p q -> f",
        "x [style=invis] x -> p q -> x",
        "start -> p q -> final",
        "\"\" -> p q [shape=doubleoctagon]",
        "p -> i [dir=back] i [shape=none] q [peripheries=2]",
        "p [style=bold] q [shape=doublecircle]",
        "p [is_start=True, is_final=False] q [is_start=False, is_final=True]",
        "p [style=\"state, initial\"] q [style=\"state, accepting\"]",
    ] {
        assert_reads(&format!("digraph {{ {marks} p -> q [label=a] }}"), "initial: p\naccepting: q\np -> q : a");
    }
    assert_reads(
        "digraph { start [root=true] start -> end [label=a] }",
        "initial: start\naccepting:\nstart -> end : a",
    );
    assert_reads(
        "digraph { x [shape=point] x -> end init -> q [label=start] }",
        "initial: end\naccepting:\ninit -> q : start",
    );
    assert_refused("digraph { 0 -> 1 [label=a] 2 -> 0 [label=a] }", "--initial 2");
    assert_refused("digraph { 0 -> 1 [label=a] 1 -> 0 [label=a] 1 [label=Start] }", "--initial 1");
    assert_refused("digraph { counter=0 p -> q [label=a] }", "--initial p");
    let vcsn = "digraph { vcsn_context=\"lal_char(ab), b\" p [root=true] p -> p [label=a] }";
    assert_reads(vcsn, "alphabet: a b\ninitial: p\naccepting:\np -> p : a");
}

#[test]
fn epsilon_has_many_spellings() {
    for epsilon in ["ε", "ɛ", "&epsilon;", "&lambda;", "EPS", r"$\\varepsilon$", r"\lambda", "@epsilon", r"\\e"] {
        assert_eq!(assert_reads(&loops(&[epsilon, "a"]), &net(&["a"])), [], "{epsilon}");
    }
    let declared = loops(&["ɛ"]).replace('{', "{ alphabet=\"ɛ\"");
    assert_eq!(assert_reads(&declared, &net(&["ɛ"])), []);
}

#[test]
fn a_number_is_an_effect_beside_one_with_a_sign() {
    let labels = ["a/1", "b 2", "c, d / 3", "e (-4)", "f:-5", "g[+6]", "h|-7"];
    assert_reads(&loops(&labels), &net(&["a +1", "b +2", "c, d +3", "e -4", "f -5", "g +6", "h -7"]));
    assert_warns(&assert_reads(&loops(&["floor 2", "up -1"]), &net(&["floor +2", "up -1"])), "no sign");
    assert_warns(&assert_reads(&loops(&["a/1"]), &net(&["\"a/1\""])), "an effect");
}

#[test]
fn ranges_and_alternatives_are_written_out() {
    let labels = ["a-c", "[x-z0]", "7..8", "on | off", "(m|n) -1"];
    assert_warns(&assert_reads(&loops(&labels), &net(&["a, b, c, x, y, z, 0, 7, 8, on, off", "m, n -1"])), "range");
    assert_eq!(assert_reads(&loops(&["turn-on", "f(x)"]), &net(&["\"turn-on\", \"f(x)\""])), []);
}

#[test]
fn a_label_with_two_readings_stays_a_letter_with_a_warning() {
    for (label, meaning) in [
        ("lambda", "epsilon"),
        ("e", "epsilon"),
        ("Σ", "all letters"),
        ("[^a]", "all letters"),
        ("0X1", "bits"),
        ("b-1", "an effect"),
        ("b dec", "an effect"),
        ("b [c=0]", "test for zero"),
        ("!b", "formula"),
        ("a+b", "a choice"),
        ("a b", "a choice"),
        ("{a,b}", "a choice"),
    ] {
        let (text, expected) = (loops(&["a", label]), net(&["a", &format!("{label:?}")]));
        assert_warns(&assert_reads(&text, &expected), meaning);
        let mut options = ReadOptions::default();
        options.alphabet = vec![label.to_owned()];
        assert_eq!(read(text.as_bytes(), None, &options).unwrap().warnings, [], "{label}");
    }
}

#[test]
fn formulae_and_columns_of_bits_are_read_as_assignments() {
    let graph = |head: &str, first: &str, second: &str| {
        format!(
            "digraph {head} p [root=true] q [peripheries=2] p -> q [label=\"{first}\"] q -> q [label=\"{second}\"] }}"
        )
    };
    let spot = "{ labelloc=t I [style=invis]";
    for (text, first, second, kind) in [
        (graph("{", "!x", "1"), "!x", "true", "formula"),
        (graph("{", "x &amp; y", "x || y"), "x & y", "x | y", "formula"),
        (graph("MONA_DFA {", "~x", "x"), "!x", "x", "formula"),
        (graph(spot, "x", "1"), "x", "true", "formula"),
        (graph("MONA_DFA {", r"0 1\nX,1", r"X\n0"), "!a1 | a2", "!a2", "MONA"),
    ] {
        let loaded = read(text.as_bytes(), None, &ReadOptions::default()).unwrap();
        let expected = parse(&format!("@NFA-bits\n%Initial p\n%Final q\np {first} q\nq {second} q")).unwrap();
        assert_eq!(loaded.net, expected, "{text}");
        assert_warns(&loaded.warnings, kind);
    }
    assert_refused(&graph(spot, r"x\n{0}", "1"), "formula");
    assert_reads(&loops(&["!m", "?m"]), &net(&["\"!m\", \"?m\""]));
}

#[test]
fn a_drawing_of_fstdraw_has_weights() {
    let drawing = |end: &str, labels: [&str; 2]| {
        let [first, second] = labels.map(|label| format!("[label=\"{label}\"]"));
        format!(
            "digraph FST {{ 0 [label=0, style=bold] 0 -> 1 {first} 1 [label=\"{end}\", shape=doublecircle] 1 -> 1 {second} }}"
        )
    };
    let expected = "initial: 0\naccepting: 1\n0 -> 1 : a +2\n1 -> 1 : \",\"";
    assert_eq!(assert_reads(&drawing("1", ["a/2", ","]), expected), []);
    assert_eq!(assert_reads(&drawing("1", ["a:a/2", ",:,"]), expected), []);
    assert_refused(&drawing("1", ["a:b", "a:a"]), "transducer");
    assert_refused(&drawing("1/-1", ["a", "a"]), "negative final weight");
    let named = read(drawing("1", ["a", "a"]).as_bytes(), Some("net.fst"), &ReadOptions::default());
    assert_warns(&named.unwrap().warnings, "its content is DOT");
}

#[test]
fn no_string_is_longer_than_graphviz_takes() {
    let letters: String = (0..3000).map(|n| format!(" letter{n}")).collect();
    let net = parse(&format!("alphabet:{letters}\ninitial: {}\naccepting:", "é".repeat(10_000))).unwrap();
    let text = write(&net, Format::Dot).unwrap().text;
    assert!(text.split('"').all(|piece| piece.len() < 16_000));
    assert_eq!(parse(&text).unwrap(), net);
}
