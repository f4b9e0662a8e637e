//! The generators.

use ocnet::generate::{self, Cnf, Cycles, Effects, Family};
use ocnet::minsky::Machine;
use pyo3::prelude::*;

use crate::errors::{of_library, of_line};
use crate::net::Net;
use crate::options::choice;
use crate::work;

/// The fields of a shape that the user has given.
#[derive(FromPyObject)]
pub struct Shape {
    pub states: usize,
    letters: Option<usize>,
    density: Option<f64>,
    effect_range: Option<(i64, i64)>,
    effect_list: Option<Vec<i64>>,
    cycles: String,
    accepting: Option<f64>,
    counter: Option<u128>,
}

impl Shape {
    pub fn over(self, mut shape: generate::Shape) -> PyResult<generate::Shape> {
        let cycles = [("any", Cycles::Any), ("non-negative", Cycles::NonNegative), ("zero", Cycles::Zero)];
        let range = self.effect_range.map(|(low, high)| Effects::Range(low..=high));
        shape.states = self.states;
        shape.letters = self.letters.unwrap_or(shape.letters);
        shape.density = self.density.unwrap_or(shape.density);
        shape.effects = range.or(self.effect_list.map(Effects::List)).unwrap_or(shape.effects);
        shape.cycles = choice("kind of cycles", &self.cycles, &cycles)?;
        shape.accepting = self.accepting.unwrap_or(shape.accepting);
        shape.counter = self.counter.unwrap_or(shape.counter);
        Ok(shape)
    }
}

#[pyfunction]
pub fn random(py: Python<'_>, family: &str, shape: Shape, seed: u64) -> PyResult<Net> {
    let families = [
        ("general", Family::General),
        ("deterministic", Family::Deterministic),
        ("unambiguous", Family::Unambiguous),
        ("one-letter", Family::OneLetter),
    ];
    let (family, shape) = (choice("family", family, &families)?, shape.over(Default::default())?);
    work::run(py, move |_| generate::random(family, &shape, seed).map(Net::from).map_err(of_library))
}

#[pyfunction]
pub fn minsky(py: Python<'_>, text: String, file: Option<String>, bounded: bool) -> PyResult<Net> {
    work::run(py, move |_| {
        let machine = text.parse::<Machine>().map_err(|error| of_line(&error, file, error.line))?;
        Ok(if bounded { machine.bounded_net() } else { machine.net() }.into())
    })
}

#[pyfunction]
pub fn prime_cycles(py: Python<'_>, text: String, file: Option<String>) -> PyResult<Net> {
    work::run(py, move |_| {
        let formula = Cnf::from_dimacs(&text).map_err(|error| of_line(&error, file, error.line))?;
        generate::prime_cycles(&formula).map(Net::from).map_err(of_library)
    })
}
