//! A census: all three questions, asked of every net in a family.
//!
//! The nets of a family are numbered from 0, and the tallies of disjoint ranges add up. So a
//! census can be cut into pieces, or spread over machines.
//!
//! ```
//! use ocnet::census::{Census, Family};
//!
//! let census = Census::new(Family::Random, 3);
//! let mut tally = census.run(0..10)?;
//! tally += census.run(10..20)?;
//! assert_eq!(tally.nets, 20);
//! assert_eq!(tally.min_counter.yes + tally.min_counter.no + tally.min_counter.unknown, 20);
//! # Ok::<(), ocnet::Error>(())
//! ```

mod family;
mod tally;

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

pub use family::Family;
use ocnet_core::{Net, Problem};
pub use tally::{Count, Open, Tally};

use crate::error::Error;
use crate::generate::{Effects, Shape};
use crate::monitor::Monitor;
use crate::options::Options;
use crate::verdict::{Question, Stopped, Verdict};
use crate::work::pool;

/// A family of nets of one size, and how to ask about them.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Census {
    /// How the nets are chosen.
    pub family: Family,
    /// What they are made of. [`Family`] says how each field is used.
    pub shape: Shape,
    /// The limits of each question. The threads work on different nets. With a capacity, the nets are
    /// stores, and the third question is the least capacity.
    pub options: Options,
    /// Whether the checker must confirm every `yes` and `no`.
    pub verify: bool,
}

impl Census {
    /// The standard census of nets with this many states, at one second a question.
    ///
    /// Its nets have two letters, and all their states accept. The effects of [`Family::All`] are
    /// −1, 0 and +1, and its initial counter is 0. [`Family::Random`] has 2 transitions for each
    /// state and letter, effects from −2 to +2, and initial counters from 0 to 4.
    pub fn new(family: Family, states: usize) -> Self {
        let (largest, counter) = if family == Family::All { (1, 0) } else { (2, 4) };
        let effects = Effects::Range(-largest..=largest);
        let shape = Shape { states, density: 2.0, effects, counter, ..Shape::default() };
        let options = Options { timeout: Some(Duration::from_secs(1)), ..Options::default() };
        Self { family, shape, options, verify: false }
    }

    /// How many nets the family has. They are numbered from 0.
    pub fn size(&self) -> Result<u64, Error> {
        self.family.size(&self.shape)
    }

    /// The net with this number. It is the same on every machine.
    pub fn net(&self, index: u64) -> Result<Net, Error> {
        self.family.net(&self.shape, index, self.options.monitor.as_ref())
    }

    /// Asks the three questions of the nets with these numbers.
    ///
    /// If [`Options::monitor`] interrupts it, the tally holds the nets that were done.
    pub fn run(&self, indices: Range<u64>) -> Result<Tally, Error> {
        let nets = indices.end.saturating_sub(indices.start);
        let threads = (pool::threads(self.options.threads) as u64).min(nets) as usize;
        let next = AtomicU64::new(indices.start);
        let take = || next.fetch_update(Ordering::Relaxed, Ordering::Relaxed, |i| (i < indices.end).then(|| i + 1));
        let work = || {
            let mut tally = Tally::default();
            while let Ok(index) = take() {
                match self.settle(index) {
                    _ if self.options.monitor.as_ref().is_some_and(Monitor::is_interrupted) => break,
                    Ok(one) => tally += one,
                    Err(error) => {
                        next.store(indices.end, Ordering::Relaxed);
                        return Err(error);
                    }
                }
            }
            Ok(tally)
        };
        let mut total = Tally::default();
        for tally in pool::run(threads, work, || {}) {
            total += tally?;
        }
        Ok(total)
    }

    fn settle(&self, index: u64) -> Result<Tally, Error> {
        let problem = Problem::new(self.net(index)?);
        let options = Options { threads: Some(1), certify: self.verify, ..self.options.clone() };
        let mut tally = Tally { nets: 1, ..Tally::default() };
        for question in Question::of_check(Some(problem.net()), &options) {
            let verdict = question.ask(&problem, &options)?;
            // A limit may come between finding a value that works and writing its evidence down.
            let is_proved = verdict.stopped.is_none() || verdict.certificate.is_some();
            if self.verify && is_proved && verdict.stopped != Some(Stopped::Interrupted) {
                confirm(&problem, &verdict).map_err(|why| {
                    Error::Internal(format!("net {index} of the census with {} states: {why}", self.shape.states))
                })?;
                tally.verified += 1;
            }
            tally.record(index, &verdict);
        }
        tally.settled = u64::from(tally.open.is_empty());
        Ok(tally)
    }
}

fn confirm(problem: &Problem, verdict: &Verdict) -> Result<(), String> {
    let certificate = verdict.certificate.as_ref().ok_or(format!("{} has no certificate", verdict.question))?;
    ocnet_check::verify(problem, certificate).map(drop).map_err(|refusal| refusal.to_string())
}
