//! The families of a census, and its tallies.

use std::collections::HashSet;

use ocnet::census::{Census, Family, Tally};
use ocnet::formats::to_ocn;
use ocnet::generate::Effects;
use ocnet::plain::{self, Found, Start};
use ocnet::{Method, Monitor, Question};

fn patient(family: Family, states: usize) -> Census {
    let mut census = Census::new(family, states);
    (census.options.timeout, census.options.work) = (None, Some(crate::PLENTY));
    census.verify = true;
    census
}

#[test]
fn the_exhaustive_family_has_each_net_once() {
    assert_eq!(Census::new(Family::All, 2).size(), Ok(65_536));
    let mut census = Census::new(Family::All, 2);
    census.shape.letters = 1;
    let nets: HashSet<String> = (0..census.size().unwrap()).map(|index| to_ocn(&census.net(index).unwrap())).collect();
    assert_eq!(nets.len(), 256);
    assert!(census.net(256).is_err());
    let last = census.net(255).unwrap();
    assert!(last.transition_count() == 4 && last.transitions().all(|t| t.effect == 1));
    assert!(Census::new(Family::All, 5).size().is_err());
}

#[test]
fn random_nets_have_a_universal_underlying_automaton() {
    let census = Census::new(Family::Random, 5);
    for index in 0..50 {
        let net = census.net(index).unwrap();
        assert_eq!(net.counter(), u128::from(index % 5));
        let mut automaton = net.without_transitions();
        net.transitions().for_each(|t| _ = automaton.transition(t.source, t.letter, 0, t.target));
        assert_eq!(plain::universal(&automaton.build().into(), Start::new(0, None), 1000), Found::Universal);
    }
}

#[test]
fn tallies_of_ranges_add_up_whatever_the_threads() {
    let mut census = patient(Family::Random, 6);
    census.options.threads = Some(2);
    let whole = census.run(0..300).unwrap();
    census.options.threads = Some(1);
    let mut pieces = census.run(100..300).unwrap();
    pieces += census.run(0..100).unwrap();
    pieces.seconds = whole.seconds;
    assert_eq!(pieces, whole);
    assert_eq!((whole.nets, whole.settled, whole.verified), (300, 300, 900));
    for count in [whole.min_counter, whole.min_bound] {
        assert!(count.yes >= 30 && count.pumped >= 30 && count.yes + count.no == 300, "{count:?}");
    }
}

#[test]
fn a_stretch_of_the_two_state_nets_is_settled() {
    let tally = patient(Family::All, 2).run(30_000..32_000).unwrap();
    assert_eq!((tally.settled, tally.verified), (2000, 6000));
}

#[test]
fn open_questions_are_listed() {
    let mut census = Census::new(Family::All, 1);
    (census.shape.letters, census.shape.effects) = (1, Effects::List(vec![-1]));
    (census.options.method, census.options.timeout, census.options.work) = (Method::Antichain, None, Some(20_000_000));
    let tally = census.run(0..2).unwrap();
    assert_eq!((tally.nets, tally.settled, tally.min_counter.unknown), (2, 1, 1));
    assert_eq!((tally.open[0].index, tally.open[0].question), (1, Question::MinCounter));
}

#[test]
fn an_interrupted_census_counts_no_net_that_it_cut_short() {
    let (mut census, monitor) = (Census::new(Family::Random, 4), Monitor::new());
    census.options.monitor = Some(monitor.clone());
    monitor.interrupt();
    assert_eq!(census.run(0..1000), Ok(Tally::default()));
}
