//! The search in one direction. It picks a domain, and starts again when that is outgrown.

use ocnet_core::evidence::Holds;
use ocnet_core::{Letter, Setting, Word, replay};

use super::Context;
use super::domain::{Domain, Lanes, Outgrown, Rows, Sets, Spans};
use super::graph::Direction;
use super::rule::{Counting, Rule, Span, normalise};
use super::search::{End, Search, Searcher, Task};
use crate::work::budget::{Budget, Stop};
use crate::work::shares;

/// A macrostate of at most this many lanes or words is dense from the start.
const SMALL: usize = 32;

pub(super) struct Side<'a> {
    context: Context<'a>,
    task: Task<'a>,
    dense: bool,
    /// How often the values have outgrown their type.
    widened: usize,
    search: Option<Box<dyn Searcher + 'a>>,
    /// The configurations that are known to accept every word, as values under the rule.
    universal: Vec<Span>,
}

fn boxed<'a, D: Domain + 'a>(task: Task<'a>, domain: D) -> Result<Box<dyn Searcher + 'a>, Outgrown> {
    let Rule { direction, counting, top, .. } = task.rule;
    log::debug!("{direction:?} search in {}: {counting:?} values up to {top}", D::NAME);
    Ok(Box::new(Search::new(task, domain)?))
}

impl<'a> Side<'a> {
    pub fn new(context: Context<'a>, direction: Direction, start: Option<Setting>, shortest: bool) -> Self {
        let (graph, tuning) = (context.graphs.net(direction), context.tuning);
        let (graphs, rule) = (context.graphs, Rule::new(context.graphs, direction, start));
        let (environment, patience) = (context.places(direction), if tuning.eager { 0 } else { shares::JUMPS_WAIT });
        let task = Task { graphs, graph, environment, rule, shortest, vectors: tuning.vectors, patience };
        let mut side = Self { context, task, dense: false, widened: 0, search: None, universal: Vec::new() };
        side.follow(rule);
        side
    }

    fn follow(&mut self, rule: Rule<'a>) {
        let graph = self.task.graph;
        let cells = if rule.counting == Counting::Exact { Rows::words(graph, &rule) } else { Some(graph.states()) };
        self.dense = cells.is_some_and(|cells| self.context.tuning.dense.unwrap_or(cells <= SMALL));
        let rise = self.task.rule.floor - rule.floor;
        self.universal.iter_mut().for_each(|span| (span.low, span.high) = (span.low + rise, span.high + rise));
        self.task.rule = rule;
    }

    pub fn rule(&self) -> Rule<'a> {
        self.task.rule
    }

    pub fn universal(&self) -> &[Span] {
        &self.universal
    }

    fn begin(&self) -> Result<Box<dyn Searcher + 'a>, Outgrown> {
        let task @ Task { graph, rule, vectors, .. } = self.task;
        let dense_work = match rule.counting {
            _ if self.context.tuning.dense.is_some() => usize::MAX,
            Counting::Exact => Rows::words(graph, &rule)
                .map_or(usize::MAX, |words| words * (graph.size() / graph.states().max(1) / 2 + graph.letters) / 2),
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
        self.universal.extend_from_slice(universal);
        normalise(&mut self.universal);
    }

    /// Keeps a backward search with no bound for a larger counter or capacity.
    pub fn raised(mut self, start: Setting) -> Option<Self> {
        self.task.rule.start = start;
        self.search.iter_mut().for_each(|search| search.raise(start));
        (self.task.rule.counting == Counting::Monotone).then_some(self)
    }

    /// The nodes that wait for each one searched. It falls as a search nears its end.
    pub fn backlog(&self) -> Option<f64> {
        let (waiting, searched) = self.search.as_ref()?.progress();
        Some((waiting + 8) as f64 / (searched + 8) as f64)
    }

    /// Gives a rejected word, or `None` if there is none.
    pub fn run(&mut self, budget: &mut Budget) -> Result<Option<Word<Letter>>, Stop> {
        loop {
            let end = match &mut self.search {
                Some(search) => search.run(budget),
                None => match self.begin() {
                    Ok(mut search) => {
                        search.trust(&self.universal);
                        self.search = Some(search);
                        continue;
                    }
                    Err(outgrown) => Ok(End::Outgrown(outgrown)),
                },
            };
            match end? {
                End::Closed => return Ok(None),
                End::Outgrown(Outgrown::Width) => self.widened += 1,
                End::Outgrown(Outgrown::Density) => self.dense = true,
                End::Rejected(word) if self.is_spurious(&word, budget)? => self.follow(self.task.rule.widened()),
                End::Rejected(word) => return Ok(Some(word)),
            }
            self.search = None;
        }
    }

    /// Whether only a narrow rule made the word look rejected.
    fn is_spurious(&self, word: &Word<Letter>, budget: &mut Budget) -> Result<bool, Stop> {
        let (net, start) = (self.context.problem.net(), self.task.rule.start);
        Ok(self.task.rule.is_narrow() && budget.lend(|proceed| replay::accepts(net, word, Some(start), proceed))?)
    }

    /// The evidence, after `run` has found no rejected word.
    pub fn evidence(&mut self, budget: &mut Budget) -> Result<Holds, Stop> {
        let search = self.search.as_mut().expect("the search has run");
        Ok(Holds::Antichain(search.evidence(self.context.problem.environment(), &self.universal, budget)?))
    }
}
