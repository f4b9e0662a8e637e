//! `ocn check`, `universal`, `min-counter`, `min-bound` and `min-capacity`.

use std::path::PathBuf;

use ocnet::{Answer, Options, Question};

use super::request::{Request, Shared};
use crate::output::{print, print_json};
use crate::setting::{Capacity, Ceiling, Counter};
use crate::status::{Failure, Outcome, Status};
use crate::stdio::note;

#[derive(clap::Args)]
pub struct Check {
    /// The nets' files, or - for standard input
    #[arg(value_name = "NET", required = true)]
    nets: Vec<PathBuf>,
    #[command(flatten)]
    counter: Counter,
    #[command(flatten)]
    store: Capacity,
    /// Give a shortest rejected word
    #[arg(long)]
    shortest: bool,
    #[command(flatten)]
    shared: Shared,
}

#[derive(clap::Args)]
pub struct Universal {
    /// The net's file, or - for standard input
    net: PathBuf,
    #[command(flatten)]
    counter: Counter,
    #[command(flatten)]
    ceiling: Ceiling,
    /// Give a shortest rejected word
    #[arg(long)]
    shortest: bool,
    #[command(flatten)]
    shared: Shared,
}

#[derive(clap::Args)]
pub struct MinCounter {
    /// The net's file, or - for standard input
    net: PathBuf,
    #[command(flatten)]
    store: Capacity,
    /// With --online, give the least counter from each state
    #[arg(long, requires = "online")]
    each_state: bool,
    #[command(flatten)]
    shared: Shared,
}

#[derive(clap::Args)]
pub struct MinCeiling {
    /// The net's file, or - for standard input
    net: PathBuf,
    #[command(flatten)]
    counter: Counter,
    #[command(flatten)]
    shared: Shared,
}

impl Check {
    /// A bad file does not keep the others from their answers.
    pub fn run(self) -> Outcome {
        if self.nets.len() > 1 && self.shared.writes_files() {
            let fix = "check one net at a time with --certificate or --controller";
            return Err(Failure::new("a certificate or a controller is about one net", fix));
        }
        let mut options = Options::default().with_capacity(self.store.capacity).with_shortest(self.shortest);
        self.counter.apply(&mut options);
        let request = Request { question: None, options, shared: self.shared };
        let (mut failed, mut open) = (false, false);
        for (index, net) in self.nets.iter().enumerate() {
            if index > 0 && !request.shared.json {
                print("\n")?;
            }
            match request.answer(net, index + 1 == self.nets.len()) {
                Ok(verdicts) => open |= verdicts.iter().any(|v| v.answer == Answer::Unknown || v.stopped.is_some()),
                Err(Failure::Message(message)) => {
                    note("error", &message);
                    if request.shared.json && self.nets.len() > 1 {
                        print_json(&serde_json::json!({"file": net.to_string_lossy(), "error": message}))?;
                    }
                    failed = true;
                }
                Err(closed) => return Err(closed),
            }
        }
        Ok(match (failed, open) {
            (true, _) => Status::Error,
            (false, true) => Status::Unknown,
            (false, false) => Status::Yes,
        })
    }
}

impl Universal {
    pub fn run(self) -> Outcome {
        let mut options = Options::default().with_shortest(self.shortest);
        self.counter.apply(&mut options);
        self.ceiling.apply(&mut options);
        Request { question: Some(Question::Universal), options, shared: self.shared }.run(&self.net)
    }
}

impl MinCounter {
    pub fn run(self) -> Outcome {
        let options = Options::default().with_capacity(self.store.capacity).with_each_state(self.each_state);
        Request { question: Some(Question::MinCounter), options, shared: self.shared }.run(&self.net)
    }
}

impl MinCeiling {
    pub fn run(self, question: Question) -> Outcome {
        let mut options = Options::default();
        self.counter.apply(&mut options);
        Request { question: Some(question), options, shared: self.shared }.run(&self.net)
    }
}
