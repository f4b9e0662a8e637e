//! The keyword options, which `ocnet._options` has checked.

use std::time::Duration;

use ocnet::formats::text::quoted;
use ocnet::formats::{Columns, Format, ReadOptions};
use ocnet::{Monitor, Question};
use pyo3::prelude::*;

use crate::errors::{of_argument, of_library};

/// The value that `name` stands for in `table`.
pub fn choice<T: Copy>(kind: &str, name: &str, table: &[(&str, T)]) -> PyResult<T> {
    table.iter().find(|entry| entry.0 == name.replace('_', "-")).map(|entry| entry.1).ok_or_else(|| {
        let names: Vec<_> = table.iter().map(|entry| entry.0).collect();
        of_argument(format!("there is no {kind} {}; choose from {}", quoted(name), names.join(", ")))
    })
}

pub fn question(name: Option<&str>) -> PyResult<Option<Question>> {
    let table = [
        ("universal", Question::Universal),
        ("min-counter", Question::MinCounter),
        ("min-bound", Question::MinBound),
        ("min-capacity", Question::MinCapacity),
    ];
    name.map(|name| choice("question", name, &table)).transpose()
}

pub fn format(name: Option<&str>) -> PyResult<Option<Format>> {
    name.map(|name| name.parse().map_err(of_argument)).transpose()
}

#[derive(Clone, FromPyObject)]
pub struct Options {
    counter: Option<u128>,
    full: bool,
    bound: Option<u128>,
    capacity: Option<u128>,
    online: bool,
    each_state: bool,
    shortest: bool,
    timeout: Option<f64>,
    memory: Option<u64>,
    threads: Option<usize>,
    method: String,
    certify: bool,
}

impl Options {
    pub fn watched_by(&self, monitor: Monitor) -> PyResult<ocnet::Options> {
        let mut options = ocnet::Options::default();
        (options.counter, options.bound, options.shortest) = (self.counter, self.bound, self.shortest);
        (options.full, options.capacity) = (self.full, self.capacity);
        (options.online, options.each_state) = (self.online, self.each_state);
        options.timeout = self.timeout.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
        (options.memory, options.threads, options.certify) = (self.memory, self.threads, self.certify);
        options.method = self.method.replace('_', "-").parse().map_err(of_library)?;
        options.monitor = Some(monitor);
        Ok(options)
    }
}

#[derive(FromPyObject)]
pub struct Reading {
    format: Option<String>,
    initial: Option<Vec<String>>,
    accepting: Option<Vec<String>>,
    alphabet: Vec<String>,
    effects: Vec<(String, i64)>,
    columns: Option<String>,
    epsilon: Option<String>,
    section: Option<usize>,
    is_environment: bool,
}

impl Reading {
    pub fn options(self) -> PyResult<ReadOptions> {
        let table = [("acceptor", Columns::Acceptor), ("transducer", Columns::Transducer)];
        let mut options = ReadOptions::default();
        options.format = format(self.format.as_deref())?;
        options.columns = self.columns.map(|name| choice("reading of the columns", &name, &table)).transpose()?;
        (options.initial, options.accepting, options.alphabet) = (self.initial, self.accepting, self.alphabet);
        (options.effects, options.epsilon, options.section) = (self.effects, self.epsilon, self.section);
        options.is_environment = self.is_environment;
        Ok(options)
    }
}
