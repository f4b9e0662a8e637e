//! Automata that stand in for a large environment.
//!
//! "Allows all of" is a simulation that keeps acceptance. So if each step of the environment is matched
//! by a step of the outline to a situation that allows as much, the outline has every word that counts.
//! With the roles swapped, every word of the outline counts.

use ocnet_core::environment::{Product, Situation, allows_all_of};
use ocnet_core::evidence::outline::Outline;
use ocnet_core::{Net, Problem, StateId};

use crate::{Checked, Refusal, RefusalKind, require};

/// The most situations that may follow one situation on one letter.
const MOST_SUCCESSORS: usize = 1 << 22;

#[derive(Clone, Copy)]
pub(crate) enum Side {
    Upper,
    Lower,
}

/// The problem with `outline` as its environment, if that lies on the given side of the real one.
pub(crate) fn outlined(problem: &Problem, outline: &Outline, side: Side) -> Checked<Problem> {
    let net = problem.net();
    let other = || Refusal::new(RefusalKind::OtherProblem, "the certificate is for another kind of environment");
    let product = problem.product().ok_or_else(other)?;
    check_shape(net, product, outline)?;
    let automaton = outline.automaton(product, net);
    let matches = |real: Option<Vec<Situation>>, drawn: Vec<StateId>| {
        let real = real.ok_or_else(|| Refusal::new(RefusalKind::Limit, "the environment branches too widely"))?;
        let mut drawn = drawn.iter().map(|state| outline.situations[state.index()].as_ref());
        let is_matched = match side {
            Side::Upper => real.iter().all(|real| drawn.clone().any(|own| own.is_none_or(|s| allows_all_of(s, real)))),
            Side::Lower => drawn.all(|own| own.is_some_and(|s| real.iter().any(|real| allows_all_of(real, s)))),
        };
        require!(is_matched, "an outline does not follow the environment");
        Ok(())
    };
    matches(product.initial(MOST_SUCCESSORS), automaton.initial().to_vec())?;
    for (state, situation) in automaton.states().zip(&outline.situations) {
        for letter in net.letters() {
            let drawn: Vec<_> = automaton.moves(state, letter).iter().map(|step| step.target).collect();
            match situation {
                Some(situation) => matches(product.after(situation, letter, MOST_SUCCESSORS), drawn)?,
                None => require!(drawn.contains(&state), "the state of all words lacks a loop"),
            }
        }
    }
    Ok(problem.with_environment(automaton))
}

fn check_shape(net: &Net, product: &Product, outline: &Outline) -> Checked {
    let known = |state: &StateId| state.index() < outline.situations.len();
    let in_range = outline.initial.iter().all(known)
        && outline.moves.iter().all(|(from, on, to)| known(from) && known(to) && on.index() < net.letter_count());
    require!(in_range, "an outline has an unknown state or letter");
    require!(outline.situations.iter().flatten().all(|s| product.has(s)), "an outline has an unknown situation");
    Ok(())
}
