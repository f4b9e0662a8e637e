//! The lengths that a one-letter net accepts (Lemmas 7 to 9).

use num_bigint::{BigInt, BigUint};
use num_traits::ToPrimitive;
use ocnet_core::{Net, NetBuilder, StateId};

use super::limited;
use crate::describe::Lengths;
use crate::graph::{Graph, Useful, good_cycle};
use crate::options::Options;
use crate::rays::{self, Patience, Progression, Rules, Simulation, gap, residue, through};
use crate::verdict::Stopped;

/// The lengths accepted through a pump state. With one of them, each further lap of the state's good
/// cycle gives another, so they are the language of a deterministic automaton shaped like a lasso.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Lasso {
    /// For each residue modulo the length of the good cycle, the least length that has it, if any.
    pub least: Vec<Option<BigUint>>,
}

impl Lasso {
    /// Whether a run through the state accepts this length.
    pub fn accepts(&self, length: &BigUint) -> bool {
        let residue = (length % self.least.len()).to_usize().expect("a residue is below its modulus");
        self.least[residue].as_ref().is_some_and(|least| least <= length)
    }

    /// The automaton, over the letter `a`, unless it has more than `most` states. With binary effects
    /// its stem can be exponentially long.
    pub fn automaton(&self, most: usize) -> Option<Net> {
        let stem = self.least.iter().flatten().max().map_or(Some(0), ToPrimitive::to_usize)?;
        let size = stem.checked_add(self.least.len()).filter(|&size| size <= most)?;
        let mut builder = NetBuilder::new();
        let letter = builder.letter("a");
        let states: Vec<_> = (0..size).map(|length| builder.state(&format!("q{length}"))).collect();
        for (length, &state) in states.iter().enumerate() {
            builder.transition(state, letter, 0, *states.get(length + 1).unwrap_or(&states[stem]));
            if self.accepts(&length.into()) {
                builder.accepting(state);
            }
        }
        builder.initial(states[0]);
        Some(builder.build())
    }
}

/// The lengths of the accepting runs that visit `state`, if it is a pump state (Lemma 8). For Lemma 14,
/// pass the [`underlying_automaton`](super::underlying_automaton).
///
/// ```
/// let text = "initial: p\naccepting: r\np -> p : a +1\np -> r : a -1000\nr -> s : a\ns -> r : a";
/// let net = ocnet::formats::parse(text).unwrap();
/// let lasso = ocnet::paper::lasso(&net, net.find_state("r").unwrap(), &Default::default()).unwrap().unwrap();
/// assert_eq!(lasso.least, [Some(1002u32.into()), Some(1001u32.into())]);
/// assert_eq!(lasso.automaton(2000).unwrap().state_count(), 1004);
/// ```
pub fn lasso(net: &Net, state: StateId, options: &Options) -> Result<Option<Lasso>, Stopped> {
    limited(options, |budget| {
        let graph = Graph::of(net, budget)?;
        let Some(cycle) = good_cycle(&graph, state.index(), graph.len(), budget)? else { return Ok(None) };
        let (marked, _) = through(&graph, |node| node == state.index(), budget)?;
        let counter = options.counter.unwrap_or(net.counter());
        let mut least: Vec<Option<BigInt>> = vec![None; cycle.len()];
        for lengths in Simulation::new(&marked, Rules::UNBOUNDED, counter, budget)?.finish(budget)?.accepted {
            let members = (0..cycle.len()).map(|index| BigInt::from(index) * lengths.period + &lengths.first);
            for length in members.take_while(|length| lengths.contains(length)) {
                budget.tick(100)?;
                let known = &mut least[residue(&length, cycle.len() as u64) as usize];
                *known = known.take().into_iter().chain([length]).min();
            }
        }
        Ok(Some(Lasso { least: least.into_iter().map(|least| Some(least?.into_parts().1)).collect() }))
    })
}

/// The lengths of the accepted words, as a finite part plus residue classes. For a net with one letter,
/// that is its language.
///
/// ```
/// let text = "initial: p q\naccepting: p q\ncounter: 9\np -> p : a -2\nq -> r : a\nr -> q : a";
/// let language = ocnet::paper::language(&ocnet::formats::parse(text).unwrap(), &Default::default()).unwrap();
/// assert_eq!(language.to_string(), "0 to 4; n ≡ 0 (mod 2)");
/// ```
pub fn language(net: &Net, options: &Options) -> Result<Lengths, Stopped> {
    let counter = options.counter.unwrap_or(net.counter());
    limited(options, |budget| rays::language(&Useful::new(net, budget)?.graph, counter, budget)).map(Lengths::new)
}

/// The least natural number that is in none of the classes, each given as a residue and a modulus.
/// This is the covering check of Lemma 9, by Chinese remaindering.
///
/// ```
/// let covering = [(0, 2), (0, 3), (1, 4), (5, 6), (7, 12)];
/// assert_eq!(ocnet::paper::uncovered(&covering, &Default::default()), Ok(None));
/// assert_eq!(ocnet::paper::uncovered(&covering[..4], &Default::default()), Ok(Some(7u32.into())));
/// ```
///
/// # Panics
/// If a modulus is 0.
pub fn uncovered(classes: &[(u32, u32)], options: &Options) -> Result<Option<BigUint>, Stopped> {
    let class = |&(residue, modulus): &(u32, u32)| Progression::endless(residue % modulus, modulus.into());
    let pieces: Vec<_> = classes.iter().map(class).collect();
    let found = limited(options, |budget| gap(&Progression::endless(0, 1), &pieces, Patience::LEAST, budget))?;
    Ok(found.map(|gap| gap.at.into_parts().1))
}
