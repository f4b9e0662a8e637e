//! The questions and the checker. Each gives the JSON that `ocn` prints.

use ocnet::{Certificate, Verdict, Word};
use pyo3::prelude::*;
use serde_json::json;

use crate::assumptions::Assumptions;
use crate::errors::{CertificateError, InternalError, of_argument, of_library};
use crate::net::Net;
use crate::options::{self, Options};
use crate::work;

pub fn to_json(value: &impl serde::Serialize) -> PyResult<String> {
    serde_json::to_string(value).map_err(|error| InternalError::new_err(error.to_string()))
}

pub fn word_of(json: &str) -> PyResult<Word> {
    serde_json::from_str(json).map_err(of_argument)
}

/// The JSON of a result, and what is no part of it.
#[derive(Default, IntoPyObject)]
pub struct Answered {
    json: String,
    warnings: Vec<String>,
    certificate: Option<String>,
    /// By the key that their question has in a report.
    controllers: Vec<(&'static str, Net)>,
}

/// A verdict, or with no question a report.
#[pyfunction]
pub fn ask(
    py: Python<'_>,
    net: Net,
    assumptions: Assumptions,
    question: Option<&str>,
    options: Options,
) -> PyResult<Answered> {
    let question = options::question(question)?;
    work::run(py, move |monitor| {
        let ((problem, warnings), options) = (assumptions.about(net)?, options.watched_by(monitor)?);
        let controller = |verdict: &Verdict| {
            let net = verdict.controller.as_ref()?.to_net(problem.net());
            Some((verdict.question.key(), Net::from(net)))
        };
        let (json, controllers, certificate) = match question {
            None => {
                let report = ocnet::check(&problem, &options).map_err(of_library)?;
                (report.to_json(), report.verdicts().into_iter().filter_map(controller).collect(), report.certificate)
            }
            Some(question) => {
                let verdict = question.ask(&problem, &options).map_err(of_library)?;
                (verdict.to_json(), Vec::from_iter(controller(&verdict)), verdict.certificate)
            }
        };
        Ok(Answered { json, warnings, certificate: certificate.as_ref().map(Certificate::to_json), controllers })
    })
}

#[pyfunction]
pub fn accepts(
    py: Python<'_>,
    net: Net,
    assumptions: Assumptions,
    word: String,
    options: Options,
) -> PyResult<Answered> {
    work::run(py, move |monitor| {
        let ((problem, warnings), options) = (assumptions.about(net)?, options.watched_by(monitor)?);
        let json = ocnet::accepts(&problem, &word_of(&word)?, &options).map_err(of_library)?.to_json();
        Ok(Answered { json, warnings, ..Answered::default() })
    })
}

#[pyfunction]
pub fn describe(py: Python<'_>, net: Net, options: Options) -> PyResult<String> {
    work::run(py, move |monitor| {
        let (problem, options) = (net.alone(), options.watched_by(monitor)?);
        to_json(&ocnet::describe(&problem, &options).map_err(of_library)?)
    })
}

fn certificate_of(json: &str) -> PyResult<Certificate> {
    Certificate::from_json(json).map_err(|error| CertificateError::new_err(error.to_string()))
}

/// Raises unless the text has the form of a certificate.
#[pyfunction]
pub fn check_certificate(py: Python<'_>, json: String) -> PyResult<()> {
    work::run(py, move |_| certificate_of(&json).map(drop))
}

#[pyfunction]
pub fn verify(py: Python<'_>, net: Net, assumptions: Assumptions, certificate: String) -> PyResult<Answered> {
    work::run(py, move |_| {
        let (problem, warnings) = assumptions.about(net)?;
        let json = to_json(&match ocnet::verify(&problem, &certificate_of(&certificate)?) {
            Ok(claims) => json!({"valid": true, "claims": claims.iter().map(ToString::to_string).collect::<Vec<_>>()}),
            Err(refusal) => json!({"valid": false, "reason": refusal.to_string()}),
        })?;
        Ok(Answered { json, warnings, ..Answered::default() })
    })
}
