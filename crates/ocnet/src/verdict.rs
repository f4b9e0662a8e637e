//! Answers as data. Text, JSON, drawings and Python objects are all made from these.

use std::fmt;

use ocnet_core::{Certificate, Pump, Word};
use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};

use crate::options::Method;

/// Defines an enum whose variants have one name in text and in JSON.
macro_rules! named {
    ($(#[$doc:meta])* $name:ident { $($(#[$each:meta])* $variant:ident = $text:literal,)+ }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
        #[non_exhaustive]
        pub enum $name { $($(#[$each])* #[serde(rename = $text)] $variant,)+ }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(match self { $(Self::$variant => $text,)+ })
            }
        }
    };
}

named! {
    /// One of the three questions.
    Question {
        /// Is every word accepted?
        Universal = "universal",
        /// What is the least initial counter that makes the net universal?
        MinCounter = "min-counter",
        /// What is the least ceiling on the counter that keeps the net universal?
        MinBound = "min-bound",
    }
}

named! {
    /// The answer to a question.
    Answer {
        /// Proved.
        Yes = "yes",
        /// Disproved.
        No = "no",
        /// A limit came first.
        Unknown = "unknown",
    }
}

named! {
    /// The limit that ended a search.
    Stopped {
        /// The time ran out.
        Timeout = "timeout",
        /// The memory ran out.
        Memory = "memory",
        /// The user stopped it.
        Interrupted = "interrupted",
    }
}

/// Where the time went.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Seconds {
    /// Decoding and parsing. The solvers leave it at 0, for whoever read the net to fill in.
    pub read: f64,
    /// Everything else.
    pub solve: f64,
}

/// The answer to one question, with what backs it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Verdict {
    /// What was asked.
    pub question: Question,
    /// For a least value, `yes` means that some value works.
    pub answer: Answer,
    /// The initial counter that the question fixed.
    pub counter: Option<u128>,
    /// The bound that the question fixed.
    pub bound: Option<u128>,
    /// The least value that works.
    pub least: Option<u128>,
    /// When a limit ended the search: no smaller value works.
    pub at_least: Option<u128>,
    /// When a limit ended the search: this value works.
    pub at_most: Option<u128>,
    /// A rejected word that proves `no`.
    pub witness: Option<Word>,
    /// A word that is rejected at the value just below `least`.
    pub witness_below: Option<Word>,
    /// A family of words that holds a rejected one for every value.
    pub pump: Option<Pump>,
    /// Why no value works, in a sentence.
    pub explanation: Option<String>,
    /// The method that gave the answer, or that was running at the limit.
    pub method: Method,
    /// Why that method was chosen.
    pub reason: String,
    /// The limit that ended the search, if one did.
    pub stopped: Option<Stopped>,
    /// Where the time went.
    pub seconds: Seconds,
    /// The evidence for a `yes` or `no`, if [`Options::certify`](crate::Options::certify) is set.
    /// It is no part of the verdict's JSON.
    pub certificate: Option<Certificate>,
}

impl Verdict {
    /// The `unknown` for a question that a limit ended before it began.
    #[doc(hidden)]
    pub fn unbegun(question: Question, counter: Option<u128>, bound: Option<u128>, why: Stopped) -> Self {
        Self {
            counter: counter.filter(|_| question != Question::MinCounter),
            bound: bound.filter(|_| question == Question::Universal),
            reason: "the limit came before the question began".into(),
            stopped: Some(why),
            ..Self::open(question)
        }
    }

    /// An `unknown` with nothing known.
    #[doc(hidden)]
    pub fn open(question: Question) -> Self {
        Self {
            question,
            answer: Answer::Unknown,
            counter: None,
            bound: None,
            least: None,
            at_least: (question != Question::Universal).then_some(0),
            at_most: None,
            witness: None,
            witness_below: None,
            pump: None,
            explanation: None,
            method: Method::Auto,
            reason: String::new(),
            stopped: None,
            seconds: Seconds::default(),
            certificate: None,
        }
    }

    /// The verdict as one line of JSON.
    pub fn to_json(&self) -> String {
        serde_json::to_string(self).expect("a verdict is JSON")
    }
}

impl Serialize for Verdict {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        macro_rules! present {
            ($($field:ident),+) => {$(
                if let Some(value) = &self.$field {
                    map.serialize_entry(stringify!($field), value)?;
                }
            )+};
        }
        map.serialize_entry("question", &self.question)?;
        map.serialize_entry("answer", &self.answer)?;
        present!(counter);
        if self.question == Question::Universal {
            map.serialize_entry("bound", &self.bound)?;
        } else if self.answer == Answer::Yes {
            map.serialize_entry("least", &self.least)?;
        }
        present!(at_least, at_most, witness, witness_below, pump, explanation, stopped);
        map.serialize_entry("method", &self.method)?;
        map.serialize_entry("reason", &self.reason)?;
        map.serialize_entry("seconds", &self.seconds)?;
        map.end()
    }
}

/// The decidable classes that a net is in, once trimmed. `None` means that a limit left it open.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Class {
    /// There is one initial state at most, and one transition at most for each state and letter.
    pub deterministic: Option<bool>,
    /// No word has two accepting paths, so the net is unambiguous from every counter.
    pub structurally_unambiguous: Option<bool>,
    /// No word has two accepting runs from the initial counter.
    pub unambiguous: Option<bool>,
    /// The alphabet has exactly one letter.
    pub one_letter: Option<bool>,
}

impl fmt::Display for Class {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ambiguity = match (self.deterministic, self.structurally_unambiguous, self.unambiguous) {
            (Some(true), ..) => Some("deterministic"),
            (_, Some(true), _) => Some("structurally unambiguous"),
            (.., Some(true)) => Some("unambiguous from its counter"),
            (.., Some(false)) => None,
            (.., None) => Some("ambiguity not settled"),
        };
        let names: Vec<_> =
            ambiguity.into_iter().chain((self.one_letter == Some(true)).then_some("one letter")).collect();
        f.write_str(&if names.is_empty() { "general".into() } else { names.join(", ") })
    }
}

/// A net's class and the answers to all three questions.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Report {
    /// The decidable classes that the net is in.
    pub class: Class,
    /// Is every word accepted?
    pub universal: Verdict,
    /// The least initial counter.
    pub min_counter: Verdict,
    /// The least bound.
    pub min_bound: Verdict,
    /// The evidence for every `yes` and `no`, if [`Options::certify`](crate::Options::certify) is set.
    #[serde(skip)]
    pub certificate: Option<Certificate>,
}

impl Report {
    /// The report as one line of JSON.
    pub fn to_json(&self) -> String {
        serde_json::to_string(self).expect("a report is JSON")
    }
}
