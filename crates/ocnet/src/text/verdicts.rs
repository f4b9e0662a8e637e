//! The answers to the questions.

use std::time::Duration;

use ocnet_core::{Problem, Setting, Word};
use ocnet_formats::text::clip;

use super::{Page, Subject, capitalised, setting, shortened, stopped};
use crate::accepts::deaths;
use crate::options::{Method, Options};
use crate::verdict::{Answer, Class, Conclusion, Question, Verdict};

/// Finding where the runs die must not hold up an answer.
const DEATHS_TIME: Duration = Duration::from_millis(80);
/// Following the runs copies the word, so a very long one is left to `ocn accepts`.
const MOST_PIECES: usize = 50_000;

/// The page of `ocn check`, or of one question.
pub fn answers(subject: &Subject<'_>, class: Option<&Class>, verdicts: &[Verdict]) -> String {
    let mut page = Page::default();
    page.introduce(subject);
    if let Some(class) = class.filter(|_| subject.problem.is_some()) {
        page.add(0, format!("class: {class}"));
    }
    page.say_why_that_capacity(subject, verdicts);
    let words = if subject.environment.is_some() { "every word of the environment" } else { "every word" };
    let (mut shown, mut has_warned) = (Vec::new(), false);
    for (index, verdict) in verdicts.iter().enumerate() {
        page.skip();
        let online = if verdict.online { " --online" } else { "" };
        page.add(0, format!("{}{online}: {}", verdict.question, headline(verdict, words)));
        page.evidence(subject, verdict, &mut shown);
        page.game(subject, verdict);
        page.foresight(subject, verdict, &mut has_warned);
        page.point_to_capacity(subject, verdict);
        let same_method = |earlier: &Verdict| (earlier.method, &earlier.reason) == (verdict.method, &verdict.reason);
        match verdict.method {
            Method::Auto => {}
            method if verdict.reason.is_empty() || verdicts[..index].iter().any(same_method) => {
                page.add(2, format!("Method: {method}."))
            }
            method => page.add(2, format!("Method: {method} ({}).", verdict.reason)),
        }
    }
    page.0
}

/// "From counter 2 under bound 5", when what is asked for has this value.
pub(super) fn at(verdict: &Verdict, value: u128) -> String {
    match (verdict.question, verdict.counter) {
        (Question::MinBound, None) => format!("Starting full under bound {value}"),
        (Question::MinCapacity, None) => format!("Starting full with capacity {value}"),
        (Question::Universal | Question::MinCounter | Question::MinBound | Question::MinCapacity, _) => {
            capitalised(&verdict.setting_at(value).to_string())
        }
    }
}

/// "However large the bound", after what the question has fixed.
fn however_large(verdict: &Verdict, value: &str) -> String {
    match (verdict.question, verdict.counter, verdict.capacity) {
        (Question::Universal, ..) => at(verdict, 0),
        (Question::MinCounter, _, Some(capacity)) => format!("With capacity {capacity}, whatever the {value}"),
        (Question::MinCounter, _, None) => format!("However large the {value}"),
        (Question::MinBound | Question::MinCapacity, None, _) => format!("Starting full, however large the {value}"),
        (Question::MinBound | Question::MinCapacity, Some(counter), _) => {
            format!("From counter {counter}, however large the {value}")
        }
    }
}

/// The answer in a sentence or two. `words` is "every word", or says which count.
pub(crate) fn headline(verdict: &Verdict, words: &str) -> String {
    let all = if verdict.online { format!("a controller accepts {words}") } else { format!("{words} is accepted") };
    let value = verdict.question.value().unwrap_or_default();
    match verdict.conclusion() {
        Conclusion::Universal => format!("yes. {}, {all}.", at(verdict, 0)),
        Conclusion::Rejected(_) => format!("no. {}, this word is rejected:", at(verdict, 0)),
        Conclusion::Least(0) => format!("yes, 0. {}, {all}.", at(verdict, 0)),
        Conclusion::Least(least) => format!("yes, {least}. {}, {all}. No less will do.", at(verdict, least)),
        Conclusion::Between { at_least, at_most, stopped: why } => {
            let (limit, at) = (capitalised(stopped(why)), at(verdict, at_most));
            format!("yes, between {at_least} and {at_most}. {at}, {all}. {limit} before the least {value} was found.")
        }
        Conclusion::NoValue => format!("no. {}, some word is rejected.", however_large(verdict, value)),
        Conclusion::NoController => format!("no. {}, no controller accepts {words}.", however_large(verdict, value)),
        Conclusion::Unknown { at_least, stopped: why } => match (capitalised(stopped(why)), at_least) {
            (limit, None) => format!("unknown. {limit} before a rejected word or a proof was found."),
            (limit, Some(0)) => format!("unknown. {limit}."),
            (limit, Some(least)) => format!("unknown. {limit}. If some {value} will do, it is at least {least}."),
        },
    }
}

