//! Holds the limits in every phase, and turns Ctrl-C into an answer.
//!
//! The solvers stop by themselves, but reading a file or checking a certificate does not. So the
//! work runs on a thread of its own, and the main thread gives up on it when it overruns.

use std::cell::OnceCell;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, LazyLock, OnceLock};
use std::thread;
use std::time::{Duration, Instant};

use ocnet::memory::{available, resident};
use ocnet::{Monitor, Options, Stopped, text};
use signal_hook::consts::SIGINT;

use crate::progress;
use crate::status::{Failure, Outcome};
use crate::stdio::note;

const STACK: usize = 64 << 20;
/// How long a solver may take to stop by itself, besides a twentieth of its time.
const GRACE: Duration = Duration::from_millis(40);
const GRACE_AFTER_CTRL_C: Duration = Duration::from_millis(500);
const WIND_DOWN: Duration = Duration::from_secs(2);
const PROGRESS_AFTER: Duration = Duration::from_millis(500);
const PROGRESS_EVERY: Duration = Duration::from_millis(100);
/// No process fills memory faster than this, in bytes a second.
const FILL_RATE: f64 = 5e9;

/// Whether Ctrl-C has been pressed since the first call. Pressing it again ends the program at once.
pub fn interrupted() -> bool {
    static PRESSED: LazyLock<Arc<AtomicBool>> = LazyLock::new(|| {
        let pressed = Arc::new(AtomicBool::new(false));
        if !ignores_ctrl_c() {
            let _ = signal_hook::flag::register_conditional_default(SIGINT, pressed.clone());
            let _ = signal_hook::flag::register(SIGINT, pressed.clone());
        }
        pressed
    });
    PRESSED.load(Ordering::Relaxed)
}

/// A shell starts a background job with SIGINT ignored, so that a Ctrl-C meant for another spares it.
#[cfg(unix)]
#[allow(unsafe_code, reason = "no safe interface reads the action of a signal")]
fn ignores_ctrl_c() -> bool {
    // SAFETY: zeros are a valid `sigaction`, and with no new action the call only writes to it.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(SIGINT, std::ptr::null(), &mut action) == 0 && action.sa_sigaction == libc::SIG_IGN
    }
}

#[cfg(not(unix))]
fn ignores_ctrl_c() -> bool {
    false
}

thread_local! {
    /// The monitor of the job that this thread does.
    static JOB: OnceCell<Monitor> = const { OnceCell::new() };
}

/// Whether nobody waits for this thread's work any more.
pub fn is_abandoned() -> bool {
    JOB.with(|job| job.get().is_some_and(Monitor::is_interrupted))
}

/// One job under its limits. Clones share one state.
#[derive(Clone)]
pub struct Watch {
    began: Instant,
    timeout: Option<Duration>,
    /// Each question has the whole timeout, less its share of the time for reading.
    questions: u32,
    memory: Option<u64>,
    read: Arc<OnceLock<Duration>>,
    pub monitor: Monitor,
}

impl Watch {
    pub fn new(timeout: Option<Duration>, questions: u32, memory: Option<u64>) -> Self {
        Self { began: Instant::now(), timeout, questions, memory, read: Arc::default(), monitor: Monitor::new() }
    }

    /// Ends the reading, and gives the options with what is left of the limits.
    pub fn finish_reading(&self) -> Options {
        let read = *self.read.get_or_init(|| self.began.elapsed());
        let mut options = Options::default();
        options.timeout = self.timeout.map(|timeout| timeout.saturating_sub(read / self.questions));
        options.memory = self.room();
        options.monitor = Some(self.monitor.clone());
        options
    }

    /// What is left of the memory, if the user has limited it.
    pub fn room(&self) -> Option<u64> {
        self.memory.map(|memory| memory.saturating_sub(resident()))
    }

    /// The seconds spent on reading, and since then.
    pub fn seconds(&self) -> (f64, f64) {
        let now = self.began.elapsed();
        let read = self.read.get().map_or(now, |read| now.min(*read));
        (read.as_secs_f64(), (now - read).as_secs_f64())
    }

    /// Runs work that has no answer to give at a limit. Says so, and gives `None`, if it overran one.
    pub fn run_or_report<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Watch) -> Outcome<T> + Send + 'static,
    ) -> Outcome<Option<T>> {
        Ok(self
            .run(work)?
            .map_err(|why| note("stopped", format!("{}, so nothing is written", text::stopped(why))))
            .ok())
    }

    /// Waits a little for work that was given up on to end, so that the next job has its memory.
    pub fn wind_down(self) {
        let began = Instant::now();
        while Arc::strong_count(&self.read) > 1 && began.elapsed() < WIND_DOWN && !interrupted() {
            thread::sleep(Duration::from_micros(100));
        }
    }

    pub fn is_reading(&self) -> bool {
        self.read.get().is_none()
    }

    fn deadline(&self) -> Option<Duration> {
        if self.is_reading() {
            return Some(self.timeout?.max(GRACE));
        }
        let allowed = self.timeout? * self.questions;
        Some(allowed + GRACE.max(allowed / 20))
    }

    /// Runs `work`, or says which limit it overran. The work then goes on unheeded until it sees
    /// the monitor or the program ends.
    pub fn run<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Watch) -> Outcome<T> + Send + 'static,
    ) -> Outcome<Result<T, Stopped>> {
        if interrupted() {
            return Ok(Err(Stopped::Interrupted));
        }
        let (sender, receiver) = mpsc::channel();
        let watch = self.clone();
        thread::Builder::new().stack_size(STACK).spawn(move || {
            JOB.with(|job| _ = job.set(watch.monitor.clone()));
            drop(sender.send(work(&watch)));
        })?;
        let (mut pause, mut next_progress) = (Duration::from_millis(2), PROGRESS_AFTER);
        let (mut pressed, mut ceiling) = (None, self.memory);
        let result = loop {
            match receiver.recv_timeout(pause) {
                Ok(result) => break result.map(Ok),
                Err(RecvTimeoutError::Disconnected) => {
                    break Err(Failure::new("internal fault", "please report it with the input"));
                }
                Err(RecvTimeoutError::Timeout) => {}
            }
            let now = self.began.elapsed();
            if interrupted() {
                self.monitor.interrupt();
                if self.is_reading() || now > *pressed.get_or_insert(now) + GRACE_AFTER_CTRL_C {
                    break Ok(Err(Stopped::Interrupted));
                }
            }
            if self.deadline().is_some_and(|deadline| now > deadline) {
                break Ok(Err(Stopped::Timeout));
            }
            let ceiling = *ceiling.get_or_insert_with(|| resident() + available() / 2);
            // The solvers watch the same limit, and stop with more to say.
            let slack = if self.is_reading() { 0 } else { ceiling / if self.memory.is_some() { 10 } else { 2 } };
            let Some(room) = ceiling.saturating_add(slack).checked_sub(resident()) else {
                break Ok(Err(Stopped::Memory));
            };
            pause = Duration::from_secs_f64((room as f64 / FILL_RATE).clamp(0.0005, 0.015));
            pause = self.deadline().map_or(pause, |deadline| pause.min(deadline.saturating_sub(now)));
            if now >= next_progress {
                next_progress = now + PROGRESS_EVERY;
                progress::show(&text::progress(self.is_reading(), self.monitor.so_far().as_ref(), now));
            }
        };
        self.monitor.interrupt();
        progress::clear();
        result
    }
}
