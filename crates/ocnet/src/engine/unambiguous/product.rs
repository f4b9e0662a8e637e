//! The net run beside the environment, and the words that its underlying automaton misses.

use std::rc::Rc;

use ocnet_core::evidence::unambiguous::{Band, Place, Universal};
use ocnet_core::{Letter, Net, Word};

use super::parity;
use crate::graph::{Edge, Graph, HOP, Useful, filled, letters};
use crate::work::budget::{Budget, Stop};

/// The automaton of the words that count. Its states are called places.
pub(super) struct Environment {
    /// Only the edges into places that can still accept.
    pub graph: Graph,
    /// The fewest letters from each place to an accepting one.
    distance: Vec<Option<usize>>,
}

impl Environment {
    pub fn new(environment: Option<&Net>, letters: usize, budget: &mut Budget) -> Result<Self, Stop> {
        let all = match environment {
            Some(environment) => Graph::of(environment, budget)?,
            None => Graph::build(vec![0], vec![true], budget, |_, edges| {
                edges.extend((0..letters).map(|letter| Edge::new(Letter::new(letter), 0, 0)));
            })?,
        };
        let (back, mut distance) = (all.reversed(budget)?, filled(None, all.len(), budget)?);
        back.search(&back.initial, budget, |place, letters| distance[place].replace(letters).is_some())?;
        let mut graph = all.filtered(budget, |_, edge| distance[edge.target()].is_some())?;
        graph.initial.retain(|&place| distance[place].is_some());
        Ok(Self { graph, distance })
    }

    fn is_trivial(&self) -> bool {
        self.graph.accepting == [true] && self.graph.initial == [0]
    }
}

/// Vectors over GF(2) as the certificate lists them.
pub(super) type Vectors = Vec<Vec<u32>>;

/// The vectors of each place. `None` stands for one vector for each node, which is the basis of a
/// deterministic automaton.
pub(super) type Basis = Option<Vec<Vectors>>;

/// A trim automaton whose nodes each go with a place and a useful state.
pub(super) struct Product {
    pub graph: Rc<Graph>,
    /// Sorted.
    pub keys: Vec<(u32, u32)>,
}

impl Product {
    pub fn new(net: &Rc<Graph>, environment: &Environment, budget: &mut Budget) -> Result<Self, Stop> {
        let places = &environment.graph;
        let is_allowed =
            |edge: &Edge| places.edges(0).get(edge.letter.index()).is_some_and(|own| own.letter == edge.letter);
        if environment.is_trivial() && net.all_edges().iter().all(is_allowed) {
            return Ok(Self { graph: net.clone(), keys: (0..net.len() as u32).map(|node| (0, node)).collect() });
        }
        let initial =
            places.initial.iter().flat_map(|&place| net.initial.iter().map(move |&node| (place as u32, node as u32)));
        let is_accepting = |(place, node): (u32, u32)| places.accepting[place as usize] && net.accepting[node as usize];
        let (graph, keys) = Graph::explore(initial, is_accepting, budget, |(place, node), add| {
            for own in places.edges(place as usize) {
                for edge in net.edges_on(node as usize, own.letter) {
                    add(edge.letter, (own.target() as u32, edge.target() as u32), edge.effect);
                }
            }
        })?;
        Ok(Self { graph: Rc::new(graph), keys })
    }

    pub fn place(&self, node: usize) -> usize {
        self.keys[node].0 as usize
    }

    /// The nodes of a place.
    pub fn nodes_at(&self, place: usize) -> std::ops::Range<usize> {
        let before = |place: usize| self.keys.partition_point(|key| (key.0 as usize) < place);
        before(place)..before(place + 1)
    }

    /// A shortest word that counts and has no accepting path, or else a basis that shows that there
    /// is none. The automaton must be unambiguous.
    pub fn missed(
        &self,
        environment: &Environment,
        deterministic: bool,
        budget: &mut Budget,
    ) -> Result<Result<Basis, Word<Letter>>, Stop> {
        if deterministic {
            Ok(self.first_hole(environment, budget)?.map_or(Ok(None), Err))
        } else {
            Ok(parity::even_word(self, environment, budget)?.map(Some))
        }
    }

    /// A deterministic automaton misses the words that end in a rejecting state, and all those that
    /// go on by a letter for which it has no useful transition.
    fn first_hole(&self, environment: &Environment, budget: &mut Budget) -> Result<Option<Word<Letter>>, Stop> {
        let (graph, places) = (&*self.graph, &environment.graph);
        let rest = |place: usize| environment.distance[place].expect("the place can accept");
        let is_whole = |node: usize| {
            let place = self.place(node);
            graph.accepting[node] == places.accepting[place] && graph.edges(node).len() == places.edges(place).len()
        };
        budget.tick(HOP * graph.len())?;
        if graph.initial.len() == places.initial.len() && graph.nodes().all(is_whole) {
            return Ok(None);
        }
        // The length of the word, the last node on its path, its next letter, and the place after that.
        let is_entered = |place: usize| graph.initial.binary_search_by_key(&place, |&node| self.place(node)).is_ok();
        let unentered = places.initial.iter().filter(|&&place| !is_entered(place));
        let mut best = unentered.map(|&place| (rest(place), None, None, place)).min();
        let parents = graph.search(&graph.initial, budget, |node, distance| {
            let place = self.place(node);
            let key = |edge: &Edge| (edge.letter, self.place(edge.target()));
            let is_hole =
                |own: &&Edge| graph.edges(node).binary_search_by_key(&(own.letter, own.target()), key).is_err();
            let holes = places.edges(place).iter().filter(is_hole);
            let holes =
                holes.map(|own| (distance + 1 + rest(own.target()), Some(node), Some(own.letter), own.target()));
            let ends =
                (places.accepting[place] && !graph.accepting[node]).then_some((distance, Some(node), None, place));
            best = holes.chain(ends).chain(best).min();
            best.is_some_and(|best| best.0 <= distance)
        })?;
        let (_, node, letter, place) = best.expect("a node is not whole");
        let mut word = node.map_or(Word::new(), |node| letters(&parents.path(graph, node, None)));
        word.append(letter.into_iter().collect());
        word.append(letters(&places.completion(place, budget)?));
        Ok(Some(word))
    }

    /// The evidence that every word that counts is accepted, given each node's lowest and highest counter.
    pub fn certificate(
        &self,
        (useful, environment): (&Useful, &Environment),
        basis: &Basis,
        budget: &mut Budget,
        counters: impl Fn(usize) -> (u128, Option<u128>),
    ) -> Result<Universal, Stop> {
        budget.reserve(self.keys.len() * (size_of::<Band>() + 56))?;
        let mut places = Vec::new();
        for place in environment.graph.nodes() {
            let (mut bands, mut vectors) = (Vec::new(), Vec::new());
            let nodes = self.nodes_at(place);
            for node in nodes.clone() {
                budget.tick(8 * HOP)?;
                let (lowest, highest) = counters(node);
                vectors.extend(basis.is_none().then(|| vec![bands.len() as u32, nodes.len() as u32]));
                bands.push(Band(useful.states[self.keys[node].1 as usize], lowest, highest));
            }
            // No word counts beyond a place that cannot accept, so only the constant is left there.
            let basis = match basis {
                _ if environment.distance[place].is_none() => vec![vec![0]],
                Some(basis) => basis[place].clone(),
                None => vectors,
            };
            places.push(Place { bands, basis });
        }
        Ok(Universal { places })
    }
}
