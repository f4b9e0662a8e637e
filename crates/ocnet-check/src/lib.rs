//! The certificate checker.
//!
//! It knows the net model and its plain semantics, and nothing of the solvers. [`verify`] reads
//! each claim, hands its evidence to the module of that kind, and returns what was confirmed.
//! Evidence is untrusted: every index is checked, and no sum can overflow.

mod antichain;
mod claim;
mod game;
mod one_letter;
mod outline;
#[doc(hidden)]
pub mod pumping;
mod unambiguous;

use ocnet_core::evidence::game::{Online, OnlineClaim};
use ocnet_core::evidence::{Fails, Goal, Holds, Never, Parameter, Proof};
use ocnet_core::{Ceiling, Certificate, Letter, MAX_COUNTER, Net, Problem, Setting, Start, Word, replay};

use claim::Wording;
pub use claim::{Claim, ClaimKind, Refusal, RefusalKind};
use outline::{Side, outlined};

/// A few minutes. Under a high bound, a short `repeat` block can reach more configurations than
/// any machine holds.
const MOST_REPLAY_WORK: u64 = 1 << 38;

type Checked<T = ()> = Result<T, Refusal>;

/// Refuses with the message unless the condition holds. The kind is `Unproved` unless it is given.
macro_rules! require {
    ($kind:ident: $condition:expr, $($message:tt)+) => {
        if !$condition {
            return Err($crate::Refusal::new($crate::RefusalKind::$kind, format!($($message)+)));
        }
    };
    ($condition:expr, $($message:tt)+) => {
        $crate::require!(Unproved: $condition, $($message)+)
    };
}
use require;

/// One net with two environments. Every word that counts is in the upper one, where a `yes` is checked.
/// Every word of the lower one counts, and a `no` is checked there. Mostly they are the same.
#[derive(Clone, Copy)]
struct Sides<'a> {
    upper: &'a Problem,
    lower: &'a Problem,
}

/// Checks every claim of `certificate` against the content of `problem`.
pub fn verify(problem: &Problem, certificate: &Certificate) -> Result<Vec<Claim>, Refusal> {
    require!(!certificate.proofs.is_empty(), "the certificate makes no claim");
    let own = problem.net().counter();
    let stated = certificate.net_counter.unwrap_or(own);
    require!(OtherProblem: stated == own, "the certificate is for a net with counter {stated}, and this net has {own}");
    let problem = &renumber(problem, certificate)?;
    let confirm = |proof| {
        let claim = Wording::new(problem.environment().is_some()).claim(proof);
        match check(Sides { upper: problem, lower: problem }, proof) {
            Ok(()) => Ok(claim),
            Err(Refusal { kind, step }) => Err(Refusal::new(kind, format!("it is not proved that {claim}: {step}"))),
        }
    };
    certificate.proofs.iter().map(confirm).collect()
}

/// The problem with its states and letters at the positions that the evidence uses.
fn renumber(problem: &Problem, certificate: &Certificate) -> Checked<Problem> {
    for name in &certificate.letters {
        let known = problem.net().find_letter(name).is_some();
        require!(OtherProblem: known, "the certificate has the letter {name:.40?}, and the net does not");
    }
    let (given, assumed) = (problem.environment().is_some(), certificate.environment_states.as_deref());
    require!(OtherProblem: given || assumed.is_none(), "the certificate assumes an environment, and none was given");
    require!(OtherProblem: !given || assumed.is_some(), "an environment was given, and the certificate assumes none");
    Ok(problem.renumbered(&certificate.letters, &certificate.states, assumed.unwrap_or(&[])))
}

fn check(sides @ Sides { upper, lower }: Sides<'_>, proof: &Proof) -> Checked {
    let net = upper.net();
    match proof {
        Proof::Between { upper: above, lower: below, proof } => {
            let (upper, lower) = (&outlined(upper, above, Side::Upper)?, &outlined(lower, below, Side::Lower)?);
            check(Sides { upper, lower }, proof)
        }
        Proof::FromFull(proof) => {
            require!(goal_of(proof) == Some(Goal::Bound { counter: 0 }), "only a bound can be proved that way");
            let mirrored = |side: &Problem| side.mirrored().ok_or_else(|| Refusal::unproved("the net has no mirror"));
            check(Sides { upper: &mirrored(upper)?, lower: &mirrored(lower)? }, proof)
        }
        _ if !lower.is_written_out() => {
            Err(Refusal::new(RefusalKind::OtherProblem, "the certificate is for a smaller environment"))
        }
        Proof::Universal { start, holds } => check_holds(upper, *start, holds),
        Proof::NotUniversal { start, fails } => {
            check_refills(net, *start).and_then(|()| check_fails(lower, *start, fails))
        }
        Proof::AtMost { parameter, at_most, holds } => {
            check_goal(net, *parameter).and_then(|()| check_holds(upper, parameter.at(*at_most), holds))
        }
        // The language grows with each goal, so one value below is enough.
        Proof::Least { parameter, least, holds, fails } => {
            check_goal(net, *parameter)?;
            check_holds(upper, parameter.at(*least), holds)?;
            match (least.checked_sub(1), fails) {
                (None, _) => Ok(()),
                (Some(below), Some(fails)) => check_fails(lower, parameter.at(below), fails),
                (Some(below), None) => Err(Refusal::unproved(format!("nothing shows that {below} is too small"))),
            }
        }
        Proof::NoValue { parameter, never } => check_never(lower, *parameter, never),
        Proof::Online(proof) => game::check(sides, proof),
    }
}

