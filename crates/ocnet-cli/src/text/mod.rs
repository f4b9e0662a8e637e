//! PLACEHOLDER

use std::time::Duration;

use ocnet::{Class, Problem, Stopped, Verdict};

pub struct Subject<'a> {
    pub name: String,
    pub environment: Option<String>,
    pub problem: Option<&'a Problem>,
}

pub fn answers(subject: &Subject<'_>, _class: Option<&Class>, verdicts: &[Verdict]) -> String {
    let _ = (&subject.name, &subject.environment, subject.problem);
    verdicts.iter().map(|verdict| verdict.to_json() + "\n").collect()
}

pub fn stopped(why: Stopped) -> String {
    why.to_string()
}

pub fn progress(_reading: bool, _so_far: Option<&Verdict>, time: Duration) -> String {
    format!("{time:?}")
}
