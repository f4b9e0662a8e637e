//! Capacities, full starts and refills in files.

use ocnet_core::{Net, NetBuilder};
use ocnet_formats::{Format, parse, write};

use crate::{assert_reads, assert_refused, assert_warns};

/// Release 0.2 wrote these, so every later one must read them. Never edit them.
const VANS: [(Format, &str); 3] = [
    (Format::Ocn, include_str!("../fixtures/0.2/van.ocn")),
    (Format::Json, include_str!("../fixtures/0.2/van.json")),
    (Format::Dot, include_str!("../fixtures/0.2/van.dot")),
];

fn van() -> Net {
    let mut builder = NetBuilder::new();
    let road = builder.state("road");
    let [drive, sun, station] = ["drive", "sun", "station"].map(|name| builder.letter(name));
    builder.initial(road).accepting(road).start_full().capacity(Some(10));
    builder.transition(road, drive, -4, road).transition(road, sun, 3, road).refill(road, station, road);
    builder.build()
}

#[test]
fn a_store_is_read_and_written_as_in_the_fixtures() {
    for (format, text) in VANS {
        assert_eq!(parse(text).unwrap(), van(), "{format}");
        assert_eq!(write(&van(), format).unwrap().text, text);
    }
}

#[test]
fn only_a_store_is_written_as_version_2() {
    let head = "initial: q\naccepting: q\n";
    for (line, version) in [("q -> q : a -1", 1), ("q -> q : a +full", 2), ("capacity: 0", 2), ("counter: full", 2)] {
        let json = write(&parse(&format!("{head}{line}")).unwrap(), Format::Json).unwrap().text;
        assert!(json.contains(&format!("\"version\":{version},")), "{json}");
    }
}

#[test]
fn near_misses_of_a_refill_are_read_as_meant() {
    let head = "initial: q\naccepting: q\nq -> q :";
    for label in ["a+full", "a + Full", "a/full", "a, +full", "a (+full)", "a +full # why"] {
        assert_eq!(assert_reads(&format!("{head} {label}"), &format!("{head} a +full")), []);
    }
    assert_reads(&format!("{head} a -1\nq -> q : * +full"), &format!("{head} a -1\nq -> q : a +full"));
    for label in ["a -full", "a =full", "a +fully"] {
        assert_refused(&format!("{head} {label}"), "`+full`");
    }
    assert_refused("capacity: full", "the capacity must be a whole number");
    assert_refused("capacity: 1\ncapacity: 2", "given twice");
    assert_refused("counter: 0\ncounter: full", "given twice");
    assert_refused("digraph { p [root=true] p -> q [label=\"ε +full\"] }", "the effect +full");
}

#[test]
fn a_refill_survives_the_removal_of_epsilon_moves() {
    assert_reads(
        "digraph { counter=0 p [root=true] p -> q [label=ε] q -> q [label=\"a +full\"] }",
        "initial: p\naccepting:\np -> q : a +full\nq -> q : a +full",
    );
}

#[test]
fn no_part_of_a_store_is_dropped_in_silence() {
    let head = "initial: q\naccepting: q\n";
    for format in Format::ALL.iter().copied().filter(|format| !format.holds_stores()) {
        for part in ["q -> q : a +full", "capacity: 5\nq -> q : a -1", "counter: full\nq -> q : a -1"] {
            let refusal = write(&parse(&format!("{head}{part}")).unwrap(), format).unwrap_err();
            assert!(refusal.to_string().contains("--capacity"), "{refusal}");
        }
        for part in ["capacity: 5", "counter: full"] {
            let written = write(&parse(&format!("{head}{part}\nq -> q : a")).unwrap(), format).unwrap();
            assert_warns(&written.warnings, "is left out");
        }
    }
}
