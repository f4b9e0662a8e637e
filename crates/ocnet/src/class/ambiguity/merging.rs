//! Ambiguity of a one-letter net from one counter, by the simulation that jumps.
//!
//! Two accepting runs of one length end in different nodes, or else enter some node by different
//! edges at the same time, both with enough counter to accept from there.

use num_bigint::BigInt;

use super::TwoRuns;
use crate::graph::{Edge, Graph, Measure, Path, needs};
use crate::rays::{Progression, Rules, Simulation, run};
use crate::work::budget::{Budget, Stop};

/// The runs of a ray that go on by an edge, or that end.
struct Arrival<'a> {
    ray: u32,
    node: usize,
    edge: Option<&'a Edge>,
    lengths: Progression,
}

pub(super) fn search(graph: &Graph, counter: u128, budget: &mut Budget) -> Result<Option<TwoRuns>, Stop> {
    let needs = needs(graph, budget)?;
    let need = |node: usize| needs[node].expect("the graph is trim");
    let mut simulation = Simulation::new(graph, Rules::UNBOUNDED, counter, budget)?;
    // The arrivals at each node, and last those at the end.
    let mut arrivals: Vec<Vec<Arrival>> = (0..=graph.len()).map(|_| Vec::new()).collect();
    while simulation.advance(budget)? {
        let (id, runs) = (simulation.found.len() - 1, simulation.found.last().expect("a ray was taken up"));
        let onward = graph.edges(runs.node).iter().filter_map(|edge| {
            let ray =
                runs.ray.after(&Measure::step(edge.effect.into()), None)?.at_least(&need(edge.target()).into())?;
            Some((Some(edge), ray.lengths))
        });
        for (edge, lengths) in onward.chain(graph.accepting[runs.node].then(|| (None, runs.ray.lengths.clone()))) {
            let (new, known) = (
                Arrival { ray: id as u32, node: runs.node, edge, lengths },
                &mut arrivals[edge.map_or(graph.len(), Edge::target)],
            );
            known.retain(|old| old.lengths.last.as_ref().is_none_or(|last| *last >= runs.ray.lengths.first));
            budget.tick(200 * (1 + known.len()))?;
            let mut others = known.iter().filter(|old| (old.node, old.edge) != (new.node, new.edge));
            if let Some((old, length)) = others.find_map(|old| Some((old, old.lengths.first_shared(&new.lengths)?))) {
                let mut paths = [old, &new].map(|arrival| arrival.path(&simulation, &length));
                if let Some(node) = edge.map(Edge::target) {
                    let mut onward = Simulation::from(graph, &[node], Rules::UNBOUNDED, need(node), budget)?;
                    let rest = onward.first_accepting(None, budget)?.expect("the need is enough to accept");
                    paths.iter_mut().for_each(|path| path.steps.append(rest.steps.clone()));
                }
                return Ok(Some(TwoRuns(paths)));
            }
            known.push(new);
        }
    }
    Ok(None)
}

impl Arrival<'_> {
    fn path(&self, simulation: &Simulation, length: &BigInt) -> Path {
        let mut path = run(simulation.graph, &simulation.found, self.ray, &(length - u32::from(self.edge.is_some())));
        path.steps.append(self.edge.map(|edge| edge.leaving(self.node)).into_iter().collect());
        path
    }
}
