//! The game engine against the game on all counters, and against foresight.

use ocnet::plain::{Ceiling, Setting, game};
use ocnet::{Answer, Net, Problem, Question, Verdict};

use crate::case::{ASKS, Case, certified, options, value};

/// The controller is deterministic, takes only the net's transitions, and passes `universal`.
fn check_controller(case: &Case, problem: &Problem, verdict: &Verdict, bound: Option<u128>) {
    let (net, controller) = (problem.net(), verdict.controller.as_ref().unwrap().to_net(problem.net()));
    let own = |state| net.find_state(controller.state_name(state).split('.').next().unwrap()).unwrap();
    assert!(matches!(controller.initial(), &[first] if net.initial().contains(&own(first))));
    for mut transition in controller.transitions() {
        assert_eq!(controller.moves(transition.source, transition.letter).len(), 1);
        assert_eq!(controller.is_accepting(transition.target), net.is_accepting(own(transition.target)));
        (transition.source, transition.target) = (own(transition.source), own(transition.target));
        assert!(net.transitions().any(|other| other == transition));
    }
    let stored: Net = ocnet::formats::parse(&ocnet::formats::to_ocn(&controller)).unwrap();
    assert_eq!(ocnet::universal(&case.problem_of(stored), &options().with_bound(bound)).unwrap().answer, Answer::Yes);
}

#[test]
fn the_engine_agrees_with_the_game_on_all_counters() {
    let (mut won, mut forks) = (0, 0);
    Case::for_each(1200, |case, rng| {
        let (problem, ask) = (case.problem(), ASKS[rng.usize(..ASKS.len())]);
        let (question, options) = case.question(ask, options().with_online(true));
        let verdict = certified(question, &problem, &options);
        for (setting, works) in case.probes(ask, value(&verdict)) {
            assert_eq!(game::wins(&problem, problem.net().initial(), setting), works, "{ask:?} {setting}");
        }
        assert_eq!(verdict.defeat.is_some(), value(&verdict) != Some(0));
        if verdict.answer == Answer::Yes {
            check_controller(case, &problem, &verdict, options.bound);
            won += 1;
        }
        forks += usize::from(verdict.defeat.is_some_and(|defeat| defeat.fork.is_some()));
    });
    assert!(won > 300 && forks > 20, "{won} won, {forks} forks");
}

#[test]
fn a_controller_never_does_better_than_foresight() {
    let mut worse = 0;
    Case::for_each(600, |case, rng| {
        let (problem, ask) = (case.problem(), ASKS[rng.usize(..ASKS.len())]);
        let (question, mut options) = case.question(ask, options().with_certify(false));
        options.work = Some(5_000_000);
        let [online, foresight] =
            [true, false].map(|online| question.ask(&problem, &options.clone().with_online(online)).unwrap());
        if foresight.stopped.is_none() {
            let [online, foresight] = [&online, &foresight].map(|verdict| value(verdict).unwrap_or(u128::MAX));
            assert!(online >= foresight);
            worse += usize::from(online > foresight);
        }
        assert!(online.witness.is_none() || foresight.answer == Answer::No);
        assert!(foresight.counterpart.is_none_or(|other| value(&other) == value(&online)));
    });
    assert!(worse > 10, "{worse}");
}

#[test]
fn the_level_of_each_state_is_least() {
    Case::for_each(250, |case, rng| {
        let problem = case.problem();
        let capacity = (problem.net().has_refills() || rng.bool()).then_some(case.top);
        let options = options().with_online(true).with_each_state(true).with_capacity(capacity);
        let verdict = certified(Question::MinCounter, &problem, &options);
        // With no capacity, the least one that goes with the level stands in for it.
        let wins = |state, counter, capacity| {
            game::wins(&problem, &[state], Setting::new(counter, Ceiling::Capacity(capacity)))
        };
        for (name, level) in verdict.levels.unwrap() {
            let (state, top) = (problem.net().find_state(&name).unwrap(), capacity.unwrap_or(20));
            assert!(level.map_or(Some(top), |level| level.checked_sub(1)).is_none_or(|less| !wins(state, less, top)));
            assert!(level.is_none_or(|level| wins(state, level, top) || capacity.is_none() && wins(state, level, 150)));
        }
    });
}

#[test]
fn the_least_bound_of_a_controller_is_least() {
    let mut settled = 0;
    Case::for_each(400, |case, _| {
        let (problem, mut options) = (case.problem(), options().with_online(true).with_counter(case.counter));
        options.work = Some(1_000_000);
        if problem.net().has_refills() {
            return;
        }
        let verdict = certified(Question::MinBound, &problem, &options);
        let wins =
            |bound| game::wins(&problem, problem.net().initial(), Setting::new(case.counter, Ceiling::Bound(bound)));
        if verdict.stopped.is_none() {
            assert!(verdict.least.is_none_or(wins));
            assert!(verdict.least.map_or(Some(20), |least| least.checked_sub(1)).is_none_or(|less| !wins(less)));
            verdict.least.into_iter().for_each(|least| check_controller(case, &problem, &verdict, Some(least)));
            settled += 1;
        }
    });
    assert!(settled > 150, "{settled}");
}
