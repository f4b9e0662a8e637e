//! The options that say which words count.

use std::path::{Path, PathBuf};

use ocnet::formats::{Diagnostic, Format, ReadOptions};
use ocnet::{Assumption, AssumptionError, Net, Problem};

use crate::input::{Input, format_parser, name_of, read};
use crate::status::{Failure, Outcome};
use crate::stdio::{is_stdin, warn};

/// Each option may be given several times, and a word counts if it passes them all.
#[derive(clap::Args, Clone, Default)]
pub struct Assumptions {
    /// Count only the words of this finite automaton, or of this net under its own capacity
    #[arg(long, value_name = "ENV")]
    assume: Vec<PathBuf>,
    /// Count only the words that match as a whole, as in '(night{14} (sun | cloud){10})*'
    #[arg(long, value_name = "EXPR")]
    assume_regex: Vec<String>,
    /// Count only the words in which no stretch matches, as in 'cloud{4}'
    #[arg(long, value_name = "EXPR")]
    never: Vec<String>,
    /// The environment's format [default: told from its name and content]
    #[arg(long, value_name = "FORMAT", value_parser = format_parser(), requires = "assume", hide_possible_values = true)]
    assume_from: Option<Format>,
}

impl Assumptions {
    pub fn is_empty(&self) -> bool {
        self.assume.is_empty() && self.assume_regex.is_empty() && self.never.is_empty()
    }

    pub fn files(&self) -> impl Iterator<Item = &Path> {
        self.assume.iter().map(PathBuf::as_path)
    }

    /// The words that count, as it would follow "the words".
    pub fn describe(&self) -> Option<String> {
        let files = self.files().map(|path| format!("of {}", name_of(path)));
        let regexes = self.assume_regex.iter().map(|text| format!("that match {text}"));
        let nevers = self.never.iter().map(|text| format!("that avoid {text}"));
        (!self.is_empty()).then(|| files.chain(regexes).chain(nevers).collect::<Vec<_>>().join(" and "))
    }

    /// Reads a net and its environment, and prints their warnings.
    pub fn problem(&self, path: &Path, input: &Input) -> Outcome<Problem> {
        if self.files().chain([path]).filter(|path| is_stdin(path)).count() > 1 {
            return Err(Failure::new("the net and the environment are both standard input", "put one in a file"));
        }
        let (net, mut options) = (input.net(path)?, ReadOptions::default());
        (options.format, options.is_environment) = (self.assume_from, true);
        let environments = self.files().map(|path| read(path, &options)).collect::<Outcome<Vec<Net>>>()?;
        let lacks_capacity = |environment: &Net| environment.norm() > 0 && environment.capacity().is_none();
        let blamed = environments.iter().position(lacks_capacity).or((environments.len() == 1).then_some(0));
        let name = blamed.map(|index| name_of(&self.assume[index]));
        let regexes = self.assume_regex.iter().cloned().map(Assumption::Regex);
        let nevers = self.never.iter().cloned().map(Assumption::Never);
        let all = environments.into_iter().map(Assumption::from).chain(regexes).chain(nevers);
        let problem = Problem::assuming_all(net, all).map_err(|error| match error {
            AssumptionError::Expression(error) => {
                let option = if self.assume_regex.contains(&error.expression) { "--assume-regex" } else { "--never" };
                Diagnostic::from(&error).in_file(Some(option))
            }
            other => Diagnostic::new(other.to_string()).in_file(name.as_deref()),
        })?;
        let name = name.filter(|_| self.assume_regex.is_empty() && self.never.is_empty());
        warn(
            &problem.warnings().iter().map(|each| Diagnostic::from(each).in_file(name.as_deref())).collect::<Vec<_>>(),
        );
        Ok(problem)
    }
}
