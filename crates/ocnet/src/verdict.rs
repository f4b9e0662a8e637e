//! Answers as data. Text, JSON, drawings and Python objects are all made from these.

use std::fmt;

use ocnet_core::{Ceiling, Certificate, Pump, Setting, Word};
use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};

use crate::controller::{Controller, Defeat};
use crate::options::{Method, Options};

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
    /// What can be asked of a net.
    Question {
        /// Is every word accepted?
        Universal = "universal",
        /// What is the least initial counter that makes the net universal?
        MinCounter = "min-counter",
        /// What is the least bound, at which a run dies, that keeps the net universal?
        MinBound = "min-bound",
        /// What is the least capacity, above which gains are lost, that makes the net universal?
        MinCapacity = "min-capacity",
    }
}

impl Question {
    /// Every question.
    pub const ALL: &[Question] = &[Self::Universal, Self::MinCounter, Self::MinBound, Self::MinCapacity];

    /// What it asks for the least of, if anything.
    pub(crate) fn value(self) -> Option<&'static str> {
        match self {
            Self::Universal => None,
            Self::MinCounter => Some("initial counter"),
            Self::MinBound => Some("bound"),
            Self::MinCapacity => Some("capacity"),
        }
    }

    pub(crate) fn asks_for_a_value(self) -> bool {
        self.value().is_some()
    }

    /// Whether the value that it asks for is a wall, at which a run dies.
    pub(crate) fn asks_for_a_bound(self) -> bool {
        match self {
            Self::MinBound => true,
            Self::Universal | Self::MinCounter | Self::MinCapacity => false,
        }
    }

    /// Its key in the JSON of `check` and of a batch.
    #[doc(hidden)]
    pub fn key(self) -> &'static str {
        match self {
            Self::Universal => "universal",
            Self::MinCounter => "min_counter",
            Self::MinBound => "min_bound",
            Self::MinCapacity => "min_capacity",
        }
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
    /// Whether it was asked of controllers, which have no foresight.
    pub online: bool,
    /// The initial counter that the question fixed. For a least bound or capacity, `None` is a full start.
    pub counter: Option<u128>,
    /// The bound that the question fixed.
    pub bound: Option<u128>,
    /// The capacity that the question fixed.
    pub capacity: Option<u128>,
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
    /// With [`Options::each_state`]: each state's name, and the least counter
    /// with which a controller wins from it, if one does.
    pub levels: Option<Vec<(String, Option<u128>)>>,
    /// For an online `yes`: a controller that wins, at `least` or `at_most` if there is one. It is no
    /// part of the verdict's JSON.
    pub controller: Option<Controller>,
    /// For an online question: how the opponent wins, altogether or at the value just below `least`.
    pub defeat: Option<Defeat>,
    /// The same question without foresight, or with it if this one is online. It is tried within a small
    /// budget after a `yes` that sizes a store, and after an online `no`. It has no certificate.
    pub counterpart: Option<Box<Verdict>>,
    /// The method that gave the answer, or that was running at the limit.
    pub method: Method,
    /// Why that method was chosen.
    pub reason: String,
    /// The limit that ended the search, if one did.
    pub stopped: Option<Stopped>,
    /// Where the time went.
    pub seconds: Seconds,
    /// The evidence for a `yes` or `no`, if [`Options::certify`] is set.
    /// It is no part of the verdict's JSON.
    pub certificate: Option<Certificate>,
}

impl Verdict {
    /// The `unknown` for a question that a limit ended before it began.
    #[doc(hidden)]
    pub fn unbegun(question: Question, options: &Options, why: Stopped) -> Self {
        let (counter, bound, capacity) = match question {
            Question::Universal => (options.counter, options.bound, options.capacity),
            Question::MinCounter => (None, None, options.capacity),
            Question::MinBound | Question::MinCapacity => (options.counter, None, None),
        };
        Self {
            online: options.online,
            counter,
            bound,
            capacity,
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
            online: false,
            counter: None,
            bound: None,
            capacity: None,
            least: None,
            at_least: question.asks_for_a_value().then_some(0),
            at_most: None,
            witness: None,
            witness_below: None,
            pump: None,
            explanation: None,
            levels: None,
            controller: None,
            defeat: None,
            counterpart: None,
            method: Method::Auto,
            reason: String::new(),
            stopped: None,
            seconds: Seconds::default(),
            certificate: None,
        }
    }

