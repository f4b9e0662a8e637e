//! What every reader fills in, and the last steps that they share.

use ocnet_core::{Letter, Net, NetBuilder, StateId, Transition};

use crate::input::pace::{Pace, check_transitions};
use crate::shape::effect::Effect;
use crate::shape::epsilon;
use crate::text::{clip, listed, quoted, same_bytes};
use crate::{Diagnostic, ReadOptions, Result};

const MAX_WARNINGS: usize = 12;
/// Larger nets are not typed by hand, so they are not searched for slips.
const HAND_TYPED: usize = 1000;

/// A net as a file gives it.
pub(crate) struct Draft<'a> {
    pub net: NetBuilder,
    pub initial: Vec<StateId>,
    pub accepting: Vec<StateId>,
    pub all_accept: bool,
    pub epsilons: Vec<(StateId, StateId)>,
    /// Transitions on every letter: their own letters mean nothing.
    pub wildcards: Vec<Transition>,
    /// Whether the file lists its letters, so that `*` can never cover more.
    pub lists_letters: bool,
    /// Where the file has its states, by their names.
    pub positions: Vec<(String, [f64; 2])>,
    pub options: &'a ReadOptions,
    pub pace: &'a Pace<'a>,
    warnings: &'a mut Vec<Diagnostic>,
}

impl<'a> Draft<'a> {
    pub fn new(options: &'a ReadOptions, pace: &'a Pace<'a>, warnings: &'a mut Vec<Diagnostic>) -> Self {
        let (initial, accepting, epsilons, wildcards) = Default::default();
        Self {
            net: NetBuilder::new(),
            initial,
            accepting,
            all_accept: false,
            epsilons,
            wildcards,
            lists_letters: false,
            positions: Vec::new(),
            options,
            pace,
            warnings,
        }
    }

    /// The source of a transition. Programs list a state's transitions together, so it is mostly `last`.
    #[inline]
    pub fn source<'t>(&mut self, name: &'t str, last: &mut Option<(&'t str, StateId)>) -> StateId {
        match *last {
            Some((known, state)) if same_bytes(known, name) => state,
            _ => last.insert((name, self.net.state(name))).1,
        }
    }

    pub fn warn(&mut self, warning: Diagnostic) {
        let repeated = || self.warnings.iter().any(|earlier| earlier.message() == warning.message());
        if self.warnings.len() < MAX_WARNINGS && !repeated() {
            self.warnings.push(warning);
        }
    }

    /// Refuses a file that marks no initial state, unless the options supply one.
    pub fn require_initial(&self, how_to_mark: &str) -> Result {
        self.require_initial_like((self.net.state_count() > 0).then(|| StateId::new(0)), how_to_mark)
    }

    /// The same, with the state to suggest.
    pub fn require_initial_like(&self, likely: Option<StateId>, how_to_mark: &str) -> Result {
        if !self.initial.is_empty() || self.options.initial.is_some() {
            return Ok(());
        }
        let first = likely.map_or("STATE", |state| self.net.state_name(state));
        let fix = format!("name it, as in --initial {}, or {how_to_mark}", clip(first, 40));
        Err(Diagnostic::new("the file marks no initial state").with_fix(fix))
    }

    /// Adds an epsilon move, which must leave the counter alone.
    pub fn epsilon(&mut self, source: StateId, effect: Effect, target: StateId, place: &str) -> Result {
        if effect != Effect::NONE {
            let error =
                Diagnostic::at(place, format!("this epsilon move has the effect {effect}, so it cannot be removed"));
            return Err(error.with_fix("move the effect to a transition that reads a letter"));
        }
        self.epsilons.push((source, target));
        Ok(())
    }

