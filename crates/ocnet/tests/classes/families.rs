//! Families that defeat naive methods, with answers that follow from their construction.

use num_bigint::BigUint;
use ocnet::{Method, Net, NetBuilder};

use crate::samples::seeds;
use crate::{answers, certified, net, options};

/// Accepts the empty word, and goes on into a cycle for each modulus that accepts these residues.
fn cycles(classes: &[(usize, Vec<usize>)], effect: i64, counter: u128) -> Net {
    let mut builder = NetBuilder::new();
    let (start, letter) = (builder.state("start"), builder.letter("a"));
    builder.initial(start).accepting(start).counter(counter);
    for (index, (modulus, residues)) in classes.iter().enumerate() {
        let states: Vec<_> = (0..*modulus).map(|residue| builder.state(&format!("c{index}_{residue}"))).collect();
        builder.transition(start, letter, 0, states[1 % modulus]);
        (0..*modulus).for_each(|i| _ = builder.transition(states[i], letter, effect, states[(i + 1) % modulus]));
        residues.iter().for_each(|&residue| _ = builder.accepting(states[residue]));
    }
    builder.build()
}

fn non_multiples(primes: &[usize]) -> Vec<(usize, Vec<usize>)> {
    primes.iter().map(|&prime| (prime, (1..prime).collect())).collect()
}

/// Rejects the positive multiples of the product.
pub fn prime_cycles(primes: &[usize], effect: i64) -> Net {
    cycles(&non_multiples(primes), effect, 0)
}

fn primes(from: usize, to: usize) -> Vec<usize> {
    (from..=to).filter(|&n| (2..n).all(|divisor| n % divisor != 0)).collect()
}

#[test]
fn short_words_drain_and_long_ones_wait() {
    for (seed, mut rng) in seeds(100) {
        let (drain, gain) = (rng.u128(1..1 << (seed % 20 + 1)), rng.u128(1..1 << (seed % 13 + 1)));
        let price = rng.u128(1 << 40..=i64::MAX as u128);
        // State p accepts up to c / drain letters, and r accepts from 1 + ⌈(price − c) / gain⌉ on.
        let wait = |counter: u128| price.saturating_sub(counter).div_ceil(gain);
        let (mut least, mut too_small) = (price, 0);
        while least - too_small > 1 {
            let middle = least.midpoint(too_small);
            *if wait(middle) <= middle / drain { &mut least } else { &mut too_small } = middle;
        }
        for counter in [least - 1, least] {
            let text = format!(
                "initial: p q; accepting: p r; counter: {counter}; p -> p : a -{drain}; \
                 q -> q : a +{gain}; q -> r : a -{price}; r -> r : a"
            );
            let bound = (counter == least).then(|| counter + wait(counter) * gain);
            assert_eq!(answers(&certified(&net(&text).into())), (counter == least, Some(least), bound), "{text}");
        }
    }
}

#[test]
fn the_shortest_rejected_length_is_a_product_of_primes() {
    for primes in [primes(2, 61), primes(31, 83)] {
        let problem = prime_cycles(&primes, 0).into();
        assert_eq!(answers(&certified(&problem)), (false, None, None));
        let mut options = options();
        options.shortest = true;
        let product: BigUint = primes.iter().map(|&prime| BigUint::from(prime)).product();
        assert_eq!(ocnet::universal(&problem, &options).unwrap().witness.unwrap().len(), product);
    }
}

#[test]
fn a_covering_system_is_found_among_prime_cycles() {
    let system = [(2, 0), (3, 0), (4, 1), (8, 3), (12, 7), (24, 23)].map(|(modulus, residue)| (modulus, vec![residue]));
    let classes = [non_multiples(&primes(5, 59)), system.to_vec()].concat();
    let huge = 10u128.pow(18);
    for (effect, counter, expected) in
        [(0, 7, (true, Some(0), Some(7))), (i64::MAX, 0, (true, Some(0), None)), (-3, huge, (false, None, None))]
    {
        assert_eq!(answers(&certified(&cycles(&classes, effect, counter).into())), expected);
    }
    let report = certified(&cycles(&classes[..classes.len() - 1], 0, 0).into());
    assert_eq!(report.universal.witness.unwrap().len() % 24u32, 23u32.into());
}

/// After `a` it guesses the letter `k` from the end, and after `b` it does the mirror image of that. So
/// the subset construction has 2^k states in both directions.
fn two_way(k: usize, unit: i64) -> Net {
    let (mut edges, letters) = (Vec::new(), ["a", "b"]);
    let node = |chain: &str, i: usize| format!("{chain}{i}");
    for letter in letters {
        edges.extend([("s".into(), letter, "s".into()), ("s".into(), letter, node(letter, 1))]);
        for (chain, i) in ["a", "b", "short"].into_iter().flat_map(|chain| (1..k).map(move |i| (chain, i))) {
            edges.push((node(chain, i), letter, node(chain, i + 1)));
        }
    }
    let starts: Vec<_> = (1..=k).map(|i| node("short", i)).chain(["s".into()]).collect();
    let ends = ["a", "b", "short"].map(|chain| node(chain, k));
    // Effects are differences of heights, which run from −3 to 3 units.
    let height = |name: &str| name.trim_start_matches(char::is_alphabetic).parse().map_or(0, |i: i64| i % 7 - 3) * unit;
    let mut text = format!("initial: start; counter: {}; accepting: start", 3 * unit);
    text.extend(ends.iter().map(|end| format!(" f{end}")).chain(starts.iter().map(|start| format!(" r{start}"))));
    text.extend(starts.iter().map(|start| format!("; start -> f{start} : a {:+}", height(start))));
    text.extend(ends.iter().map(|end| format!("; start -> r{end} : b {:+}", height(end))));
    for (p, letter, q) in edges {
        let effect = height(&q) - height(&p);
        text += &format!("; f{p} -> f{q} : {letter} {effect:+}; r{q} -> r{p} : {letter} {:+}", -effect);
    }
    net(&text)
}

#[test]
fn an_unambiguous_net_needs_no_subsets() {
    for (k, unit) in [(45, 1), (70, 10i64.pow(18))] {
        let report = certified(&two_way(k, unit).into());
        assert_eq!(answers(&report), (true, Some(3 * unit as u128), Some(6 * unit as u128)));
        assert_eq!(report.universal.method, Method::Unambiguous);
    }
}
