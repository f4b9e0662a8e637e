//! Short ways to write nets and proofs.

use ocnet_core::evidence::Goal;
use ocnet_core::evidence::pumping::{Part, PumpingProof};
use ocnet_core::{Letter, Net, NetBuilder, Problem};

pub const COUNTER: Goal = Goal::Counter;

pub fn bound(counter: u128) -> Goal {
    Goal::Bound { counter }
}

/// States are single characters, the letters are a, b and c, and a transition is `p a -1 q`.
pub fn net(initial: &str, accepting: &str, transitions: &str) -> Net {
    let mut builder = NetBuilder::new();
    for letter in ["a", "b", "c"] {
        builder.letter(letter);
    }
    for transition in transitions.split(", ") {
        let [source, letter, effect, target] = transition.split(' ').collect::<Vec<_>>()[..] else { panic!() };
        let (source, letter, target) = (builder.state(source), builder.letter(letter), builder.state(target));
        builder.transition(source, letter, effect.parse().unwrap(), target);
    }
    for name in initial.chars() {
        let state = builder.state(&name.to_string());
        builder.initial(state);
    }
    for name in accepting.chars() {
        let state = builder.state(&name.to_string());
        builder.accepting(state);
    }
    builder.build()
}

pub fn under(net: &Net, environment: Net) -> Problem {
    Problem::assuming(net.clone(), environment).unwrap()
}

/// From `.ocn` text, which may have `;` between its lines.
pub fn problem(net: &str, environment: Option<&str>) -> Problem {
    let parse = |text: &str| ocnet_formats::parse(&text.replace(';', "\n")).unwrap();
    match environment {
        None => parse(net).into(),
        Some(environment) => under(&parse(net), parse(environment)),
    }
}

/// `(e)` is the pump of e, and `[e]` is e as one part.
pub fn proof(expression: &str) -> PumpingProof {
    let (mut parts, mut open) = (Vec::new(), vec![Vec::new()]);
    for c in expression.chars() {
        let mut add = |part| {
            parts.push(part);
            parts.len() - 1
        };
        let part = match c {
            '(' | '[' => {
                open.push(Vec::new());
                continue;
            }
            ')' | ']' => {
                let inner =
                    open.pop().unwrap().into_iter().reduce(|left, right| add(Part::Concat(left, right))).unwrap();
                if c == ')' { add(Part::Pump(inner)) } else { inner }
            }
            _ => add(Part::Letter(Letter::new(c as usize - 'a' as usize))),
        };
        open.last_mut().unwrap().push(part);
    }
    PumpingProof { parts, sequence: open.pop().unwrap(), exact_below: 100 }
}

pub fn check(problem: &Problem, parameter: Goal, proof: &PumpingProof) -> Result<(), String> {
    ocnet_check::pumping::check(problem, parameter, proof, &mut |_| true).map_err(|refusal| refusal.to_string())
}

pub fn confirms(net: &Net, parameter: Goal, expression: &str) -> bool {
    check(&net.clone().into(), parameter, &proof(expression)).is_ok()
}
