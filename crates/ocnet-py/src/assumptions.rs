//! What is known of the words, and the problem that it makes with a net.

use std::sync::Arc;

use ocnet::formats::Diagnostic;
use ocnet::{Assumption, AssumptionError, Problem};
use pyo3::prelude::*;

use crate::errors::of_argument;
use crate::net::Net;

#[derive(Default, FromPyObject)]
pub struct Assumptions {
    environments: Vec<Net>,
    regexes: Vec<String>,
    nevers: Vec<String>,
}

impl Assumptions {
    /// The problem, and the warnings about it.
    pub fn about(self, net: Net) -> PyResult<(Arc<Problem>, Vec<String>)> {
        let environments = self.environments.iter().map(|environment| environment.net().clone().into());
        let patterns =
            self.regexes.into_iter().map(Assumption::Regex).chain(self.nevers.into_iter().map(Assumption::Never));
        let all: Vec<_> = environments.chain(patterns).collect();
        if all.is_empty() {
            return Ok((net.alone(), Vec::new()));
        }
        let problem = Problem::assuming_all(net.net().clone(), all).map_err(|error| match &error {
            AssumptionError::Expression(error) => of_argument(Diagnostic::from(error)),
            _ => of_argument(error),
        })?;
        let warnings = problem.warnings().iter().map(|warning| Diagnostic::from(warning).brief("assume")).collect();
        Ok((Arc::new(problem), warnings))
    }
}
