//! The antichain search, in one direction and one domain.
//!
//! A *node* pairs a macrostate with a *place*, a state of the environment. A node is dropped if
//! another at its place is below it: by monotonicity, every word that it rejects, the other
//! rejects too (De Wulf, Doyen, Henzinger and Raskin, CAV 2006; for nets, Hofman and Totzke, RP 2014).

mod evidence;
mod jumps;
mod lemmas;

use ocnet_core::evidence::antichain::Antichain as Evidence;
use ocnet_core::{Letter, Net, Setting, Word};

use self::jumps::Tries;
use self::lemmas::Lemmas;
use super::accelerate::Jump;
use super::antichain::Antichain;
use super::domain::{Batch, Domain, Outgrown};
use super::graph::{Direction, Graph, Graphs};
use super::oracle::Oracle;
use super::places::Places;
use super::queue::Queue;
use super::rule::{Rule, Span};
use super::store::Store;
use super::witness::{self, Step};
use crate::vector::Vectors;
use crate::work::budget::{Budget, Stop};
use crate::work::shares;

const NONE: u32 = u32::MAX;
/// A node's `step` from here on is the number of a jump, and below here a letter.
const JUMP: u32 = 1 << 31;
/// Nodes and macrostates are numbered in 32 bits.
const MOST_NODES: usize = 1 << 30;

/// The work of decoding a byte of a macrostate, twice.
const DECODING_WORK: usize = 8;

/// All that a search is told.
#[derive(Clone, Copy)]
pub(super) struct Task<'a> {
    pub graphs: &'a Graphs,
    /// The net and the environment, in the direction of the rule.
    pub graph: &'a Graph,
    pub environment: Option<Places<'a>>,
    pub rule: Rule<'a>,
    pub shortest: bool,
    pub vectors: Vectors,
    /// The work before the first try at a jump.
    pub patience: usize,
}

impl Task<'_> {
    /// The credit at the start, for tries that get one part in `part` of the search's work.
    fn credit_for_rare_tries(&self, part: usize) -> isize {
        if self.patience == 0 { 0 } else { -((shares::RARE_TRIES_WAIT.of(self.graph.size()) / part as u64) as isize) }
    }
}

pub(super) enum End {
    Closed,
    Rejected(Word<Letter>),
    Outgrown(Outgrown),
}

/// A search, whatever its domain.
pub(super) trait Searcher: Send {
    /// Goes on from where it was stopped, or from the last rejected word.
    fn run(&mut self, budget: &mut Budget) -> Result<End, Stop>;

    /// Backwards and with no bound, only acceptance depends on the counter, so it can rise midway. So
    /// can a capacity, which leaves the search narrow.
    fn raise(&mut self, start: Setting);

    /// Takes note of the configurations that are known to accept every word.
    fn trust(&mut self, universal: &[Span]);

    /// The nodes that wait, and those that have been searched.
    fn progress(&self) -> (usize, usize);

    /// The evidence, once the search is closed.
    fn evidence(
        &mut self,
        environment: Option<&Net>,
        universal: &[Span],
        budget: &mut Budget,
    ) -> Result<Evidence, Stop>;
}

#[derive(Clone, Copy)]
struct Node {
    place: u32,
    /// Its position in the antichain of its place.
    position: u32,
    parent: u32,
    step: u32,
}

pub(super) struct Search<'a, D: Domain> {
    task: Task<'a>,
    domain: D,
    store: Store<D::Cell>,
    nodes: Vec<Node>,
    queue: Queue,
    antichains: Vec<Antichain>,
    /// Nodes that did not accept when they were made.
    suspects: Vec<u32>,
    jumps: Vec<Jump>,
    tries: Tries,
    lemmas: Lemmas,
    trusting: bool,
    /// With an environment, many places share a macrostate. So macrostates are interned, and
    /// `successors[known[id]]` has the classes and ids of the successors, up to a `NONE`.
    known: Vec<u32>,
    successors: Vec<(u32, u32)>,
    /// Scratch space. `on_class` is all `empty` between uses.
    batch: Batch<D::Cell>,
    on_class: Vec<u32>,
    empty: u32,
    /// The work since the last tick: of the search itself, which earns credit, and of the oracle.
    work: usize,
    oracle_work: usize,
    /// `None` where no simulation can help.
    oracle: Option<Oracle<'a>>,
}

