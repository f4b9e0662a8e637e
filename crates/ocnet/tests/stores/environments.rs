//! Environments that are explored as needed, against the same ones written out.

use ocnet::{Answer, Assumption, Problem, ProblemError, ProblemWarning, Question, Word};

use crate::case::{ASKS, Ask, Case, certified, net, options, value};

const BUCKET: &str = "initial: q; accepting: q; q -> q : packet -1500000007; q -> q : tick +1500000011";

fn contract(capacity: u128, packet: i64, tick: i64) -> Assumption {
    let header = format!("initial: c; accepting: c; capacity: {capacity}; counter: full");
    net(&format!("{header}; c -> c : packet {packet:+}; c -> c : tick {tick:+}")).into()
}

#[test]
fn outlines_give_the_answers_of_the_whole_environment() {
    let mut outlined = 0;
    Case::for_each(900, |case, rng| {
        let (whole, ask) = (case.problem(), ASKS[rng.usize(..ASKS.len())]);
        let Some(lazy) = whole.unwritten() else { return };
        let (question, mut options) = case.question(ask, options().with_online(rng.bool()).with_shortest(rng.bool()));
        (options.each_state, options.work) = (options.online && ask == Ask::MinCounter, Some(20_000_000));
        options.tuning.eager = true;
        let [whole, lazy] = [&whole, &lazy].map(|problem| certified(question, problem, &options));
        if whole.stopped.is_none() && lazy.stopped.is_none() {
            assert_eq!((value(&whole), &whole.levels), (value(&lazy), &lazy.levels));
            if options.shortest && question == Question::Universal && !options.online {
                assert_eq!(whole.witness.as_ref().map(Word::len), lazy.witness.as_ref().map(Word::len));
            }
            outlined += 1;
        }
    });
    assert!(outlined > 300, "{outlined}");
}

#[test]
fn a_word_passes_the_conditions_exactly_when_the_written_automaton_accepts_it() {
    Case::for_each(300, |case, rng| {
        let problem = case.problem();
        let Some(environment) = problem.environment() else { return };
        for _ in 0..20 {
            let letters: Vec<_> = (0..rng.usize(..9)).map(|_| rng.choice(problem.net().letters()).unwrap()).collect();
            let counts = problem.counts(&letters.iter().copied().collect(), &mut |_| true).unwrap();
            assert_eq!(counts, ocnet::plain::accepts(environment, &letters, ocnet::plain::Start::new(0, None)));
        }
    });
}

#[test]
fn a_contract_with_millions_of_states_is_not_written_out() {
    let problem = Problem::assuming_all(net(BUCKET), [contract(40_000_127, -2_000_003, 1_000_033)]).unwrap();
    assert!(!problem.is_written_out());
    for online in [false, true] {
        let verdict = certified(Question::MinCapacity, &problem, &options().with_online(online));
        assert_eq!(verdict.least, Some(20 * 1_500_000_007));
    }
}

#[test]
fn a_huge_contract_costs_nothing_where_the_answer_is_near() {
    let problem = Problem::assuming_all(net(BUCKET), [contract(10u128.pow(30), -1, 1)]).unwrap();
    let verdict = certified(Question::Universal, &problem, &options().with_full(true).with_capacity(4_000_000_000));
    assert_eq!(verdict.witness.unwrap().len(), 3u32.into());
    let huge: Word = "packet^1000000000000000000000000000000".parse().unwrap();
    assert_eq!(ocnet::accepts(&problem, &huge, &options()).unwrap().assumed, Some(true));
}

#[test]
fn a_forbidden_pattern_is_not_made_deterministic_in_advance() {
    let own = net("initial: q; accepting: q; q -> q : a -1; q -> q : b +full");
    let problem = Problem::assuming_all(own, ["a .{60} a", "a{7}"].map(|text| Assumption::Never(text.into()))).unwrap();
    assert!(!problem.is_written_out());
    assert_eq!(certified(Question::MinCapacity, &problem, &options()).least, Some(6));
}

#[test]
fn a_certificate_does_not_depend_on_the_order_of_the_assumptions() {
    let all =
        [contract(6, -2, 1), Assumption::Never("packet{3}".into()), Assumption::Regex("(packet | tick tick)*".into())];
    let problem = Problem::assuming_all(net(BUCKET), all.clone()).unwrap();
    let certificate = ocnet::min_capacity(&problem, &options()).unwrap().certificate.unwrap();
    let reversed = Problem::assuming_all(net(BUCKET), all.into_iter().rev()).unwrap();
    assert!(ocnet::verify(&reversed, &certificate).is_ok());
}

#[test]
fn assumptions_that_exclude_each_other_get_a_warning() {
    let all = [Assumption::Regex("packet+".into()), Assumption::Never("packet".into())];
    let problem = Problem::assuming_all(net(BUCKET), all).unwrap();
    assert_eq!(problem.warnings(), [ProblemWarning::NoWord]);
    assert_eq!(certified(Question::Universal, &problem, &options().with_online(true)).answer, Answer::Yes);
}

#[test]
fn an_environment_with_effects_needs_a_capacity() {
    let refusal = Problem::assuming(net(BUCKET), net(BUCKET)).unwrap_err();
    assert_eq!(refusal, ProblemError::EnvironmentHasEffects);
    assert!(refusal.to_string().contains("give it a `capacity:`"));
}
