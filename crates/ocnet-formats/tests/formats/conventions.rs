//! What each foreign format means, and what it must be refused for.

use ocnet_formats::{Columns, ReadOptions, read, to_ocn};

use crate::{assert_reads, assert_refused, assert_warns};

#[test]
fn mata() {
    let text =
        "# why\n@NFA\n%Alphabet a b \"c d\"\n%Initial p\n%Initial q\n%Final !p & !r\np\\\n a \\\nq # one move\nq a r\n";
    assert_reads(text, "alphabet: a b \"c d\"\ninitial: p q\naccepting: q\np -> q : a\nq -> r : a");
    assert_reads("@NFA-explicit\n%Initial p | q\n%Final \\true\np a q\n", "initial: p q\naccepting: *\np -> q : a");
    assert_reads(
        "@NFA\n%Epsilon e\n%Initial p\n%Final q\np e q\nq a q",
        "initial: p\naccepting: *\np -> q : a\nq -> q : a",
    );
    assert_reads(
        "@NFA-bits\n%Initial p\n%Final !p\nq \\false \\true\np \\true p",
        "initial: p\naccepting: q\np -> p : \"\\\\true\"",
    );
    assert_refused("@AFA-bits\n", "alternating");
    assert_refused("@NFT-explicit\n", "transducer");
    assert_refused("@NFA-bits\n%Initial p & q\n", "alternating");
    assert_refused("@NFA-bits\np (a1 & a2 q\n", "never closed");
    assert_refused("@NFA-explicit\n%Alphabet-enum a\np b q\n", "not in the alphabet");
}

#[test]
fn a_mata_file_may_hold_several_automata() {
    let text = "@NFA\n%Initial p\np a p\n@NFA\n%Initial q\nq b q\n@NFA\n";
    assert_refused(text, "--section");
    let mut options = ReadOptions::default();
    options.section = Some(2);
    assert!(to_ocn(&read(text.as_bytes(), None, &options).unwrap().net).ends_with("counter: 0\nq -> q : b\n"));
}

#[test]
fn ba() {
    assert_reads("[0 1]\n% why\na, p -> [0 1]\np", "initial: \"[0 1]\"\naccepting: p\np -> \"[0 1]\" : a");
    assert_reads("a,p->q\nb,q->p", "initial: p\naccepting: *\np -> q : a\nq -> p : b");
    assert_refused("a,p->q\n,q->p", "no letter");
}

#[test]
fn timbuk() {
    let head = "Ops a:1 b:1 x:0\nAutomaton A\nStates p:0 q:0\nFinal States q\nTransitions\n";
    assert_reads(
        &format!("{head}x -> p\nx() -> q\na(p) -> q"),
        "alphabet: a b\ninitial: p q\naccepting: q\np -> q : a",
    );
    assert_reads(&format!("{head}x -> p\np -> q"), "alphabet: a b\ninitial: p\naccepting: p q");
    assert_refused(&format!("{head}f(p, q) -> q"), "tree automaton");
}

#[test]
fn jflap() {
    let file = |read: &str| {
        format!(
            "<?xml version='1.0'?><!-- <why> --><structure>&#13;<type>fa</type><state id='7' name='p&amp;'><initial/></state>\
             <state id='p' name='q'><final/></state><transition><from>7</from><to>p</to>{read}</transition></structure>"
        )
    };
    let head = "initial: \"p&\"\naccepting: q\n\"p&\" ->";
    assert_reads(&file("<read>[0-2]</read>"), &format!("{head} q : 0, 1, 2"));
    assert_reads(&file("<read>&lt;</read>"), &format!("{head} q : \"<\""));
    assert_reads(&file("<read/>"), "initial: \"p&\"\naccepting: * q");
    let warnings = assert_reads(&file("<read>a,b</read>"), &format!("{head} _1 : a\n_1 -> _2 : \",\"\n_2 -> q : b"));
    assert_warns(&warnings, "3 letters in a row");
    assert_refused(&file("").replace(">fa<", ">pda<"), "pushdown");
    assert_refused(&file("").replace("<to>p", "<to>q"), "no state has the id `q`");
    assert_refused(&file("").replace("id='p'", "id='7'"), "two states have the id");
    assert_refused(&file("").replace("<initial/>", ""), "--initial");
    assert_refused(&file("<read>"), "does not close");
}

