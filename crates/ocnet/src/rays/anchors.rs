//! Whether any counter, or any bound, works for all long words.
//!
//! A long run must pass an *anchor*: for the least counter a state in the component of a pump
//! state, and for the least bound a stable state. Conversely, one counter or one bound serves for
//! all lengths that are accepted through anchors. So some value works for all long words exactly
//! when the residue classes of those lengths cover the integers.

use num_bigint::BigInt;
use num_integer::Integer;
use ocnet_core::evidence::Parameter;
use ocnet_core::evidence::one_letter::{Drift, Uncovered};
use ocnet_core::json::Exact;

use super::cover::{Patience, gap_among};
use super::progression::Progression;
use super::rules::Rules;
use super::simulation::Simulation;
use crate::graph::{Components, Graph, filled, positive_cycle, pump_states};
use crate::work::budget::{Budget, Stop};

pub(crate) struct Anchors<'a> {
    pub graph: &'a Graph,
    parameter: Parameter,
    anchors: Vec<bool>,
    /// The net that remembers whether it has passed an anchor, and accepts only if it has.
    pub marked: Graph,
    pub keys: Vec<(usize, bool)>,
}

/// A residue class of lengths that defeats every value.
pub(crate) struct Defeat {
    pub modulus: BigInt,
    pub evidence: Uncovered,
}

/// The edges on which a run can stay between two counters: all those of a component with a
/// negative cycle, and elsewhere those that are tight for the lightest paths.
pub(crate) fn steady(graph: &Graph, budget: &mut Budget) -> Result<Graph, Stop> {
    let (components, mut level) = (Components::new(graph, budget)?, filled(None, graph.len(), budget)?);
    for part in components.parts(graph, budget)? {
        if let Ok(tree) = positive_cycle(&part.graph, budget, |effect| -effect)? {
            part.nodes.iter().enumerate().for_each(|(index, &node)| level[node] = tree.value(index));
        }
    }
    graph.filtered(budget, |node, edge| {
        let is_tight = |(here, there): (i128, i128)| here - i128::from(edge.effect) == there;
        components.of(node) == components.of(edge.target())
            && level[node].zip(level[edge.target()]).is_none_or(is_tight)
    })
}

impl<'a> Anchors<'a> {
    pub fn new(graph: &'a Graph, parameter: Parameter, budget: &mut Budget) -> Result<Self, Stop> {
        let anchors = if parameter == Parameter::Counter {
            let mut anchors = filled(false, graph.len(), budget)?;
            for part in Components::new(graph, budget)?.parts(graph, budget)? {
                let pumps = part.cycle_towards(1, budget)?.is_some();
                part.nodes.iter().for_each(|&node| anchors[node] = pumps);
            }
            anchors
        } else {
            pump_states(&steady(graph, budget)?, budget)?
        };
        let (marked, keys) = through(graph, |node| anchors[node], budget)?;
        Ok(Self { graph, parameter, anchors, marked, keys })
    }

    /// A simulation whose endless rays cover all long lengths of `wanted`, or a class that they miss.
    pub fn simulate(
        &self,
        wanted: &[Progression],
        budget: &mut Budget,
    ) -> Result<Result<Simulation<'_>, Defeat>, Stop> {
        let rules = Rules { sign: (self.parameter != Parameter::Counter).into(), ..Rules::UNBOUNDED };
        let counter = self.parameter.at(0).counter;
        let mut simulation = Simulation::new(&self.marked, rules, counter, budget)?;
        loop {
            simulation.advance_far(budget)?;
            let (pieces, done) = (classes(&simulation.accepted), simulation.horizon().is_none());
            let patience = if done { Patience::SMALL } else { Patience::ANY };
            let Some(length) = gap_among(classes(wanted), &pieces, patience, budget)? else {
                return Ok(Ok(simulation));
            };
            if done {
                let modulus =
                    pieces.iter().chain(wanted).fold(BigInt::from(1), |all, class| all.lcm(&class.period.into()));
                let mut evidence = Uncovered::bare(length);
                if budget.certify {
                    (evidence.drifts, evidence.closure) =
                        (self.drifts(budget)?, simulation.closure(counter, None, budget)?);
                }
                return Ok(Err(Defeat { modulus, evidence }));
            }
        }
    }

    /// Without the anchors, the cycles of each component are all negative or all positive.
    fn drifts(&self, budget: &mut Budget) -> Result<Vec<Option<Drift>>, Stop> {
        let rest = self.graph.filtered(budget, |node, _| !self.anchors[node])?;
        let components = Components::new(&rest, budget)?;
        let flat = |node: usize| (!self.anchors[node]).then_some(Drift(components.of(node) as u32, 0, 0));
        let mut drifts: Vec<_> = rest.nodes().map(flat).collect();
        for part in components.parts(&rest, budget)? {
            let size = part.nodes.len() as i64;
            let mut levels = |slope: i64| positive_cycle(&part.graph, budget, |effect| 1 - i128::from(slope) * effect);
            let (slope, tree) = match levels(-size)? {
                Ok(tree) => (-size, tree),
                Err(_) => (size, levels(size)?.expect("a cycle of effect 0 or of both signs has an anchor")),
            };
            for (index, &node) in part.nodes.iter().enumerate() {
                drifts[node] = tree.value(index).map(|value| Drift(components.of(node) as u32, slope, -value));
            }
        }
        Ok(drifts)
    }
}

/// The paper's net restricted to runs through a state, here any of several. Each node is a node of
/// `graph` and whether one of them has been passed.
pub(crate) fn through(
    graph: &Graph,
    is_chosen: impl Fn(usize) -> bool,
    budget: &mut Budget,
) -> Result<(Graph, Vec<(usize, bool)>), Stop> {
    let initial = graph.initial.iter().map(|&node| (node, is_chosen(node)));
    Graph::explore(
        initial,
        |(node, passed)| passed && graph.accepting[node],
        budget,
        |(node, passed), add| {
            for edge in graph.edges(node) {
                add(edge.letter, (edge.target(), passed || is_chosen(edge.target())), edge.effect);
            }
        },
    )
}

/// The whole residue class of each endless progression.
pub(super) fn classes(all: &[Progression]) -> Vec<Progression> {
    let endless = all.iter().filter(|lengths| lengths.last.is_none());
    endless.map(|lengths| Progression::endless(&lengths.first % lengths.period, lengths.period)).collect()
}

impl Defeat {
    /// The class in words, such as "lengths ≡ 1 modulo 6".
    pub fn lengths(&self) -> String {
        let Exact(length) = &self.evidence.length;
        if self.modulus == 1.into() {
            return "long words".into();
        }
        format!("long words whose length is {} modulo {}", length.mod_floor(&self.modulus), self.modulus)
    }
}
