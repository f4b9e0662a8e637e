//! AT&T text, Mata, JFLAP 8 and JSON as other tools write them, and the formats that we do not read.

use ocnet_formats::{Format, ReadOptions, parse, read, to_ocn, write};

use crate::{assert_reads, assert_refused, assert_warns, read_as};

#[test]
fn single_tabs_part_columns_that_are_empty_or_spaces() {
    let net = |moves: &str| format!("initial: 0\naccepting: 1\n{moves}");
    assert_reads("0\t1\t \t \n0\t1\ta b\ta b\n1", &net("0 -> 1 : \" \", \"a b\""));
    assert_reads("0\t1\t \t-2\n0\t1\ta\n1", &net("0 -> 1 : \" \" -2\n0 -> 1 : a"));
    assert_eq!(assert_reads("0\t1\t0\t0\n0\t1\t \t \n1", &net("0 -> 1 : 0, \" \"")), []);
    assert_reads("0\t1\t \t   \n1  ", &net("0 -> 1 : \" \""));
    assert_reads("0\t1\t@_SPACE_@\t@_SPACE_@\t0.0\n1\t0.0", &net("0 -> 1 : \" \""));
    let epsilon = "initial: 0\naccepting: 0 1\n0 -> 1 : 0\n1 -> 1 : 0";
    for text in ["0\t1\t\t\t0.0\n1\t1\t0\t0\t0.0\n1\t0.0", "0\t1\t\t\n1\t1\t0\t0\n1", "0\t1\t\t0.0\n1\t1\t0\t0.0\n1"] {
        assert_reads(text, epsilon);
    }
    for aligned in ["0\t\t1\t\ta\n1", "0 \t 1 \t a \n1", "0\t1\t\ta\n1\t", "0\t1\ta\ta\n1\t0\t\t"] {
        assert_reads(aligned, &net("0 -> 1 : a"));
    }
}

#[test]
fn a_label_that_may_be_epsilon_gets_a_warning() {
    assert_warns(&assert_reads("0 1 0 0 0.0\n1", "initial: 0\naccepting: 0 1"), "read as epsilon");
    assert_warns(&assert_reads("0 1 eps\n1", "initial: 0\naccepting: 1\n0 -> 1 : eps"), "epsilon");
    assert_warns(&assert_reads("0 1 @P.x.y@\n1", "initial: 0\naccepting: 1\n0 -> 1 : \"@P.x.y@\""), "flag");
    assert_warns(&assert_reads("ε,p->q", "initial: p\naccepting: *\np -> q : ε"), "epsilon");
    assert_warns(&assert_reads("@NFA\n%Initial p\n%Final\np eps q", "initial: p\naccepting:\np -> q : eps"), "epsilon");
}

#[test]
fn att_text_may_hold_several_automata() {
    let text = "0\t0\ta\n0\n--\n0\t0\tb\n0\n";
    assert_refused(text, "--section");
    let mut options = ReadOptions::default();
    options.section = Some(2);
    assert!(to_ocn(&read(text.as_bytes(), None, &options).unwrap().net).ends_with("0 -> 0 : b\n"));
    options.section = Some(3);
    assert!(read(text.as_bytes(), None, &options).unwrap_err().message().contains("no automaton number 3"));
    assert_reads("0 0 a\n0\n--\n", "initial: 0\naccepting: 0\n0 -> 0 : a");
}

#[test]
fn an_effect_that_fstcompile_would_round_gets_a_warning() {
    let warnings = |effect| {
        write(&parse(&format!("initial: q\naccepting: q\nq -> q : a {effect}")).unwrap(), Format::Fst).unwrap().warnings
    };
    assert_eq!(warnings("-16777216"), []);
    assert_warns(&warnings("-16777217"), "2^24");
}

#[test]
fn mata_parts_names_at_operators_and_brackets() {
    let expected = "initial: p q\naccepting: p q\np -> q : a";
    for set in ["p|q", "(p|q)", "( p | q )", "(p) (q)", "((p)|q)"] {
        for transition in ["p a q", "p a & q", "p a&q", "p (a) q", "p (a & q)", "(p) a (q)"] {
            assert_eq!(
                assert_reads(&format!("@NFA-explicit\n%Initial {set}\n%Final {set}\n{transition}\n"), expected),
                []
            );
        }
    }
    let head = "@NFA-explicit\n%Initial p\n%Final\n";
    assert_reads(
        &format!("{head}p a|b q\np (c | d) q\np ( q\np & q"),
        "initial: p\naccepting:\np -> q : a, b, c, d, \"(\", \"&\"",
    );
    assert_warns(&assert_reads(&format!("{head}p !a q"), "initial: p\naccepting:\np -> q : \"!a\""), "@NFA-bits");
    for state in ["(0,1)", "[0|1]", "q(1)"] {
        let text = format!("@NFA\n%Initial {state}\n%Final {state}\n{state} a {state}");
        assert_reads(&text, &format!("initial: {state:?}\naccepting: *\n{state:?} -> {state:?} : a"));
    }
    let bits = |transition| parse(&format!("@NFA-bits\n%Initial p\n%Final q\n{transition}")).unwrap();
    for transition in ["p (a1|!a2) & q", "p ((a1|!a2)&q)", "p a1|!a2 (q)"] {
        assert_eq!(bits(transition), bits("p a1 | !a2 q"), "{transition}");
    }
}

