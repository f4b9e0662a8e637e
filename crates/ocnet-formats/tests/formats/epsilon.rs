use fastrand::Rng;
use ocnet_formats::Format;

use crate::read_as;

#[test]
fn removal_agrees_with_the_transitive_closure() {
    const STATES: usize = 7;
    for seed in 0..500 {
        let rng = &mut Rng::with_seed(seed);
        let mut reaches: [[bool; STATES]; STATES] = std::array::from_fn(|p| std::array::from_fn(|q| p == q));
        let mut text: String = (0..STATES).map(|q| format!("{q} {q} a{q} {q}\n")).collect();
        for _ in 0..rng.usize(..12) {
            let (p, q) = (rng.usize(..STATES), rng.usize(..STATES));
            reaches[p][q] = true;
            text += &format!("{p} {q} <eps>\n");
        }
        for (via, p, q) in (0..STATES.pow(3)).map(|i| (i / STATES / STATES, i / STATES % STATES, i % STATES)) {
            reaches[p][q] |= reaches[p][via] && reaches[via][q];
        }
        let net = read_as(text + "3", Format::Fst).unwrap().net;
        for state in net.states() {
            let effects: Vec<_> = net.moves_from(state).iter().map(|step| step.effect as usize).collect();
            let row = reaches[state.index()];
            assert_eq!(effects, (0..STATES).filter(|&q| row[q]).collect::<Vec<_>>(), "seed {seed}");
            assert_eq!(net.is_accepting(state), row[3], "seed {seed}");
        }
    }
}

#[test]
fn long_chains_and_cycles_need_no_recursion() {
    let chain: String = (0..100_000).map(|q| format!("{q} {} 0\n", q + 1)).collect();
    for closing in ["", "100000 0 0\n"] {
        let net = read_as(format!("{chain}{closing}100000 0 1 -1\n100000"), Format::Fst).unwrap().net;
        assert!(net.states().all(|q| net.is_accepting(q) && net.moves_from(q).len() == 1));
    }
}
