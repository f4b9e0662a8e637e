//! The questions and the checker. Each gives the JSON that `ocn` prints.

use ocnet::{Certificate, Word};
use pyo3::prelude::*;
use serde_json::json;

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

/// A verdict, or with no question a report, and the certificate if there is one.
#[pyfunction]
pub fn ask(
    py: Python<'_>,
    net: Net,
    environment: Option<Net>,
    question: Option<&str>,
    options: Options,
) -> PyResult<(String, Option<String>)> {
    let question = options::question(question)?;
    work::run(py, move |monitor| {
        let (problem, options) = (net.assuming(environment)?, options.watched_by(monitor)?);
        let Some(question) = question else {
            let report = ocnet::check(&problem, &options).map_err(of_library)?;
            return Ok((report.to_json(), report.certificate.as_ref().map(Certificate::to_json)));
        };
        let verdict = question.ask(&problem, &options).map_err(of_library)?;
        Ok((verdict.to_json(), verdict.certificate.as_ref().map(Certificate::to_json)))
    })
}

#[pyfunction]
pub fn accepts(py: Python<'_>, net: Net, environment: Option<Net>, word: String, options: Options) -> PyResult<String> {
    work::run(py, move |monitor| {
        let (problem, options) = (net.assuming(environment)?, options.watched_by(monitor)?);
        Ok(ocnet::accepts(&problem, &word_of(&word)?, &options).map_err(of_library)?.to_json())
    })
}

#[pyfunction]
pub fn describe(py: Python<'_>, net: Net, options: Options) -> PyResult<String> {
    work::run(py, move |monitor| {
        let (problem, options) = (net.assuming(None)?, options.watched_by(monitor)?);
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
pub fn verify(py: Python<'_>, net: Net, environment: Option<Net>, certificate: String) -> PyResult<String> {
    work::run(py, move |_| {
        let problem = net.assuming(environment)?;
        to_json(&match ocnet::verify(&problem, &certificate_of(&certificate)?) {
            Ok(claims) => json!({"valid": true, "claims": claims.iter().map(ToString::to_string).collect::<Vec<_>>()}),
            Err(refusal) => json!({"valid": false, "reason": refusal.to_string()}),
        })
    })
}
