//! The methods for deterministic and unambiguous nets.
//!
//! A deterministic net takes shortest paths, in about linear time. A structurally unambiguous one
//! takes Gaussian elimination too, in cubic time. One that is unambiguous only from its counter can
//! take time in proportion to that counter. An environment multiplies the size by its own. The
//! evidence is a basis that shows every word to have a path, with the counters along the paths.

mod crossing;
mod forced;
mod from_counter;
mod levels;
mod parity;
mod product;
mod structural;

use std::cell::OnceCell;
use std::rc::Rc;

use ocnet_core::evidence::Parameter;
use ocnet_core::{Letter, Net, Word};
use product::{Basis, Environment, Product};

use super::{Bracket, Engine, Outcome, PaperQuery};
use crate::graph::{Components, Lasso, Subject, Tree, once};
use crate::options::Method;
use crate::work::budget::{Budget, Stop};
use crate::work::shares::{self, Allowance};

/// In which sense the trim net is unambiguous.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Deterministic,
    Structural,
    /// From the counter of the query, which is then not for the least counter.
    FromCounter,
}

/// What the three questions share, each part worked out when it is first needed.
pub(crate) struct Facts<'a> {
    pub kind: Kind,
    subject: Rc<Subject<'a>>,
    assumed: Option<&'a Net>,
    environment: OnceCell<Environment>,
    product: OnceCell<Product>,
    automaton: OnceCell<Result<Basis, Word<Letter>>>,
    components: OnceCell<Components>,
    extremes: [OnceCell<Result<Tree, Lasso>>; 2],
}

impl<'a> Facts<'a> {
    pub fn new(subject: Rc<Subject<'a>>, assumed: Option<&'a Net>, kind: Kind) -> Self {
        let (environment, product, automaton, components, extremes) = Default::default();
        Self { kind, subject, assumed, environment, product, automaton, components, extremes }
    }

    fn environment(&self, budget: &mut Budget) -> Result<&Environment, Stop> {
        once(&self.environment, || Environment::new(self.assumed, self.subject.net.letter_count(), budget))
    }

    fn product(&self, budget: &mut Budget) -> Result<&Product, Stop> {
        once(&self.product, || Product::new(&self.subject.useful(budget)?.graph, self.environment(budget)?, budget))
    }

    /// A shortest word that counts and that the underlying automaton rejects.
    pub fn missed(&self, budget: &mut Budget) -> Result<Option<Word<Letter>>, Stop> {
        Ok(self.automaton(budget)?.as_ref().err().cloned())
    }
}

pub(crate) struct Unambiguous<'a> {
    pub facts: Rc<Facts<'a>>,
    pub method: Method,
    pub query: PaperQuery,
}

impl Engine for Unambiguous<'_> {
    fn method(&self) -> Method {
        self.method
    }

    fn reason(&self) -> String {
        match self.facts.kind {
            Kind::Deterministic => "the net is deterministic",
            Kind::Structural => "the net is structurally unambiguous",
            Kind::FromCounter => "the net is unambiguous from its counter",
        }
        .into()
    }

    fn alone(&self) -> Allowance {
        match self.facts.kind {
            Kind::Deterministic => shares::LINEAR_METHOD_ALONE,
            Kind::Structural | Kind::FromCounter => shares::CLASS_METHOD_ALONE,
        }
    }

    fn solve(&mut self, _: &mut Bracket, budget: &mut Budget) -> Result<Outcome, Stop> {
        let facts = &self.facts;
        match (facts.kind, self.query) {
            (Kind::FromCounter, PaperQuery::Universal { start, shortest }) => {
                facts.universal_from(start, shortest, budget)
            }
            (Kind::FromCounter, PaperQuery::Least(Parameter::Bound { counter })) => {
                facts.least_bound_from(counter, budget)
            }
            (_, PaperQuery::Universal { start, shortest }) => facts.universal(start, shortest, budget),
            (_, PaperQuery::Least(parameter)) => facts.least(parameter, budget),
        }
    }
}
