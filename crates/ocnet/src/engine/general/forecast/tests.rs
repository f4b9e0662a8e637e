use ocnet_core::evidence::Proof;
use ocnet_core::{Ceiling, Certificate, NetBuilder, Problem};

use super::*;
use crate::engine::general::Shared;
use crate::options::Tuning;
use crate::plain::{self, Found};

fn random_net(rng: &mut fastrand::Rng) -> Problem {
    let mut builder = NetBuilder::new();
    let states: Vec<_> = (0..rng.usize(1..5)).map(|number| builder.state(&format!("q{number}"))).collect();
    let letters: Vec<_> = (0..rng.usize(2..4)).map(|number| builder.letter(&format!("a{number}"))).collect();
    builder.initial(states[0]);
    for &state in &states {
        if rng.u8(..8) > 0 {
            builder.accepting(state);
        }
        for &letter in letters.iter().chain(&letters).chain(&letters) {
            builder.transition(state, letter, rng.i64(-4..=4), states[rng.usize(..states.len())]);
        }
    }
    builder.build().into()
}

#[test]
fn it_agrees_with_the_plain_search_and_its_evidence_verifies() {
    let (mut rng, mut universal, mut rejected) = (fastrand::Rng::with_seed(14), 0, 0);
    for _ in 0..1500 {
        let (problem, shared) = (random_net(&mut rng), Shared::new(Tuning::default()));
        let (start, budget) = (Setting::new(rng.u128(..5), Ceiling::Bound(rng.u128(3..10))), &mut Budget::unlimited());
        let Some(mut forecasts) = Forecasts::new(Context::new(&problem, &shared, budget).unwrap(), start) else {
            continue;
        };
        // Short turns show that it can be stopped anywhere.
        match (0..300).find_map(|_| budget.within(1000, |budget| forecasts.run(budget)).unwrap()) {
            Some(Ending::Universal) => {
                assert!(!matches!(plain::universal(&problem, start, 300), Found::Rejected(_)));
                let proof = Proof::Universal { start, holds: forecasts.evidence(budget).unwrap() };
                ocnet_check::verify(&problem, &Certificate::new(&problem, None, vec![proof])).unwrap();
                universal += 1;
            }
            Some(Ending::Rejected(word)) => {
                assert!(plain::is_witness(&problem, &word.expand(10_000).unwrap(), start));
                rejected += 1;
            }
            Some(Ending::TooLarge) | None => {}
        }
    }
    assert!(universal > 200 && rejected > 200, "{universal} and {rejected}");
}
