//! A net: building, reading, writing and looking inside.

use std::path::PathBuf;
use std::sync::Arc;

use ocnet::formats::text::quoted;
use ocnet::formats::{self, Format};
use ocnet::{NetBuilder, Problem, StateId};
use pyo3::prelude::*;

use crate::errors::{of_argument, of_file, sentences};
use crate::options::{self, Reading};
use crate::work;

/// Clones share the net, so that a search does not copy it.
#[pyclass(frozen, from_py_object, module = "ocnet._native")]
#[derive(Clone)]
pub struct Net(Arc<Problem>);

impl From<ocnet::Net> for Net {
    fn from(net: ocnet::Net) -> Self {
        Self(Arc::new(net.into()))
    }
}

impl Net {
    fn net(&self) -> &ocnet::Net {
        self.0.net()
    }

    pub fn assuming(self, environment: Option<Net>) -> PyResult<Arc<Problem>> {
        let Some(environment) = environment else { return Ok(self.0) };
        Problem::assuming(self.net().clone(), environment.net().clone()).map(Arc::new).map_err(of_argument)
    }

    fn names(&self, states: impl Iterator<Item = StateId>) -> Vec<&str> {
        states.map(|state| self.net().state_name(state)).collect()
    }
}

#[pymethods]
impl Net {
    /// With no `accepting`, all states accept.
    #[new]
    fn new(
        transitions: Vec<(String, String, i64, String)>,
        initial: Vec<String>,
        accepting: Option<Vec<String>>,
        counter: u128,
        alphabet: Option<Vec<String>>,
        states: Vec<String>,
    ) -> PyResult<Self> {
        let mut builder = NetBuilder::new();
        for name in alphabet.iter().flatten() {
            builder.letter(name);
        }
        for name in &states {
            builder.state(name);
        }
        for name in &initial {
            let state = builder.state(name);
            builder.initial(state);
        }
        for (source, letter, effect, target) in &transitions {
            if alphabet.is_some() && builder.find_letter(letter).is_none() {
                return Err(of_argument(format!("the letter {} is not in the alphabet", quoted(letter))));
            }
            let (source, letter, target) = (builder.state(source), builder.letter(letter), builder.state(target));
            builder.transition(source, letter, *effect, target);
        }
        let accepting: Vec<_> = match accepting {
            Some(names) => names.iter().map(|name| builder.state(name)).collect(),
            None => (0..builder.state_count()).map(StateId::new).collect(),
        };
        for state in accepting {
            builder.accepting(state);
        }
        builder.counter(counter);
        Ok(builder.build().into())
    }

    #[staticmethod]
    fn load(py: Python<'_>, path: PathBuf, reading: Reading) -> PyResult<(Net, Vec<String>)> {
        let options = reading.options()?;
        let loaded = work::run(py, move |_| formats::load(path, &options).map_err(of_file))?;
        Ok((loaded.net.into(), sentences(&loaded.warnings)))
    }

    #[staticmethod]
    fn parse(py: Python<'_>, bytes: &[u8], reading: Reading) -> PyResult<(Net, Vec<String>)> {
        let (bytes, options) = (bytes.to_vec(), reading.options()?);
        let loaded = work::run(py, move |_| formats::read(&bytes, None, &options).map_err(of_file))?;
        Ok((loaded.net.into(), sentences(&loaded.warnings)))
    }

    /// With no format, it is that of the path's extension, or else `.ocn`.
    fn write(&self, py: Python<'_>, format: Option<&str>, path: Option<PathBuf>) -> PyResult<(String, Vec<String>)> {
        let format = options::format(format)?.or_else(|| Format::from_path(path?)).unwrap_or(Format::Ocn);
        let net = self.clone();
        let written = work::run(py, move |_| formats::write(net.net(), format).map_err(of_file))?;
        Ok((written.text, sentences(&written.warnings)))
    }

    fn unfold(&self, py: Python<'_>, counter: u128, bound: u128) -> PyResult<Net> {
        let net = self.clone();
        work::run(py, move |_| formats::unfold(net.net(), counter, bound).map(Net::from).map_err(of_argument))
    }

    fn rebuilt(&self, counter: u128, keep_effects: bool) -> Net {
        let mut builder = self.net().without_transitions();
        builder.counter(counter);
        for t in self.net().transitions() {
            builder.transition(t.source, t.letter, if keep_effects { t.effect } else { 0 }, t.target);
        }
        builder.build().into()
    }

    /// Equality but for the order of the names.
    fn same_as(&self, other: Net) -> bool {
        let ordered = |net: &Net| net.net().renumbered(self.states(), self.alphabet());
        self.sizes() == other.sizes()
            && self.net().classes() == other.net().classes()
            && ordered(self) == ordered(&other)
    }

    fn sizes(&self) -> (usize, usize, usize) {
        (self.net().state_count(), self.net().transition_count(), self.net().letter_count())
    }

    fn states(&self) -> Vec<&str> {
        self.names(self.net().states())
    }

    fn initial(&self) -> Vec<&str> {
        self.names(self.net().initial().iter().copied())
    }

    fn accepting(&self) -> Vec<&str> {
        self.names(self.net().states().filter(|&state| self.net().is_accepting(state)))
    }

    fn alphabet(&self) -> Vec<&str> {
        self.net().letters().map(|letter| self.net().letter_name(letter)).collect()
    }

    fn variables(&self) -> Option<Vec<String>> {
        self.net().classes().map(|classes| classes.variables().to_vec())
    }

    fn has_letter(&self, name: &str) -> bool {
        self.net().letter_for(name).is_some()
    }

    /// States and letters are given by their positions, so that Python makes each name once.
    fn transitions(&self) -> Vec<(usize, usize, i64, usize)> {
        self.net().transitions().map(|t| (t.source.index(), t.letter.index(), t.effect, t.target.index())).collect()
    }

    fn counter(&self) -> u128 {
        self.net().counter()
    }

    fn norm(&self) -> u64 {
        self.net().norm()
    }
}

/// The text of a file in any usual encoding.
#[pyfunction]
pub fn read_text(py: Python<'_>, path: PathBuf) -> PyResult<String> {
    work::run(py, move |_| {
        let bytes = formats::read_file(&path).map_err(of_file)?;
        let text = formats::decode(&bytes, &mut Vec::new());
        Ok(text.map_err(|error| of_file(error.in_file(Some(&path.to_string_lossy()))))?.into_owned())
    })
}

/// Writes a file whole or not at all.
#[pyfunction]
pub fn save_text(py: Python<'_>, path: PathBuf, text: &str) -> PyResult<()> {
    py.detach(|| formats::save_bytes(&path, text.as_bytes())).map_err(of_file)
}
