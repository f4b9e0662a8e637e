//! Capacities, refills and contracts: every method against the plain search, and against the net with its
//! partial gains written out under a bound.

use ocnet::plain::{self, Found};
use ocnet::{Answer, Error, Method, Net, Question, Vectors};

use crate::case::{ASKS, Ask, Case, certified, confirm, net, options, value};

/// The most macrostates that the plain search may keep.
const MOST: usize = 300;

/// A gain may be taken in part, and a refill is any gain at all.
fn with_partial_gains(store: &Net, capacity: u128) -> Net {
    let mut builder = store.without_transitions();
    for t in store.transitions() {
        let most = if t.refill { capacity as i64 } else { t.effect };
        (most.min(0)..=most).for_each(|effect| _ = builder.transition(t.source, t.letter, effect, t.target));
    }
    builder.build()
}

#[test]
fn all_methods_agree_with_the_plain_search_and_with_partial_gains() {
    let (mut asked, mut open) = (0, 0);
    Case::for_each(700, |case, rng| {
        let (problem, ask) = (case.problem(), ASKS[rng.usize(..ASKS.len())]);
        let mut answers = Vec::new();
        for &method in Method::ALL {
            let (question, mut options) = case.question(ask, options().with_method(method).with_shortest(rng.bool()));
            options.work = Some(if method == Method::Auto { 20_000_000 } else { 500_000 });
            options.tuning.vectors = *rng.choice(Vectors::available()).unwrap();
            options.tuning.backward = rng.choice([None, Some(true), Some(false)]).flatten();
            options.tuning.dense = rng.choice([None, Some(true), Some(false)]).flatten();
            options.tuning.eager = rng.bool();
            match question.ask(&problem, &options) {
                Err(Error::OutsideClass { .. }) => {}
                Ok(verdict) if verdict.stopped.is_some() => {}
                verdict => {
                    confirm(&problem, verdict.as_ref().unwrap());
                    answers.push(value(&verdict.unwrap()));
                }
            }
        }
        (asked, open) = (asked + 1, open + usize::from(answers.is_empty()));
        assert!(answers.windows(2).all(|pair| pair[0] == pair[1]), "{ask:?}: {answers:?}");
        for (setting, works) in answers.first().into_iter().flat_map(|&answer| case.probes(ask, answer)) {
            let found = plain::universal(&case.unfolded(), setting, MOST);
            assert!(found == Found::TooLarge || (found == Found::Universal) == works, "{ask:?} {setting}: {found:?}");
            if let Some(capacity) = setting.ceiling.capacity() {
                let partial = case.problem_of(with_partial_gains(&net(&case.net), capacity));
                let bounded = ocnet::universal(&partial, &options().with_counter(setting.first()).with_bound(capacity));
                assert_eq!(bounded.unwrap().answer, if works { Answer::Yes } else { Answer::No }, "{ask:?} {setting}");
            }
        }
    });
    println!("{open} of {asked} cases stayed open");
    assert!(100 * open <= asked);
}

#[test]
fn without_refills_a_capacity_exists_exactly_when_the_paper_says_so() {
    let mut compared = 0;
    Case::for_each(400, |case, _| {
        let (problem, mut options) = (case.problem(), options());
        if problem.net().has_refills() {
            return;
        }
        options.work = Some(3_000_000);
        let from_counter = options.clone().with_counter(case.counter);
        for (paper, options) in [(Question::MinCounter, options), (Question::Universal, from_counter)] {
            let [paper, store] = [paper, Question::MinCapacity].map(|question| certified(question, &problem, &options));
            if paper.stopped.is_none() && store.stopped.is_none() {
                assert_eq!(paper.answer, store.answer);
                assert!(paper.least <= store.least);
                compared += 1;
            }
        }
    });
    assert!(compared > 300, "{compared}");
}

#[test]
fn the_least_bound_from_a_full_start_is_least() {
    let mut found = 0;
    Case::for_each(300, |case, rng| {
        let (problem, mut options) = (case.problem(), options().with_full(true).with_online(rng.bool()));
        options.work = Some(2_000_000);
        if problem.net().has_refills() {
            return assert!(ocnet::min_bound(&problem, &options).is_err());
        }
        let verdict = certified(Question::MinBound, &problem, &options);
        let under = |bound| certified(Question::Universal, &problem, &options.clone().with_bound(bound)).answer;
        if let Some(least) = verdict.least {
            assert_eq!(under(least), Answer::Yes);
            assert!(least == 0 || under(least - 1) == Answer::No);
            found += 1;
        }
        assert!(verdict.answer != Answer::No || under(9) != Answer::Yes);
        if let Some(controller) = verdict.controller.filter(|_| verdict.stopped.is_none()) {
            let driven = case.problem_of(controller.to_net(problem.net()));
            let asked = crate::case::options().with_bound(verdict.least);
            assert_eq!(ocnet::universal(&driven, &asked).unwrap().answer, Answer::Yes);
        }
    });
    assert!(found > 20, "{found}");
}

#[test]
fn scaling_every_number_scales_the_least_capacity() {
    const FACTOR: i64 = 1 << 59;
    Case::for_each(150, |case, rng| {
        let (own, online) = (net(&case.net), rng.bool());
        let mut scaled = own.without_transitions();
        for mut transition in own.transitions() {
            transition.effect *= FACTOR;
            scaled.add(transition);
        }
        let (question, mut options) = case.question(Ask::MinCapacity, options().with_online(online));
        options.work = Some(3_000_000);
        let [small, large] = [own, scaled.build()].map(|net| certified(question, &case.problem_of(net), &options));
        if online || small.stopped.is_none() && large.stopped.is_none() {
            assert_eq!(value(&small).map(|least| least * FACTOR as u128), value(&large));
        }
    });
}
