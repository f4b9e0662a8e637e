//! One word of a pumping proof: a count for each ♯, such that the word counts and is rejected from a given start.

use num_bigint::BigUint;
use num_traits::One;
use ocnet_core::{Letter, Net, Problem, Pump, PumpPiece, Setting, Word, replay};

use crate::work::budget::{Budget, Stop};

/// About a second.
const WORK: u64 = 1_000_000_000;
/// A count may have to be a multiple of a period. These cover the periods up to 1, 2, 4, 6 and 12.
const UNITS: [u32; 5] = [1, 2, 12, 60, 27_720];
/// Each count is so many bits longer than the one before it, whose gains it may have to outlast.
const GROWTHS: [usize; 7] = [1, 3, 6, 12, 24, 72, 144];

/// The copies of a ♯ that holds another. Each may have to outlast the one before, so they are written one by one.
const COPIES: [usize; 8] = [1, 2, 3, 4, 6, 8, 12, 24];
const MOST_COUNTS: usize = 64;

struct Writer<'a> {
    problem: &'a Problem,
    start: Setting,
    /// The shortest word so far.
    found: Option<Word<Letter>>,
}

/// An instance of `pump` whose counts are as small as they can be one by one, if one is found in time.
pub(super) fn instance(problem: &Problem, pump: &Pump, start: Setting, budget: &mut Budget) -> Option<Word> {
    let mut writer = Writer { problem, start, found: None };
    let mut forms: Vec<_> = COPIES.into_iter().map_while(|copies| unrolled(pump, copies)).collect();
    // With one count for all copies, an outer ♯ can be repeated far more often.
    forms.push(pump.clone());
    forms.dedup();
    // At a limit, a word that has been found is only longer than it need be.
    let _ = budget.within(WORK, |budget| writer.search(&forms, budget));
    writer.found.map(|word| word.named(problem.net()))
}

fn count_of_pumps(pump: &Pump) -> usize {
    let count = |piece: &PumpPiece| match piece {
        PumpPiece::Pump(inner) => 1 + count_of_pumps(inner),
        PumpPiece::Repeat(_, inner) => count_of_pumps(inner),
        _ => 0,
    };
    pump.pieces().iter().map(count).sum()
}

/// The expression with so many copies for each ♯ that holds another, unless that makes too many counts.
fn unrolled(pump: &Pump, copies: usize) -> Option<Pump> {
    let mut pieces = Vec::new();
    for piece in pump.pieces() {
        match piece {
            PumpPiece::Pump(inner) if count_of_pumps(inner) > 0 => {
                let once = unrolled(inner, copies)?;
                (0..copies).for_each(|_| pieces.extend_from_slice(once.pieces()));
            }
            _ => pieces.push(piece.clone()),
        }
    }
    Some(Pump::from_iter(pieces)).filter(|flat| count_of_pumps(flat) <= MOST_COUNTS)
}

/// The word with these counts, from the left and from the outside in.
fn written(net: &Net, pump: &Pump, counts: &mut dyn Iterator<Item = BigUint>) -> Option<Word<Letter>> {
    let mut word = Word::new();
    for piece in pump.pieces() {
        match piece {
            PumpPiece::Letter(name) => word.push(net.letter_for(name)?),
            PumpPiece::Repeat(count, inner) => word.push_repeat(count.clone(), written(net, inner, counts)?),
            PumpPiece::Pump(inner) => word.push_repeat(counts.next()?, written(net, inner, counts)?),
            _ => return None,
        }
    }
    Some(word)
}

impl Writer<'_> {
    fn search(&mut self, forms: &[Pump], budget: &mut Budget) -> Result<(), Stop> {
        for growth in GROWTHS {
            for (unit, form) in UNITS.into_iter().flat_map(|unit| forms.iter().map(move |form| (unit, form))) {
                let multiple = |rank: usize| BigUint::one() << (growth * rank);
                let multiples: Vec<_> = (1..=count_of_pumps(form)).map(multiple).collect();
                if self.keep_if_rejected(form, unit, &multiples, budget)? {
                    return self.shrink(form, unit, multiples, budget);
                }
            }
        }
        Ok(())
    }

    /// Bisects each count in turn.
    fn shrink(&mut self, form: &Pump, unit: u32, mut multiples: Vec<BigUint>, budget: &mut Budget) -> Result<(), Stop> {
        for index in 0..multiples.len() {
            let (mut short, mut enough) = (BigUint::ZERO, multiples[index].clone());
            while &short + 1u32 < enough {
                // Counts are mostly far smaller than the first guess, so the search gallops up from 1.
                multiples[index] = (&short * 2u32 + 1u32).min((&short + &enough) / 2u32);
                let end = if self.keep_if_rejected(form, unit, &multiples, budget)? { &mut enough } else { &mut short };
                end.clone_from(&multiples[index]);
            }
            multiples[index] = enough;
        }
        Ok(())
    }

    fn keep_if_rejected(
        &mut self,
        form: &Pump,
        unit: u32,
        multiples: &[BigUint],
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        let net = self.problem.net();
        let Some(word) = written(net, form, &mut multiples.iter().map(|multiple| multiple * unit)) else {
            return Ok(false);
        };
        let is_rejected = budget.lend(|proceed| self.problem.counts(&word, proceed))?
            && !budget.lend(|proceed| replay::accepts(net, &word, Some(self.start), proceed))?;
        if is_rejected {
            self.found = Some(word);
        }
        Ok(is_rejected)
    }
}

#[cfg(test)]
mod tests {
    use crate::draw::{Format, Parts, Picture};
    use crate::options::Options;

    fn caption(net: &str) -> String {
        let (problem, options) = (ocnet_formats::parse(net).unwrap().into(), Options::default());
        let verdict = crate::ask::min_counter(&problem, &options).unwrap();
        let dot = Picture::of_verdict(&problem, &verdict, &options).unwrap().draw(Format::Dot, Parts::All).unwrap();
        dot.text.replace(r"\l", " ")
    }

    #[test]
    fn the_example_is_an_instance_of_the_proof() {
        let bet = "initial: p q\naccepting: *\ncounter: 3\np -> p : a +1\np -> p : b -1\nq -> q : a -1\nq -> q : b +1";
        let text = caption(bet);
        let agrees = |first, second| {
            text.contains(&format!("({first})♯ ({second})♯")) && text.contains(&format!(": {first}^4 {second}^8"))
        };
        assert!(agrees("a", "b") || agrees("b", "a"), "{text}");
    }

    #[test]
    fn the_copies_of_a_nested_pump_may_differ() {
        let text = caption(
            "initial: total rounds\naccepting: total rounds owed safe\n\
             total -> total : tick +1\ntotal -> total : round\ntotal -> owed : round\nowed -> owed : tick -1\n\
             owed -> safe : round, end\nrounds -> rounds : round -1\nrounds -> rounds : tick\nrounds -> safe : end\n\
             safe -> safe : *",
        );
        assert!(text.contains("(round (tick)♯)♯ end") && text.contains("round tick^4 round tick^8"), "{text}");
    }
}
