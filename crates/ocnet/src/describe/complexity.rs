//! The paper's two tables of complexities.

use serde::Serialize;

use crate::verdict::{Class, Question};

/// The paper's bound for one question on a net's class.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Complexity {
    /// The question.
    pub question: Question,
    /// With effects written in unary, from Table 1.
    pub unary: &'static str,
    /// With effects written in binary, from Table 2.
    pub binary: &'static str,
}

/// The cells of the narrowest class that the net is known to be in.
pub(super) fn complexity(class: &Class) -> Vec<Complexity> {
    let is = |flag: Option<bool>| flag == Some(true);
    let cell = |question| {
        // The least counter is asked of all counters, so the net must be unambiguous from each.
        let unambiguous = is(match question {
            Question::MinCounter | Question::MinCapacity => class.structurally_unambiguous,
            Question::Universal | Question::MinBound => class.unambiguous,
        });
        let (unary, binary) = match (is(class.deterministic), unambiguous, is(class.one_letter), question) {
            (true, _, true, _) => ("in L", "in NC²"),
            (true, _, false, Question::MinCounter) => ("NL-complete", "in NC²"),
            (true, _, false, _) => ("NL-complete", "in NC"),
            // Table 2 says coNP-complete, but cites Theorem 12, which proves this.
            (_, true, true, Question::Universal) => ("in NL", "in coNP^NP"),
            (_, true, true, Question::MinCounter) => ("in NL", "in NC²"),
            (_, true, true, Question::MinBound) => ("in NL", "in coNP^NP"),
            (_, true, false, Question::Universal) => ("in NC², NL-hard", "in PSPACE, coNP-hard"),
            (_, true, false, Question::MinCounter) => ("in NC²", "in NC²"),
            (_, true, false, Question::MinBound) => ("in NC²", "in PSPACE"),
            (_, _, true, Question::MinCounter) => ("coNP-complete", "coNP-complete"),
            (_, _, true, _) => ("coNP-complete", "in coNP^NP"),
            (_, _, false, Question::Universal) => ("Ackermann-complete", "Ackermann-complete"),
            (_, _, false, _) => ("undecidable", "undecidable"),
        };
        Complexity { question, unary, binary }
    };
    [Question::Universal, Question::MinCounter, Question::MinBound].map(cell).into()
}
