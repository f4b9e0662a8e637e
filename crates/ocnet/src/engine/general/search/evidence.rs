//! The members of a closed search, and for each the members that cover its successors.

use ocnet_core::Net;
use ocnet_core::evidence::antichain::Antichain as Evidence;
use rustc_hash::FxHashMap;

use super::super::closure::{Closure, Cover};
use super::super::domain::{Batch, Domain};
use super::super::graph::Graph;
use super::super::rule::Span;
use super::{Search, Task};
use crate::work::budget::{Budget, Stop};

impl<D: Domain> Search<'_, D> {
    /// What stands for `macrostate` at `place`. The last member below it is one that was searched, or a lemma.
    fn cover(&mut self, macrostate: &[D::Cell], place: u32) -> Cover {
        if self.trusting && self.domain.is_trusted(macrostate) {
            return Cover::Universal(self.domain.decode(macrostate));
        }
        let (antichain, context) =
            (&mut self.antichains[place as usize], (&self.domain, &self.store, self.task.vectors));
        let mut after = 0;
        while let Some(position) = antichain.find_below(context, macrostate, after, &mut self.work) {
            after = position + 1;
        }
        Cover::Member { place, id: antichain.member(after - 1) }
    }

    pub(super) fn write_down(
        &mut self,
        environment: Option<&Net>,
        universal: &[Span],
        budget: &mut Budget,
    ) -> Result<Evidence, Stop> {
        const FITS: &str = "the search has computed this macrostate before";
        let (Task { graph, rule, .. }, alphabet) = (self.task, self.task.graphs.alphabet());
        let environment = environment.map(|environment| Graph::listed(environment, rule.direction));
        let (mut closure, mut covers) = (Closure::new(self.task, universal), FxHashMap::default());
        let initial = self.domain.encode(&rule.initial(graph)).expect(FITS);
        let roots: Vec<_> =
            self.initial_places().iter().map(|&place| closure.member(self.cover(&initial, place))).collect();
        let (mut batch, empty) = (Batch::default(), self.store.get(self.empty).to_vec());
        self.domain.stay();
        while let Some((place, id)) = closure.next_open() {
            batch.clear();
            self.work += self.domain.successors(self.store.get(id), &mut batch).expect(FITS);
            let successors: Vec<_> = batch.iter().collect();
            let moves: Vec<_> = match &environment {
                None => (0..alphabet.letters() as u32).map(|letter| (letter, 0)).collect(),
                Some(environment) => environment.edges(place).iter().map(|edge| (edge.letter, edge.target)).collect(),
            };
            self.work += 20 * moves.len();
            covers.clear();
            let next = moves.into_iter().map(|(letter, target)| {
                *covers.entry((alphabet.class(letter), target)).or_insert_with_key(|&(class, _)| {
                    let found = successors.binary_search_by_key(&class, |&(class, _)| class);
                    closure.member(self.cover(found.map_or(&empty, |i| successors[i].1), target))
                })
            });
            let next = next.collect();
            closure.close((place, id), || self.domain.decode(self.store.get(id)), next);
            budget.tick(100 + std::mem::take(&mut self.work))?;
        }
        closure.finish(roots, budget)
    }
}
