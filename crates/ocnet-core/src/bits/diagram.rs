//! Reduced ordered decision diagrams whose leaves are numbers.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

/// A function from assignments to numbers, within its [`Diagrams`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Diagram {
    /// The constant function.
    Leaf(u32),
    /// The node at this position.
    Node(u32),
}

/// A variable, and where to go on if it is false and if it is true.
pub(super) type Node = (u32, Diagram, Diagram);

/// The diagrams outgrew the work that they were allowed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TooComplex;

/// A store of shared nodes. Variables increase along every path, so recursion is no deeper than
/// their number.
#[derive(Debug)]
pub struct Diagrams {
    pub(super) nodes: Vec<Node>,
    known: FxHashMap<Node, u32>,
    steps_left: usize,
}

type Done = FxHashMap<(Diagram, Diagram), Diagram>;

impl Diagrams {
    /// A store that gives up after so many steps.
    pub fn new(steps: usize) -> Self {
        Self { nodes: Vec::new(), known: FxHashMap::default(), steps_left: steps }
    }

    /// Counts work against the allowance.
    pub fn spend(&mut self, steps: usize) -> Result<(), TooComplex> {
        self.steps_left = self.steps_left.checked_sub(steps).ok_or(TooComplex)?;
        Ok(())
    }

    /// The test of `variable`, which must come before those of `low` and `high`.
    pub fn node(&mut self, variable: u32, low: Diagram, high: Diagram) -> Diagram {
        if low == high {
            return low;
        }
        Diagram::Node(*self.known.entry((variable, low, high)).or_insert_with(|| {
            self.nodes.push((variable, low, high));
            self.nodes.len() as u32 - 1
        }))
    }

    /// The function that is 1 where all `literals` hold, and 0 elsewhere. They must be sorted and distinct.
    pub fn cube(&mut self, literals: &[(u32, bool)]) -> Diagram {
        let zero = Diagram::Leaf(0);
        if literals.windows(2).any(|pair| pair[0].0 == pair[1].0) {
            return zero;
        }
        literals.iter().rev().fold(Diagram::Leaf(1), |rest, &(variable, value)| {
            if value { self.node(variable, zero, rest) } else { self.node(variable, rest, zero) }
        })
    }

    /// The function that applies `leaf` to the values of `left` and `right`. It meets each pair of
    /// values once, in the order of their least assignments.
    pub fn combine(
        &mut self,
        left: Diagram,
        right: Diagram,
        leaf: &mut dyn FnMut(u32, u32) -> u32,
    ) -> Result<Diagram, TooComplex> {
        self.descend(left, right, leaf, &mut Done::default())
    }

    fn descend(
        &mut self,
        left: Diagram,
        right: Diagram,
        leaf: &mut dyn FnMut(u32, u32) -> u32,
        done: &mut Done,
    ) -> Result<Diagram, TooComplex> {
        if let Some(&result) = done.get(&(left, right)) {
            return Ok(result);
        }
        self.spend(1)?;
        let result = if let (Diagram::Leaf(a), Diagram::Leaf(b)) = (left, right) {
            Diagram::Leaf(leaf(a, b))
        } else {
            let top = |diagram| match diagram {
                Diagram::Leaf(_) => (u32::MAX, diagram, diagram),
                Diagram::Node(index) => self.nodes[index as usize],
            };
            let (a, b) = (top(left), top(right));
            let variable = a.0.min(b.0);
            let branches = |node: Node, whole| if node.0 == variable { (node.1, node.2) } else { (whole, whole) };
            let (a, b) = (branches(a, left), branches(b, right));
            let low = self.descend(a.0, b.0, leaf, done)?;
            let high = self.descend(a.1, b.1, leaf, done)?;
            self.node(variable, low, high)
        };
        done.insert((left, right), result);
        Ok(result)
    }

    /// Copies `root` from another store, with each variable renumbered in an order-keeping way.
    pub(super) fn import(&mut self, nodes: &[Node], root: Diagram, variable: &dyn Fn(u32) -> u32) -> Diagram {
        fn copy(
            into: &mut Diagrams,
            from: (&[Node], &dyn Fn(u32) -> u32),
            diagram: Diagram,
            done: &mut FxHashMap<u32, Diagram>,
        ) -> Diagram {
            let Diagram::Node(index) = diagram else { return diagram };
            if let Some(&copied) = done.get(&index) {
                return copied;
            }
            let (variable, low, high) = from.0[index as usize];
            let (low, high) = (copy(into, from, low, done), copy(into, from, high, done));
            let copied = into.node(from.1(variable), low, high);
            done.insert(index, copied);
            copied
        }
        copy(self, (nodes, variable), root, &mut FxHashMap::default())
    }
}
