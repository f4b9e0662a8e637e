//! Seeded random problems, skewed towards edge cases, in a form that can be shrunk.

use fastrand::Rng;
use ocnet::{Net, NetBuilder, Problem, formats};

/// Values on both sides of each width that counters are kept in.
const EDGES: [i64; 7] = [63, 254, 65_534, (1 << 30) - 2, (1 << 32) - 2, 1_000_000_000_000_000, i64::MAX - 2];

#[derive(Clone, Debug)]
pub struct Automaton {
    pub states: usize,
    pub initial: Vec<usize>,
    pub accepting: Vec<usize>,
    /// Source, letter, effect and target.
    pub transitions: Vec<(usize, usize, i64, usize)>,
}

#[derive(Clone, Debug)]
pub struct Case {
    pub letters: usize,
    pub net: Automaton,
    pub environment: Option<Automaton>,
    pub counter: u128,
    pub bound: u128,
}

impl Automaton {
    fn random(rng: &mut Rng, states: usize, letters: usize, effect: &mut dyn FnMut(&mut Rng) -> i64) -> Self {
        let (fewest, most) = *rng.choice(&[(1, 1), (0, 1), (0, 2), (1, 2), (1, 2), (0, 3), (1, 3), (0, 4)]).unwrap();
        let mut transitions = Vec::new();
        for (source, letter) in (0..states).flat_map(|source| (0..letters).map(move |letter| (source, letter))) {
            let mut target = rng.usize(..states);
            for _ in 0..rng.usize(fewest..=most) {
                transitions.push((source, letter, effect(rng), target));
                // Now and then the next transition is parallel to this one.
                target = if rng.u8(..8) == 0 { target } else { rng.usize(..states) };
            }
        }
        let accepting = *rng.choice(&[1.0, 1.0, 1.0, 1.0, 1.0, 0.9, 0.8, 0.7, 0.5, 0.0]).unwrap();
        let initial = *rng.choice(&[1, 1, 1, 1, 1, 1, 2, 2, 3, states]).unwrap() * usize::from(rng.u8(..50) > 0);
        Self {
            states,
            initial: (0..initial).map(|_| rng.usize(..states)).collect(),
            accepting: (0..states).filter(|_| rng.f64() < accepting).collect(),
            transitions,
        }
    }

    fn build(&self, letters: usize, counter: u128) -> Net {
        let mut builder = NetBuilder::new();
        let states: Vec<_> = (0..self.states).map(|q| builder.state(&format!("q{q}"))).collect();
        let letters: Vec<_> = (0..letters).map(|a| builder.letter(["a", "b", "c"][a])).collect();
        self.initial.iter().for_each(|&q| _ = builder.initial(states[q]));
        self.accepting.iter().for_each(|&q| _ = builder.accepting(states[q]));
        for &(source, letter, effect, target) in &self.transitions {
            builder.transition(states[source], letters[letter], effect, states[target]);
        }
        builder.counter(counter);
        builder.build()
    }

    fn edit(&mut self, rng: &mut Rng, letters: usize, effect: i64) {
        let (state, chosen) = (rng.usize(..self.states), rng.usize(..self.transitions.len().max(1)));
        let toggle = |states: &mut Vec<usize>| match states.contains(&state) {
            true => states.retain(|&other| other != state),
            false => states.push(state),
        };
        match (rng.u8(..8), self.transitions.get_mut(chosen)) {
            (0, _) => toggle(&mut self.initial),
            (1, _) => toggle(&mut self.accepting),
            (2, Some(_)) => _ = self.transitions.remove(chosen),
            (3, Some(transition)) => transition.3 = state,
            (4..7, Some(transition)) => transition.2 = transition.2.saturating_add(effect),
            _ => self
                .transitions
                .extend(rng.choice(0..letters).map(|letter| (rng.usize(..self.states), letter, effect, state))),
        }
    }

    /// Every automaton that is one edit away and simpler.
    fn simpler(&self) -> Vec<Self> {
        let mut all = Vec::new();
        let mut edit = |change: &dyn Fn(&mut Self)| {
            all.push(self.clone());
            change(all.last_mut().unwrap());
        };
        (0..self.transitions.len()).for_each(|i| edit(&|a| _ = a.transitions.remove(i)));
        (0..self.initial.len()).for_each(|i| edit(&|a| _ = a.initial.remove(i)));
        (0..self.accepting.len()).for_each(|i| edit(&|a| _ = a.accepting.remove(i)));
        for i in (0..self.transitions.len()).filter(|&i| self.transitions[i].2 != 0) {
            edit(&|a| a.transitions[i].2 = 0);
            edit(&|a| a.transitions[i].2 /= 2);
        }
        all
    }
}

impl Case {
    /// A few states, and numbers of every size.
    pub fn small(rng: &mut Rng) -> Self {
        let states = rng.usize(1..=6);
        let edge = (rng.u8(..4) == 0).then(|| *rng.choice(&EDGES).unwrap());
        Self::random(rng, states, edge)
    }

    /// Enough states to cross the sizes at which a macrostate changes its layout.
    pub fn large(rng: &mut Rng) -> Self {
        let states = *rng.choice(&[9, 17, 31, 33, 63, 65, 130, 260]).unwrap();
        Self::random(rng, states, None)
    }

