//! Strongly connected components, by Tarjan's algorithm with its own stack.

use std::hint::black_box;

/// What the search meets, in order.
#[derive(Clone, Copy, Debug)]
pub enum Event<'a> {
    /// It reaches a node for the first time.
    Node {
        /// The node.
        node: usize,
        /// The number of edges between it and the root of the search tree.
        depth: usize,
    },
    /// An edge leads back to a node on the path from the root. Every cycle has such an edge.
    BackEdge {
        /// The node that it leaves.
        source: usize,
        /// The node on the path.
        target: usize,
    },
    /// It follows any other edge.
    Edge,
    /// A component is complete, after all those that it reaches. Its first node was reached first.
    Component(&'a [u32]),
}

/// The search keeps these in one word a node: its number, or that its component is complete.
const UNSEEN: u32 = 0;
const COMPLETE: u32 = u32::MAX;

/// Searches the graph on the nodes below `count`, until `visit` gives an error.
pub fn search<T: Iterator<Item = usize>, E>(
    count: usize,
    targets: impl Fn(usize) -> T,
    mut visit: impl FnMut(Event<'_>) -> Result<(), E>,
) -> Result<(), E> {
    let (mut number, mut on_path) = (vec![UNSEEN; count], vec![false; count]);
    // Each node on the path, the edges that it has yet to try, and the lowest number that it reaches.
    let mut path: Vec<(u32, T, u32)> = Vec::new();
    let (mut open, mut numbered) = (Vec::new(), 0);
    for root in 0..count {
        let mut entering = (number[root] == UNSEEN).then_some(root);
        loop {
            if let Some(node) = entering.take() {
                visit(Event::Node { node, depth: path.len() })?;
                numbered += 1;
                (number[node], on_path[node]) = (numbered, true);
                open.push(node as u32);
                // Reading ahead lets the cache misses of all the targets overlap.
                targets(node).for_each(|target| _ = black_box((number[target], targets(target))));
                path.push((node as u32, targets(node), numbered));
            }
            let Some((node, edges, low)) = path.last_mut() else { break };
            if let Some(target) = edges.next() {
                if number[target] == UNSEEN {
                    entering = Some(target);
                } else {
                    *low = number[target].min(*low);
                    visit(if on_path[target] {
                        Event::BackEdge { source: *node as usize, target }
                    } else {
                        Event::Edge
                    })?;
                }
                continue;
            }
            let (node, low) = (*node, *low);
            path.pop();
            on_path[node as usize] = false;
            if low == number[node as usize] {
                let begin = open.iter().rposition(|&member| member == node).expect("the node is open");
                visit(Event::Component(&open[begin..]))?;
                open.drain(begin..).for_each(|member| number[member as usize] = COMPLETE);
            } else if let Some(parent) = path.last_mut() {
                parent.2 = parent.2.min(low);
            }
        }
    }
    Ok(())
}
