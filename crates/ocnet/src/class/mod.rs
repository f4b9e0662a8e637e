//! PLACEHOLDER

use serde::Serialize;

use crate::budget::{Budget, Stop};
use crate::engine::{Engine, Query};
use crate::{Method, Problem};

/// The decidable classes that a net is in. `None` means that a limit left it open.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Class {
    /// PLACEHOLDER
    pub deterministic: Option<bool>,
    /// PLACEHOLDER
    pub structurally_unambiguous: Option<bool>,
    /// PLACEHOLDER
    pub unambiguous: Option<bool>,
    /// PLACEHOLDER
    pub one_letter: Option<bool>,
}

pub(crate) enum Pick<'a> {
    Engine(Box<dyn Engine + 'a>),
    /// Why no class method applies, as a clause in lower case.
    Outside(String),
}

/// Finds out, on demand and once only, which classes a problem is in.
pub(crate) struct Classifier<'a> {
    _problem: &'a Problem,
}

impl<'a> Classifier<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        Self { _problem: problem }
    }

    /// The cheapest class method that is complete for `query`, or the forced `method`.
    /// After `Stop::TurnOver` it is called again, with a longer turn.
    pub fn pick(&mut self, _query: Query, _method: Method, _budget: &mut Budget) -> Result<Pick<'a>, Stop> {
        Ok(Pick::Outside("PLACEHOLDER".into()))
    }

    /// The classes of the net from `counter`, as far as the budget goes.
    pub fn class(&mut self, _counter: u128, _budget: &mut Budget) -> Class {
        Class::default()
    }
}
