//! Pump and stable states, and their cycles (Definitions 6 and 16, Lemma 17).
//!
//! The paper asks for simple cycles. These functions take closed walks of at most |Q| steps, which
//! serve all of its proofs and can be found in polynomial time.

use num_integer::Integer;
use ocnet_core::{Net, StateId, Transition, Word};

use super::{effect, limited};
use crate::graph::{self, Graph};
use crate::options::Options;
use crate::rays::{negative_walk, steady};
use crate::verdict::Stopped;

fn listed(net: &Net, marked: &[bool]) -> Vec<StateId> {
    net.states().filter(|state| marked[state.index()]).collect()
}

/// The states that have a good cycle (Definition 6).
///
/// ```
/// let net = ocnet::formats::parse("initial: p\naccepting: p\np -> q : a -2\nq -> p : a +3").unwrap();
/// assert_eq!(ocnet::paper::pump_states(&net, &Default::default()), Ok(vec![net.find_state("q").unwrap()]));
/// ```
pub fn pump_states(net: &Net, options: &Options) -> Result<Vec<StateId>, Stopped> {
    limited(options, |budget| Ok(listed(net, &graph::pump_states(&Graph::of(net, budget)?, budget)?)))
}

/// A shortest closed walk of depth 0 from `state`, the paper's γ_r, if `state` is a pump state.
///
/// ```
/// let net = ocnet::formats::parse("initial: p\naccepting: p\np -> q : a -2\nq -> p : a +3").unwrap();
/// let good = |name| ocnet::paper::good_cycle(&net, net.find_state(name).unwrap(), &Default::default()).unwrap();
/// assert_eq!((good("p"), good("q").unwrap().len()), (None, 2));
/// ```
pub fn good_cycle(net: &Net, state: StateId, options: &Options) -> Result<Option<Vec<Transition>>, Stopped> {
    limited(options, |budget| graph::good_cycle(&Graph::of(net, budget)?, state.index(), net.state_count(), budget))
}

/// The pump states whose strongly connected component has a cycle of effect at most 0 (Definition 16).
///
/// ```
/// let text = "initial: p\naccepting: q\np -> p : a +1\np -> q : a\nq -> q : a +2\nq -> q : a -3";
/// let net = ocnet::formats::parse(text).unwrap();
/// assert_eq!(ocnet::paper::stable_states(&net, &Default::default()), Ok(vec![net.find_state("q").unwrap()]));
/// ```
pub fn stable_states(net: &Net, options: &Options) -> Result<Vec<StateId>, Stopped> {
    limited(options, |budget| {
        let graph = Graph::of(net, budget)?;
        Ok(listed(net, &graph::stable_states(&graph, graph::pump_states(&graph, budget)?, budget)?))
    })
}

/// A closed walk of effect 0 from a stable state, the paper's ζ_q (Lemma 17): its good cycle some
/// times over, then a negative one. Its depth need not be 0.
///
/// It is `None` for other states, and for a stable state whose component has no negative cycle and
/// whose zero cycles have their nadirs elsewhere. The paper's definition leaves those out.
///
/// ```
/// let net = ocnet::formats::parse("initial: q\naccepting: q\nq -> q : a +2\nq -> q : a -3").unwrap();
/// let zero = ocnet::paper::zero_cycle(&net, net.initial()[0], &Default::default()).unwrap().unwrap();
/// assert_eq!(zero.map(|step| step.effect).expand(5).unwrap(), [2, 2, 2, -3, -3]);
/// ```
pub fn zero_cycle(net: &Net, state: StateId, options: &Options) -> Result<Option<Word<Transition>>, Stopped> {
    limited(options, |budget| {
        let graph = steady(&Graph::of(net, budget)?, budget)?;
        let Some(up) = graph::good_cycle(&graph, state.index(), graph.len(), budget)? else { return Ok(None) };
        let (gain, up) = (effect(&up).unsigned_abs(), up.into_iter().collect());
        if gain == 0 {
            return Ok(Some(up));
        }
        let (down, loss) = negative_walk(&graph, state.index(), budget)?;
        let (common, mut zero) = (gain.gcd(&loss.unsigned_abs()), Word::new());
        zero.push_repeat(loss.unsigned_abs() / common, up);
        zero.push_repeat(gain / common, down);
        Ok(Some(zero))
    })
}
