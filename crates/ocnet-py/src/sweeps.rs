//! The pieces of a sweep and of a census, for threads and clusters to share out.

use std::fs::File;
use std::io::{self, BufReader};
use std::path::PathBuf;

use ocnet::Monitor;
use ocnet::batch::{self, Job};
use ocnet::census::{self, Family};
use pyo3::prelude::*;

use crate::errors::of_library;
use crate::generate::Shape;
use crate::net::Net;
use crate::options::{self, Options, choice};
use crate::questions::to_json;
use crate::work;

/// The numbered lines of a file, as `ocn batch` splits them.
#[pyclass(module = "ocnet._native")]
pub struct Lines(batch::Lines<BufReader<File>>);

#[pymethods]
impl Lines {
    #[new]
    fn new(py: Python<'_>, path: PathBuf) -> io::Result<Self> {
        let lines = py.detach(|| batch::Lines::new(BufReader::new(File::open(&path)?)));
        lines.map(Self).map_err(|error| io::Error::new(error.kind(), format!("{}: {error}", path.display())))
    }

    fn __iter__(lines: PyRef<'_, Self>) -> PyRef<'_, Self> {
        lines
    }

    fn __next__(&mut self, py: Python<'_>) -> io::Result<Option<(u64, Vec<u8>)>> {
        Ok(py.detach(|| self.0.next_line())?.map(|line| (line.number, line.bytes)))
    }
}

/// Ends the work of other threads, which no signal reaches.
#[pyclass(frozen, from_py_object, module = "ocnet._native")]
#[derive(Clone, Default)]
pub struct Stop(Monitor);

#[pymethods]
impl Stop {
    #[new]
    fn new() -> Self {
        Self::default()
    }

    fn set(&self) {
        self.0.interrupt();
    }
}

/// What `ocn batch` prints for these numbered lines.
#[pyfunction]
pub fn answer(
    py: Python<'_>,
    lines: Vec<(u64, Vec<u8>)>,
    question: Option<&str>,
    options: Options,
    stop: Option<Stop>,
) -> PyResult<Vec<String>> {
    let mut job = Job::default();
    job.question = options::question(question)?;
    work::run(py, move |monitor| {
        let monitor = stop.map_or(monitor, |stop| stop.0);
        job.options = options.watched_by(monitor.clone())?;
        let wanted = lines.iter().take_while(|_| !monitor.is_interrupted());
        Ok(wanted.map(|(number, line)| job.answer(*number, line).json).collect())
    })
}

/// The cores that this process may use, by its affinity and its quota.
#[pyfunction]
pub fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

/// A family of numbered nets.
#[pyclass(frozen, module = "ocnet._native")]
pub struct Census(census::Census);

#[pymethods]
impl Census {
    #[new]
    fn new(family: &str, shape: Shape) -> PyResult<Self> {
        let family = choice("family", family, &[("all", Family::All), ("random", Family::Random)])?;
        let mut census = census::Census::new(family, shape.states);
        census.shape = shape.over(census.shape)?;
        Ok(Self(census))
    }

    fn size(&self) -> PyResult<u64> {
        self.0.size().map_err(of_library)
    }

    fn net(&self, py: Python<'_>, index: u64) -> PyResult<Net> {
        let mut census = self.0.clone();
        work::run(py, move |monitor| {
            census.options.monitor = Some(monitor);
            census.net(index).map(Net::from).map_err(of_library)
        })
    }

    fn run(
        &self,
        py: Python<'_>,
        indices: (u64, u64),
        options: Options,
        verify: bool,
        stop: Option<Stop>,
    ) -> PyResult<String> {
        let mut census = self.0.clone();
        work::run(py, move |monitor| {
            (census.options, census.verify) = (options.watched_by(stop.map_or(monitor, |stop| stop.0))?, verify);
            to_json(&census.run(indices.0..indices.1).map_err(of_library)?)
        })
    }
}
