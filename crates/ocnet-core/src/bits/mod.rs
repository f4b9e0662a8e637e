//! Alphabets of assignments to Boolean variables, split into classes.
//!
//! Sixteen variables make 65,536 letters, and a few labels tell few of them apart. So a net gets one
//! letter for each class of assignments that its labels treat alike, named after the least of them,
//! such as `!a1&a2`. Every witness is thus a word of real assignments. The net remembers its classes,
//! so that they can be split further against those of an environment.

mod assignment;
mod diagram;
mod join;
mod stored;

use assignment::{Assignment, NO_LITERALS};
use diagram::Node;
pub use diagram::{Diagram, Diagrams, TooComplex};
pub(crate) use join::{partial_assignment, share_classes};
pub use stored::Stored;

use crate::Letter;
use crate::names::Names;

/// The most Boolean variables in a file.
pub const MAX_VARIABLES: usize = 1024;
/// The steps that splitting an alphabet may take, beyond an allowance for the size of the input.
pub const MAX_STEPS: usize = 2_000_000;
/// The most transitions that a net from a file may have, once its shorthands are written out.
pub const MAX_TRANSITIONS: usize = 100_000_000;
/// The most bytes in the names of all classes.
const MAX_NAME_BYTES: usize = 1 << 27;

/// A partition of all assignments. Class `i` is letter `i` of its net.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Classes {
    variables: Vec<String>,
    nodes: Vec<Node>,
    root: Diagram,
    names: Names,
    /// Whether each class holds more than one assignment.
    wide: Vec<bool>,
}

/// The order of variables, the same in every file: `a2` comes before `a10`.
pub fn variable_order(name: &str) -> (&str, usize, &str) {
    (name.trim_end_matches(|c: char| c.is_ascii_digit()), name.len(), name)
}

/// A class is named by its variables and operators, so a variable must not look like more.
pub fn is_variable(name: &str) -> bool {
    !name.is_empty() && !name.contains(|c: char| "!&|()\\".contains(c) || c.is_whitespace())
}

/// Splits the assignments by `labels`, which are 1 where they hold and 0 elsewhere. Gives the
/// diagram of classes and, for each class, the labels that hold on it.
pub fn split(store: &mut Diagrams, labels: &[Diagram]) -> Result<(Diagram, Vec<Vec<u32>>), TooComplex> {
    fn halves(store: &mut Diagrams, labels: &[Diagram], first: usize) -> Result<(Diagram, Vec<Vec<u32>>), TooComplex> {
        let (left, right) = match labels {
            [] => return Ok((Diagram::Leaf(0), vec![Vec::new()])),
            [label] => return Ok((*label, vec![Vec::new(), vec![first as u32]])),
            _ => labels.split_at(labels.len() / 2),
        };
        let (left, right) = (halves(store, left, first)?, halves(store, right, first + left.len())?);
        let (root, pairs) = product(store, left.0, right.0)?;
        let both = |&(a, b): &(usize, usize)| [&left.1[a][..], &right.1[b][..]];
        store.spend(pairs.iter().flat_map(both).map(<[u32]>::len).sum::<usize>() / 8)?;
        Ok((root, pairs.iter().map(|pair| both(pair).concat()).collect()))
    }
    let (root, mut holding) = halves(store, labels, 0)?;
    // A lone label may be constant, or hold on the least assignment: this numbers its classes.
    let (root, pairs) = product(store, root, Diagram::Leaf(0))?;
    Ok((root, pairs.iter().map(|&(class, _)| std::mem::take(&mut holding[class])).collect()))
}

/// The common refinement of two partitions, and the pair of classes behind each of its own.
fn product(store: &mut Diagrams, left: Diagram, right: Diagram) -> Result<(Diagram, Vec<(usize, usize)>), TooComplex> {
    let mut pairs = Vec::new();
    let root = store.combine(left, right, &mut |a, b| {
        pairs.push((a as usize, b as usize));
        pairs.len() as u32 - 1
    })?;
    Ok((root, pairs))
}

fn name_of(variables: &[String], values: &[bool]) -> String {
    let mut name = String::new();
    for (variable, &value) in variables.iter().zip(values) {
        name.extend([if name.is_empty() { "" } else { "&" }, if value { "" } else { "!" }, variable]);
    }
    if name.is_empty() { NO_LITERALS.to_owned() } else { name }
}

