//! The answers to the three questions.

use std::time::Duration;

use ocnet_core::Word;
use ocnet_formats::text::clip;

use super::{Page, Subject, capitalised, shortened, start, stopped};
use crate::accepts::deaths;
use crate::options::{Method, Options};
use crate::verdict::{Answer, Class, Question, Verdict};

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
    let words = if subject.environment.is_some() { "every word of the environment" } else { "every word" };
    let mut shown = Vec::new();
    for (index, verdict) in verdicts.iter().enumerate() {
        page.skip();
        page.add(0, format!("{}: {}", verdict.question, headline(verdict, words)));
        page.evidence(subject, verdict, &mut shown);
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

fn headline(verdict: &Verdict, words: &str) -> String {
    let from = verdict.counter.map_or(String::new(), |counter| start(counter, verdict.bound));
    let parameter = if verdict.question == Question::MinCounter { "initial counter" } else { "bound" };
    let at = |value| match verdict.question {
        Question::MinCounter => start(value, None),
        _ => start(verdict.counter.unwrap_or(0), Some(value)),
    };
    let limit = capitalised(verdict.stopped.map_or("", stopped));
    match (verdict.question, verdict.answer, verdict.least) {
        (Question::Universal, Answer::Yes, _) => format!("yes. {}, {words} is accepted.", capitalised(&from)),
        (Question::Universal, Answer::No, _) => format!("no. {}, this word is rejected:", capitalised(&from)),
        (Question::Universal, ..) => format!("unknown. {limit} before a rejected word or a proof was found."),
        (_, Answer::Yes, Some(0)) => format!("yes, 0. {}, {words} is accepted.", capitalised(&at(0))),
        (_, Answer::Yes, Some(least)) => {
            format!("yes, {least}. {}, {words} is accepted. No less will do.", capitalised(&at(least)))
        }
        (_, Answer::Yes, None) => {
            let (least, most) = (verdict.at_least.unwrap_or(0), verdict.at_most.unwrap_or(0));
            format!(
                "yes, between {least} and {most}. {}, {words} is accepted. {limit} before the least {parameter} was found.",
                capitalised(&at(most))
            )
        }
        (Question::MinCounter, Answer::No, _) => "no. However large the initial counter, some word is rejected.".into(),
        (_, Answer::No, _) => format!("no. {}, however large the bound, some word is rejected.", capitalised(&from)),
        _ => match verdict.at_least.filter(|&least| least > 0) {
            Some(least) => format!("unknown. {limit}. If some {parameter} will do, it is at least {least}."),
            None => format!("unknown. {limit}."),
        },
    }
}

/// A word, with the counter and the bound at which it is rejected.
type Rejection<'a> = (&'a Word, Option<u128>, Option<u128>);

impl Page {
    /// `shown` holds the rejections whose runs have been followed above.
    fn evidence<'a>(&mut self, subject: &Subject<'_>, verdict: &'a Verdict, shown: &mut Vec<Rejection<'a>>) {
        if let Some(pump) = &verdict.pump {
            self.add(2, "Such words have this form, where (e)♯ stands for e repeated often enough:");
            self.add(4, shortened(pump));
        }
        if let Some(explanation) = &verdict.explanation {
            let end = if verdict.witness.is_some() { ":" } else { "." };
            self.add(2, capitalised(clip(explanation, 800).trim_end_matches('.')) + end);
        }
        match &verdict.witness {
            Some(witness) if verdict.question == Question::MinCounter => self.word(4, witness),
            Some(witness) => self.rejected(subject, (witness, verdict.counter, verdict.bound), shown),
            None => {}
        }
        if let (Some(witness), Some(below)) =
            (&verdict.witness_below, verdict.least.and_then(|least| least.checked_sub(1)))
        {
            let (counter, bound) = verdict.counter.map_or((below, None), |counter| (counter, Some(below)));
            if bound.is_some_and(|bound| bound < counter) {
                return self.add(2, "The initial counter itself counts towards the bound.");
            }
            self.add(2, format!("{}, this word is rejected:", capitalised(&start(counter, bound))));
            self.rejected(subject, (witness, Some(counter), bound), shown);
        }
    }

    fn rejected<'a>(&mut self, subject: &Subject<'_>, rejection: Rejection<'a>, shown: &mut Vec<Rejection<'a>>) {
        let (word, counter, bound) = rejection;
        self.word(4, word);
        if word.pieces().len() > MOST_PIECES || shown.contains(&rejection) {
            return;
        }
        shown.push(rejection);
        let options =
            Options { counter, bound, timeout: Some(DEATHS_TIME), memory: subject.room, ..Options::default() };
        if let Some(Ok(Some(deaths))) = subject.problem.map(|problem| deaths(problem, word, &options)) {
            self.deaths(&deaths);
        }
    }
}
