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
        let [step] = net.moves_from(net.initial()[0]) else { panic!("one transition") };
        assert!(net.is_accepting(net.initial()[0]) && net.is_accepting(step.target));
        assert_eq!((step.effect, net.moves_from(step.target)), (-1, &[*step][..]));
    }
}

#[test]
fn a_long_cycle_is_merged_and_keeps_its_language() {
    let ring: String = (0..20_000).map(|q| format!("r{q} r{0} <eps>\nr{q} r{0} a\n", (q + 1) % 20_000)).collect();
    let net = read_as(format!("in r7 b\n{ring}r9 out b\nout r3 c\nr5"), Format::Fst).unwrap().net;
    assert_eq!(net.transition_count(), 4);
    let accepts = |word: &str| {
        let letters: Vec<_> = word.chars().map(|c| net.find_letter(&c.to_string()).unwrap()).collect();
        crate::accepts(&net, &letters, None)
    };
    assert_eq!(["", "b", "baa", "bab", "babca", "bc"].map(accepts), [false, true, true, false, true, false]);
}