impl Classes {
    /// The `count` classes of `root`, as [`split`] numbers them. `variables` are in [`variable_order`].
    pub fn new(variables: Vec<String>, store: &Diagrams, root: Diagram, count: usize) -> Result<Self, TooComplex> {
        if count.saturating_mul(variables.iter().map(|name| name.len() + 2).sum()) > MAX_NAME_BYTES {
            return Err(TooComplex);
        }
        let mut own = Diagrams::new(0);
        let root = own.import(&store.nodes, root, &|variable| variable);
        let mut classes = Self { variables, nodes: own.nodes, root, names: Names::default(), wide: vec![false; count] };
        let mut seen = vec![false; classes.nodes.len()];
        classes.name_leaves(root, &mut vec![false; classes.variables.len()], &mut seen);
        classes.find_wide();
        Ok(classes)
    }

    /// Taking false first meets each leaf by its least assignment, and so in the order of numbering.
    fn name_leaves(&mut self, diagram: Diagram, values: &mut [bool], seen: &mut [bool]) {
        match diagram {
            Diagram::Leaf(class) if class as usize == self.names.len() => {
                self.names.intern(&name_of(&self.variables, values));
            }
            Diagram::Node(index) if !std::mem::replace(&mut seen[index as usize], true) => {
                let (variable, low, high) = self.nodes[index as usize];
                self.name_leaves(low, values, seen);
                values[variable as usize] = true;
                self.name_leaves(high, values, seen);
                values[variable as usize] = false;
            }
            _ => {}
        }
    }

    /// Counts, up to 2, the assignments that lead to each node and leaf. Parents come after children.
    fn find_wide(&mut self) {
        let mut ways = vec![0u8; self.nodes.len() + self.wide.len()];
        let enter = |ways: &mut [u8], diagram, level: u32, count: u8| {
            let (place, own) = match diagram {
                Diagram::Leaf(class) => (self.nodes.len() + class as usize, self.variables.len() as u32),
                Diagram::Node(index) => (index as usize, self.nodes[index as usize].0),
            };
            ways[place] = if own > level { 2 } else { (ways[place] + count).min(2) };
        };
        enter(&mut ways, self.root, 0, 1);
        for (index, &(variable, low, high)) in self.nodes.iter().enumerate().rev() {
            let count = ways[index];
            enter(&mut ways, low, variable + 1, count);
            enter(&mut ways, high, variable + 1, count);
        }
        self.wide = ways[self.nodes.len()..].iter().map(|&count| count > 1).collect();
    }

    /// The Boolean variables.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// The number of classes.
    pub fn count(&self) -> usize {
        self.wide.len()
    }

    /// Whether `letter` stands for more than one assignment.
    pub fn is_wide(&self, letter: Letter) -> bool {
        self.wide.get(letter.index()) == Some(&true)
    }

    /// The class of an assignment such as `a1 & !a2`, which must name every variable. It may
    /// name others too, as the witnesses found under an environment do.
    pub fn class_of(&self, assignment: &str) -> Option<Letter> {
        let values = self.values_of(assignment)?;
        let mut diagram = self.root;
        loop {
            match diagram {
                Diagram::Leaf(class) => return Some(Letter::new(class as usize)),
                Diagram::Node(index) => {
                    let (variable, low, high) = self.nodes[index as usize];
                    diagram = if values[variable as usize] { high } else { low };
                }
            }
        }
    }

    fn values_of(&self, name: &str) -> Option<Vec<bool>> {
        let assignment = Assignment::parse(name)?;
        // In `a1&a2^3`, the last part is no further variable.
        let is_word = |variable: &str| variable.contains(['^', ',', '"']) && !self.has_variable(variable);
        if assignment.0.iter().any(|&(variable, _)| is_word(variable)) {
            return None;
        }
        self.variables.iter().map(|variable| assignment.value(variable)).collect()
    }

    fn has_variable(&self, name: &str) -> bool {
        self.variables.binary_search_by_key(&variable_order(name), |variable| variable_order(variable)).is_ok()
    }

    pub(crate) fn names(&self) -> &Names {
        &self.names
    }
}
