//! The paper's constructions. States and letters cross over as their positions.

use ocnet::{Letter, StateId, Stopped, Transition, Word, paper};
use pyo3::prelude::*;
use serde::Serialize;

use crate::errors::{UndecidedError, of_argument};
use crate::net::Net;
use crate::options::Options;
use crate::questions::to_json;
use crate::work;

/// Source, letter, effect and target.
type Step = (usize, usize, i64, usize);

/// A step, or a count in digits with the path that it repeats.
#[derive(FromPyObject)]
pub enum Piece {
    Step(Step),
    Block(String, Vec<Piece>),
}

fn transition((source, letter, effect, target): Step) -> Transition {
    Transition::new(StateId::new(source), Letter::new(letter), effect, StateId::new(target))
}

fn word(pieces: Vec<Piece>) -> PyResult<Word<Transition>> {
    let mut path = Word::new();
    for piece in pieces {
        match piece {
            Piece::Step(step) => path.push(transition(step)),
            Piece::Block(count, inner) => {
                path.push_repeat(count.parse::<ocnet::BigUint>().map_err(of_argument)?, word(inner)?)
            }
        }
    }
    Ok(path)
}

fn undecided(why: Stopped) -> PyErr {
    UndecidedError::new_err(format!("the work was not done ({why}); raise the limit"))
}

fn json(result: Result<impl Serialize, Stopped>) -> PyResult<String> {
    to_json(&result.map_err(undecided)?)
}

#[pyfunction]
pub fn trim(py: Python<'_>, net: Net, options: Options) -> PyResult<Net> {
    work::run(py, move |monitor| {
        paper::trim(net.net(), &options.watched_by(monitor)?).map(Net::from).map_err(undecided)
    })
}

#[pyfunction]
pub fn through(net: Net, state: usize) -> Net {
    paper::through(net.net(), StateId::new(state)).into()
}

/// The JSON of the function `name` on a net and, if it takes one, a state.
#[pyfunction]
pub fn of_net(py: Python<'_>, name: String, net: Net, state: usize, options: Options) -> PyResult<String> {
    work::run(py, move |monitor| {
        let (net, state, options) = (net.net(), StateId::new(state), &options.watched_by(monitor)?);
        match name.as_str() {
            "pump_states" => json(paper::pump_states(net, options)),
            "stable_states" => json(paper::stable_states(net, options)),
            "good_cycle" => json(paper::good_cycle(net, state, options)),
            "zero_cycle" => json(paper::zero_cycle(net, state, options)),
            "language" => json(paper::language(net, options)),
            "conditions" => json(paper::conditions(net, options)),
            "lasso" => {
                let digits = |lasso: paper::Lasso| {
                    lasso.least.iter().map(|n| n.as_ref().map(ToString::to_string)).collect::<Vec<_>>()
                };
                json(paper::lasso(net, state, options).map(|lasso| lasso.map(digits)))
            }
            _ => Err(of_argument(format!("the paper has no function {name}"))),
        }
    })
}

/// The JSON of the function `name` on a path.
#[pyfunction]
pub fn of_path(py: Python<'_>, name: String, path: Vec<Step>) -> PyResult<String> {
    work::run(py, move |_| {
        let path: Vec<_> = path.into_iter().map(transition).collect();
        match name.as_str() {
            "effect" => to_json(&paper::effect(&path)),
            "depth" => to_json(&paper::depth(&path)),
            "height" => to_json(&paper::height(&path)),
            "nadir" => to_json(&paper::nadir(&path)),
            "is_simple_cycle" => to_json(&paper::is_simple_cycle(&path)),
            "is_good" => to_json(&paper::is_good(&path)),
            "shift_to_nadir" => to_json(&paper::shift_to_nadir(&path)),
            "linear_form" => to_json(&paper::linear_form(&path)),
            _ => Err(of_argument(format!("the paper has no function {name}"))),
        }
    })
}

/// The digits of the counter at the end.
#[pyfunction]
pub fn execute(py: Python<'_>, net: Net, path: Vec<Piece>, counter: u128) -> PyResult<Option<String>> {
    work::run(py, move |_| Ok(paper::execute(net.net(), &word(path)?, counter).map(|end| end.to_string())))
}

/// The digits of the number.
#[pyfunction]
pub fn uncovered(py: Python<'_>, classes: Vec<(u32, u32)>, options: Options) -> PyResult<Option<String>> {
    work::run(py, move |monitor| {
        Ok(paper::uncovered(&classes, &options.watched_by(monitor)?)
            .map_err(undecided)?
            .map(|number| number.to_string()))
    })
}
