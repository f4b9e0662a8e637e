//! Which of the decidable classes a net is in.

mod ambiguity;

use std::cell::OnceCell;
use std::rc::Rc;

use ocnet_core::{Net, Problem};

pub use self::ambiguity::Ambiguity;
use self::ambiguity::TwoRuns;
use crate::graph::{Subject, Useful, once};
use crate::verdict::Class;
use crate::work::budget::{Budget, Stop};

/// Finds out, on demand and once only, which classes a problem is in.
pub(crate) struct Classifier<'a> {
    problem: &'a Problem,
    pub subject: Rc<Subject<'a>>,
    /// Whether the net is deterministic as it stands, and once trimmed.
    plainly_deterministic: OnceCell<bool>,
    deterministic: OnceCell<bool>,
    two_paths: OnceCell<Option<TwoRuns>>,
    /// With the counter that they start from.
    two_runs: Option<(u128, Option<TwoRuns>)>,
}

/// Whether a net is deterministic even before trimming. It stops at the first choice.
fn is_plainly_deterministic(net: &Net) -> bool {
    let has_choice = |state| net.moves_from(state).windows(2).any(|pair| pair[0].letter == pair[1].letter);
    net.initial().len() <= 1 && !net.states().any(has_choice)
}

impl<'a> Classifier<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let (plainly_deterministic, deterministic, two_paths) = Default::default();
        let (subject, two_runs) = (Subject::new(problem.net()), None);
        Self { problem, subject, plainly_deterministic, deterministic, two_paths, two_runs }
    }

    pub fn is_plainly_deterministic(&self) -> bool {
        *self.plainly_deterministic.get_or_init(|| is_plainly_deterministic(self.problem.net()))
    }

    pub fn is_deterministic(&self, budget: &mut Budget) -> Result<bool, Stop> {
        // Trimming takes linear time, as setting up the search does, so no turn cuts it short.
        let trimmed = || Ok(budget.whole(|budget| self.subject.useful(budget))?.graph.is_deterministic());
        Ok(self.is_plainly_deterministic() || *once(&self.deterministic, trimmed)?)
    }

    /// Two accepting paths on one word.
    pub fn two_paths(&self, budget: &mut Budget) -> Result<Option<&TwoRuns>, Stop> {
        let search = || {
            if self.is_deterministic(budget)? {
                Ok(None)
            } else {
                ambiguity::two_paths(&self.subject.useful(budget)?.graph, budget)
            }
        };
        Ok(once(&self.two_paths, search)?.as_ref())
    }

    /// Two accepting runs on one word.
    pub fn two_runs(&mut self, counter: u128, budget: &mut Budget) -> Result<Option<&TwoRuns>, Stop> {
        if self.two_runs.as_ref().is_none_or(|known| known.0 != counter) {
            let found = match self.two_paths(budget)? {
                Some(paths) if !paths.can_run(counter) => {
                    ambiguity::two_runs(&self.subject.useful(budget)?.graph, counter, budget)?
                }
                found => found.cloned(),
            };
            self.two_runs = Some((counter, found));
        }
        Ok(self.two_runs.as_ref().and_then(|known| known.1.as_ref()))
    }

    /// Why the trim net is not deterministic.
    pub fn first_choice(&self, budget: &mut Budget) -> Result<String, Stop> {
        let (net, Useful { graph, states }) = (self.problem.net(), self.subject.useful(budget)?);
        let choice = graph.nodes().find_map(|node| {
            let pair = graph.edges(node).windows(2).find(|pair| pair[0].letter == pair[1].letter)?;
            let (state, letter) = (net.state_name(states[node]), net.letter_name(pair[0].letter));
            Some(format!("the state {state:.40?} has two transitions on the letter {letter:.40?}"))
        });
        Ok(choice.unwrap_or_else(|| format!("the net has {} initial states", graph.initial.len())))
    }

    /// The classes of the net from `counter`, as far as the budget goes.
    pub fn class(&mut self, counter: u128, budget: &mut Budget) -> Class {
        Class {
            one_letter: Some(self.problem.net().letter_count() == 1),
            deterministic: self.is_deterministic(budget).ok(),
            structurally_unambiguous: self.two_paths(budget).ok().map(|paths| paths.is_none()),
            unambiguous: self.two_runs(counter, budget).ok().map(|runs| runs.is_none()),
        }
    }
}