#[test]
fn dot() {
    let moves = "initial: p\naccepting: q\np -> q : a, b";
    assert_reads(
        "digraph { __start0 [shape=none]; q [shape=doublecircle]; __start0 -> p; p -> q [label=\"a, b\"] }",
        moves,
    );
    assert_reads(
        "digraph { p [root=true] x [style=invisible] x -> p q [peripheries=2] p -> q [label=<<b>a</b><br/>b>] }",
        moves,
    );
    assert_reads(
        "digraph { node [shape=doublecircle] q node [shape=point] x node [shape=circle] x -> p p -> \"q\" [label=a] p -> q [label=b] }",
        moves,
    );
    assert_reads(
        "strict digraph { {node [shape=doublecircle] q} p [root=true] p -> q [label=c] /* c */ p -> q [label=\"a\" + \",b\"] }",
        moves,
    );
    assert_reads(
        "digraph { p [root=true] edge [label=a] p -> q -> {r s} }",
        "initial: p\naccepting:\np -> q : a\nq -> r : a\nq -> s : a",
    );
    let effects = assert_reads(
        "digraph { p [root=true] p -> p [label=\"a, −1\\nb/+2\"] }",
        "initial: p\naccepting:\np -> p : a -1\np -> p : b +2",
    );
    assert_warns(&effects, "read as effects");
    assert_refused("digraph { p -> q [label=a] }", "--initial p");
    assert_refused("digraph { p [root=true] p -> q [label=\"coin/tea\"] }", "Mealy");
    assert_refused("digraph { p [root=true] p -> q [label=\"ε -1\"] }", "epsilon move has the effect -1");
    assert_refused("digraph { p [root=true] p -> q }", "no label");
    assert_refused("graph { p -- q }", "undirected");
}

#[test]
fn fst() {
    assert_reads(
        "5 Infinity\n1 5 a a -3.\n5 1 b b 1e+03\n1",
        "initial: 5\naccepting: 1\n1 -> 5 : a -3\n5 -> 1 : b +1000",
    );
    assert_reads(
        "0 1 a\n1 0 b -2.0\n0 0 c Infinity",
        "alphabet: a b c\ninitial: 0\naccepting:\n0 -> 1 : a\n1 -> 0 : b -2",
    );
    assert_reads("0 1 <eps>\n1 1 0", "initial: 0\naccepting:\n0 -> 1 : 0\n1 -> 1 : 0");
    assert_reads("0 0 a 9007199254740993.0", "initial: 0\naccepting:\n0 -> 0 : a +9007199254740993");
    assert_refused("0 1 a x 1", "transducer");
    assert_refused("0 1 a x", "transducer");
    assert_refused("0 1 a a 0.5", "fractional");
    assert_refused("0 1 a a 1e30", "64 bits");
    assert_refused("0 1 0 0 2", "epsilon move has the effect +2");
    assert_refused("0 1 a\n1 -1", "negative final weight");
}

#[test]
fn four_columns_that_agree_read_both_ways() {
    assert_warns(&assert_reads("0 0 3 3", "initial: 0\naccepting:\n0 -> 0 : 3"), "--acceptor");
    let mut options = ReadOptions::default();
    options.columns = Some(Columns::Acceptor);
    let loaded = read(b"0 0 3 3", None, &options).unwrap();
    assert_eq!((loaded.net.norm(), loaded.warnings), (3, vec![]));
}

#[test]
fn json() {
    let text = r#"{"initial": [0], "accepting": [], "transitions": [{"from": 0, "letter": "a", "to": "q"}, ["q", "a", -1, 0]]}"#;
    assert_reads(text, "initial: 0\naccepting:\n0 -> q : a\nq -> 0 : a -1");
    assert_refused(&text.replace("-1", "0.5"), "fractional");
    assert_refused(&text.replace("accepting", "acepting"), "unknown field `acepting`");
    assert_refused(r#"{"version": 3, "transitions": []}"#, "upgrade");
}
