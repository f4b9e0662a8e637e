//! Classes as plain data, for the JSON form of a net.

use serde::{Deserialize, Serialize};

use super::{Classes, Diagram, Diagrams, MAX_VARIABLES, Node, product, variable_order};

/// A decision diagram whose leaves are positions in the alphabet.
#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Stored {
    variables: Vec<String>,
    nodes: Vec<Node>,
    root: Diagram,
}

impl Classes {
    /// The classes as plain data.
    pub fn stored(&self) -> Stored {
        Stored { variables: self.variables.clone(), nodes: self.nodes.clone(), root: self.root }
    }
}

impl Stored {
    /// The classes, unless the data is not what [`Classes::stored`] gives.
    pub fn classes(self) -> Option<Classes> {
        let Stored { variables, nodes, root } = self;
        let sorted = variables.windows(2).all(|pair| variable_order(&pair[0]) < variable_order(&pair[1]));
        let ordered = nodes.iter().enumerate().all(|(place, &(variable, low, high))| {
            let below = |child| match child {
                Diagram::Leaf(_) => true,
                Diagram::Node(index) => (index as usize) < place && nodes[index as usize].0 > variable,
            };
            (variable as usize) < variables.len() && below(low) && below(high)
        });
        let rooted = !matches!(root, Diagram::Node(index) if index as usize >= nodes.len());
        let plain = variables.iter().all(|name| super::is_variable(name) && unicode_normalization::is_nfc(name));
        if !(sorted && ordered && rooted && plain && variables.len() <= MAX_VARIABLES) {
            return None;
        }
        let mut store = Diagrams::new(usize::MAX);
        let root = store.import(&nodes, root, &|variable| variable);
        let (root, pairs) = product(&mut store, root, Diagram::Leaf(0)).ok()?;
        let numbered = pairs.iter().enumerate().all(|(class, pair)| pair.0 == class);
        numbered.then(|| Classes::new(variables, &store, root, pairs.len()).ok())?
    }
}