    /// The answer as one value to match on.
    ///
    /// ```
    /// use ocnet::Conclusion;
    ///
    /// let problem = ocnet::formats::parse("initial: p\naccepting: *\np -> q : a -3\nq -> q : a")?.into();
    /// match ocnet::min_counter(&problem, &ocnet::Options::default())?.conclusion() {
    ///     Conclusion::Least(counter) => assert_eq!(counter, 3),
    ///     other => panic!("{other:?}"),
    /// }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn conclusion(&self) -> Conclusion<'_> {
        let (at_least, stopped) = (self.at_least, self.stopped.unwrap_or(Stopped::Interrupted));
        match (self.answer, self.least, self.at_most, &self.witness) {
            (Answer::Unknown, ..) => Conclusion::Unknown { at_least, stopped },
            (Answer::Yes, Some(least), ..) => Conclusion::Least(least),
            (Answer::Yes, None, Some(at_most), _) => {
                Conclusion::Between { at_least: at_least.unwrap_or(0), at_most, stopped }
            }
            (Answer::Yes, None, None, _) => Conclusion::Universal,
            (Answer::No, ..) if self.online => Conclusion::NoController,
            (Answer::No, .., Some(witness)) if !self.question.asks_for_a_value() => Conclusion::Rejected(witness),
            (Answer::No, ..) => Conclusion::NoValue,
        }
    }

    /// The counter and the ceiling when what is asked for has this value.
    pub(crate) fn setting_at(&self, value: u128) -> Setting {
        let fixed = self.bound.map(Ceiling::Bound).or(self.capacity.map(Ceiling::Capacity)).unwrap_or(Ceiling::None);
        let counter = self.counter.unwrap_or(value);
        match self.question {
            Question::Universal | Question::MinCounter => Setting::new(counter, fixed),
            Question::MinBound => Setting::new(counter, Ceiling::Bound(value)),
            Question::MinCapacity => Setting::new(counter, Ceiling::Capacity(value)),
        }
    }

    /// Turns a verdict about the mirrored net into one about the net. Words are the same for both, but
    /// what was said of the counter was said of the room above it.
    pub(crate) fn unmirror(&mut self) {
        self.controller.iter_mut().for_each(Controller::unmirror);
        let forks = self.defeat.iter_mut().flat_map(|defeat| &mut defeat.fork);
        forks.flat_map(|fork| &mut fork.branches).for_each(|branch| branch.effect = -branch.effect);
        self.explanation =
            self.explanation.take().map(|why| format!("with the room below the bound as the counter, {why}"));
    }

    /// The verdict as one line of JSON.
    pub fn to_json(&self) -> String {
        serde_json::to_string(self).expect("a verdict is JSON")
    }
}

/// A [`Verdict`] in short. Its fields have the rest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Conclusion<'a> {
    /// Every word that counts is accepted.
    Universal,
    /// This word counts and is rejected.
    Rejected(&'a Word),
    /// This is the least counter, bound or capacity that works.
    Least(u128),
    /// Some value works, and a limit ended the search for the least.
    #[non_exhaustive]
    Between {
        /// No smaller value works.
        at_least: u128,
        /// This value works.
        at_most: u128,
        /// The limit.
        stopped: Stopped,
    },
    /// No value works.
    NoValue,
    /// The question was online, and no controller wins, with any value that was asked about.
    NoController,
    /// A limit came first.
    #[non_exhaustive]
    Unknown {
        /// If a value was asked for: no smaller one works.
        at_least: Option<u128>,
        /// The limit.
        stopped: Stopped,
    },
}

struct Levels<'a>(&'a [(String, Option<u128>)]);

impl Serialize for Levels<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(state, level)| (state, level)))
    }
}

#[derive(Serialize)]
struct Counterpart {
    answer: Answer,
    #[serde(skip_serializing_if = "Option::is_none")]
    least: Option<u128>,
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
        if self.online {
            map.serialize_entry("online", &true)?;
        }
        present!(capacity);
        map.serialize_entry("answer", &self.answer)?;
        present!(counter);
        if !self.question.asks_for_a_value() {
            map.serialize_entry("bound", &self.bound)?;
        } else if self.answer == Answer::Yes {
            map.serialize_entry("least", &self.least)?;
        }
        present!(at_least, at_most, witness, witness_below, pump, explanation, defeat, stopped);
        if let Some(levels) = &self.levels {
            map.serialize_entry("levels", &Levels(levels))?;
        }
        if let Some(other) = &self.counterpart {
            let key = if other.online { "without_foresight" } else { "with_foresight" };
            map.serialize_entry(key, &Counterpart { answer: other.answer, least: other.least })?;
        }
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
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Report {
    /// The decidable classes that the net is in.
    pub class: Class,
    /// Is every word accepted?
    pub universal: Verdict,
    /// The least initial counter.
    pub min_counter: Verdict,
    /// The least bound. It is not asked of a store, and is then `unknown`.
    pub min_bound: Verdict,
    /// The least capacity, if the net is a store.
    pub min_capacity: Option<Verdict>,
    /// The evidence for every `yes` and `no`, if [`Options::certify`] is set.
    pub certificate: Option<Certificate>,
}

impl Serialize for Report {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("class", &self.class)?;
        self.verdicts().into_iter().try_for_each(|verdict| map.serialize_entry(verdict.question.key(), verdict))?;
        map.end()
    }
}

impl Report {
    /// The answers to the three questions that were asked.
    pub fn verdicts(&self) -> [&Verdict; 3] {
        [&self.universal, &self.min_counter, self.min_capacity.as_ref().unwrap_or(&self.min_bound)]
    }

    /// The same, by value.
    pub fn into_verdicts(self) -> [Verdict; 3] {
        [self.universal, self.min_counter, self.min_capacity.unwrap_or(self.min_bound)]
    }

    /// The report as one line of JSON.
    pub fn to_json(&self) -> String {
        serde_json::to_string(self).expect("a report is JSON")
    }
}
