//! A controller as a table, and how the opponent wins.

use ocnet_core::{Letter, Net, Word};
use ocnet_formats::text::{clip, printable};

use super::verdicts::at;
use super::{Page, Subject, count, effect, name, shortened};
use crate::controller::{Branch, Controller, Defeat, Fork, Rule};
use crate::engine::fold::folded;
use crate::verdict::Verdict;

/// The most rows of a table. More would hide the answer above them.
const MOST_ROWS: usize = 12;
/// The levels are what was asked for, so more of them are shown.
const MOST_LEVELS: usize = 60;
/// The most characters of the word that tells one mode from another.
const LONGEST_EXAMPLE: usize = 36;

impl Page {
    pub(super) fn game(&mut self, subject: &Subject<'_>, verdict: &Verdict) {
        if let Some((controller, problem)) = verdict.controller.as_ref().zip(subject.problem) {
            self.controller(controller, problem.net());
        }
        let is_explained = verdict.witness.is_some() || verdict.pump.is_some();
        if let Some(defeat) = verdict.defeat.as_ref().filter(|_| !is_explained) {
            self.defeat(verdict, defeat);
        }
        if let Some(levels) = &verdict.levels {
            self.add(2, "The least counter with which a controller wins, from each state:");
            let row = |(state, level): &(String, Option<u128>)| {
                vec![name(state), level.map_or("none is enough".into(), |level| level.to_string())]
            };
            self.table(levels.iter().take(MOST_LEVELS).map(row).collect());
            if levels.len() > MOST_LEVELS {
                self.add(4, format!("… and {} more (--json gives them all)", levels.len() - MOST_LEVELS));
            }
        }
    }

    fn table(&mut self, rows: Vec<Vec<String>>) {
        let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
        for row in &rows {
            let cells = row.iter().enumerate().map(|(column, cell)| format!("{cell:room$}", room = width(column)));
            self.0 += &format!("    {}\n", cells.collect::<Vec<_>>().join("   ").trim_end());
        }
    }

    /// Only the rules that choose between transitions are shown.
    fn controller(&mut self, controller: &Controller, net: &Net) {
        let Some(first) = controller.modes.first() else { return };
        let state = |rule: &Rule| controller.modes[rule.from as usize].state;
        let choices = controller.rules.iter().filter(|rule| net.moves(state(rule), rule.step.letter).len() > 1);
        let starts = if net.initial().len() > 1 {
            format!(" starts in {}, and", name(net.state_name(first.state)))
        } else {
            String::new()
        };
        let total = choices.clone().count();
        if total == 0 {
            return self.add(2, format!("The controller{starts} never has a choice of transitions."));
        }
        self.add(2, format!("The controller{starts} makes these choices:"));
        let (remembers, is_exact) = (controller.remembers(), !controller.setting.ceiling.is_monotone());
        let mut rows = vec![["in", "as after", "on", "with at least", "go to", "by"].map(String::from).to_vec()];
        rows.extend(choices.take(MOST_ROWS).map(|rule| {
            let example =
                if remembers { folded(&word_to(controller, rule.from)).named(net).to_string() } else { String::new() };
            vec![
                name(net.state_name(state(rule))),
                printable(&clip(&example, LONGEST_EXAMPLE)),
                name(net.letter_name(rule.step.letter)),
                controller.modes[rule.from as usize].level.to_string(),
                name(net.state_name(rule.step.target)),
                effect(rule.step.effect, rule.step.refill),
            ]
        }));
        for (column, is_shown) in [(3, !is_exact), (1, remembers)] {
            rows.iter_mut().filter(|_| !is_shown).for_each(|row| _ = row.remove(column));
        }
        self.table(rows);
        if total > MOST_ROWS {
            self.add(4, format!("… and {} (--controller writes them all)", count(total - MOST_ROWS, "more choice")));
        }
    }

    fn defeat(&mut self, verdict: &Verdict, defeat: &Defeat) {
        let against = "against a controller that holds out for long, it plays:";
        match verdict.least.map(|least| least - 1) {
            Some(below) if verdict.setting_at(below).first().is_none() => {
                return self.add(2, "The initial counter itself counts towards the bound.");
            }
            Some(below) => self.add(2, format!("{}, the opponent wins; {against}", at(verdict, below))),
            None => self.add(2, format!("The opponent picks each letter after the controller's last move; {against}")),
        }
        match &defeat.then_repeat {
            None => self.word(4, &defeat.play),
            Some(cycle) if defeat.play.is_empty() => self.add(4, format!("{}, again and again", shortened(cycle))),
            Some(cycle) => {
                self.add(4, format!("{}, then {} again and again", shortened(&defeat.play), shortened(cycle)))
            }
        }
        if let Some(fork) = &defeat.fork {
            self.add(2, format!("Where the controller must guess: {}.", guess(fork)));
        }
    }
}

/// "in night, on dawn, going to out (-500) loses to storm, and going to stowed (-500) loses to sun".
fn guess(fork: &Fork) -> String {
    let branch = |branch: &Branch| {
        let target = name(&branch.target);
        let act = match fork.letter {
            Some(_) => format!("going to {target} ({})", effect(branch.effect, branch.refill)),
            None => format!("starting in {target}"),
        };
        if branch.loses_to.is_empty() {
            format!("{act} loses at once")
        } else {
            format!("{act} loses to {}", shortened(&branch.loses_to))
        }
    };
    let mut clauses = Vec::from_iter((!fork.after.is_empty()).then(|| format!("after {}", shortened(&fork.after))));
    clauses.extend(fork.state.iter().map(|state| format!("in {}", name(state))));
    clauses.extend(fork.letter.iter().map(|letter| format!("on {}", name(letter))));
    clauses.extend(fork.branches.iter().map(branch));
    let last = clauses.pop().unwrap_or_default();
    format!("{}, and {last}", clauses.join(", "))
}

/// A shortest word that leads to `mode`.
fn word_to(controller: &Controller, mut mode: u32) -> Word<Letter> {
    let mut letters = Vec::new();
    // The rule that first enters a mode comes before all that leave it.
    let mut first_into = vec![None; mode as usize + 1];
    for rule in controller.rules.iter().take_while(|rule| rule.from < mode).filter(|rule| (1..=mode).contains(&rule.to))
    {
        first_into[rule.to as usize].get_or_insert(rule);
    }
    while let Some(rule) = first_into[mode as usize] {
        letters.push(rule.step.letter);
        mode = rule.from;
    }
    letters.into_iter().rev().collect()
}
