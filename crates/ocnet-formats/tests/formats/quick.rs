//! The quick readers, which take tidy lines in batches, against the full ones.

use fastrand::Rng;
use ocnet_formats::parse;

#[test]
fn padded_lines_give_the_same_net_with_the_same_numbering() {
    for seed in 0..40 {
        let mut rng = Rng::with_seed(seed);
        let mata = rng.bool();
        let header = if mata { "@NFA-explicit\n%Initial q0\n%Final q0\n" } else { "initial: q0\naccepting: *\n" };
        let (mut mixed, mut padded) = (header.to_owned(), header.to_owned());
        // The larger nets have enough numbered states to be fetched ahead.
        let (lines, states) = if seed < 4 { (6000, 400_000) } else { (rng.usize(..200), 30) };
        for _ in 0..lines {
            let (source, letter, target) = (rng.usize(..states), rng.char('a'..='c'), rng.usize(..states));
            let line = match mata {
                true => format!("q{source} {letter} q{target}\n"),
                false => format!("q{source} -> q{target} : {letter} {:+}\n", rng.i8(..)),
            };
            let wide = line.replace(' ', " \t ");
            mixed += if rng.u8(..40) == 0 { &wide } else { &line };
            padded += &wide;
        }
        assert!(parse(&mixed).unwrap() == parse(&padded).unwrap(), "seed {seed}");
    }
}
