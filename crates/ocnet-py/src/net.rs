//! A net: building, reading, writing and looking inside.

use std::path::PathBuf;
use std::sync::Arc;

use ocnet::formats::text::quoted;
use ocnet::formats::{self, Format};
use ocnet::{NetBuilder, Problem, StateId, Transition};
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
    pub fn net(&self) -> &ocnet::Net {
        self.0.net()
    }

    /// The problem in which every word counts.
    pub fn alone(self) -> Arc<Problem> {
        self.0
    }

    fn names(&self, states: impl Iterator<Item = StateId>) -> Vec<&str> {
        states.map(|state| self.net().state_name(state)).collect()
    }
}

#[pymethods]
impl Net {
    /// With no `accepting`, all states accept. A transition with no effect is a refill.
    #[new]
    fn new(
        transitions: Vec<(String, String, Option<i64>, String)>,
        initial: Vec<String>,
        accepting: Option<Vec<String>>,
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
            match *effect {
                Some(effect) => builder.transition(source, letter, effect, target),
                None => builder.refill(source, letter, target),
            };
        }
        let accepting: Vec<_> = match accepting {
            Some(names) => names.iter().map(|name| builder.state(name)).collect(),
            None => (0..builder.state_count()).map(StateId::new).collect(),
        };
        for state in accepting {
            builder.accepting(state);
        }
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

    /// Text that reads back as all of the net. JSON keeps the order of the names, but only `.ocn` keeps a `*`.
    fn stored(&self, py: Python<'_>) -> PyResult<String> {
        let format = if self.net().wildcards().is_empty() { Format::Json } else { Format::Ocn };
        Ok(self.write(py, Some(format.name()), None)?.0)
    }

    /// The automaton under `top`, which is a capacity if it `spills` and else a bound.
    fn unfold(&self, py: Python<'_>, top: u128, spills: bool) -> PyResult<Net> {
        let (net, unfold) = (self.clone(), if spills { formats::unfold_with_capacity } else { formats::unfold });
        let counter = if self.starts_full() { top } else { self.counter() };
        work::run(py, move |_| unfold(net.net(), counter, top).map(Net::from).map_err(of_argument))
    }

    /// With no `counter`, the net starts full.
    fn with_setting(&self, counter: Option<u128>, capacity: Option<u128>) -> Net {
        let net = self.net().clone().with_capacity(capacity);
        match counter {
            Some(counter) => net.with_counter(counter).into(),
            None => net.starting_full().into(),
        }
    }

    fn without_effects(&self) -> Net {
        ocnet::paper::underlying_automaton(self.net()).with_counter(0).into()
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

    /// The JSON of a word as `ocn` takes it.
    fn word(&self, text: &str) -> PyResult<String> {
        crate::questions::to_json(&ocnet::Word::parse_for(text, self.net()).map_err(of_argument)?)
    }

    /// States and letters are given by their positions, so that Python makes each name once.
    fn transitions(&self) -> Vec<(usize, usize, Option<i64>, usize)> {
        let row =
            |t: Transition| (t.source.index(), t.letter.index(), (!t.refill).then_some(t.effect), t.target.index());
        self.net().transitions().map(row).collect()
    }

    fn counter(&self) -> u128 {
        self.net().counter()
    }

    fn starts_full(&self) -> bool {
        self.net().starts_full()
    }

    fn capacity(&self) -> Option<u128> {
        self.net().capacity()
    }

    fn is_store(&self) -> bool {
        self.net().is_store()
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
