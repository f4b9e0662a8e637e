//! The nets A and A′ of the paper's section on undecidability.
//!
//! A word is a list of segments, each of which starts with `#` and claims to be a run of the
//! machine. The net gets through a segment for free if the segment is short or cheats.

use std::fmt;

use ocnet_core::{Letter, Net, NetBuilder, StateId};

use super::{Command, Counter, Machine};

/// A letter: the separator, or a step that a machine could take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Step {
    Separator,
    Inc(Counter),
    Dec(Counter),
    Halt,
    Goto(usize),
    Zero(Counter, usize),
    Positive(Counter, usize),
}

impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Step::Separator => f.write_str("#"),
            Step::Inc(counter) => write!(f, "inc {counter}"),
            Step::Dec(counter) => write!(f, "dec {counter}"),
            Step::Halt => f.write_str("halt"),
            Step::Goto(target) => write!(f, "goto {target}"),
            Step::Zero(counter, target) => write!(f, "{counter}=0 then goto {target}"),
            Step::Positive(counter, target) => write!(f, "{counter}>0 then goto {target}"),
        }
    }
}

impl Machine {
    /// The net A. If the machine halts after n steps, `halt` included, the least initial counter
    /// that makes A universal is n + 1. If it runs for ever, there is none.
    pub fn net(&self) -> Net {
        let mut a = Reduction::new(self);
        a.builder.initial(a.q0);
        a.builder.build()
    }

    /// The net A′. If the machine halts after n steps, A′ is universal from counter 0 under the
    /// bound 2(n + 1). If it runs for ever, no bound will do.
    pub fn bounded_net(&self) -> Net {
        let Reduction { mut builder, alphabet, q0, .. } = Reduction::new(self);
        let (charge, discharge) = (builder.state("q0'"), builder.state("q7"));
        builder.initial(charge).accepting(charge).accepting(discharge);
        for (step, letter) in alphabet {
            builder.transition(charge, letter, 1, charge).transition(charge, letter, 0, q0);
            builder.transition(discharge, letter, -1, discharge).transition(discharge, letter, -1, q0);
            if step == Step::Separator {
                builder.transition(q0, letter, 0, discharge);
            }
        }
        builder.build()
    }
}

/// What A and A′ share: all of A but its initial state.
struct Reduction {
    builder: NetBuilder,
    alphabet: Vec<(Step, Letter)>,
    q0: StateId,
    heaven: StateId,
}

impl Reduction {
    fn new(machine: &Machine) -> Self {
        use Counter::{X, Y};
        let mut builder = NetBuilder::new();
        let jumps = |i| [Step::Goto(i), Step::Zero(X, i), Step::Zero(Y, i), Step::Positive(X, i), Step::Positive(Y, i)];
        let steps = [Step::Separator, Step::Inc(X), Step::Inc(Y), Step::Dec(X), Step::Dec(Y), Step::Halt];
        let steps = steps.into_iter().chain((1..=machine.commands.len()).flat_map(jumps));
        let alphabet = steps.map(|step| (step, builder.letter(&step.to_string()))).collect();
        let q = [0, 1, 2, 3, 4, 5, 6].map(|i| builder.state(&format!("q{i}")));
        let heaven = builder.state("heaven");
        builder.accepting(q[0]).accepting(q[1]).accepting(heaven);
        let mut reduction = Self { builder, alphabet, q0: q[0], heaven };
        reduction.add_centre(&q[1..]);
        reduction.add_length_checker(q[1]);
        reduction.add_command_checker(q[2], machine);
        for (state, counter, sign) in [(q[3], X, 1), (q[4], X, -1), (q[5], Y, 1), (q[6], Y, -1)] {
            reduction.add_cheat_checker(state, counter, sign);
        }
        reduction
    }

    /// At each separator, q₀ must pick a checker for the segment that follows.
    fn add_centre(&mut self, checkers: &[StateId]) {
        for &(step, letter) in &self.alphabet {
            self.builder.transition(self.heaven, letter, 0, self.heaven);
            let targets = if step == Step::Separator { checkers } else { &[self.q0] };
            for &target in targets {
                self.builder.transition(self.q0, letter, 0, target);
            }
        }
    }

    /// Reaches heaven if the segment is shorter than the counter.
    fn add_length_checker(&mut self, q1: StateId) {
        for &(step, letter) in &self.alphabet {
            self.builder.transition(q1, letter, -1, if step == Step::Separator { self.heaven } else { q1 });
        }
    }

    /// Reaches heaven if the segment breaks the machine's control flow. q₂ stands for command 1.
    fn add_command_checker(&mut self, q2: StateId, machine: &Machine) {
        let mut line = vec![q2];
        line.extend((2..=machine.commands.len()).map(|number| self.builder.state(&format!("line{number}"))));
        let halted = self.builder.state("halted");
        for &(step, letter) in self.alphabet.iter().filter(|(step, _)| *step != Step::Separator) {
            self.builder.transition(halted, letter, 0, self.heaven);
            for (i, &command) in machine.commands.iter().enumerate() {
                let next = match (command, step) {
                    (Command::Inc(a), Step::Inc(b)) | (Command::Dec(a), Step::Dec(b)) if a == b => line[i + 1],
                    (Command::Goto(target), Step::Goto(to)) if target == to => line[to - 1],
                    (Command::Test { counter, zero: target, .. }, Step::Zero(tested, to))
                    | (Command::Test { counter, positive: target, .. }, Step::Positive(tested, to))
                        if (counter, target) == (tested, to) =>
                    {
                        line[to - 1]
                    }
                    (Command::Halt, Step::Halt) => halted,
                    _ => self.heaven,
                };
                self.builder.transition(line[i], letter, 0, next);
            }
        }
    }

    /// Tracks `sign` times the machine's counter. It may return to q₀ at a test, and that is free
    /// only if the test lies: with sign +1 by claiming zero, with sign −1 by denying it.
    fn add_cheat_checker(&mut self, state: StateId, counter: Counter, sign: i64) {
        for &(step, letter) in &self.alphabet {
            let (stay, leave) = match step {
                Step::Separator | Step::Halt => continue,
                Step::Inc(which) if which == counter => (sign, None),
                Step::Dec(which) if which == counter => (-sign, None),
                Step::Zero(which, _) if which == counter && sign > 0 => (0, Some(-1)),
                Step::Positive(which, _) if which == counter && sign < 0 => (0, Some(0)),
                _ => (0, None),
            };
            self.builder.transition(state, letter, stay, state);
            if let Some(effect) = leave {
                self.builder.transition(state, letter, effect, self.q0);
            }
        }
    }
}
