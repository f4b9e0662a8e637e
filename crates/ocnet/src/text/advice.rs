//! Notes for someone whose answer is right, but perhaps not to the question that they meant.

use ocnet_core::Net;

use super::{Page, Subject};
use crate::ask::min_capacity;
use crate::engine::game::has_choices;
use crate::options::Options;
use crate::verdict::{Answer, Conclusion, Question, Verdict};
use crate::work::shares;

/// Whether a run has a choice that can matter. Under a bound, that includes how much to gain.
fn has_real_choices(net: &Net, verdict: &Verdict) -> bool {
    let has_twins = |state| net.moves_from(state).windows(2).any(|pair| pair[0].letter == pair[1].letter);
    has_choices(net) || !verdict.setting_at(0).ceiling.is_monotone() && net.states().any(has_twins)
}

impl Page {
    /// Says whether the answer rests on knowing the future. The general warning is given once on a page.
    pub(super) fn foresight(&mut self, subject: &Subject<'_>, verdict: &Verdict, has_warned: &mut bool) {
        let value = verdict.question.value().unwrap_or_default();
        let other = verdict.counterpart.as_ref().map(|other| other.conclusion());
        let note = match (verdict.online, other) {
            (true, Some(Conclusion::Universal)) => "With foresight, the answer is yes.".into(),
            (true, Some(Conclusion::Least(least))) => format!("With foresight, the least {value} is {least}."),
            (true, _) => return,
            (false, Some(same)) if same == verdict.conclusion() => {
                "This needs no foresight: a controller that sees only the past does as well (--online shows it).".into()
            }
            (false, Some(Conclusion::Least(least))) => {
                format!(
                    "This may rely on foresight. A controller that sees only the past needs {least} (see --online)."
                )
            }
            (false, Some(Conclusion::NoController)) => {
                let with = if value.is_empty() { String::new() } else { format!(" with any {value}") };
                format!(
                    "This relies on foresight. No controller that sees only the past does it{with} (--online says why)."
                )
            }
            (false, _) => {
                let may_rely = |net: &Net| net.norm() > 0 && has_real_choices(net, verdict);
                let is_doubtful =
                    verdict.answer == Answer::Yes && subject.problem.is_some_and(|own| may_rely(own.net()));
                if !is_doubtful || std::mem::replace(has_warned, true) {
                    return;
                }
                "This may rely on foresight, as a run is chosen with the whole word in view; --online asks without it."
                    .into()
            }
        };
        self.add(2, note);
    }

    /// Where no bound works only because the counter overflows, a capacity does.
    pub(super) fn point_to_capacity(&mut self, subject: &Subject<'_>, verdict: &Verdict) {
        let Some(problem) = subject.problem else { return };
        let may_overflow = match verdict.question {
            Question::MinBound => verdict.answer == Answer::No,
            Question::Universal | Question::MinCounter | Question::MinCapacity => false,
        };
        let options = Options::default().with_counter(verdict.counter).with_online(verdict.online).with_threads(1);
        let options = Options { work: Some(shares::ADVICE), memory: subject.room, ..options };
        if let Some(Ok(Verdict { answer: Answer::Yes, least, .. })) =
            may_overflow.then(|| min_capacity(problem, &options))
        {
            let from = verdict.counter.map_or(String::new(), |counter| format!(" --counter {counter}"));
            let found = least.map_or("is yes".into(), |least| format!("is {least}"));
            let cause = "This is only because a run dies when its counter overflows";
            self.add(
                2,
                format!("{cause}. If what does not fit is just lost, ask min-capacity{from}: its answer {found}."),
            );
        }
    }
}