impl<'a, D: Domain> Search<'a, D> {
    pub fn new(task: Task<'a>, domain: D) -> Result<Self, Outgrown> {
        let empty = domain.encode(&[])?;
        let mut store = Store::new(&empty);
        let empty = store.intern(&empty);
        let initial = store.intern(&domain.encode(&task.rule.initial(task.graph))?);
        let places = task.environment.map_or(1, Places::count);
        let mut search = Self {
            task,
            domain,
            store,
            nodes: Vec::new(),
            queue: Queue::new(task.shortest),
            antichains: (0..places).map(|_| Antichain::default()).collect(),
            suspects: Vec::new(),
            jumps: Vec::new(),
            tries: Tries::new(&task),
            lemmas: Lemmas::new(&task),
            trusting: false,
            known: Vec::new(),
            successors: Vec::new(),
            batch: Batch::default(),
            on_class: vec![empty; task.environment.map_or(0, |_| task.graph.letters)],
            empty,
            work: 200 + 8 * places,
            oracle_work: 0,
            oracle: Oracle::new(task.graphs, &task.rule, task.patience == 0),
        };
        // No word counts from a useless place, and the empty macrostate is below all that come there.
        for &place in task.environment.map_or(&[][..], Places::useless) {
            search.antichains[place as usize].push(empty);
        }
        for place in search.initial_places() {
            search.offer(initial, place, NONE, NONE);
        }
        Ok(search)
    }

    fn initial_places(&self) -> Vec<u32> {
        self.task.environment.map_or(vec![0], Places::initial)
    }

    fn macrostate(&self, node: Node) -> u32 {
        self.antichains[node.place as usize].member(node.position as usize)
    }

    fn rejects(&self, place: u32, id: u32) -> bool {
        self.task.environment.is_none_or(|environment| environment.accepts(place))
            && !self.domain.accepts(self.store.get(id), self.task.rule.goal())
    }

    /// Whether the macrostate needs no search, in view of the members at `place` from `since` on.
    #[inline]
    fn is_covered(&mut self, id: u32, place: u32, since: usize) -> bool {
        let (macrostate, context) = (self.store.get(id), (&self.domain, &self.store, self.task.vectors));
        self.trusting && self.domain.is_trusted(macrostate)
            || self.antichains[place as usize].find_below(context, macrostate, since, &mut self.work).is_some()
    }

    #[inline]
    fn offer(&mut self, id: u32, place: u32, parent: u32, step: u32) {
        self.work += 8;
        if !self.antichains[place as usize].has_lately_met(id) && !self.is_covered(id, place, 0) {
            self.add(id, place, parent, step);
        }
    }

    fn add(&mut self, id: u32, place: u32, parent: u32, step: u32) {
        if self.rejects(place, id) {
            self.suspects.push(self.nodes.len() as u32);
        }
        let position = self.antichains[place as usize].push(id) as u32;
        self.nodes.push(Node { place, position, parent, step });
        self.queue.push(|| self.domain.weight(self.store.get(id)));
        self.work += 50 + size_of_val(self.store.get(id)) / 2;
    }

    /// With no environment, a macrostate is met once, so it is stored only if it is kept.
    fn expand_alone(&mut self, node: u32, id: u32) -> Result<(), Outgrown> {
        let mut batch = std::mem::take(&mut self.batch);
        batch.clear();
        self.work += self.domain.successors(self.store.get(id), &mut batch)?;
        let mut missing = 0;
        for (letter, next) in batch.iter() {
            missing += u32::from(letter == missing);
            let context = (&self.domain, &self.store, self.task.vectors);
            if !(self.trusting && self.domain.is_trusted(next))
                && self.antichains[0].find_below(context, next, 0, &mut self.work).is_none()
            {
                let next = self.store.push(next);
                self.add(next, 0, node, self.task.graphs.alphabet().first(letter));
            }
        }
        if (missing as usize) < self.task.graph.letters {
            self.offer(self.empty, 0, node, self.task.graphs.alphabet().first(missing));
        }
        self.batch = batch;
        Ok(())
    }

    fn expand_beside(&mut self, environment: Places, node: u32, id: u32) -> Result<(), Outgrown> {
        self.known.resize(self.store.len(), NONE);
        if self.known[id as usize] == NONE {
            self.batch.clear();
            self.work += self.domain.successors(self.store.get(id), &mut self.batch)?;
            self.known[id as usize] = self.successors.len() as u32;
            for (letter, next) in self.batch.iter() {
                self.successors.push((letter, self.store.intern(next)));
                self.work += 15 + size_of_val(next) / 2;
            }
            self.successors.push((NONE, NONE));
        }
        let from = self.known[id as usize] as usize;
        let mut to = from;
        for &(letter, next) in self.successors[from..].iter().take_while(|&&(letter, _)| letter != NONE) {
            self.on_class[letter as usize] = next;
            to += 1;
        }
        let alphabet = self.task.graphs.alphabet();
        environment.for_each_edge(self.nodes[node as usize].place, |edge| {
            self.offer(self.on_class[alphabet.class(edge.letter) as usize], edge.target, node, edge.letter);
        });
        self.successors[from..to].iter().for_each(|&(letter, _)| self.on_class[letter as usize] = self.empty);
        Ok(())
    }

