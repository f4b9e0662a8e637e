//! Counting work, and stopping it at a limit or at the end of a turn.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use crate::monitor::Monitor;
use crate::options::Options;
use crate::verdict::Stopped;
use crate::work::clock::Instant;
use crate::work::memory::MemoryLimit;

/// The work between two looks at the clock.
const LOOK_EVERY: u64 = 30_000;
const WEIGH_EVERY: Duration = Duration::from_millis(1);
/// Smaller allocations are left to the regular look at the resident set.
const LARGE_ALLOCATION: usize = 1 << 19;

/// Why work ended early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    /// One of the user's limits was reached.
    Limit(Stopped),
    /// The turn given by [`Budget::within`] is over, or a rival thread has the answer.
    TurnOver,
}

/// The user's limits, which all threads and methods of a question share.
#[derive(Clone, Debug)]
struct Limits {
    deadline: Option<Instant>,
    most_work: u64,
    memory: Arc<MemoryLimit>,
    monitor: Option<Monitor>,
}

/// Is told of the work done since its last call, and may do other work on the budget that it is given.
pub(super) type Pause<'a> = &'a mut dyn FnMut(u64, &mut Budget) -> Result<(), Stop>;

/// Work that runs in the pauses of a task.
struct Guest<'a> {
    pause: Pause<'a>,
    budget: &'a mut Budget<'static>,
    spent: u64,
    /// What the task had spent at the last pause.
    paused_at: u64,
    /// Why the task must end, once it must.
    stop: Option<Stop>,
}

/// Counts work, in units of about a nanosecond, and says when to stop.
///
/// Turns are measured in work and not in time, so a run on one thread is repeatable.
pub(crate) struct Budget<'a> {
    /// Whether evidence for a `yes` is wanted. It can cost more than the answer.
    pub certify: bool,
    pub threads: Option<usize>,
    spent: u64,
    next_look: u64,
    turn_end: u64,
    weighed: Instant,
    limits: Limits,
    rivals: Option<Arc<AtomicBool>>,
    guest: Option<Guest<'a>>,
}

impl Budget<'static> {
    pub fn new(options: &Options) -> Self {
        let limits = Limits {
            deadline: options.timeout.and_then(|timeout| Instant::now().checked_add(timeout)),
            most_work: options.work.unwrap_or(u64::MAX),
            memory: Arc::new(MemoryLimit::new(options.memory)),
            monitor: options.monitor.clone(),
        };
        Self::under(limits, options.certify, options.threads)
    }

    fn under(limits: Limits, certify: bool, threads: Option<usize>) -> Self {
        let weighed = Instant::now();
        Self {
            certify,
            threads,
            spent: 0,
            next_look: 0,
            turn_end: u64::MAX,
            weighed,
            limits,
            rivals: None,
            guest: None,
        }
    }

    /// No time limit, and evidence wanted.
    #[cfg(test)]
    pub fn unlimited() -> Self {
        Self::new(&Options { timeout: None, certify: true, ..Options::default() })
    }
}

