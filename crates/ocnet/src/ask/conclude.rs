//! From an engine's outcome to a verdict and its proof.

use ocnet_check::Refusal;
use ocnet_core::evidence::game::{Online, OnlineClaim};
use ocnet_core::evidence::{Fails, Never, Proof};
use ocnet_core::{Letter, Problem, Setting, Word, replay};

use super::Halt;
use crate::engine::fold::{folded, folded_pump};
use crate::engine::{Bracket, Outcome, Query};
use crate::error::Error;
use crate::options::Method;
use crate::verdict::{Answer, Stopped, Verdict};
use crate::work::budget::{Budget, Stop};

/// What each letter or block of a witness takes once it is folded, named and copied into a verdict.
const NAMED_PIECE_BYTES: usize = 160;

/// No word is shown until the plain semantics has rejected it.
pub(super) fn replay_witness(
    problem: &Problem,
    query: Query,
    outcome: &Outcome,
    budget: &mut Budget,
) -> Result<(), Halt> {
    let (fails, start) = match (outcome, query) {
        (Outcome::Fails(fails), Query::Universal { start, .. }) => (fails, start),
        (Outcome::Least { least, fails: Some(fails), .. }, Query::Least(parameter)) => (fails, parameter.at(least - 1)),
        (Outcome::Never { never: Never::Unbounded(fails), .. }, Query::Least(goal)) => {
            (fails, goal.loosest().expect("only such a goal is defeated by a word that has a path"))
        }
        (Outcome::Never { never: Never::NoPath(word), .. }, _) => return replay_word(problem, word, None, budget),
        (Outcome::Never { never: never @ Never::NoLength(_), .. }, Query::Least(parameter)) => {
            return ocnet_check::check_never(problem, parameter, never).map_err(internal);
        }
        _ => return Ok(()),
    };
    match fails {
        Fails::Word(word) => replay_word(problem, word, Some(start), budget),
        _ => ocnet_check::check_fails(problem, start, fails).map_err(internal),
    }
}

fn internal(why: Refusal) -> Halt {
    Error::Internal(why.to_string()).into()
}

fn replay_word(
    problem: &Problem,
    word: &Word<Letter>,
    start: Option<Setting>,
    budget: &mut Budget,
) -> Result<(), Halt> {
    budget.reserve(word.pieces().len() * NAMED_PIECE_BYTES)?;
    let mut accepts = |net, start| budget.lend(|proceed| replay::accepts(net, word, start, proceed));
    let counts = problem.environment().map_or(Ok(true), |environment| accepts(environment, None))?;
    let rejected = counts && !accepts(problem.net(), start)?;
    if rejected { Ok(()) } else { Err(Error::Internal("a witness is not rejected when replayed".into()).into()) }
}

pub(super) fn settle(problem: &Problem, query: Query, outcome: Outcome, verdict: &mut Verdict) -> Option<Proof> {
    let net = problem.net();
    let named = |word: &Word<Letter>| folded(word).named(net);
    verdict.at_least = None;
    verdict.answer =
        if matches!(outcome, Outcome::Holds(_) | Outcome::Least { .. }) { Answer::Yes } else { Answer::No };
    match (outcome, query) {
        (Outcome::Holds(holds), Query::Universal { start, .. }) => Some(Proof::Universal { start, holds: holds? }),
        (Outcome::Fails(fails), Query::Universal { start, .. }) => {
            verdict.witness = Some(named(&fails.word()));
            Some(Proof::NotUniversal { start, fails })
        }
        (Outcome::Least { least, holds, fails }, Query::Least(parameter)) => {
            verdict.least = Some(least);
            verdict.witness_below = fails.as_ref().map(|fails| named(&fails.word()));
            Some(Proof::Least { parameter, least, holds: holds?, fails })
        }
        (Outcome::Never { never, pump, explanation }, Query::Least(parameter)) => {
            match &never {
                Never::NoPath(word) => verdict.witness = Some(named(word)),
                Never::NoLength(rejected) => verdict.witness = Some(named(&rejected.word())),
                Never::Unbounded(fails) => verdict.witness = Some(named(&fails.word())),
                Never::Pumping(_) if verdict.method == Method::Deterministic => {}
                Never::Pumping(_) => verdict.method = Method::Pumping,
                Never::Unambiguous(_) | Never::OneLetter(_) => {}
            }
            verdict.pump = pump.map(|pump| folded_pump(&pump).named(net));
            verdict.explanation = Some(explanation);
            Some(Proof::NoValue { parameter, never })
        }
        _ => unreachable!("an engine answers the query that it was given"),
    }
}

pub(super) fn leave_open(query: Query, stop: Stop, bracket: Bracket, verdict: &mut Verdict) -> Option<Proof> {
    verdict.stopped = Some(if let Stop::Limit(limit) = stop { limit } else { Stopped::Interrupted });
    let Query::Least(parameter) = query else { return None };
    (verdict.at_least, verdict.at_most) = (Some(bracket.at_least), bracket.at_most);
    let at_most = bracket.at_most?;
    verdict.answer = Answer::Yes;
    Some(Proof::AtMost { parameter, at_most, holds: bracket.holds? })
}

/// What `proof` shows about a value that works, without its claim that no less does.
pub(super) fn weakened(proof: &Proof) -> Option<Proof> {
    match proof {
        &Proof::Least { parameter, least: at_most, ref holds, .. }
        | &Proof::AtMost { parameter, at_most, ref holds } => {
            Some(Proof::AtMost { parameter, at_most, holds: holds.clone() })
        }
        &Proof::Online(Online {
            claim: OnlineClaim::Least(goal, value) | OnlineClaim::AtMost(goal, value),
            ref winning,
            ..
        }) => Some(Proof::Online(Online {
            claim: OnlineClaim::AtMost(goal, value),
            winning: winning.clone(),
            losing: None,
        })),
        _ => None,
    }
}