    /// The node and its ancestors, the root left out.
    fn history(&self, node: u32) -> impl Iterator<Item = Node> {
        let nodes = std::iter::successors(self.nodes.get(node as usize), |node| self.nodes.get(node.parent as usize));
        nodes.copied().filter(|node| node.parent != NONE)
    }

    /// Whether one state of the macrostate simulates `place`. The pairs that show it become members.
    fn is_simulated(&mut self, id: u32, place: u32) -> Result<bool, Outgrown> {
        let Some(oracle) = self.oracle.as_mut().filter(|oracle| oracle.is_ready()) else { return Ok(false) };
        let states = self.domain.decode(self.store.get(id)).into_iter().map(|span| span.state);
        let Some(pairs) = oracle.ask(place, states, &mut self.oracle_work) else { return Ok(false) };
        for (place, state) in pairs {
            let single = self.store.intern(&self.domain.encode(&[Span { state, low: 0, high: 0 }])?);
            self.antichains[place as usize].push(single);
            self.oracle_work += 60;
        }
        Ok(true)
    }

    fn search(&mut self, node: u32) -> Result<(), Outgrown> {
        let Node { place, position, .. } = self.nodes[node as usize];
        let id = self.macrostate(self.nodes[node as usize]);
        // A later member has a longer word, so it must not stand in when the shortest is wanted.
        let later = if self.task.shortest { MOST_NODES } else { position as usize + 1 };
        if self.is_covered(id, place, later) || self.is_simulated(id, place)? {
            return Ok(());
        }
        match self.task.environment {
            None => self.expand_alone(node, id)?,
            Some(environment) => self.expand_beside(environment, node, id)?,
        }
        self.oracle.iter_mut().for_each(|oracle| oracle.earn(self.work));
        // Both pass over words, one of which may be the shortest.
        if !self.task.shortest {
            let earned = self.work;
            self.try_jumps(node, earned)?;
            self.try_lemma(id, earned)?;
        }
        Ok(())
    }

    /// The credit that a try which decodes this macrostate waits for. An eager search does not wait.
    fn price_of_decoding(&self, id: u32) -> isize {
        if self.task.patience == 0 { 0 } else { (DECODING_WORK * size_of_val(self.store.get(id))) as isize }
    }

    fn word(&self, node: u32) -> Word<Letter> {
        let step = |node: Node| match node.step.checked_sub(JUMP) {
            None => Step::Letter(node.step),
            Some(jump) => Step::Jump(&self.jumps[jump as usize]),
        };
        witness::compress(self.history(node).map(step), self.task.rule.direction == Direction::Forward)
    }
}

impl<D: Domain> Searcher for Search<'_, D> {
    fn run(&mut self, budget: &mut Budget) -> Result<End, Stop> {
        loop {
            budget.tick(std::mem::take(&mut self.work) + std::mem::take(&mut self.oracle_work))?;
            if !self.suspects.is_empty() {
                let mut suspects = std::mem::take(&mut self.suspects);
                suspects.retain(|&node| {
                    let node = self.nodes[node as usize];
                    self.rejects(node.place, self.macrostate(node))
                });
                self.suspects = suspects;
                if let Some(&node) = self.suspects.first() {
                    return Ok(End::Rejected(self.word(node)));
                }
            }
            if self.nodes.len().max(self.store.len()).max(self.successors.len() / 2) > MOST_NODES {
                return Err(Stop::Limit(crate::verdict::Stopped::Memory));
            }
            let Some(node) = self.queue.pop() else { return Ok(End::Closed) };
            self.work += 30;
            if let Err(outgrown) = self.search(node) {
                return Ok(End::Outgrown(outgrown));
            }
        }
    }

    fn raise(&mut self, start: Setting) {
        self.task.rule.start = start;
    }

    fn trust(&mut self, universal: &[Span]) {
        self.trusting |= !universal.is_empty();
        self.domain.trust(universal);
    }

    fn progress(&self) -> (usize, usize) {
        (self.queue.len(), self.nodes.len() - self.queue.len())
    }

    fn evidence(
        &mut self,
        environment: Option<&Net>,
        universal: &[Span],
        budget: &mut Budget,
    ) -> Result<Evidence, Stop> {
        self.write_down(environment, universal, budget)
    }
}