    /// Each cycle changes the counter by a multiple of a stride, but for a stray transition now and then.
    pub fn strided(rng: &mut Rng) -> Self {
        let (states, stride) = (rng.usize(1..=4), rng.i64(2..=5));
        let (mut case, heights) = (Self::random(rng, states, None), [(); 4].map(|()| rng.i64(0..stride)));
        for (source, _, effect, target) in &mut case.net.transitions {
            *effect = *effect * stride + heights[*target] - heights[*source] + i64::from(rng.u8(..30) == 0);
        }
        let counter = rng.u128(..40);
        Self { counter, bound: counter + rng.u128(..40), ..case }
    }

    /// Some letters act alike on the net, or all do, and perhaps on the environment too.
    pub fn alike(rng: &mut Rng) -> Self {
        let mut case = Self::small(rng);
        let (own, copied) = (case.letters, rng.usize(..case.letters.max(1)));
        case.letters = 3;
        for automaton in [&mut case.net].into_iter().chain(case.environment.as_mut()) {
            let originals: Vec<_> = automaton.transitions.iter().filter(|t| t.1 == copied).copied().collect();
            let copies = (own..3).flat_map(|letter| originals.iter().map(move |t| (t.0, letter, t.2, t.3)));
            automaton.transitions.extend(copies.filter(|_| rng.u8(..25) > 0));
        }
        case
    }

    /// An automaton whose environment is the same but for a few edits, so that it is nearly simulated.
    pub fn near_inclusion(rng: &mut Rng) -> Self {
        let states = *rng.choice(&[2, 3, 5, 9, 17, 40]).unwrap();
        let mut case = Self::random(rng, states, None);
        case.net.transitions.iter_mut().for_each(|transition| transition.2 = 0);
        case.net.accepting.retain(|_| rng.bool());
        let mut environment = case.net.clone();
        (0..rng.usize(..4)).for_each(|_| environment.edit(rng, case.letters, 0));
        Self { environment: Some(environment), ..case }
    }

    fn random(rng: &mut Rng, states: usize, edge: Option<i64>) -> Self {
        let letters = *rng.choice(&[1, 1, 1, 2, 2, 2, 2, 2, 2, 3, 3]).unwrap() * usize::from(rng.u8(..50) > 0);
        let (low, high) = *rng.choice(&[(0, 0), (-1, 1), (-1, 1), (-1, 2), (-2, 1), (-3, 3), (0, 1), (-1, 0)]).unwrap();
        let mut effect = |rng: &mut Rng| match edge {
            Some(edge) if rng.u8(..3) == 0 => (edge + rng.i64(-1..=2)) * if rng.bool() { 1 } else { -1 },
            _ if rng.u8(..3) == 0 => 0,
            _ => rng.i64(low..=high),
        };
        let net = Automaton::random(rng, states, letters, &mut effect);
        let places = rng.usize(1..=3);
        let environment = (rng.u8(..3) == 0).then(|| Automaton::random(rng, places, letters, &mut |_| 0));
        let number = |rng: &mut Rng| match (edge, rng.u8(..8)) {
            (Some(edge), 0..4) => (edge as u128 - 2) * rng.u128(1..=2) + rng.u128(..5),
            (_, 7) => *rng.choice(&[20, 63, 64, 127, 128, 255, 256, 300]).unwrap(),
            _ => rng.u128(..6),
        };
        let counter = number(rng);
        Self { letters, net, environment, counter, bound: (counter + number(rng)).saturating_sub(rng.u128(..2)) }
    }

    /// Makes one small change to the net or the environment.
    pub fn edit(&mut self, rng: &mut Rng) {
        let effect = *rng.choice(&[-1, -1, 1, 1, -3, 3]).unwrap();
        match &mut self.environment {
            Some(environment) if rng.u8(..3) == 0 => environment.edit(rng, self.letters, 0),
            _ if self.letters < 3 && rng.u8(..20) == 0 => self.letters += 1,
            _ => self.net.edit(rng, self.letters, effect),
        }
    }

    pub fn problem(&self) -> Problem {
        let net = self.net.build(self.letters, self.counter);
        match &self.environment {
            None => Problem::new(net),
            Some(environment) => Problem::assuming(net, environment.build(self.letters, 0)).unwrap(),
        }
    }

    fn simpler(&self) -> Vec<Self> {
        let mut all: Vec<_> = self.net.simpler().into_iter().map(|net| Self { net, ..self.clone() }).collect();
        if let Some(environment) = &self.environment {
            let environments = [None].into_iter().chain(environment.simpler().into_iter().map(Some));
            all.extend(environments.map(|environment| Self { environment, ..self.clone() }));
        }
        all.extend((self.counter > 0).then(|| Self { counter: self.counter / 2, ..self.clone() }));
        all.extend((self.bound > 0).then(|| Self { bound: self.bound / 2, ..self.clone() }));
        all
    }

    /// Runs `test`. If it fails or panics, panics with the simplest case found that does too.
    pub fn must_pass(mut self, seed: u64, test: impl Fn(&Self) -> Result<(), String>) {
        let fault = |case: &Self| {
            let result = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| test(case)));
            result.unwrap_or_else(|_| Err("a panic".into())).err()
        };
        let Some(mut why) = fault(&self) else { return };
        while let Some(smaller) = self.simpler().into_iter().find_map(|case| Some((fault(&case)?, case))) {
            (why, self) = smaller;
        }
        let problem = self.problem();
        let environment = problem.environment().map_or("none".into(), formats::to_ocn);
        panic!(
            "seed {seed}: {why}\nbound {}, net:\n{}\nenvironment:\n{environment}",
            self.bound,
            formats::to_ocn(problem.net())
        );
    }
}
