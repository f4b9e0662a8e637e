//! Drawings.

use ocnet::draw::{Format, Parts, Picture};
use pyo3::prelude::*;

use crate::assumptions::Assumptions;
use crate::errors::{of_argument, of_library, sentences};
use crate::net::Net;
use crate::options::{self, Options, choice};
use crate::questions::word_of;
use crate::work;

/// What to draw, and how.
#[derive(FromPyObject)]
pub struct Request {
    word: Option<String>,
    question: Option<String>,
    format: String,
    only: Option<String>,
}

/// The text of the drawing, and the warnings.
#[pyfunction]
pub fn draw(
    py: Python<'_>,
    net: Net,
    assumptions: Assumptions,
    request: Request,
    options: Options,
) -> PyResult<(String, Vec<String>)> {
    let (question, format) = (options::question(request.question.as_deref())?, request.format.parse::<Format>());
    let only = |name: String| choice("part", &name, &[("net", Parts::Net), ("plot", Parts::Plot)]);
    let (format, parts) = (format.map_err(of_argument)?, request.only.map_or(Ok(Parts::All), only)?);
    work::run(py, move |monitor| {
        let ((problem, warnings), options) = (assumptions.about(net)?, options.watched_by(monitor)?);
        let picture = match (question, request.word) {
            (Some(question), _) => {
                question.ask(&problem, &options).and_then(|verdict| Picture::of_verdict(&problem, &verdict, &options))
            }
            (None, Some(word)) => Picture::of_word(&problem, &word_of(&word)?, &options),
            (None, None) => Ok(Picture::of_net(problem.net())),
        };
        let written = picture.map_err(of_library)?.draw(format, parts).map_err(of_argument)?;
        Ok((written.text, [warnings, sentences(&written.warnings)].concat()))
    })
}