#[test]
fn mata_has_epsilon_by_name_and_by_number() {
    let (head, expected) = ("%Initial p\n%Final q\n", "initial: p\naccepting: p q");
    assert_warns(&assert_reads(&format!("@NFA-explicit\n{head}p 4294967295 q"), expected), "epsilon");
    assert_reads(&format!("@NFA-explicit\n%Epsilon (e|f)\n{head}p f q"), expected);
    assert_refused(&format!("@NFA-bits\n%Epsilon !a1\n{head}p a1 q"), "%Epsilon");
    assert_refused(&format!("@NFA-bits\n%Epsilon a1\n{head}p a1 & a2 q"), "%Epsilon");
}

#[test]
fn mata_is_written_with_no_quotes() {
    let text =
        write(&parse("initial: \"[0]\"\naccepting: \"p (q)\"\n\"[0]\" -> \"p (q)\" : \"#\"").unwrap(), Format::Mata)
            .unwrap()
            .text;
    assert!(text.ends_with("\n[0] _x23_ p_x20__x28_q_x29_\n"), "{text}");
}

#[test]
fn jflap_8() {
    let state = |tag: &str, id: u32| format!("<{tag}><name>q{id}</name><id>{id}</id></{tag}>");
    let part = |kind: &str, content: &str| format!("<structure type=\"{kind}\">{content}</structure>");
    let file = |input: &str| {
        let parts = [
            part("final_states", &state("state", 1)),
            part("transition_set", &format!("<fsa_trans>{input}{}{}</fsa_trans>", state("from", 0), state("to", 1))),
            part("state_set", &(state("state", 0) + &state("state", 1))),
            part("start_state", &state("state", 0)),
            part("input_alph", "<symbol>a</symbol><symbol>b</symbol><symbol>go</symbol>"),
        ];
        part("editor_panel", &part("transition_graph", &part("fsa", &parts.concat())))
    };
    let net = |rest: &str| format!("alphabet: a b go\ninitial: q0\naccepting: q1{rest}");
    assert_reads(&file("<input>go</input>"), &net("\nq0 -> q1 : go"));
    assert_reads(&file("<input>ab</input>"), &net("\nq0 -> _1 : a\n_1 -> q1 : b"));
    assert_reads(&file("<input/>"), &net(" q0"));
    assert_refused(&file("").replace("\"fsa\"", "\"pda\""), "not a finite automaton");
    assert_refused(&file("").replace("<id>1</id></to>", "<id>2</id></to>"), "no state has the id `2`");
}

#[test]
fn json_is_read_and_refused_in_its_own_terms() {
    let net = |rest: &str| format!(r#"{{"initial": ["p"], "accepting": [], {rest}}}"#);
    assert_reads(&net(r#""transitions": [["p", "a", "q"]]"#), "initial: p\naccepting:\np -> q : a");
    let undeclared = net(r#""states": ["p"], "transitions": [["p", "a", "p "]]"#);
    assert_warns(&assert_reads(&undeclared, "initial: p\naccepting:\np -> \"p \" : a"), "the state \"p \" is not in");
    for (rest, cause) in [
        (r#""version": "1", "transitions": []"#, "must be a whole number"),
        (r#""transitions": {}"#, "expected a list, found an object"),
        (r#""transitions": null"#, "expected a list, found null"),
        (r#""transitions": [3.5]"#, "expected a transition, found the number `3.5`"),
        (r#""transitions": [["p", "a"]]"#, "[source, letter, effect, target]"),
        (r#""transitions": [], "classes": 1"#, "expected an object"),
        (r#""transitions": [], "classes": {"root": {"leaf": -1}}"#, "expected a whole number, 0 or more"),
    ] {
        assert_refused(&net(rest), cause);
    }
}

#[test]
fn a_format_that_is_not_read_is_named_whatever_the_file_is_called() {
    for (text, name) in [
        ("HOA: v1\nStates: 1\n--BODY--\n--END--", "Hanoi"),
        ("<?xml version=\"1.0\"?>\n<!-- a net -->\n<pnml><net/></pnml>", "Petri net"),
        ("<graphml></graphml>", "GraphML"),
        ("# two states\n@NFA 1 * 0\n0 a 1", "FAdo"),
        ("a : 4, s -> t\nb : -1, t -> s", "QuAK"),
        ("c a formula\np cnf 2 1\n1 -2 0", "DIMACS"),
        ("des (0, 1, 2)\n(0, \"a\", 1)", "Aldebaran"),
        ("never { skip }", "Spin"),
        ("(START) |- 0\n0 a 1\n1 -| (FINAL)", "Grail"),
    ] {
        for file in ["file", "file.fst", "file.mata", "file.jff"] {
            let refusal = read(text.as_bytes(), Some(file), &ReadOptions::default()).unwrap_err();
            assert!(refusal.message().contains(name), "{refusal}");
        }
    }
    assert_eq!(read_as("a : 4, s -> t", Format::Ba).unwrap().net.letter_count(), 1);
}
