//! What a game gives: a controller, or the way in which the opponent defeats every one.

use ocnet_core::{Move, Net, Setting, StateId, Transition, Word};
use serde::Serialize;

/// A way to choose each transition from the letters so far, which accepts every word that counts.
///
/// It has *modes*. Each stands for a state of the net, and for what must be remembered there.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Controller {
    /// The counter and the ceiling with which it wins.
    pub(crate) setting: Setting,
    /// The first is where it starts, and each other is first entered from an earlier one.
    pub(crate) modes: Vec<Mode>,
    /// Sorted by mode and letter.
    pub(crate) rules: Vec<Rule>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Mode {
    pub state: StateId,
    /// The counter is at least this whenever the controller is here. It says nothing under a bound.
    pub level: u128,
}

/// In one mode, on the letter of `step`, take that and go to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Rule {
    pub from: u32,
    pub step: Move,
    pub to: u32,
}

impl Controller {
    /// The controller as a deterministic net, with the counter and the capacity that it needs.
    ///
    /// Each of its transitions is one of `net`, the [net of the problem](ocnet_core::Problem::net) that
    /// was asked about. If it must remember more than the state, the copies of `q` are `q.1`, `q.2` and so on.
    ///
    /// # Panics
    /// It may, if `net` is another net.
    pub fn to_net(&self, net: &Net) -> Net {
        let (mut builder, remembers) = (net.with_same_letters(), self.remembers());
        let mut copies = vec![0u32; net.state_count()];
        let add = |&Mode { state, .. }: &Mode| {
            copies[state.index()] += 1;
            let own = match net.state_name(state) {
                name if remembers => builder.state(&format!("{name}.{}", copies[state.index()])),
                name => builder.state(name),
            };
            if net.is_accepting(state) {
                builder.accepting(own);
            }
            own
        };
        let states: Vec<_> = self.modes.iter().map(add).collect();
        states.iter().take(1).for_each(|&first| _ = builder.initial(first));
        for rule in &self.rules {
            let mut transition: Transition = rule.step.leaving(states[rule.from as usize]);
            transition.target = states[rule.to as usize];
            builder.add(transition);
        }
        builder.counter(self.setting.counter).capacity(self.setting.ceiling.capacity());
        builder.build()
    }

    /// The counter and the ceiling with which it wins.
    #[doc(hidden)]
    pub fn setting(&self) -> Setting {
        self.setting
    }

    /// Turns a controller of the mirrored net, which started at 0, into one that starts at the bound.
    pub(crate) fn unmirror(&mut self) {
        let bound = self.setting.largest();
        self.setting.counter = bound;
        self.modes.iter_mut().for_each(|mode| mode.level = bound - mode.level);
        self.rules.iter_mut().for_each(|rule| rule.step.effect = -rule.step.effect);
    }

    /// Whether some state has several modes.
    pub(crate) fn remembers(&self) -> bool {
        let mut states: Vec<_> = self.modes.iter().map(|mode| mode.state).collect();
        states.sort_unstable();
        states.windows(2).any(|pair| pair[0] == pair[1])
    }
}

/// How the opponent, who picks the letters, defeats every controller.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Defeat {
    /// The letters that it plays against a controller which holds out for long. Against others it may
    /// play other letters, so this word need not be rejected.
    pub play: Word,
    /// If no counter or ceiling was given: letters that it then repeats until the run dies.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub then_repeat: Option<Word>,
    /// A choice on the way at which foresight would have helped.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fork: Option<Fork>,
}

/// A choice whose branches the opponent answers in different ways.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Fork {
    /// The letters before the choice.
    pub after: Word,
    /// The state in which it is made, unless it is the choice of an initial state.
    pub state: Option<String>,
    /// The letter on which it is made, with the same exception.
    pub letter: Option<String>,
    /// What the controller can do.
    pub branches: Vec<Branch>,
}

/// One branch of a [`Fork`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Branch {
    /// The state entered.
    pub target: String,
    /// What is added to the counter.
    pub effect: i64,
    /// Whether it is a refill. Its `effect` is then 0.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub refill: bool,
    /// How the opponent goes on, as far as is needed to tell the branches apart.
    pub loses_to: Word,
}
