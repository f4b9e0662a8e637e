//! Writing a closed search down as evidence.
//!
//! The search stops at any macrostate that holds a configuration known to be universal. The checker
//! takes nothing as known, so each such configuration becomes a member here, with the macrostates
//! on its way back to the others. Those ways are no longer than the lookahead that found it.

use ocnet_core::StateId;
use ocnet_core::evidence::antichain::{Antichain, Member};
use rustc_hash::FxHashMap;

use super::alphabet::Alphabet;
use super::domain::{Batch, Domain, Spans};
use super::graph::Direction;
use super::rule::{Counting, Rule, Span};
use super::search::Task;
use crate::work::budget::{Budget, Stop};

/// What stands for a macrostate.
pub(super) enum Cover {
    Member {
        place: u32,
        id: u32,
    },
    /// The macrostate itself, which accepts every word.
    Universal(Vec<Span>),
}

pub(super) struct Closure<'a> {
    rule: Rule<'a>,
    alphabet: &'a Alphabet,
    has_environment: bool,
    domain: Spans<'a, i128>,
    evidence: Antichain,
    /// The numbers given to the search's members, to its macrostates, and to universal macrostates.
    members: FxHashMap<(u32, u32), u32>,
    macrostates: FxHashMap<u32, u32>,
    universal: FxHashMap<Vec<Span>, u32>,
    /// The members of both kinds whose successors are still to be listed.
    open: Vec<(u32, u32)>,
    open_universal: Vec<(u32, Vec<Span>)>,
}

impl<'a> Closure<'a> {
    pub fn new(task: Task<'a>, universal: &[Span]) -> Self {
        let Task { graphs, graph, rule, environment, .. } = task;
        let stride = rule.residues.map(|residues| residues.stride);
        let mut domain = Spans::new(graph, &rule, usize::MAX).expect("every effect fits in 128 bits");
        domain.trust(universal);
        let backward = rule.direction == Direction::Backward;
        Self {
            rule,
            alphabet: graphs.alphabet(),
            has_environment: environment.is_some(),
            domain,
            evidence: Antichain { backward, initial: Vec::new(), members: Vec::new(), macrostates: Vec::new(), stride },
            members: FxHashMap::default(),
            macrostates: FxHashMap::default(),
            universal: FxHashMap::default(),
            open: Vec::new(),
            open_universal: Vec::new(),
        }
    }

    /// The number of the member, which is added if it is new.
    pub fn member(&mut self, cover: Cover) -> u32 {
        let fresh = self.evidence.members.len() as u32;
        let (number, environment) = match cover {
            Cover::Member { place, id } => {
                let number = self.members.entry((place, id)).or_insert_with(|| {
                    self.open.push((place, id));
                    fresh
                });
                (*number, self.has_environment.then(|| StateId::new(place as usize)))
            }
            Cover::Universal(mut spans) => {
                if let Some((state, high)) = self.domain.first_trusted(&spans) {
                    spans =
                        vec![Span { state, low: if self.rule.counting == Counting::Exact { high } else { 0 }, high }];
                }
                let number = self.universal.entry(spans).or_insert_with_key(|spans| {
                    self.open_universal.push((fresh, spans.clone()));
                    fresh
                });
                (*number, None)
            }
        };
        if number == fresh {
            self.evidence.members.push(Member { environment, macrostate: 0, next: Vec::new() });
        }
        number
    }

    /// A place and a macrostate of the search, for the caller to `close`.
    pub fn next_open(&mut self) -> Option<(u32, u32)> {
        self.open.pop()
    }

    pub fn close(&mut self, (place, id): (u32, u32), spans: impl FnOnce() -> Vec<Span>, next: Vec<u32>) {
        let macrostate = self.macrostates.get(&id).copied().unwrap_or_else(|| self.write(&spans()));
        self.macrostates.insert(id, macrostate);
        let member = &mut self.evidence.members[self.members[&(place, id)] as usize];
        (member.macrostate, member.next) = (macrostate, next);
    }

    fn write(&mut self, spans: &[Span]) -> u32 {
        self.evidence.macrostates.push(self.rule.listed(spans));
        self.evidence.macrostates.len() as u32 - 1
    }

    pub fn finish(mut self, initial: Vec<u32>, budget: &mut Budget) -> Result<Antichain, Stop> {
        let mut batch = Batch::default();
        while let Some((number, spans)) = self.open_universal.pop() {
            batch.clear();
            budget.tick(200 + self.domain.successors(&spans, &mut batch).expect("every value fits in 128 bits"))?;
            // The macrostate accepts every word, so no class of letters is left out of the batch.
            let on_class: Vec<_> = batch.iter().map(|(_, next)| self.member(Cover::Universal(next.to_vec()))).collect();
            debug_assert_eq!(on_class.len(), self.alphabet.classes());
            let letters = 0..self.alphabet.letters() as u32;
            let next = letters.map(|letter| on_class[self.alphabet.class(letter) as usize]).collect();
            let macrostate = self.write(&spans);
            let member = &mut self.evidence.members[number as usize];
            (member.macrostate, member.next) = (macrostate, next);
        }
        Ok(Antichain { initial, ..self.evidence })
    }
}