impl Budget<'_> {
    /// A budget for the next question: fresh time, and the same memory.
    pub fn renewed(&self, options: &Options) -> Budget<'static> {
        let mut budget = Budget::new(options);
        budget.limits.memory = self.limits.memory.clone();
        budget
    }

    /// Makes a budget on another thread, whose turn is over once `settled` is set.
    pub fn rival(&self, settled: &Arc<AtomicBool>) -> impl FnOnce() -> Budget<'static> + Send + use<> {
        let Self { certify, threads, spent, .. } = *self;
        let (limits, rivals) = (self.limits.clone(), Some(settled.clone()));
        move || Budget { spent, rivals, ..Budget::under(limits, certify, threads) }
    }

    /// Runs `task`, and calls `pause` first and at each look at the clock. An error from it ends the task.
    pub(super) fn pausing<T>(
        &mut self,
        pause: Pause<'_>,
        task: impl FnOnce(&mut Budget) -> Result<T, Stop>,
    ) -> Result<T, Stop> {
        let Self { certify, threads, spent, turn_end, .. } = *self;
        let fork =
            || Budget { spent, rivals: self.rivals.clone(), ..Budget::under(self.limits.clone(), certify, threads) };
        let mut guests = fork();
        let guest = Some(Guest { pause, budget: &mut guests, spent: 0, paused_at: spent, stop: None });
        let mut hosts = Budget { turn_end, guest, ..fork() };
        let result = hosts.look().and_then(|()| task(&mut hosts));
        self.spent = hosts.spent;
        self.spent = self.spent.saturating_add(guests.spent - spent);
        result
    }

    /// All the work counted so far.
    pub fn spent(&self) -> u64 {
        self.spent
    }

    /// Counts `work`. Call it at least every few milliseconds.
    #[inline]
    pub fn tick(&mut self, work: usize) -> Result<(), Stop> {
        self.spent = self.spent.saturating_add(work as u64);
        if self.spent < self.next_look { Ok(()) } else { self.look() }
    }

    /// Asks before allocating `bytes` at once.
    pub fn reserve(&mut self, bytes: usize) -> Result<(), Stop> {
        let allowed = bytes < LARGE_ALLOCATION || self.limits.memory.allows(bytes as u64);
        if allowed { Ok(()) } else { Err(Stop::Limit(Stopped::Memory)) }
    }

    /// Runs `task` for a turn of at most `work`. Gives `None` if the turn ended first.
    pub fn within<T>(&mut self, work: u64, task: impl FnOnce(&mut Self) -> Result<T, Stop>) -> Result<Option<T>, Stop> {
        let outer = self.turn_end;
        self.turn_end = outer.min(self.spent.saturating_add(work));
        self.next_look = self.next_look.min(self.turn_end);
        let result = task(self);
        self.turn_end = outer;
        match result {
            Err(Stop::TurnOver) if self.turn_is_over() => Err(Stop::TurnOver),
            Err(Stop::TurnOver) => Ok(None),
            other => other.map(Some),
        }
    }

    /// Runs a task that cannot be resumed. The end of the turn waits for it; the user's limits do not.
    pub fn whole<T>(&mut self, task: impl FnOnce(&mut Self) -> T) -> T {
        let outer = (std::mem::replace(&mut self.turn_end, u64::MAX), self.rivals.take(), self.guest.take());
        let result = task(self);
        (self.turn_end, self.rivals, self.guest) = outer;
        self.next_look = self.next_look.min(self.turn_end);
        result
    }

    /// Runs `task`, whose turn is over once `settled` is set.
    pub fn racing<T>(&mut self, settled: &Arc<AtomicBool>, task: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.rivals.replace(settled.clone());
        let result = task(self);
        self.rivals = outer;
        result
    }

    /// Runs a task whose `yes` needs no evidence.
    pub fn uncertified<T>(&mut self, task: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::take(&mut self.certify);
        let result = task(self);
        self.certify = outer;
        result
    }

    /// Runs a task of the core crate, which reports its work through a callback.
    pub fn lend<T, E>(&mut self, task: impl FnOnce(&mut dyn FnMut(u64) -> bool) -> Result<T, E>) -> Result<T, Stop> {
        let mut stop = Stop::TurnOver;
        let result = task(&mut |work| self.tick(work as usize).map_err(|why| stop = why).is_ok());
        result.map_err(|_| stop)
    }

    fn turn_is_over(&self) -> bool {
        self.spent >= self.turn_end
            || self.rivals.as_ref().is_some_and(|settled| settled.load(Ordering::Relaxed))
            || self.guest.as_ref().is_some_and(|guest| guest.stop.is_some())
    }

    #[cold]
    fn look(&mut self) -> Result<(), Stop> {
        let mut all_work = self.spent;
        if let Some(guest) = &mut self.guest {
            let (work, before) = (self.spent - std::mem::replace(&mut guest.paused_at, self.spent), guest.budget.spent);
            guest.stop = guest.stop.or_else(|| (guest.pause)(work, guest.budget).err());
            guest.stop.map_or(Ok(()), Err)?;
            guest.spent += guest.budget.spent - before;
            all_work = all_work.saturating_add(guest.spent);
        }
        let now = Instant::now();
        if self.limits.monitor.as_ref().is_some_and(Monitor::is_interrupted) {
            return Err(Stop::Limit(Stopped::Interrupted));
        }
        if all_work > self.limits.most_work || self.limits.deadline.is_some_and(|deadline| now >= deadline) {
            return Err(Stop::Limit(Stopped::Timeout));
        }
        if now >= self.weighed + WEIGH_EVERY {
            if !self.limits.memory.allows(0) {
                return Err(Stop::Limit(Stopped::Memory));
            }
            self.weighed = now;
        }
        if self.turn_is_over() {
            return Err(Stop::TurnOver);
        }
        self.next_look = self.turn_end.min(self.spent.saturating_add(LOOK_EVERY));
        Ok(())
    }
}
