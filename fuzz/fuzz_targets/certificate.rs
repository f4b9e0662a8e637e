#![no_main]

use ocnet::formats::parse;
use ocnet::{Answer, Certificate, Problem};
use ocnet_core::Setting;
use ocnet_core::evidence::game::OnlineClaim;
use ocnet_core::evidence::{Goal, Proof};

/// The value at which a claim that none works is put to the test.
const SOME_VALUE: u128 = 40;

/// Settings, each with the answer that a claim rules out there.
type Probes = Vec<(Setting, Answer)>;

fn least(goal: Goal, least: u128) -> Probes {
    let below = least.checked_sub(1).map(|below| (goal.at(below), Answer::Yes));
    below.into_iter().chain([(goal.at(least), Answer::No)]).collect()
}

fn assert_true(problem: &Problem, proof: &Proof) {
    let probes = match *proof {
        Proof::Universal { start, .. } => vec![(start, Answer::No)],
        Proof::NotUniversal { start, .. } => vec![(start, Answer::Yes)],
        Proof::AtMost { parameter, at_most, .. } => vec![(parameter.at(at_most), Answer::No)],
        Proof::NoValue { parameter, .. } => vec![(parameter.at(SOME_VALUE), Answer::Yes)],
        Proof::Least { parameter, least: value, .. } => least(parameter, value),
        Proof::Between { ref proof, .. } => return assert_true(problem, proof),
        Proof::FromFull(ref proof) => return assert_true(&problem.mirrored().unwrap(), proof),
        Proof::Online(ref proof) => match proof.claim {
            OnlineClaim::Universal(start) => vec![(start, Answer::No)],
            OnlineClaim::NotUniversal(start) => vec![(start, Answer::Yes)],
            OnlineClaim::AtMost(goal, at_most) => vec![(goal.at(at_most), Answer::No)],
            OnlineClaim::NoValue(goal) => vec![(goal.at(SOME_VALUE), Answer::Yes)],
            OnlineClaim::Least(goal, value) => least(goal, value),
            OnlineClaim::Levels { capacity, ref levels } => {
                let goal = capacity.map_or(Goal::Counter, |capacity| Goal::CounterWithin { capacity });
                let best = problem
                    .net()
                    .initial()
                    .iter()
                    .map(|state| levels[state.index()])
                    .reduce(|one, other| one.into_iter().chain(other).min());
                best.map_or(Vec::new(), |best| {
                    best.map_or(vec![(goal.at(SOME_VALUE), Answer::Yes)], |own| least(goal, own))
                })
            }
        },
    };
    // The net's own capacity must not stand in for a ceiling that the claim does not have.
    for (Setting { counter, ceiling }, wrong) in
        probes.into_iter().filter(|(setting, _)| setting.ceiling.top().is_some() || problem.net().capacity().is_none())
    {
        let options = ocnet_fuzz::quick().with_counter(counter).with_online(matches!(proof, Proof::Online(_)));
        let verdict = ocnet::universal(problem, &options.with_bound(ceiling.bound()).with_capacity(ceiling.capacity()));
        assert!(!verdict.is_ok_and(|verdict| verdict.answer == wrong), "a false claim is confirmed");
    }
}

// The input is a certificate, a net and optionally an environment, with `---` lines between them.
libfuzzer_sys::fuzz_target!(|text: &str| {
    let mut parts = text.split("\n---\n");
    let certificate = match Certificate::from_json(parts.next().unwrap()) {
        Ok(certificate) => certificate,
        Err(error) => return ocnet_fuzz::assert_printable(&error.to_string()),
    };
    let problem = match (parts.next().map(parse), parts.next().map(parse)) {
        (Some(Ok(net)), Some(Ok(environment))) => Problem::assuming(net, environment).ok(),
        (Some(Ok(net)), _) => Some(Problem::new(net)),
        _ => None,
    };
    let Some(problem) = problem.filter(|problem| ocnet::verify(problem, &certificate).is_ok()) else { return };
    let problem = problem.renumbered(&certificate.letters, &certificate.states, &[]);
    certificate.proofs.iter().for_each(|proof| assert_true(&problem, proof));
});
