//! The Boolean labels of `@NFA-bits`, split into classes of assignments.

use ocnet_core::bits::{self, Classes, Diagram, Diagrams, MAX_STEPS, MAX_VARIABLES, TooComplex};
use ocnet_core::{Letter, NetBuilder, Transition};
use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

use super::formula::{self, Algebra, Term};
use super::tokens::{Token, scan};
use crate::input::pace::Pace;
use crate::text::quoted;
use crate::{Diagnostic, Result};

/// Until [`Labels::split`], the letter of a transition is the position of its label here.
#[derive(Default)]
pub(crate) struct Labels {
    variables: FxHashMap<String, u32>,
    positions: FxHashMap<Vec<Term>, Letter>,
}

impl Labels {
    pub(super) fn variable(&mut self, token: &Token<'_>) -> Result<u32> {
        if let Some(&known) = self.variables.get(&*token.value) {
            return Ok(known);
        }
        if !bits::is_variable(&token.value) {
            let error = Diagnostic::at(token.place, format!("{} cannot be a variable", quoted(token.place)));
            return Err(error.with_fix("name variables like `a1`; the constants are `\\true` and `\\false`"));
        }
        let next = self.variables.len() as u32;
        let variable = *self.variables.entry(token.value.nfc().collect()).or_insert(next);
        if self.variables.len() > MAX_VARIABLES {
            return Err(Diagnostic::at(
                token.place,
                format!("more than the limit of {MAX_VARIABLES} Boolean variables"),
            ));
        }
        Ok(variable)
    }

    pub fn has_variable(&self, name: &str) -> bool {
        self.variables.contains_key(name)
    }

    /// Adds a formula that is one line, and not empty.
    pub fn add_text(&mut self, formula: &str) -> Result<Letter> {
        let mut tokens = Vec::new();
        scan(formula, true, &mut tokens)?;
        self.add(&tokens)
    }

    pub(super) fn add(&mut self, tokens: &[Token<'_>]) -> Result<Letter> {
        let formula = formula::parse(tokens, &mut |token| self.variable(token))?;
        let next = Letter::new(self.positions.len());
        Ok(*self.positions.entry(formula).or_insert(next))
    }

    /// Gives `net` a letter for each class, and each transition once for each class that its label allows.
    pub fn split(self, net: &mut NetBuilder, pace: &Pace<'_>) -> Result {
        let labels = self.positions.len();
        let (classes, holding) = self.classes().map_err(|TooComplex| {
            Diagnostic::new("the Boolean labels split the alphabet into more classes than the limit allows")
                .with_fix("use fewer independent variables")
        })?;
        let mut letters = vec![Vec::new(); labels];
        for (class, labels) in holding.iter().enumerate() {
            labels.iter().for_each(|&label| letters[label as usize].push(Letter::new(class)));
        }
        net.classes(classes);
        let transitions = net.transitions_mut();
        if letters.iter().all(|letters| letters.len() == 1) {
            transitions.iter_mut().for_each(|t| t.letter = letters[t.letter.index()][0]);
            return Ok(());
        }
        pace.reserve(transitions.iter().map(|t| letters[t.letter.index()].len()).sum(), "splitting the labels")?;
        for t in std::mem::take(transitions) {
            pace.step(letters[t.letter.index()].len())?;
            transitions.extend(letters[t.letter.index()].iter().map(|&a| Transition::new(t.source, a, 0, t.target)));
        }
        Ok(())
    }

    fn classes(self) -> std::result::Result<(Classes, Vec<Vec<u32>>), TooComplex> {
        let mut variables: Vec<_> = self.variables.into_iter().collect();
        variables.sort_unstable_by(|a, b| bits::variable_order(&a.0).cmp(&bits::variable_order(&b.0)));
        let mut rank = vec![0; variables.len()];
        (0..).zip(&variables).for_each(|(place, (_, variable))| rank[*variable as usize] = place);
        let mut formulae: Vec<_> = self.positions.into_iter().collect();
        formulae.sort_unstable_by_key(|(_, position)| *position);
        let terms: usize = formulae.iter().map(|(formula, _)| formula.len()).sum();
        let mut functions = Functions { store: Diagrams::new(MAX_STEPS + 16 * terms), rank };
        let mut labels = Vec::with_capacity(formulae.len());
        for (formula, _) in &formulae {
            let function = functions.evaluate(formula)?;
            labels.push(functions.diagram(function));
        }
        let (root, holding) = bits::split(&mut functions.store, &labels)?;
        let names = variables.into_iter().map(|(name, _)| name).collect();
        Ok((Classes::new(names, &functions.store, root, holding.len())?, holding))
    }
}

/// Most labels are conjunctions of literals, which are kept as lists for as long as they can be.
enum Function {
    Cube(Vec<(u32, bool)>),
    Diagram(Diagram),
}

struct Functions {
    store: Diagrams,
    rank: Vec<u32>,
}

impl Functions {
    fn diagram(&mut self, function: Function) -> Diagram {
        match function {
            Function::Diagram(diagram) => diagram,
            Function::Cube(mut literals) => {
                literals.sort_unstable();
                literals.dedup();
                self.store.cube(&literals)
            }
        }
    }
}

impl Algebra for Functions {
    type Value = Function;
    type Error = TooComplex;

    fn variable(&mut self, variable: u32) -> Function {
        Function::Cube(vec![(self.rank[variable as usize], true)])
    }

    fn constant(&mut self, value: bool) -> Function {
        Function::Diagram(Diagram::Leaf(value.into()))
    }

    fn not(&mut self, function: Function) -> std::result::Result<Function, TooComplex> {
        match function {
            Function::Cube(mut literals) if literals.len() == 1 => {
                literals[0].1 ^= true;
                Ok(Function::Cube(literals))
            }
            _ => {
                let diagram = self.diagram(function);
                self.store.combine(diagram, Diagram::Leaf(1), &mut |a, b| a ^ b).map(Function::Diagram)
            }
        }
    }

    fn join(&mut self, and: bool, left: Function, right: Function) -> std::result::Result<Function, TooComplex> {
        match (left, right) {
            (Function::Cube(left), Function::Cube(right)) if and => {
                let (small, mut large) = if left.len() < right.len() { (left, right) } else { (right, left) };
                large.extend(small);
                Ok(Function::Cube(large))
            }
            (left, right) => {
                let (left, right) = (self.diagram(left), self.diagram(right));
                self.store.combine(left, right, &mut |a, b| if and { a & b } else { a | b }).map(Function::Diagram)
            }
        }
    }
}
