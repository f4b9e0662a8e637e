//! From a question and its options to what the engines are asked.

use ocnet_core::evidence::Goal;
use ocnet_core::{Ceiling, Net, Problem};

use crate::engine::Query;
use crate::error::Error;
use crate::options::{Method, Options, ceiling_of, counter_of, needs_capacity, setting_of};
use crate::verdict::{Question, Verdict};

/// A question with nothing left to look up.
#[derive(Clone, Copy)]
pub(super) struct Task {
    pub question: Question,
    pub query: Query,
    /// Whether it is the least bound from a full start. `query` is then about the mirrored net.
    pub from_full: bool,
    pub online: bool,
    pub each_state: bool,
    pub method: Method,
}

impl Task {
    pub fn new(question: Question, problem: &Problem, options: &Options) -> Result<Self, Error> {
        let net = problem.net();
        let (counter, ceiling) = (counter_of(net, options)?, ceiling_of(net, options)?);
        let (mut from_full, mut each_state) = (false, false);
        let query = match question {
            Question::Universal => {
                Query::Universal { start: setting_of(problem, options)?, shortest: options.shortest }
            }
            Question::MinCounter => {
                each_state = options.each_state;
                Query::Least(match ceiling {
                    Ceiling::Capacity(capacity) => Goal::CounterWithin { capacity },
                    Ceiling::None | Ceiling::Bound(_) if net.has_refills() => {
                        return Err(needs_capacity("a refill (`+full`)"));
                    }
                    Ceiling::None | Ceiling::Bound(_) => Goal::Counter,
                })
            }
            Question::MinBound if net.has_refills() => {
                let cause = "min-bound does not take a refill (`+full`), which belongs to a store";
                return Err(Error::Argument(format!(
                    "{cause}; ask min-capacity, or give --capacity to another question"
                )));
            }
            Question::MinBound => {
                from_full = counter.is_none();
                Query::Least(Goal::Bound { counter: counter.unwrap_or(0) })
            }
            Question::MinCapacity => Query::Least(Goal::Capacity { counter: options.counter }),
        };
        let (online, method) = (options.online, options.method);
        let outside = |why: &str| Err(Error::OutsideClass { method, why: why.into() });
        match method {
            _ if options.each_state && !online => {
                Err(Error::Argument("the levels of each state are those of a controller; add --online".into()))
            }
            Method::Game if !online => outside("it answers for controllers, which --online asks about"),
            Method::Auto | Method::Game => Ok(()),
            _ if online => outside("only the game answers for controllers"),
            _ => Ok(()),
        }?;
        Ok(Self { question, query, from_full, online, each_state, method })
    }

    /// The verdict before anything is known.
    pub fn blank(self) -> Verdict {
        let (counter, ceiling) = match self.query {
            Query::Universal { start, .. } => (Some(start.counter), start.ceiling),
            Query::Least(Goal::Counter) => (None, Ceiling::None),
            Query::Least(Goal::CounterWithin { capacity }) => (None, Ceiling::Capacity(capacity)),
            Query::Least(Goal::Bound { counter }) => ((!self.from_full).then_some(counter), Ceiling::None),
            Query::Least(Goal::Capacity { counter }) => (counter, Ceiling::None),
        };
        let (bound, capacity) = (ceiling.bound(), ceiling.capacity());
        Verdict { counter, bound, capacity, online: self.online, ..Verdict::open(self.question) }
    }
}

impl Question {
    /// The three questions that `check` asks: of a store the least capacity, and of any other net the least
    /// bound. With no `net`, which may not have been read yet, the options alone decide.
    #[doc(hidden)]
    pub fn of_check(net: Option<&Net>, options: &Options) -> [Question; 3] {
        let is_store = net.is_some_and(Net::is_store) || options.capacity.is_some() || options.full;
        let spills = is_store && options.bound.is_none() || net.is_some_and(Net::has_refills);
        [Question::Universal, Question::MinCounter, if spills { Question::MinCapacity } else { Question::MinBound }]
    }
}
