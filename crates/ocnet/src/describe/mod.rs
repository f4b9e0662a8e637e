//! All that the paper's notions say about a net, short of answering the questions.

mod complexity;
mod conditions;
mod lengths;

use log::Level;
use ocnet_core::{Problem, Start};
use serde::Serialize;

pub use self::complexity::Complexity;
use self::complexity::complexity;
pub use self::conditions::Condition;
pub(crate) use self::conditions::conditions;
pub use self::lengths::{Lengths, Progression};
use crate::ask::counter_to_classify;
use crate::class::{Ambiguity, Classifier};
use crate::error::Error;
use crate::graph::{pump_states, stable_states};
use crate::options::Options;
use crate::rays::language;
use crate::verdict::{Class, Stopped};
use crate::work::budget::{Budget, Stop};
use crate::work::race::{Party, Race};
use crate::work::shares;

/// What `ocn info` shows. A field is `None` where it does not apply, or where a limit left it open.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Description {
    /// The decidable classes that the net is in.
    pub class: Class,
    /// How many states lie on accepting paths. Classes, pump and stable states are about those alone.
    pub useful_states: Option<usize>,
    /// A word with two accepting runs from the counter, or else with two accepting paths.
    pub ambiguity: Option<Ambiguity>,
    /// The states with a short closed walk that runs from counter 0. In a component of many thousand
    /// states they are left open after a few seconds, unless there is no timeout.
    pub pump_states: Option<Vec<String>>,
    /// The pump states that can also reach a cycle of effect at most 0 and come back.
    pub stable_states: Option<Vec<String>>,
    /// The paper's complexity for each question.
    pub complexity: Vec<Complexity>,
    /// C1 to C5, if the net is deterministic.
    pub conditions: Option<Vec<Condition>>,
    /// The lengths accepted from the counter with no bound, if the net has one letter.
    pub language: Option<Lengths>,
    /// The limit that left something open, if one did.
    pub stopped: Option<Stopped>,
}

/// Describes the net from [`Options::counter`], within one [`Options::timeout`]. The paper has no
/// stores, so of a store it gives only what does not depend on the counter.
///
/// ```
/// let net = ocnet::formats::parse("initial: p\naccepting: p\ncounter: 2\np -> p : a -1")?;
/// let description = ocnet::describe(&net.into(), &Default::default())?;
/// assert_eq!(description.class.to_string(), "deterministic, one letter");
/// assert_eq!(description.language.unwrap().to_string(), "0 to 2");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn describe(problem: &Problem, options: &Options) -> Result<Description, Error> {
    let (start, net) = (Start::new(counter_to_classify(problem, options)?, options.bound), problem.net());
    let (mut classifier, mut found) = (Classifier::new(problem), Description::default());
    let (subject, is_store) = (classifier.subject.clone(), net.is_store());
    let mut part = |part, found: &mut Description, budget: &mut Budget| {
        let useful = budget.whole(|budget| subject.useful(budget))?;
        found.useful_states = Some(useful.states.len());
        let names = |marked: &[bool]| {
            let states = useful.states.iter().zip(marked).filter(|(_, marked)| **marked);
            Some(states.map(|(&state, _)| net.state_name(state).to_owned()).collect())
        };
        match part {
            Part::Ambiguity => {
                let paths = classifier.two_paths(budget)?;
                found.ambiguity = paths.map(|paths| paths.named(net, useful, start.counter));
                if is_store {
                    found.ambiguity.iter_mut().for_each(|ambiguity| ambiguity.from_counter = false);
                } else if let Some(runs) = classifier.two_runs(start.counter, budget)? {
                    found.ambiguity = Some(runs.named(net, useful, start.counter));
                }
            }
            _ if is_store => {}
            Part::Conditions if classifier.is_deterministic(budget)? => {
                found.conditions = Some(conditions(&subject, start, budget)?)
            }
            Part::Language if net.letter_count() == 1 => {
                found.language = Some(Lengths::new(language(&useful.graph, start.counter, budget)?));
            }
            Part::States => {
                let most = options.timeout.map_or(u64::MAX, |_| shares::PUMP_STATES.of(net.transition_count()));
                if let Some(pump) = budget.within(most, |budget| pump_states(&useful.graph, budget))? {
                    found.pump_states = names(&pump);
                    found.stable_states = names(&stable_states(&useful.graph, pump, budget)?);
                }
            }
            Part::Conditions | Part::Language => {}
        }
        Ok(())
    };
    // The parts take turns, so that a hard one does not leave the easy ones open.
    let mut budget = Budget::new(&Options { certify: false, ..options.clone() });
    let parts = [Part::Ambiguity, Part::Conditions, Part::Language, Part::States];
    let first_turn = shares::DESCRIPTION_TURN.of(net.transition_count());
    let mut race = Race::new(Level::Info, parts.map(|part| Party::restarting(part.name(), first_turn)));
    let mut open = parts.map(|_| true);
    while open.contains(&true) {
        let (turn, is_last) = (race.next(open), open.iter().filter(|&&open| open).count() == 1);
        let mut task = |budget: &mut Budget| part(parts[turn.party], &mut found, budget);
        let ended = race.take(turn, 1, &mut budget, |budget| if is_last { budget.whole(task) } else { task(budget) });
        open[turn.party] = ended == Ok(None);
        if let Err(stop) = ended {
            found.stopped = Some(if let Stop::Limit(limit) = stop { limit } else { Stopped::Interrupted });
        }
    }
    let _ = budget.within(0, |budget| {
        found.class = classifier.class(start.counter, budget);
        Ok(())
    });
    if is_store {
        found.class.unambiguous = found.class.structurally_unambiguous.filter(|&holds| holds);
    } else {
        found.complexity = complexity(&found.class);
    }
    Ok(found)
}

#[derive(Clone, Copy)]
enum Part {
    Ambiguity,
    Conditions,
    Language,
    States,
}

impl Part {
    fn name(self) -> &'static str {
        match self {
            Part::Ambiguity => "finding ambiguity",
            Part::Conditions => "testing C1 to C5",
            Part::Language => "finding the lengths",
            Part::States => "finding pump states",
        }
    }
}
