//! Stockmeyer and Meyer's reduction from satisfiability to automata with one letter.
//!
//! Variable i gets the i-th prime p. A length stands for an assignment when it is 0 (false) or
//! 1 (true) modulo each p. One cycle for each variable accepts the other residues, and one cycle
//! for each clause, as long as the product of its primes, accepts the lengths that falsify it.

use ocnet_core::{Net, NetBuilder};

use super::MAX_SIZE;
use crate::error::Error;

/// The most variables that a formula may have. Their cycles alone have 11 million states.
const MAX_VARIABLES: u32 = 1_700;

/// A Boolean formula in conjunctive normal form.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cnf {
    /// Variables count from 1, and a negative number is a negated variable.
    clauses: Vec<Vec<i32>>,
}

/// Why a text is not a DIMACS CNF formula.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}: {message}")]
#[non_exhaustive]
pub struct CnfError {
    /// The line, counted from 1.
    pub line: usize,
    /// What is wrong, and how to mend it.
    pub message: String,
}

impl Cnf {
    /// Reads DIMACS CNF: `c` comments, an optional header `p cnf VARIABLES CLAUSES`, and clauses
    /// that end in `0`. The last `0` may be missing, and a line `%` ends the formula.
    pub fn from_dimacs(text: &str) -> Result<Self, CnfError> {
        let (mut clauses, mut clause) = (Vec::new(), Vec::new());
        let mut header: Option<(usize, u32, usize)> = None;
        for (line, content) in (1..).zip(text.trim_start_matches('\u{feff}').lines()) {
            let fault = |message| CnfError { line, message };
            let content = content.trim().to_lowercase().replace('−', "-");
            match content.chars().next() {
                Some('c') => continue,
                Some('%') => break,
                Some('p') if header.is_some() || !clauses.is_empty() || !clause.is_empty() => {
                    return Err(fault("the header must come once, before the clauses".into()));
                }
                Some('p') => {
                    let expected = || fault("expected a header such as `p cnf 3 2`".into());
                    let (variables, count) = read_header(&content).ok_or_else(expected)?;
                    header = Some((line, variables, count));
                    continue;
                }
                _ => {}
            }
            for token in content.split_whitespace() {
                let expected = |_| fault(format!("expected a literal such as 3 or -3, found {token:.24?}"));
                let literal: i32 = token.parse().map_err(expected)?;
                let variable = literal.unsigned_abs();
                if variable > MAX_VARIABLES {
                    return Err(fault(format!("variable {variable} is beyond the limit of {MAX_VARIABLES}")));
                } else if let Some((_, most, _)) = header.filter(|&(_, most, _)| variable > most) {
                    return Err(fault(format!("variable {variable} is beyond the header's {most}; mend the header")));
                } else if literal == 0 {
                    clauses.push(std::mem::take(&mut clause));
                } else {
                    clause.push(literal);
                }
            }
        }
        clauses.extend((!clause.is_empty()).then_some(clause));
        match header {
            Some((line, _, count)) if count != clauses.len() => {
                let message = format!(
                    "the header has {count} clauses and the file {}; end each clause with 0, or mend the header",
                    clauses.len()
                );
                Err(CnfError { line, message })
            }
            None if clauses.is_empty() => {
                Err(CnfError { line: 1, message: "there is no header `p cnf …` and no clause".into() })
            }
            _ => Ok(Self { clauses }),
        }
    }
}

fn read_header(line: &str) -> Option<(u32, usize)> {
    let ["p", "cnf", variables, clauses] = line.split_whitespace().collect::<Vec<_>>()[..] else { return None };
    Some((variables.parse().ok()?, clauses.parse().ok()?))
}

/// The net with one letter that is universal exactly when `formula` is unsatisfiable.
///
/// A rejected length is a satisfying assignment: variable i is true when the length is 1 modulo
/// the i-th prime. It is an error if the net would have more than [`MAX_SIZE`] states.
///
/// ```
/// use ocnet::generate::{Cnf, prime_cycles};
///
/// let formula = Cnf::from_dimacs("p cnf 2 3\n1 2 0\n-1 0\n-2 0")?;
/// let verdict = ocnet::universal(&prime_cycles(&formula)?.into(), &Default::default())?;
/// assert_eq!(verdict.answer, ocnet::Answer::Yes);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn prime_cycles(formula: &Cnf) -> Result<Net, Error> {
    let variables = formula.clauses.iter().flatten().map(|literal| literal.unsigned_abs()).max().unwrap_or(0);
    let is_prime = |n: &usize| (2..=n.isqrt()).all(|d| !n.is_multiple_of(d));
    let primes: Vec<usize> = (2..).filter(is_prime).take(variables as usize).collect();
    // For each clause that can be false, the residue that falsifies each of its literals.
    let mut falsifiers = Vec::new();
    for (number, clause) in (1..).zip(&formula.clauses) {
        let residue = |&literal: &i32| (primes[literal.unsigned_abs() as usize - 1], usize::from(literal < 0));
        let mut residues: Vec<_> = clause.iter().map(residue).collect();
        residues.sort_unstable();
        residues.dedup();
        if residues.windows(2).all(|pair| pair[0].0 != pair[1].0) {
            let length = residues.iter().fold(1, |length: usize, &(prime, _)| length.saturating_mul(prime));
            falsifiers.push((number, length, residues));
        }
    }
    let lengths = falsifiers.iter().map(|&(_, length, _)| length).chain(primes.iter().copied());
    if lengths.fold(0, usize::saturating_add) > MAX_SIZE {
        return Err(Error::Argument(format!(
            "the net would have more than {MAX_SIZE} states, as each clause needs the product of its variables' \
             primes; use fewer variables or shorter clauses"
        )));
    }
    let mut builder = NetBuilder::new();
    builder.letter("a");
    // Even with no clauses, a net needs an initial state.
    if primes.is_empty() && falsifiers.is_empty() {
        add_cycle(&mut builder, "none", 1, |_| false);
    }
    for (variable, &prime) in (1..).zip(&primes) {
        add_cycle(&mut builder, &format!("x{variable}"), prime, |residue| residue > 1);
    }
    for (number, length, residues) in falsifiers {
        let falsifies = |n| residues.iter().all(|&(prime, residue)| n % prime == residue);
        add_cycle(&mut builder, &format!("c{number}"), length, falsifies);
    }
    Ok(builder.build())
}

fn add_cycle(builder: &mut NetBuilder, name: &str, length: usize, accepts: impl Fn(usize) -> bool) {
    let letter = builder.letter("a");
    let states: Vec<_> = (0..length).map(|i| builder.state(&format!("{name}_{i}"))).collect();
    builder.initial(states[0]);
    for (i, &state) in states.iter().enumerate() {
        builder.transition(state, letter, 0, states[(i + 1) % length]);
        if accepts(i) {
            builder.accepting(state);
        }
    }
}
