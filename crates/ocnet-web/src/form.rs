//! What the page's fields say, as a problem and options.

use std::fmt::Display;
use std::time::Duration;

use ocnet::formats::{self, Columns, Diagnostic, Loaded, ReadOptions};
use ocnet::{Assumption, AssumptionError, Net, Options, Problem, text};
use ocnet_core::Setting;
use serde::{Deserialize, Serialize};

/// The fields as they are typed. An empty one is not given.
#[derive(Clone, Default, Deserialize)]
#[serde(default)]
pub struct Form {
    pub net: String,
    from: String,
    initial: String,
    accepting: String,
    environment: String,
    environment_from: String,
    /// An expression on each line.
    regex: String,
    never: String,
    pub question: String,
    counter: String,
    bound: String,
    capacity: String,
    online: String,
    timeout: String,
}

/// The fields that put a setting in place of the form's own, and perhaps another net.
#[derive(Serialize)]
pub struct Fields {
    #[serde(skip_serializing_if = "Option::is_none")]
    net: Option<String>,
    counter: String,
    bound: String,
    capacity: String,
}

impl Fields {
    pub fn of(Setting { counter, ceiling }: Setting) -> Self {
        let [bound, capacity] =
            [ceiling.bound(), ceiling.capacity()].map(|top| top.map(|top| top.to_string()).unwrap_or_default());
        Self { net: None, counter: counter.to_string(), bound, capacity }
    }

    pub fn with_net(self, net: &Net) -> Self {
        Self { net: Some(formats::to_ocn(net)), ..self }
    }
}

/// An error or a warning, in the command's words, and the place to mark.
#[derive(Debug, Default, Serialize)]
pub struct Note {
    is_error: bool,
    text: String,
    field: Option<&'static str>,
    /// The line, the column and the number of characters.
    place: Option<[usize; 3]>,
}

pub type Outcome<T> = Result<T, Note>;

impl Note {
    pub fn error(cause: impl Display) -> Self {
        Self { is_error: true, text: cause.to_string(), ..Self::default() }
    }

    pub fn about(field: &'static str, cause: impl Display) -> Self {
        Self { field: Some(field), ..Self::error(cause) }
    }

    fn at(field: &'static str, diagnostic: &Diagnostic) -> Self {
        let place = diagnostic.line().zip(diagnostic.column()).map(|(line, column)| [line, column, diagnostic.width()]);
        Self { place, ..Self::about(field, diagnostic) }
    }

    fn into_warning(self) -> Self {
        Self { is_error: false, ..self }
    }
}

fn given(field: &str) -> Option<&str> {
    Some(field.trim()).filter(|text| !text.is_empty())
}

fn lines(field: &str) -> impl Iterator<Item = &str> {
    field.lines().filter_map(given)
}

/// The options for a format's name. OpenFst has two more, which say what four columns mean.
fn reading(from: &str) -> Outcome<ReadOptions> {
    let mut options = ReadOptions::default();
    let (format, columns) = match from {
        "fst-acceptor" => ("fst", Some(Columns::Acceptor)),
        "fst-transducer" => ("fst", Some(Columns::Transducer)),
        _ => (from, None),
    };
    (options.format, options.columns) = (given(format).map(str::parse).transpose().map_err(Note::error)?, columns);
    Ok(options)
}

fn read(field: &'static str, text: &str, options: &ReadOptions, warnings: &mut Vec<Note>) -> Outcome<Loaded> {
    let loaded = formats::read(text.as_bytes(), None, options).map_err(|error| Note::at(field, &error))?;
    warnings.extend(loaded.warnings.iter().map(|warning| Note::at(field, warning).into_warning()));
    Ok(loaded)
}

impl Form {
    pub fn problem(&self) -> Outcome<Problem> {
        self.read(&mut Vec::new())
    }

    pub fn read(&self, warnings: &mut Vec<Note>) -> Outcome<Problem> {
        let states = |field| given(field).map(|names| names.split(',').map(|name| name.trim().to_owned()).collect());
        let mut options = reading(&self.from)?;
        (options.initial, options.accepting) = (states(&self.initial), states(&self.accepting));
        let net = read("net", &self.net, &options, warnings)?.net;
        let mut assumptions = Vec::new();
        if given(&self.environment).is_some() {
            let mut options = reading(&self.environment_from)?;
            options.is_environment = true;
            assumptions.push(read("environment", &self.environment, &options, warnings)?.net.into());
        }
        assumptions.extend(lines(&self.regex).map(|line| Assumption::Regex(line.into())));
        assumptions.extend(lines(&self.never).map(|line| Assumption::Never(line.into())));
        let problem = Problem::assuming_all(net, assumptions).map_err(|error| match error {
            AssumptionError::Expression(_) => Note::error(error),
            _ => Note::about("environment", error),
        })?;
        warnings.extend(problem.warnings().iter().map(|warning| Note::error(warning).into_warning()));
        Ok(problem)
    }

    pub fn options(&self) -> Outcome<Options> {
        let number = |field: &'static str, typed: &str| {
            given(typed)
                .map(text::parse_counter)
                .transpose()
                .map_err(|why| Note::about(field, format!("--{field}: {why}")))
        };
        let mut options = Options::default();
        options.full = self.counter.trim().eq_ignore_ascii_case("full");
        options.counter = if options.full { None } else { number("counter", &self.counter)? };
        (options.bound, options.capacity) = (number("bound", &self.bound)?, number("capacity", &self.capacity)?);
        options.online = given(&self.online).is_some();
        if let Some(typed) = given(&self.timeout) {
            options.timeout = typed.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
            if options.timeout.is_none() && typed != "none" {
                return Err(Note::about("timeout", "--timeout: expected seconds, such as 30 or 0.5, or `none`"));
            }
        }
        Ok(options)
    }
}