fn goal_of(proof: &Proof) -> Option<Goal> {
    match *proof {
        Proof::Least { parameter, .. } | Proof::AtMost { parameter, .. } | Proof::NoValue { parameter, .. } => {
            Some(parameter)
        }
        Proof::Online(Online {
            claim: OnlineClaim::Least(goal, _) | OnlineClaim::AtMost(goal, _) | OnlineClaim::NoValue(goal),
            ..
        }) => Some(goal),
        Proof::Between { ref proof, .. } => goal_of(proof),
        Proof::Universal { .. } | Proof::NotUniversal { .. } | Proof::Online(_) | Proof::FromFull(_) => None,
    }
}

fn check_refills(net: &Net, start: Setting) -> Checked {
    require!(!net.has_refills() || start.ceiling != Ceiling::None, "a refill needs a capacity or a bound");
    Ok(())
}

/// Leaves room above [`MAX_COUNTER`] for a least bound, and room in an `i128` for any sum. The replay
/// of words and the evidence for one letter use big integers, and need no such limit.
fn check_size(start: Setting) -> Checked {
    let largest = start.largest();
    require!(Limit: largest <= 16 * MAX_COUNTER, "the value {largest} is beyond the checker's limit");
    Ok(())
}

fn check_setting(net: &Net, start: Setting) -> Checked {
    check_refills(net, start).and_then(|()| check_size(start))
}

/// The paper's two goals, and the evidence for them, know no refill.
fn check_goal(net: &Net, goal: Goal) -> Checked {
    require!(goal.allows_refills() || !net.has_refills(), "a refill needs a capacity");
    check_size(goal.at(0))
}

/// The evidence of the paper's classes knows no refill, and no capacity. In its place comes `stand_in`.
fn of_the_paper(net: &Net, start: Setting, stand_in: Option<u128>) -> Checked<Start> {
    require!(!net.has_refills(), "this kind of evidence does not cover refills");
    Ok(start.paper().unwrap_or(Start::new(start.first().unwrap_or(start.counter), stand_in)))
}

fn check_holds(problem: &Problem, start: Setting, holds: &Holds) -> Checked {
    let net = problem.net();
    // A run under a bound is a run with that capacity.
    let bounded = || of_the_paper(net, start, start.ceiling.capacity());
    match holds {
        Holds::Antichain(evidence) => {
            check_setting(net, start).and_then(|()| antichain::holds(problem, start, evidence))
        }
        Holds::Unambiguous(evidence) => {
            check_size(start).and_then(|()| unambiguous::holds(problem, bounded()?, evidence))
        }
        Holds::OneLetter(evidence) => one_letter::holds(problem, bounded()?, evidence),
    }
}

/// Checks that the evidence shows a word that counts and is rejected.
#[doc(hidden)]
pub fn check_fails(problem: &Problem, start: Setting, fails: &Fails) -> Result<(), Refusal> {
    match fails {
        Fails::Word(word) => check_rejected(problem, Some(start), word),
        // What is rejected with no ceiling is rejected with a capacity.
        Fails::OneLetter(evidence) => one_letter::fails(problem, of_the_paper(problem.net(), start, None)?, evidence),
    }
}

/// Checks that the evidence shows that no value of the goal works.
#[doc(hidden)]
pub fn check_never(problem: &Problem, goal: Goal, never: &Never) -> Result<(), Refusal> {
    check_goal(problem.net(), goal)?;
    // What defeats every counter with no ceiling defeats every store.
    let parameter = || {
        require!(!problem.net().has_refills(), "this kind of evidence does not cover refills");
        Ok(goal.paper().unwrap_or(Parameter::Counter))
    };
    match never {
        Never::NoPath(word) => check_rejected(problem, None, word),
        Never::NoLength(evidence) => one_letter::no_path(problem, evidence),
        Never::Unbounded(fails) => match goal.loosest() {
            Some(loosest) => check_fails(problem, loosest, fails),
            None => Err(Refusal::unproved("a word rejected from one counter says nothing of larger ones")),
        },
        Never::Unambiguous(evidence) => unambiguous::never(problem, parameter()?, evidence),
        Never::OneLetter(evidence) => one_letter::never(problem, parameter()?, evidence),
        Never::Pumping(evidence) => pumping::check(problem, goal, evidence, &mut |_| true),
    }
}

/// With no `start`, the underlying automaton must reject the word.
fn check_rejected(problem: &Problem, start: Option<Setting>, word: &Word<Letter>) -> Checked {
    let word = word.try_map(&mut |&letter| {
        require!(letter.index() < problem.net().letter_count(), "there is no letter {}", letter.index());
        Ok(letter)
    })?;
    let accepts = |net, start| {
        let mut left = Some(MOST_REPLAY_WORK);
        let mut proceed = |work| {
            left = left.and_then(|left| left.checked_sub(work));
            left.is_some()
        };
        let beyond = |_| Refusal::new(RefusalKind::Limit, "reading the word takes more steps than the checker's limit");
        replay::accepts(net, &word, start, &mut proceed).map_err(beyond)
    };
    if let Some(environment) = problem.environment() {
        require!(accepts(environment, None)?, "the environment rejects the word");
    }
    require!(!accepts(problem.net(), start)?, "the word has an accepting run");
    Ok(())
}
