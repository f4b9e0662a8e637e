//! Many lines at once, with the results in input order and a bounded backlog.

use std::collections::VecDeque;
use std::fmt;
use std::io::{self, BufRead, Write};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError, RwLock};

use super::{Answered, Fate, Job, Line, Lines};
use crate::verdict::Stopped;
use crate::work::{memory, pool};

/// The bytes of results that may wait behind a slow net before the other threads pause.
const MOST_WAITING: usize = 16 << 20;
const WRITE_AT: usize = 1 << 16;

/// How many lines have fared which way.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tally {
    /// Every question has its answer.
    pub settled: u64,
    /// A limit ended a question.
    pub open: u64,
    /// The result is an error.
    pub bad: u64,
    /// The number of the first such line.
    pub first_bad: Option<u64>,
}

impl Tally {
    /// All the lines counted.
    pub fn lines(&self) -> u64 {
        self.settled + self.open + self.bad
    }

    pub(super) fn count(&mut self, number: u64, fate: Fate) {
        match fate {
            Fate::Settled => self.settled += 1,
            Fate::Open(_) => self.open += 1,
            Fate::Bad => (self.bad, self.first_bad) = (self.bad + 1, self.first_bad.or(Some(number))),
        }
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} settled, {} unknown, {} bad", self.settled, self.open, self.bad)
    }
}

/// Why a sweep ended early.
#[derive(Debug)]
pub enum SweepError {
    /// The input could not be read.
    Read(io::Error),
    /// The results could not be written.
    Write(io::Error),
}

/// The results on their way out.
struct Outlet<W> {
    stream: W,
    /// The results from position `tally.lines()` on, with their line numbers.
    waiting: VecDeque<Option<(u64, Answered)>>,
    waiting_bytes: usize,
    ready: Vec<u8>,
    tally: Tally,
    error: Option<SweepError>,
}

impl<W: Write> Outlet<W> {
    fn put(&mut self, position: u64, number: u64, answered: Answered) {
        let place = (position - self.tally.lines()) as usize;
        if self.waiting.len() <= place {
            self.waiting.resize(place + 1, None);
        }
        self.waiting_bytes += answered.json.capacity();
        self.waiting[place] = Some((number, answered));
        while let Some((number, answered)) = self.waiting.pop_front_if(|first| first.is_some()).flatten() {
            self.waiting_bytes -= answered.json.capacity();
            self.ready.extend_from_slice(answered.json.as_bytes());
            self.ready.push(b'\n');
            self.tally.count(number, answered.fate);
            if self.ready.len() >= WRITE_AT {
                self.write();
            }
        }
    }

    /// Nothing follows a failed write, so the stream always holds a prefix of the results.
    fn write(&mut self) {
        if !self.ready.is_empty()
            && !matches!(self.error, Some(SweepError::Write(_)))
            && let Err(error) = self.stream.write_all(&self.ready).and_then(|()| self.stream.flush())
        {
            self.error = Some(SweepError::Write(error));
        }
        self.ready.clear();
    }
}

struct Sweep<'a, R, W> {
    job: &'a Job,
    /// The lines until they end, and the position of the next.
    inlet: Mutex<(Option<Lines<R>>, u64)>,
    outlet: Mutex<Outlet<W>>,
    room: Condvar,
    /// Held for writing by a net that needs the memory to itself.
    machine: RwLock<()>,
    threads: usize,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl<R: BufRead, W: Write> Sweep<'_, R, W> {
    fn take(&self) -> Option<(u64, Line)> {
        let mut inlet = lock(&self.inlet);
        let line = inlet.0.as_mut()?.next_line().unwrap_or_else(|error| {
            lock(&self.outlet).error.get_or_insert(SweepError::Read(error));
            None
        });
        let Some(line) = line else { return inlet.0.take().and(None) };
        inlet.1 += 1;
        Some((inlet.1 - 1, line))
    }

    /// Memory is measured for the whole process, so a net that runs out of it gets a second try alone.
    fn answer(&self, line: &Line) -> Answered {
        let attempt = || {
            let mut job = self.job.clone();
            job.options.memory = job.options.memory.map(|limit| limit.saturating_sub(memory::resident()));
            job.answer(line.number, &line.bytes)
        };
        let shared = self.machine.read();
        let answered = attempt();
        drop(shared);
        if answered.fate != Fate::Open(Stopped::Memory) || self.threads == 1 {
            return answered;
        }
        let _alone = self.machine.write();
        attempt()
    }

    fn work(&self) {
        while let Some((position, line)) = self.take() {
            let answered = self.answer(&line);
            let mut outlet = lock(&self.outlet);
            let was_full = outlet.waiting_bytes > MOST_WAITING;
            outlet.put(position, line.number, answered);
            if was_full {
                self.room.notify_all();
            }
            let outlet = self.room.wait_while(outlet, |outlet| outlet.waiting_bytes > MOST_WAITING);
            if outlet.map_or(true, |outlet| outlet.error.is_some()) {
                return;
            }
        }
    }
}

/// Answers `lines` on the job's threads and writes the results. It counts on from `tally`, and tells
/// `progress` now and then. The job's memory limit is for the whole process.
pub fn sweep(
    job: &Job,
    lines: Lines<impl BufRead + Send>,
    stream: impl Write + Send,
    tally: Tally,
    progress: &mut dyn FnMut(&Tally),
) -> Result<Tally, SweepError> {
    let threads = pool::threads(job.options.threads);
    let outlet = Outlet { stream, waiting: VecDeque::new(), waiting_bytes: 0, ready: Vec::new(), tally, error: None };
    let (inlet, outlet) = (Mutex::new((Some(lines), tally.lines())), Mutex::new(outlet));
    let sweep = Sweep { job, inlet, outlet, room: Condvar::new(), machine: RwLock::new(()), threads };
    let report = || {
        let mut outlet = lock(&sweep.outlet);
        outlet.write();
        let tally = outlet.tally;
        drop(outlet);
        progress(&tally);
    };
    pool::run(threads, || sweep.work(), report);
    let mut outlet = lock(&sweep.outlet);
    outlet.write();
    outlet.error.take().map_or(Ok(outlet.tally), Err)
}
