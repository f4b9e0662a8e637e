//! One alphabet for a net and its environment.
//!
//! The solvers and the checker both see only the result, so a fault here would fool both.

use std::fmt;

use crate::bits::{self, MAX_TRANSITIONS, TooComplex};
use crate::names::Names;
use crate::{Letter, Move, Net, StateId, Transition};

/// The most letters that a warning names.
const MOST_NAMED: usize = 5;

/// The transitions that a file with no `alphabet:` gave as `*`. Their letters mean nothing.
///
/// They are among the net's transitions already, once for each of its letters. So they have no
/// part in the equality of nets, and matter only when an environment meets more letters.
#[derive(Clone, Debug, Default, Eq)]
pub(crate) struct Wildcards(pub Vec<Transition>);

impl PartialEq for Wildcards {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

/// A sign that a [`Problem`](crate::Problem) is not the one that was meant.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ProblemWarning {
    /// The environment accepts no word, so every net is universal.
    NoWord,
    /// The environment uses these letters, and the net does not have them.
    LackingLetters(Vec<String>),
    /// A letter of the environment is named as an assignment, but gives a variable of the net no value.
    #[non_exhaustive]
    PartialAssignment {
        /// The letter's name.
        letter: String,
        /// The variable that it leaves out.
        variable: String,
    },
}

impl ProblemWarning {
    /// What to do about it.
    pub fn fix(&self) -> &'static str {
        match self {
            Self::NoWord => "check its initial and accepting states, and that the assumptions can hold together",
            Self::LackingLetters(_) => {
                "check the spelling: letters match by name, and the net's `*` covers only its own"
            }
            Self::PartialAssignment { .. } => "name every variable, as in `a1&!a2`",
        }
    }
}

impl fmt::Display for ProblemWarning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoWord => f.write_str("the environment accepts no word, so every answer is a vacuous yes"),
            Self::LackingLetters(letters) => {
                let (noun, pronoun) = if letters.len() == 1 { ("letter", "it") } else { ("letters", "one") };
                let named: Vec<_> = letters.iter().take(MOST_NAMED).map(|name| format!("`{name:.40}`")).collect();
                write!(f, "the net lacks the environment's {noun} {}", named.join(", "))?;
                if letters.len() > MOST_NAMED {
                    write!(f, " and {} more", letters.len() - MOST_NAMED)?;
                }
                write!(f, ", so it rejects every word with {pronoun}")
            }
            Self::PartialAssignment { letter, variable } => write!(
                f,
                "the assignment `{letter:.40}` leaves out the net's variable `{variable:.40}`, so it stands for both values"
            ),
        }
    }
}

/// Gives both the same letters under the same ids, and says what looks like a slip. Letters match by
/// name, and assignments by meaning. A `*` of the environment then covers all of them.
pub(crate) fn join(net: &mut Net, environment: &mut Net) -> Result<Vec<ProblemWarning>, TooComplex> {
    let partial = net.classes().and_then(|classes| bits::partial_assignment(environment, classes));
    let partial = partial.map(|(letter, variable)| ProblemWarning::PartialAssignment {
        letter: letter.to_owned(),
        variable: variable.to_owned(),
    });
    let mut in_net = bits::share_classes([net, environment])?.unwrap_or_else(|| vec![true; net.letter_count()]);
    if environment.letters != net.letters {
        let image = |a| vec![Letter::new(net.letters.intern(environment.letter_name(a)) as usize)];
        let images: Vec<_> = environment.letters().map(image).collect();
        environment.reletter(net.letters.clone(), &images);
        in_net.resize(net.letter_count(), false);
    }
    environment.cover_wildcards(&in_net)?;
    let no_word = environment.accepts_no_word().then_some(ProblemWarning::NoWord);
    Ok([partial, lacking_letters(environment, &in_net), no_word].into_iter().flatten().collect())
}

fn lacking_letters(environment: &Net, in_net: &[bool]) -> Option<ProblemWarning> {
    let mut lacking: Vec<_> = environment.moves.iter().map(|m| m.letter).filter(|a| !in_net[a.index()]).collect();
    lacking.sort_unstable();
    lacking.dedup();
    let names: Vec<_> = lacking.into_iter().map(|letter| environment.letter_name(letter).to_owned()).collect();
    (!names.is_empty()).then_some(ProblemWarning::LackingLetters(names))
}

impl Net {
    /// The transitions that stand for every letter, also for those of a net whose environment this
    /// is. Their letters mean nothing.
    #[doc(hidden)]
    pub fn wildcards(&self) -> &[Transition] {
        &self.wildcards.0
    }

    /// Says which transitions stand for every letter. The net must have them for its own letters.
    #[doc(hidden)]
    pub fn set_wildcards(&mut self, wildcards: impl IntoIterator<Item = Transition>) {
        self.wildcards = Wildcards(wildcards.into_iter().collect());
        self.wildcards.0.sort_unstable();
        self.wildcards.0.dedup();
    }

    /// Writes out each `*` for the letters that are `wanted`.
    fn cover_wildcards(&mut self, wanted: &[bool]) -> Result<(), TooComplex> {
        let wildcards = self.wildcards.0.clone();
        if wildcards.is_empty() {
            return Ok(());
        }
        let letters: Vec<_> = self.letters().filter(|letter| wanted[letter.index()]).collect();
        if wildcards.len().saturating_mul(letters.len()) > MAX_TRANSITIONS {
            return Err(TooComplex);
        }
        let mut rest = &wildcards[..];
        self.rewrite_moves(|state, own, moves| {
            let here;
            (here, rest) = rest.split_at(rest.partition_point(|t| t.source == state));
            moves.extend_from_slice(own);
            for &Transition { effect, target, refill, .. } in here {
                moves.extend(letters.iter().map(|&letter| Move { letter, target, effect, refill }));
            }
        });
        self.norm = self.moves.iter().map(|step| step.effect.unsigned_abs()).max().unwrap_or(0);
        self.has_refills = self.moves.iter().any(|step| step.refill);
        Ok(())
    }

    /// Moves to the alphabet `letters`, with a copy of each transition for each image of its letter.
    pub(crate) fn reletter(&mut self, letters: Names, images: &[Vec<Letter>]) {
        self.letters = letters;
        self.rewrite_moves(|_, own, moves| {
            for step in own {
                moves.extend(images[step.letter.index()].iter().map(|&letter| Move { letter, ..*step }));
            }
        });
    }

    /// Replaces the moves of each state, in order, by those that `rewrite` puts in its empty list.
    fn rewrite_moves(&mut self, mut rewrite: impl FnMut(StateId, &[Move], &mut Vec<Move>)) {
        let (mut first, mut all, mut moves) = (vec![0], Vec::with_capacity(self.moves.len()), Vec::new());
        for state in self.states() {
            rewrite(state, self.moves_from(state), &mut moves);
            moves.sort_unstable();
            moves.dedup();
            all.append(&mut moves);
            first.push(u32::try_from(all.len()).expect("fewer than 2^32 transitions"));
        }
        (self.first, self.moves) = (first, all);
    }

    /// Whether no path leads to an accepting state.
    pub(crate) fn accepts_no_word(&self) -> bool {
        let (mut seen, mut open) = (vec![false; self.state_count()], self.initial.clone());
        while let Some(state) = open.pop() {
            if self.is_accepting(state) {
                return false;
            }
            if !std::mem::replace(&mut seen[state.index()], true) {
                open.extend(self.moves_from(state).iter().map(|step| step.target));
            }
        }
        true
    }
}