    /// Remembers where a header names `state`, for [`warn_of_idle_states`](Self::warn_of_idle_states).
    pub fn note_listed<'t>(&self, listed: &mut Vec<(StateId, &'t str)>, state: StateId, place: &'t str) {
        if self.net.state_count() <= HAND_TYPED {
            listed.push((state, place));
        }
    }

    /// Warns of each state in `listed`, with where it is named, that no transition touches.
    pub fn warn_of_idle_states(&mut self, listed: &[(StateId, &str)]) {
        if self.net.state_count() > HAND_TYPED || self.net.state_count() == 1 {
            return;
        }
        let mut touched = vec![false; self.net.state_count()];
        let ends = self.net.transitions_mut().iter().map(|t| (t.source, t.target));
        for (p, q) in
            ends.chain(self.wildcards.iter().map(|t| (t.source, t.target))).chain(self.epsilons.iter().copied())
        {
            (touched[p.index()], touched[q.index()]) = (true, true);
        }
        for &(state, place) in listed.iter().filter(|(state, _)| !touched[state.index()]) {
            let message = format!("the state {} is in no transition", quoted(self.net.state_name(state)));
            self.warn(Diagnostic::at(place, message).with_fix("check its spelling"));
        }
    }

    /// Applies the options, writes out the shorthands and builds the net.
    pub fn finish(mut self) -> Result<Net> {
        let options = self.options;
        if let Some(names) = &options.initial {
            self.initial = self.states_named(names, "--initial")?;
        }
        if let Some(names) = &options.accepting {
            self.all_accept = *names == ["*"] && self.net.find_state("*").is_none();
            self.accepting = if self.all_accept { Vec::new() } else { self.states_named(names, "--accepting")? };
        }
        for name in &options.alphabet {
            self.net.find_letter(name).unwrap_or_else(|| self.net.letter(name));
        }
        self.expand_wildcards()?;
        self.give_effects()?;
        if self.all_accept {
            self.accepting = (0..self.net.state_count()).map(StateId::new).collect();
        }
        for &state in &self.initial {
            self.net.initial(state);
        }
        for &state in &self.accepting {
            self.net.accepting(state);
        }
        self.pace.before_build(self.net.transitions_mut().len())?;
        let mut net = epsilon::remove(std::mem::take(&mut self.net).build(), &self.epsilons, self.pace)?;
        if !self.lists_letters {
            net.set_wildcards(std::mem::take(&mut self.wildcards));
        }
        self.warn_of_case("states", net.states().map(|q| net.state_name(q)));
        self.warn_of_case("letters", net.letters().map(|a| net.letter_name(a)));
        Ok(net)
    }

    fn states_named(&self, names: &[String], option: &str) -> Result<Vec<StateId>> {
        let unknown = |name: &str| {
            let states = (0..self.net.state_count()).map(|q| quoted(self.net.state_name(StateId::new(q))));
            Diagnostic::new(format!("{option} names the state {}, which the file lacks", quoted(name)))
                .with_fix(format!("choose from {}", listed(states, 10)))
        };
        names.iter().map(|name| self.net.find_state(name).ok_or_else(|| unknown(name))).collect()
    }

    fn expand_wildcards(&mut self) -> Result {
        let letters = self.net.letter_count();
        self.pace.reserve(self.wildcards.len().saturating_mul(letters), "writing out `*`")?;
        check_transitions(self.wildcards.len() * letters + self.net.transitions_mut().len(), "the file")?;
        let meets_more_letters = self.options.is_environment && !self.lists_letters;
        if letters == 0 && !self.wildcards.is_empty() && !meets_more_letters {
            let warning = Diagnostic::new("`*` stands for no letter, because the file names none");
            self.warn(warning.with_fix("unless this is an environment, add a line such as `alphabet: a b`"));
        }
        for &t in &self.wildcards {
            self.pace.step(letters)?;
            for letter in (0..letters).map(Letter::new) {
                self.net.add(Effect::of(t).on(t.source, letter, t.target));
            }
        }
        Ok(())
    }

    fn give_effects(&mut self) -> Result {
        if self.options.effects.is_empty() {
            return Ok(());
        }
        if self.net.transitions_mut().iter().any(|t| t.effect != 0 || t.refill) {
            let error = Diagnostic::new("--effects is for plain automata, and this file has effects of its own");
            return Err(error.with_fix("leave out --effects, or edit the effects in the file"));
        }
        let mut effects = vec![None; self.net.letter_count()];
        for (name, effect) in &self.options.effects {
            let Some(letter) = self.net.find_letter(name) else {
                let letters = (0..effects.len()).map(|a| quoted(self.net.letter_name(Letter::new(a))));
                let error =
                    Diagnostic::new(format!("--effects names the letter {}, which the file lacks", quoted(name)));
                return Err(error.with_fix(format!("choose from {}", listed(letters, 10))));
            };
            if effects[letter.index()].replace(*effect).is_some_and(|earlier| earlier != *effect) {
                return Err(Diagnostic::new(format!("--effects gives the letter {} two effects", quoted(name))));
            }
        }
        self.net.transitions_mut().iter_mut().for_each(|t| t.effect = effects[t.letter.index()].unwrap_or(0));
        Ok(())
    }

    fn warn_of_case<'n>(&mut self, kind: &str, names: impl ExactSizeIterator<Item = &'n str> + Clone) {
        if names.len() > HAND_TYPED || !names.clone().any(|name| name.contains(char::is_uppercase)) {
            return;
        }
        let mut folded: Vec<_> = names.map(|name| (name.to_lowercase(), name)).collect();
        folded.sort_unstable();
        let twins: Vec<_> = folded.windows(2).filter(|pair| pair[0].0 == pair[1].0).collect();
        // Many such pairs are a design, as in an alphabet of characters.
        for pair in twins.iter().filter(|_| twins.len() <= 5) {
            let message = format!("the {kind} {} and {} differ only in case", quoted(pair[0].1), quoted(pair[1].1));
            self.warn(Diagnostic::new(message).with_fix("if they are meant to be one, spell them alike"));
        }
    }
}
