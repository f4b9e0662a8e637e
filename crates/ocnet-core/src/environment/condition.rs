//! One thing that is assumed of the words, as an automaton whose states are made when they are met.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::replay::{self, Proceed, Stopped};
use crate::{Ceiling, Letter, Net, Setting, StateId, Word};

/// Where one condition stands after a word.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Standing {
    /// The state of an automaton or a contract, and the contract's counter.
    At(StateId, u128),
    /// The states that the unfinished matches of a forbidden pattern are in, sorted.
    Matching(Vec<StateId>),
}

impl Standing {
    /// Whether this allows every word that `other` does: a fuller contract allows more, and so do
    /// fewer unfinished matches.
    pub fn allows_all_of(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::At(state, counter), Self::At(same, lower)) => state == same && counter >= lower,
            (Self::Matching(few), Self::Matching(more)) => few.iter().all(|state| more.binary_search(state).is_ok()),
            _ => false,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Condition {
    /// The net accepts the word under its own capacity. A plain automaton needs none.
    Accepted(Net),
    /// The automaton accepts no stretch of the word.
    Never(Net),
}

fn setting(net: &Net) -> Setting {
    let capacity = net.capacity().filter(|_| net.norm() > 0).unwrap_or(0);
    Setting::new(if net.starts_full() { capacity } else { net.counter().min(capacity) }, Ceiling::Capacity(capacity))
}

impl Condition {
    pub fn net(&self) -> &Net {
        let (Self::Accepted(net) | Self::Never(net)) = self;
        net
    }

    pub fn net_mut(&mut self) -> &mut Net {
        let (Self::Accepted(net) | Self::Never(net)) = self;
        net
    }

    pub fn into_net(self) -> Net {
        let (Self::Accepted(net) | Self::Never(net)) = self;
        net
    }

    /// A key to sort by, which tells most conditions apart.
    pub fn rank(&self) -> impl Ord + use<> {
        let net = self.net();
        let mut uses = vec![0usize; net.letter_count()];
        net.transitions().for_each(|t| uses[t.letter.index()] += 1);
        let mut uses: Vec<_> = net.letters().map(|a| net.letter_name(a).to_owned()).zip(uses).collect();
        uses.sort_unstable();
        (matches!(self, Self::Never(_)), net.state_count(), net.capacity(), uses)
    }

    pub fn initial(&self) -> Vec<Standing> {
        match self {
            Self::Accepted(net) => net.initial().iter().map(|&q| Standing::At(q, setting(net).counter)).collect(),
            Self::Never(net) if net.initial().iter().any(|&q| net.is_accepting(q)) => Vec::new(),
            Self::Never(_) => vec![Standing::Matching(Vec::new())],
        }
    }

    pub fn after(&self, standing: &Standing, letter: Letter) -> Vec<Standing> {
        let net = self.net();
        match *standing {
            Standing::At(state, counter) => {
                let ceiling = setting(net).ceiling.exact::<i128>();
                let moves = net.moves(state, letter).iter();
                let after = |effect, refill| ceiling.step(&(counter as i128), effect, refill).ok();
                moves.filter_map(|m| Some(Standing::At(m.target, after(m.effect, m.refill)? as u128))).collect()
            }
            Standing::Matching(ref begun) => {
                let moves = begun.iter().chain(net.initial()).flat_map(|&state| net.moves(state, letter));
                let mut begun: Vec<_> = moves.map(|step| step.target).collect();
                begun.sort_unstable();
                begun.dedup();
                let is_matched = begun.iter().any(|&state| net.is_accepting(state));
                if is_matched { Vec::new() } else { vec![Standing::Matching(begun)] }
            }
        }
    }

    pub fn accepts(&self, standing: &Standing) -> bool {
        match *standing {
            Standing::At(state, _) => self.net().is_accepting(state),
            Standing::Matching(_) => true,
        }
    }

    /// Whether `standing`, which may come from a certificate, is one of this condition's.
    pub fn has(&self, standing: &Standing) -> bool {
        let known = |state: &StateId| state.index() < self.net().state_count();
        match (self, standing) {
            (Self::Accepted(net), Standing::At(state, counter)) => known(state) && *counter <= setting(net).largest(),
            (Self::Never(_), Standing::Matching(begun)) => begun.iter().all(known),
            _ => false,
        }
    }

    /// A name that no other standing has, and that does not depend on the order of a file's lines.
    pub fn name(&self, standing: &Standing) -> String {
        let net = self.net();
        match standing {
            Standing::At(state, counter) => format!("{:?}{counter}", net.state_name(*state)),
            Standing::Matching(begun) => {
                let mut names: Vec<_> = begun.iter().map(|&state| net.state_name(state)).collect();
                names.sort_unstable();
                format!("{{{}}}", names.join(","))
            }
        }
    }

    /// Whether `word` passes. No `repeat` block is written out.
    pub fn passes(&self, word: &Word<Letter>, proceed: Proceed<'_>) -> Result<bool, Stopped> {
        match self {
            Self::Accepted(net) => replay::accepts(net, word, Some(setting(net)), proceed),
            Self::Never(net) => {
                let mut anywhere = net.without_transitions();
                net.transitions().for_each(|transition| _ = anywhere.add(transition));
                let (before, after) = (anywhere.state("before"), anywhere.state("after"));
                anywhere.initial(before).accepting(after);
                for letter in net.letters() {
                    anywhere.transition(before, letter, 0, before).transition(after, letter, 0, after);
                    net.initial().iter().for_each(|&start| _ = anywhere.transition(before, letter, 0, start));
                    for end in net.states().filter(|&state| net.is_accepting(state)) {
                        anywhere.transition(end, letter, 0, after);
                    }
                }
                Ok(!replay::accepts(&anywhere.build(), word, None, proceed)?)
            }
        }
    }
}
