//! The certificate checker.
//!
//! It knows the net model and its plain semantics, and nothing of the solvers. [`verify`] reads
//! each claim, hands its evidence to the module of that kind, and returns what was confirmed.
//! Evidence is untrusted: every index is checked, and no sum can overflow.

mod antichain;
mod one_letter;
#[doc(hidden)]
pub mod pumping;
mod unambiguous;

use std::fmt;

use ocnet_core::evidence::{Fails, Holds, Never, Parameter, Proof};
use ocnet_core::{Certificate, Letter, MAX_COUNTER, Net, Problem, Start, Word, replay};

/// About a minute. Under a high bound, a short `repeat` block can reach more configurations than
/// any machine holds.
const MOST_REPLAY_WORK: u64 = 1 << 36;

/// Why a certificate does not prove its claim: the step that fails.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Refusal(String);

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Refusal {}

/// A claim that the checker has confirmed. It prints as a sentence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Claim(String);

impl fmt::Display for Claim {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

type Checked<T = ()> = Result<T, Refusal>;

/// Refuses with the message unless the condition holds.
macro_rules! require {
    ($condition:expr, $($message:tt)+) => {
        if !$condition {
            return Err($crate::Refusal(format!($($message)+)));
        }
    };
}
use require;

/// Checks every claim of `certificate` against the content of `problem`.
pub fn verify(problem: &Problem, certificate: &Certificate) -> Result<Vec<Claim>, Refusal> {
    require!(!certificate.proofs.is_empty(), "the certificate makes no claim");
    let own = problem.net().counter();
    let stated = certificate.net_counter.unwrap_or(own);
    require!(stated == own, "the certificate is for a net with counter {stated}, and this net has {own}");
    let problem = renumber(problem, certificate)?;
    let confirm = |proof| {
        let claim = describe(&problem, proof);
        let refuse = |Refusal(step)| Refusal(format!("it is not proved that {claim}: {step}"));
        check(&problem, proof).map_err(refuse)?;
        Ok(Claim(claim))
    };
    certificate.proofs.iter().map(confirm).collect()
}

/// The problem with its states and letters at the positions that the evidence uses.
fn renumber(problem: &Problem, certificate: &Certificate) -> Checked<Problem> {
    let letters = || certificate.letters.iter().map(String::as_str);
    for name in letters() {
        let known = problem.net().find_letter(name).is_some();
        require!(known, "the certificate has the letter {name:.40?}, and the net does not");
    }
    let renumbered = |net: &Net, states: &[String]| net.renumbered(states.iter().map(String::as_str), letters());
    let net = renumbered(problem.net(), &certificate.states);
    match (problem.environment(), &certificate.environment_states) {
        (None, None) => Ok(Problem::new(net)),
        (Some(environment), Some(states)) => {
            Problem::assuming(net, renumbered(environment, states)).map_err(|e| Refusal(e.to_string()))
        }
        (None, Some(_)) => Err(Refusal("the certificate assumes an environment, and none was given".into())),
        (Some(_), None) => Err(Refusal("an environment was given, and the certificate assumes none".into())),
    }
}

fn check(problem: &Problem, proof: &Proof) -> Checked {
    match proof {
        Proof::Universal { start, holds } => check_holds(problem, *start, holds),
        Proof::NotUniversal { start, fails } => check_fails(problem, *start, fails),
        Proof::AtMost { parameter, at_most, holds } => check_holds(problem, parameter.at(*at_most), holds),
        // The language grows with the counter and with the bound, so one value below is enough.
        Proof::Least { parameter, least, holds, fails } => {
            check_holds(problem, parameter.at(*least), holds)?;
            match (least.checked_sub(1), fails) {
                (None, _) => Ok(()),
                (Some(below), Some(fails)) => check_fails(problem, parameter.at(below), fails),
                (Some(below), None) => Err(Refusal(format!("nothing shows that {below} is too small"))),
            }
        }
        Proof::NoValue { parameter, never } => check_never(problem, *parameter, never),
    }
}

/// Leaves room above [`MAX_COUNTER`] for a least bound, and room in an `i128` for any sum. The replay
/// of words and the evidence for one letter use big integers, and need no such limit.
fn check_size(start: Start) -> Checked {
    let largest = start.counter.max(start.bound.unwrap_or(0));
    require!(largest <= 16 * MAX_COUNTER, "the value {largest} is beyond the checker's limit");
    Ok(())
}

fn check_holds(problem: &Problem, start: Start, holds: &Holds) -> Checked {
    match holds {
        Holds::Antichain(evidence) => check_size(start).and_then(|()| antichain::holds(problem, start, evidence)),
        Holds::Unambiguous(evidence) => check_size(start).and_then(|()| unambiguous::holds(problem, start, evidence)),
        Holds::OneLetter(evidence) => one_letter::holds(problem, start, evidence),
    }
}

/// Checks that the evidence shows a word that counts and is rejected.
#[doc(hidden)]
pub fn check_fails(problem: &Problem, start: Start, fails: &Fails) -> Result<(), Refusal> {
    match fails {
        Fails::Word(word) => check_rejected(problem, Some(start), word),
        Fails::OneLetter(evidence) => one_letter::fails(problem, start, evidence),
    }
}

/// Checks that the evidence shows that no value of the parameter works.
#[doc(hidden)]
pub fn check_never(problem: &Problem, parameter: Parameter, never: &Never) -> Result<(), Refusal> {
    check_size(parameter.at(0))?;
    match (never, parameter) {
        (Never::NoPath(word), _) => check_rejected(problem, None, word),
        (Never::NoLength(evidence), _) => one_letter::no_path(problem, evidence),
        (Never::Unbounded(fails), Parameter::Bound { counter }) => {
            check_fails(problem, Start::new(counter, None), fails)
        }
        (Never::Unbounded(_), Parameter::Counter) => {
            Err(Refusal("a word rejected from one counter says nothing of larger ones".into()))
        }
        (Never::Unambiguous(evidence), _) => unambiguous::never(problem, parameter, evidence),
        (Never::OneLetter(evidence), _) => one_letter::never(problem, parameter, evidence),
        (Never::Pumping(evidence), _) => pumping::never(problem, parameter, evidence),
    }
}

/// With no `start`, the underlying automaton must reject the word.
fn check_rejected(problem: &Problem, start: Option<Start>, word: &Word<Letter>) -> Checked {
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
        let beyond = |_| Refusal("reading the word takes more steps than the checker's limit".into());
        replay::accepts(net, &word, start, &mut proceed).map_err(beyond)
    };
    if let Some(environment) = problem.environment() {
        require!(accepts(environment, None)?, "the environment rejects the word");
    }
    require!(!accepts(problem.net(), start)?, "the word has an accepting run");
    Ok(())
}

fn describe(problem: &Problem, proof: &Proof) -> String {
    let word = if problem.environment().is_some() { "word of the environment" } else { "word" };
    let from = |start: &Start| match start.bound {
        None => format!("from counter {}", start.counter),
        Some(bound) => format!("from counter {} under bound {bound}", start.counter),
    };
    let which = |parameter: &Parameter| match parameter {
        Parameter::Counter => format!("initial counter with which every {word} is accepted"),
        Parameter::Bound { counter } => format!("bound under which every {word} is accepted from counter {counter}"),
    };
    match proof {
        Proof::Universal { start, .. } => format!("every {word} is accepted {}", from(start)),
        Proof::NotUniversal { start, .. } => format!("some {word} is rejected {}", from(start)),
        Proof::Least { parameter, least, .. } => format!("the least {} is {least}", which(parameter)),
        Proof::AtMost { parameter, at_most, .. } => format!("the least {} is at most {at_most}", which(parameter)),
        Proof::NoValue { parameter, .. } => format!("there is no {}", which(parameter)),
    }
}
