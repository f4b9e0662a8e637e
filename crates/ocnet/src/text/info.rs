//! What the paper's notions say about a net.

use ocnet_core::Problem;

use super::{Page, Subject, capitalised, name, names, shortened, stopped};
use crate::class::Ambiguity;
use crate::describe::{Condition, Description};

/// The page of `ocn info`.
pub fn info(file: String, problem: &Problem, counter: u128, description: &Description) -> String {
    let (mut page, net) = (Page::default(), problem.net());
    page.introduce(&Subject { name: file, environment: None, problem: Some(problem), room: None });
    let accepting: Vec<_> = net.states().filter(|&q| net.is_accepting(q)).map(|q| net.state_name(q)).collect();
    page.add(0, format!("initial: {}", names(net.initial().iter().map(|&q| net.state_name(q)))));
    page.add(0, format!("accepting: {}", names(accepting.iter())));
    page.add(0, if net.starts_full() { "counter: full".to_owned() } else { format!("counter: {counter}") });
    net.capacity().into_iter().for_each(|capacity| page.add(0, format!("capacity: {capacity}")));
    let effects = || net.transitions().filter(|t| !t.refill).map(|t| t.effect);
    let refills = if net.has_refills() { ", and refills" } else { "" };
    match effects().min().zip(effects().max()).filter(|_| net.norm() > 0) {
        Some((least, most)) => page.add(0, format!("effects: from {least:+} to {most:+}{refills}")),
        None if net.has_refills() => page.add(0, "effects: only refills"),
        None => page.add(0, "effects: none, so this is a finite automaton"),
    }
    if let Some(useful) = description.useful_states.filter(|&useful| useful < net.state_count()) {
        page.add(0, format!("useful states: {useful}; the others are on no accepting path, and are left out below"));
    }
    page.skip();
    page.add(0, format!("class: {}", description.class));
    description.ambiguity.iter().for_each(|ambiguity| page.ambiguity(ambiguity, counter));
    if net.is_store() {
        page.add(0, "This is a store. The paper's notions and complexities are for nets with no capacity or refill.");
    } else {
        page.notions(description);
    }
    if let Some(why) = description.stopped {
        page.skip();
        page.add(0, format!("{} before all of this was known.", capitalised(stopped(why))));
    }
    page.0
}

impl Page {
    fn notions(&mut self, description: &Description) {
        for (kind, states, meaning) in [
            ("pump", &description.pump_states, "on a short cycle that can be run from counter 0"),
            ("stable", &description.stable_states, "pump states that can also keep the counter from growing"),
        ] {
            let listed =
                states.as_ref().map_or("not known without --timeout none".to_owned(), |states| names(states.iter()));
            self.add(0, format!("{kind} states: {listed} ({meaning})"));
        }
        if let Some(language) = &description.language {
            self.add(0, format!("accepted lengths: {}", shortened(language)));
        }
        if let Some(conditions) = &description.conditions {
            self.skip();
            self.add(0, "The paper's conditions for deterministic nets:");
            conditions.iter().for_each(|condition| self.condition(condition));
        }
        self.skip();
        self.add(0, "The paper's complexity for this class:");
        for row in &description.complexity {
            match (row.unary, row.binary) {
                (unary, binary) if unary == binary => self.add(2, format!("- {}: {unary}", row.question)),
                (unary, binary) => {
                    self.add(2, format!("- {}: {unary} with effects in unary, {binary} in binary", row.question))
                }
            }
        }
    }

    fn ambiguity(&mut self, ambiguity: &Ambiguity, counter: u128) {
        if ambiguity.from_counter {
            self.add(2, format!("From counter {counter}, this word has two accepting runs:"));
        } else {
            self.add(2, "If effects are ignored, this word has two accepting paths:");
        }
        self.word(4, &ambiguity.word);
        for (run, effects) in ambiguity.runs.iter().zip(&ambiguity.effects) {
            let mut line = format!("- through {}", shortened(run));
            if ambiguity.runs[0] == ambiguity.runs[1] {
                let effects = shortened(&effects.map(|effect| format!("{effect:+}")));
                line += &format!(", with effects {}", effects.replace('"', ""));
            }
            self.add(2, line);
        }
    }

    fn condition(&mut self, condition: &Condition) {
        let outcome = match (condition.holds, &condition.witness, &condition.state) {
            (true, ..) => "holds".to_owned(),
            (_, Some(cycle), Some(state)) => format!("fails on the cycle {} from {}", shortened(cycle), name(state)),
            (_, Some(word), None) => format!("fails on the word {}", shortened(word)),
            _ => "fails".to_owned(),
        };
        self.add(2, format!("- {} ({}) {outcome}.", condition.name, condition.statement));
    }
}
