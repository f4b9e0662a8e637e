//! The search in one direction. It picks a domain, and starts again when that is outgrown.

use ocnet_core::evidence::Holds;
use ocnet_core::{Letter, Start, Word, replay};

use super::Context;
use super::domain::{Domain, Lanes, Outgrown, Rows, Sets, Spans};
use super::graph::Direction;
use super::rule::{Counting, HUGE, Rule, Span};
use super::search::{End, Search, Searcher, Task};
use crate::budget::{Budget, Stop};

/// A macrostate of at most this many lanes or words is dense from the start.
const SMALL: usize = 32;

pub(super) struct Side<'a> {
    context: Context<'a>,
    task: Task<'a>,
    dense: bool,
    /// How often the values have outgrown their type.
    widened: usize,
    search: Option<Box<dyn Searcher + 'a>>,
    /// The work spent on the current search.
    work: u64,
}

fn boxed<'a, D: Domain + 'a>(task: Task<'a>, domain: D) -> Result<Box<dyn Searcher + 'a>, Outgrown> {
    Ok(Box::new(Search::new(task, domain)?))
}

impl<'a> Side<'a> {
    pub fn new(context: Context<'a>, direction: Direction, start: Option<Start>, shortest: bool) -> Self {
        let (graph, tuning) = (context.graphs.net(direction), context.tuning);
        // The search grows with the cap, so the cap starts low.
        let rule = Rule::new(graph, direction, start, 4 * i128::from(graph.norm));
        let (environment, patience) = (context.graphs.environment(direction), if tuning.eager { 0 } else { 500 });
        let task = Task { graph, environment, rule, shortest, vectors: tuning.vectors, patience };
        let cells = if rule.counting == Counting::Exact { Rows::words(graph, &rule) } else { Some(graph.states()) };
        let dense = cells.is_some_and(|cells| tuning.dense.unwrap_or(cells <= SMALL));
        Self { context, task, dense, widened: 0, search: None, work: 0 }
    }

    fn begin(&self) -> Result<Box<dyn Searcher + 'a>, Outgrown> {
        let task @ Task { graph, rule, vectors, .. } = self.task;
        let dense_work = match rule.counting {
            _ if self.context.tuning.dense.is_some() => usize::MAX,
            Counting::Exact => Rows::words(graph, &rule)
                .map_or(usize::MAX, |words| words * (graph.size() / graph.states().max(1) + 2 * graph.letters)),
            _ => 2 * graph.size() + 2 * graph.letters * graph.states(),
        };
        match (rule.counting, self.dense, self.widened) {
            (Counting::Plain, ..) => boxed(task, Sets::new(graph, vectors)),
            (Counting::Exact, true, _) => boxed(task, Rows::new(graph, &rule, vectors)),
            (Counting::Monotone, true, 0) => boxed(task, Lanes::<u8>::new(graph, &rule, vectors)),
            (Counting::Monotone, true, 1) => boxed(task, Lanes::<u16>::new(graph, &rule, vectors)),
            (Counting::Monotone, true, 2) => boxed(task, Lanes::<u32>::new(graph, &rule, vectors)),
            (_, false, 0) => boxed(task, Spans::<i32>::new(graph, &rule, dense_work)?),
            _ => boxed(task, Spans::<i128>::new(graph, &rule, usize::MAX)?),
        }
    }

    pub fn trust(&mut self, universal: &[Span]) {
        self.search.iter_mut().for_each(|search| search.trust(universal));
    }

    /// Keeps the search for a larger counter, if it can be kept.
    pub fn raised(mut self, counter: u128) -> Option<Self> {
        self.task.rule.counter = counter as i128;
        self.search.iter_mut().for_each(|search| search.raise_counter(counter as i128));
        self.task.rule.is_capped().then_some(self)
    }

    /// The work that the waiting nodes would take, were they like those searched so far.
    pub fn backlog(&self) -> Option<u64> {
        let (waiting, searched) = self.search.as_ref()?.progress();
        Some(self.work / (searched as u64 + 1) * waiting as u64)
    }

    /// Gives a rejected word, or `None` if there is none.
    pub fn run(&mut self, universal: &[Span], budget: &mut Budget) -> Result<Option<Word<Letter>>, Stop> {
        loop {
            let before = budget.spent();
            let end = match &mut self.search {
                Some(search) => search.run(budget),
                None => match self.begin() {
                    Ok(mut search) => {
                        search.trust(universal);
                        (self.search, self.work) = (Some(search), 0);
                        continue;
                    }
                    Err(outgrown) => Ok(End::Outgrown(outgrown)),
                },
            };
            self.work += budget.spent() - before;
            match end? {
                End::Closed => return Ok(None),
                End::Outgrown(Outgrown::Width) => self.widened += 1,
                End::Outgrown(Outgrown::Density) => self.dense = true,
                End::Rejected(word) if self.is_spurious(&word, budget)? => {
                    self.task.rule.top = (3 * self.task.rule.top).min(HUGE / 2);
                }
                End::Rejected(word) => return Ok(Some(word)),
            }
            self.search = None;
        }
    }

    /// Whether only the cap on needs made the word look rejected.
    fn is_spurious(&self, word: &Word<Letter>, budget: &mut Budget) -> Result<bool, Stop> {
        let (net, start) = (self.context.problem.net(), Start::new(self.task.rule.counter as u128, None));
        Ok(self.task.rule.is_capped() && budget.lend(|proceed| replay::accepts(net, word, Some(start), proceed))?)
    }

    /// The evidence, after `run` has found no rejected word.
    pub fn evidence(&mut self, universal: &[Span], budget: &mut Budget) -> Result<Holds, Stop> {
        let search = self.search.as_mut().expect("the search has run");
        Ok(Holds::Antichain(search.evidence(universal, budget)?))
    }
}
