//! The environment as a search walks it.

use ocnet_core::{Net, StateId};

use super::graph::{Edge, Graph};

#[derive(Clone, Copy)]
pub(super) enum Places<'a> {
    /// Forwards, as it was read. That takes no setting up.
    Raw(&'a Net),
    Packed(&'a Graph),
}

impl<'a> Places<'a> {
    pub fn count(self) -> usize {
        match self {
            Self::Raw(net) => net.state_count(),
            Self::Packed(graph) => graph.states(),
        }
    }

    pub fn initial(self) -> Vec<u32> {
        match self {
            Self::Raw(net) => net.initial().iter().map(|place| place.index() as u32).collect(),
            Self::Packed(graph) => graph.initial.clone(),
        }
    }

    /// The places from which no word counts, as far as they are known.
    pub fn useless(self) -> &'a [u32] {
        match self {
            Self::Raw(_) => &[],
            Self::Packed(graph) => &graph.useless,
        }
    }

    #[inline]
    pub fn accepts(self, place: u32) -> bool {
        match self {
            Self::Raw(net) => net.is_accepting(StateId::new(place as usize)),
            Self::Packed(graph) => graph.accepting[place as usize],
        }
    }

    #[inline]
    pub fn for_each_edge(self, place: u32, visit: impl FnMut(Edge)) {
        match self {
            Self::Raw(net) => net.moves_from(StateId::new(place as usize)).iter().map(Edge::of).for_each(visit),
            Self::Packed(graph) => graph.edges(place).iter().copied().for_each(visit),
        }
    }
}
