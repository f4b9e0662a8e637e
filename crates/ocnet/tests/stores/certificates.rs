//! No edit to a certificate about a store or a controller, or to its problem, gets a false claim past the checker.

use fastrand::Rng;
use ocnet::plain::{self, Ceiling, Found, Setting, game};
use ocnet::{Certificate, Problem, Question};
use ocnet_core::evidence::game::OnlineClaim;
use ocnet_core::evidence::{Goal, Proof};
use serde_json::Value;

use crate::case::{ASKS, Ask, Case, options};

#[path = "../general/edit.rs"]
mod edit;

/// The plain game is played only below this ceiling.
const MOST_TOP: u128 = 30;

fn least(goal: Goal, value: u128) -> Vec<(Setting, bool)> {
    [(goal.at(value), true)].into_iter().chain(value.checked_sub(1).map(|less| (goal.at(less), false))).collect()
}

/// Whether the plain search, or the plain game, can show that the claim is false.
fn is_false(problem: &Problem, proof: &Proof) -> bool {
    let net = problem.net();
    let refutes_from = |states: &[_], (mut setting, works): (Setting, bool)| {
        // A win with a capacity is a win without one.
        if setting.ceiling == Ceiling::None && !works {
            setting.ceiling = Ceiling::Capacity(MOST_TOP);
        }
        setting.ceiling.top().is_some_and(|&top| top <= MOST_TOP) && game::wins(problem, states, setting) != works
    };
    let online = |probes: Vec<_>| probes.into_iter().any(|probe| refutes_from(net.initial(), probe));
    let refutes = |(setting, works): (Setting, bool)| match plain::universal(problem, setting, 100) {
        Found::TooLarge => false,
        found => (found == Found::Universal) != works,
    };
    let none = |goal: Goal| vec![(goal.at(3), false), (goal.at(16), false)];
    match proof {
        Proof::Universal { start, .. } => refutes((*start, true)),
        Proof::NotUniversal { start, .. } => refutes((*start, false)),
        Proof::AtMost { parameter, at_most, .. } => refutes((parameter.at(*at_most), true)),
        Proof::Least { parameter, least: value, .. } => least(*parameter, *value).into_iter().any(refutes),
        Proof::NoValue { parameter, .. } => none(*parameter).into_iter().any(refutes),
        Proof::Between { proof, .. } => is_false(problem, proof),
        Proof::FromFull(proof) => problem.mirrored().is_some_and(|mirror| is_false(&mirror, proof)),
        Proof::Online(proof) => match &proof.claim {
            OnlineClaim::Universal(start) => online(vec![(*start, true)]),
            OnlineClaim::NotUniversal(start) => online(vec![(*start, false)]),
            OnlineClaim::AtMost(goal, value) => online(vec![(goal.at(*value), true)]),
            OnlineClaim::Least(goal, value) => online(least(*goal, *value)),
            OnlineClaim::NoValue(goal) => online(none(*goal)),
            OnlineClaim::Levels { capacity, levels } => {
                let goal = capacity.map_or(Goal::Counter, |capacity| Goal::CounterWithin { capacity });
                net.states().zip(levels).any(|(state, level)| {
                    level
                        .map_or(none(goal), |level| least(goal, level))
                        .into_iter()
                        .any(|probe| refutes_from(&[state], probe))
                })
            }
        },
    }
}

/// Changes an effect or a target, or drops or adds a transition, in the net or an environment.
fn edit_case(case: &mut Case, rng: &mut Rng) {
    let chosen = rng.usize(..=2 * case.environments.len());
    let has_effects = case.environments.get(chosen).is_none_or(|text| text.contains("capacity"));
    let text = case.environments.get_mut(chosen).unwrap_or(&mut case.net);
    let mut lines: Vec<Vec<String>> = text.lines().map(|line| line.split(' ').map(String::from).collect()).collect();
    let Some(index) =
        rng.choice((0..lines.len()).filter(|&i| lines[i].len() == 6 && lines[i][1] == "->").collect::<Vec<_>>())
    else {
        return;
    };
    if rng.u8(..4) == 0 {
        lines.push(lines[index].clone());
    }
    match rng.u8(..6) {
        0 => _ = lines.remove(index),
        1 => lines[index][2] = format!("q{}", rng.u8(..3)),
        2 if has_effects => lines[index][5] = "+full".into(),
        _ if has_effects => lines[index][5] = format!("{:+}", lines[index][5].parse().unwrap_or(0) + rng.i64(-2..=2)),
        _ => lines[index][0] = format!("q{}", rng.u8(..3)),
    }
    *text = lines.iter().map(|line| line.join(" ") + "\n").collect();
}

#[test]
fn a_false_claim_is_refused() {
    let (mut confirmed, mut refused) = (0, 0);
    Case::for_each(900, |case, rng| {
        let (ask, is_lazy) = (ASKS[rng.usize(..ASKS.len())], rng.bool());
        let (mut question, mut options) = case.question(ask, options().with_online(rng.u8(..3) > 0));
        (options.each_state, options.work) = (options.online && ask == Ask::MinCounter, Some(2_000_000));
        if question == Question::MinCapacity && !case.net.contains("full") && rng.bool() {
            (question, options.full) = (Question::MinBound, options.counter.is_none());
        }
        options.tuning.eager = true;
        let as_asked = |whole: &Problem| whole.unwritten().filter(|_| is_lazy).unwrap_or_else(|| whole.clone());
        let Some(certificate) = question.ask(&as_asked(&case.problem()), &options).unwrap().certificate else { return };
        let json: Value = serde_json::from_str(&certificate.to_json()).unwrap();
        for _ in 0..16 {
            let (mut json, mut other) = (json.clone(), case.clone());
            for _ in 0..rng.u8(1..=2) {
                if rng.bool() { edit::edit(&mut json["proofs"], rng) } else { edit_case(&mut other, rng) }
            }
            let (Ok(edited), other) = (Certificate::from_json(&json.to_string()), other.problem()) else { continue };
            // A huge count under a huge bound takes the checker long to refuse.
            if json.to_string().contains("9223372036854775807") && !options.online {
                continue;
            }
            if ocnet::verify(&as_asked(&other), &edited).is_ok() {
                let own = other.renumbered(&edited.letters, &edited.states, &[]);
                assert!(!edited.proofs.iter().any(|proof| is_false(&own, proof)), "{json}");
                confirmed += 1;
            } else {
                refused += 1;
            }
        }
    });
    assert!(confirmed > 1000 && refused > 1000, "{confirmed} confirmed, {refused} refused");
}
