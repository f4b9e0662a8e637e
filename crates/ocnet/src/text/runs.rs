//! An accepting run, or where the runs die.

use num_bigint::BigInt;
use ocnet_core::{Piece, Setting, Word};

use super::{Page, capitalised, count, effect, name, number, setting, stopped};
use crate::accepts::{Acceptance, Cause, Death, Deaths, Run, Step, summary_of};
use crate::verdict::Answer;

const MOST_DEATHS: usize = 8;
const MOST_STEPS: usize = 40;

/// The page of `ocn accepts`.
pub fn acceptance(word: &Word, result: &Acceptance) -> String {
    let start = setting(result.counter, result.bound, result.capacity);
    let (mut page, from) = (Page::default(), capitalised(&start.to_string()));
    match (result.answer, result.stopped) {
        (Answer::Yes, _) => page.add(0, format!("yes. {from}, this word is accepted:")),
        (_, Some(why)) => page.add(0, format!("unknown. {} on this word:", capitalised(stopped(why)))),
        _ => page.add(0, format!("no. {from}, this word is rejected:")),
    }
    page.word(4, word);
    match (&result.run, &result.deaths) {
        (Some(run), _) => page.run(run, start),
        (_, Some(deaths)) => page.deaths(deaths),
        _ if result.answer == Answer::Yes => page.add(2, "No run that is short to write was found in time."),
        _ => {}
    }
    match result.assumed {
        Some(true) => page.add(2, "The environment accepts the word, so it counts."),
        Some(false) => page.add(2, "The environment rejects the word, so it does not count."),
        None => {}
    }
    page.0
}

impl Page {
    pub(super) fn deaths(&mut self, deaths: &Deaths) {
        let shown = &deaths.last[deaths.last.len().saturating_sub(MOST_DEATHS)..];
        let heading = match (shown.len(), deaths.complete && shown.len() == deaths.last.len()) {
            (0, _) => "There is no run, because no state is initial.",
            (1, true) => "Where its run dies:",
            (_, true) => "Where its runs die:",
            (_, false) => "Where its last runs die:",
        };
        self.add(2, heading);
        shown.iter().for_each(|each| self.add(2, format!("- {}", death(each))));
    }

    fn run(&mut self, run: &Run, start: Setting) {
        let (counter, ceiling) = (start.first().unwrap_or(start.counter), start.ceiling.exact());
        self.add(2, format!("An accepting run starts in {} with counter {counter}:", name(&run.start)));
        let (mut lines, mut counter) = (Vec::new(), BigInt::from(counter));
        for piece in run.steps.pieces().iter().take(MOST_STEPS + 1) {
            let summary = summary_of(std::slice::from_ref(piece), &ceiling, &|step| (step.effect, step.refill));
            let Some(after) = summary.and_then(|summary| summary.after(&counter, &ceiling)) else { break };
            let spilt = match piece {
                Piece::Letter(step) if !step.refill => &counter + step.effect - &after,
                _ => BigInt::ZERO,
            };
            counter = after;
            let first = lines.len();
            describe(piece, 4, &mut lines);
            lines[first].2 = format!("counter {}", number(counter.magnitude()));
            if spilt != BigInt::ZERO {
                lines[first].2 += &format!(", and {spilt} spilt");
            }
        }
        let shown = &lines[..lines.len().min(MOST_STEPS)];
        let width = shown.iter().map(|(indent, line, _)| indent + line.chars().count()).max().unwrap_or(0);
        for (indent, line, counter) in shown {
            let line = format!("{:indent$}{line:room$}   {counter}", "", room = width - indent);
            self.0.extend([line.trim_end(), "\n"]);
        }
        if lines.len() > MOST_STEPS {
            self.add(4, "… (--json gives the whole run)");
        }
        self.add(
            2,
            format!("It ends in {}, which accepts, with counter {}.", name(&run.end), number(&run.end_counter)),
        );
    }
}

/// Adds lines of indentation, text and an empty note.
fn describe(piece: &Piece<Step>, indent: usize, lines: &mut Vec<(usize, String, String)>) {
    let text = match piece {
        Piece::Letter(step) => {
            let effect = effect(step.effect, step.refill);
            format!("{} -> {} : {} {effect}", name(&step.source), name(&step.target), name(&step.letter))
        }
        Piece::Repeat(times, _) => format!("{} times:", number(times)),
        _ => String::new(),
    };
    lines.push((indent, text, String::new()));
    if let Piece::Repeat(_, inner) = piece {
        for piece in inner.pieces() {
            if lines.len() <= MOST_STEPS {
                describe(piece, indent + 2, lines);
            }
        }
    }
}

fn death(death: &Death) -> String {
    let when = match &death.cause {
        Cause::NotAccepting => "at the end".to_owned(),
        _ if death.after.bits() == 0 => "at the start".to_owned(),
        _ => format!("after {}", count(number(&death.after), "letter")),
    };
    let blocked = |letter: &str, effect: i64, target: &str, how: &str| {
        format!("{} {effect:+} to {} would {how}", name(letter), name(target))
    };
    let why = match &death.cause {
        Cause::NoTransition { letter } => format!("there is no transition on {}", name(letter)),
        Cause::BelowZero { letter, effect, target } => blocked(letter, *effect, target, "go below zero"),
        Cause::AboveBound { letter, effect, target } => blocked(letter, *effect, target, "exceed the bound"),
        Cause::StartsAboveBound => "that is above the bound already".to_owned(),
        _ => "this state does not accept".to_owned(),
    };
    format!("{when}, in {} with counter {}: {why}", name(&death.state), number(&death.counter))
}