/// A word, and where it is rejected.
type Rejection<'a> = (&'a Word, Setting);

/// Where the witness of a `no` is rejected, unless no counter has a part in that.
fn setting_of_witness(verdict: &Verdict) -> Option<Setting> {
    match verdict.question {
        Question::Universal => Some(verdict.setting_at(0)),
        Question::MinCounter => verdict.capacity.map(|capacity| verdict.setting_at(capacity)),
        Question::MinBound | Question::MinCapacity => verdict.counter.map(|counter| setting(counter, None, None)),
    }
}

impl Page {
    /// `shown` holds the rejections whose runs have been followed above.
    fn evidence<'a>(&mut self, subject: &Subject<'_>, verdict: &'a Verdict, shown: &mut Vec<Rejection<'a>>) {
        if verdict.online && (verdict.witness.is_some() || verdict.pump.is_some()) {
            let is_bare = verdict.explanation.is_none() && verdict.pump.is_none();
            self.add(
                2,
                if is_bare {
                    "Foresight would not help: this word defeats every run."
                } else {
                    "Foresight would not help."
                },
            );
        }
        if let Some(pump) = &verdict.pump {
            let such = if verdict.online { "Rejected" } else { "Such" };
            self.add(2, format!("{such} words have this form, where (e)♯ stands for e repeated often enough:"));
            self.add(4, shortened(pump));
        }
        if let Some(explanation) = &verdict.explanation {
            let end = if verdict.witness.is_some() { ":" } else { "." };
            self.add(2, capitalised(clip(explanation, 800).trim_end_matches('.')) + end);
        }
        match (&verdict.witness, setting_of_witness(verdict)) {
            (Some(witness), Some(setting)) => self.rejected(subject, (witness, setting), shown),
            (Some(witness), None) => self.word(4, witness),
            (None, _) => {}
        }
        if let Some((witness, below)) =
            verdict.witness_below.as_ref().zip(verdict.least.and_then(|least| least.checked_sub(1)))
        {
            let setting = verdict.setting_at(below);
            if setting.first().is_none() {
                return self.add(2, "The initial counter itself counts towards the bound.");
            }
            self.add(2, format!("{}, this word is rejected:", at(verdict, below)));
            self.rejected(subject, (witness, setting), shown);
        }
    }

    fn rejected<'a>(&mut self, subject: &Subject<'_>, rejection: Rejection<'a>, shown: &mut Vec<Rejection<'a>>) {
        let (word, Setting { counter, ceiling }) = rejection;
        self.word(4, word);
        // The net's own capacity would stand in for a ceiling that the question has set aside.
        let has_its_ceiling = |problem: &&Problem| ceiling.top().is_some() || !problem.net().is_store();
        if word.pieces().len() > MOST_PIECES || shown.contains(&rejection) {
            return;
        }
        shown.push(rejection);
        let options =
            Options::default().with_counter(counter).with_bound(ceiling.bound()).with_capacity(ceiling.capacity());
        let options = options.with_timeout(DEATHS_TIME).with_memory(subject.room);
        if let Some(Ok(Some(deaths))) =
            subject.problem.filter(has_its_ceiling).map(|problem| deaths(problem, word, &options))
        {
            self.deaths(&deaths);
        }
    }

    /// `check` picks a capacity itself for a store that has none.
    fn say_why_that_capacity(&mut self, subject: &Subject<'_>, verdicts: &[Verdict]) {
        let [_, Verdict { capacity: Some(capacity), .. }, sized] = verdicts else { return };
        if sized.least.or(sized.at_most) == Some(*capacity) && sized.answer == Answer::Yes {
            self.add(0, format!("capacity: {capacity}, which min-capacity has found"));
        } else if subject.problem.is_some() {
            self.add(0, format!("capacity: {capacity}; --capacity sets another"));
        }
    }
}
