//! Every number that shares out time.
//!
//! The unit of *work* is about a nanosecond. A *rate* is how many times its work a party is
//! charged, so it gets one part of the time for that many of its rivals'. None of these numbers can
//! make an answer wrong. Where a suite of `docs/performance.md` is named, run it after a change.

/// Work that grows with a problem: so much, and so much more for each transition.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Allowance {
    fixed: u64,
    each: u64,
}

impl Allowance {
    pub const NONE: Self = Self { fixed: 0, each: 0 };

    pub fn of(self, transitions: usize) -> u64 {
        self.fixed + self.each * transitions as u64
    }
}

// Every race.

/// Work. A shorter turn would cost little more than the cold cache that it starts with.
pub(crate) const SHORTEST_TURN: u64 = 4_000;
/// Work. A longer turn would hold up a rival that is nearly done.
pub(crate) const LONGEST_TURN: u64 = 20_000_000;
/// A turn is one part in this many of the race so far, so switching costs ever less.
pub(crate) const TURNS_SO_FAR: u64 = 8;
/// Factor. Each turn of a party that restarts is this much longer, so all before it add a third.
pub(crate) const RESTART_GROWTH: u64 = 4;

// The selector.

/// Transitions. A problem with no more is classified before it is searched, since that is instant.
pub(crate) const SMALL_PROBLEM: usize = 400;
/// Work that classifying does alone. It is enough for any net that a person would draw.
pub(crate) const CLASSIFYING_ALONE: u64 = 200_000;
/// The search's head start on a plain automaton, where it seldom loses. Suite: ARMC.
pub(crate) const AUTOMATON_HEAD_START: Allowance = Allowance { fixed: 8_000_000, each: 2000 };
/// The search's head start under a ceiling or an environment. It stops at the first rejected word,
/// where a class method first builds a whole product. Suites: bounded nets, counters at real size.
pub(crate) const SEARCH_HEAD_START: Allowance = Allowance { fixed: 1_000_000, each: 100 };
/// What a method of about linear cost does alone. The search would only add to its time and memory,
/// unless it meets its worst case. Suite: decidable classes.
pub(crate) const LINEAR_METHOD_ALONE: Allowance = Allowance { fixed: 500_000_000, each: 2000 };
/// What any other class method does alone: too little to notice, and enough for small nets, whose
/// explanations are better than the search's. Suite: choice of method.
pub(crate) const CLASS_METHOD_ALONE: Allowance = Allowance { fixed: 8_000_000, each: 50 };
/// Work that `check` may spend on the class, beyond what its questions took.
pub(crate) const CLASS_OF_CHECK: u64 = 200_000_000;

// Beside the answer.

/// What the game may take on a store that is asked about with foresight, to give the search a value
/// that works, or to say whether a controller does as well. It is some tens of rounds. Suite: stores.
pub(crate) const GAME_BESIDE: Allowance = Allowance { fixed: 20_000_000, each: 10_000 };
/// Work for finding out whether foresight would have saved a lost game. It must not be noticed.
pub(crate) const FORESIGHT_BESIDE: u64 = 3_000_000;
/// Transitions. On a larger net, setting that search up would be noticed.
pub(crate) const MOST_FOR_FORESIGHT: usize = 20_000;
/// Work for finding out whether a capacity works where no bound does, for a note in the text.
pub(crate) const ADVICE: u64 = 50_000_000;

// Environments that are explored as needed.

/// States. What the first sample of an environment gains in each way of growing. Suite: stores.
pub(crate) const FIRST_SAMPLE: u64 = 64;
/// Work that a task gets on an outline, for each such state.
pub(crate) const OUTLINE_TURN: u64 = 100_000;

// Classes and their methods.

/// The first turn of a search for ambiguity in one direction: one pass over the net.
pub(crate) const AMBIGUITY_TURN: Allowance = Allowance { fixed: 30_000, each: 8 };
/// The first turn of each way to settle a one-letter probe: a few rays for each edge.
pub(crate) const ONE_LETTER_TURN: Allowance = Allowance { fixed: 200_000, each: 10_000 };
/// Work for replaying a word that may be a witness and save a round of an unambiguous net.
pub(crate) const TRIAL_REPLAY: u64 = 2_000_000;
/// That replay also gets one part in this many of all work so far, so a long one is reached in time.
pub(crate) const TRIAL_REPLAY_PART: u64 = 8;

// One probe of the antichain search.

/// What a search may do before the environment is set up: about the cost of that. Suite: ARMC.
pub(crate) const GLANCE: Allowance = Allowance { fixed: 60_000, each: 6 };
/// Work that it gets besides for each state of the environment, as a yes needs a node at each. Suite: ARMC.
pub(crate) const GLANCE_AT_A_PLACE: u64 = 400;
/// Backlog. With fewer nodes waiting for each one searched, a glance is near its end and gets as much again.
pub(crate) const GLANCE_GOES_ON_BELOW: f64 = 0.3;
/// The most such turns, which bounds what a wrong guess wastes. Suite: ARMC.
pub(crate) const MOST_GLANCES: usize = 3;
/// Factor. The backward search leads only if it starts from this many times fewer states. Suite: ARMC.
pub(crate) const FORWARD_BIAS: usize = 4;
/// What the likelier direction does alone: about the cost of setting up the other. Suite: ARMC.
pub(crate) const LEADER_ALONE: Allowance = Allowance { fixed: 6_000, each: 20 };
/// What the search does before the lookahead starts: one sweep. Suite: random automata.
pub(crate) const LOOKAHEAD_WAITS: Allowance = Allowance { fixed: 6_000, each: 4 };
/// The highest rate of a direction that looks further from its end, which bounds a wrong guess.
pub(crate) const MOST_DIRECTION_RATE: u64 = 8;
/// Factor. The leading direction counts as this much closer to its end than it looks. Suite: ARMC.
pub(crate) const LEAD: f64 = 4.0;
/// Work. As turns grow past this, the lookahead has had its chance, and its rate rises with them.
pub(crate) const LOOKAHEAD_TURN: u64 = 5_000_000;
/// Rate of the lookahead once it has found something, since the search then ends soon.
pub(crate) const LOOKAHEAD_RATE_AFTER_FIND: u64 = 16;
/// Work. A shorter turn is not worth starting a thread.
pub(crate) const PARALLEL_TURN: u64 = 1_000_000;
/// Work before a search first tries a jump. Most searches on small nets end sooner.
pub(crate) const JUMPS_WAIT: usize = 500;
/// Tries at jumps that fail may waste one part in this many of a search.
pub(crate) const JUMPS_PART: usize = 16;
/// What a search does before it tries far jumps and lemmas, which few searches need. Suite: bounded nets.
pub(crate) const RARE_TRIES_WAIT: Allowance = Allowance { fixed: 200_000, each: 1000 };
/// Jumps that look far back have a part of their own, so that they do not starve the others.
pub(crate) const FAR_JUMPS_PART: usize = 32;
/// Tries at lemmas that fail may waste one part in this many of a search.
pub(crate) const LEMMAS_PART: usize = 16;
/// A lemma pays for this many further tries, as where there is one there are many. Suite: machines.
pub(crate) const TRIES_FOR_A_LEMMA: isize = 256;
/// What a simulation costs if it succeeds. A search that foretells no more does without. Suite: ARMC.
pub(crate) const SIMULATION: Allowance = Allowance { fixed: 300_000, each: 250 };
/// What a search does before its cost is foretold, as its first nodes are its largest. Suite: pattern unions.
pub(crate) const SIMULATION_WAITS: Allowance = Allowance { fixed: 100_000, each: 30 };
/// Tries at a simulation that fail may waste one part in this many of a search. Suite: ARMC.
pub(crate) const SIMULATION_PART: usize = 8;
/// What a search under a bound does before the forecasts start. Suite: bounded nets.
pub(crate) const FORECASTS_WAIT: Allowance = Allowance { fixed: 15_000_000, each: 5000 };
/// The same once they have been needed at another bound. Suite: wide effects.
pub(crate) const FORECASTS_WAIT_AGAIN: Allowance = Allowance { fixed: 1_000_000, each: 200 };
/// Machine words. The rate of the forecasts rises by 1 with so many in a set. Suite: threads, whose nets are large.
pub(crate) const FORECAST_WORDS: usize = 400;
/// Work. A search under a bound that has not ended by then seldom beats the forecasts.
pub(crate) const FORECASTS_LEAD_AFTER: u64 = 10_000_000;
/// Factor. From then on, the rates of the searches are this much higher. Suite: wide effects.
pub(crate) const FORECASTS_LEAD: u64 = 2;
/// What a search under a bound does before it tries stores on the side. Suite: bounded nets.
pub(crate) const RELAXATIONS_WAIT: Allowance = Allowance { fixed: 2_000_000, each: 20_000 };
/// Rate of those tries, which can only say no.
pub(crate) const RELAXATION_RATE: u64 = 4;
/// What a search under a bound does before it looks for a stride, which takes a few passes.
pub(crate) const STRIDES_WAIT: Allowance = Allowance { fixed: 200_000, each: 5000 };
/// Work before universality also goes by way of the least counter, whose witnesses can be far longer.
pub(crate) const DETOUR_WAITS: u64 = 400_000_000;
/// Rate of that detour. It answers a harder question, so the direct search is the better bet.
pub(crate) const DETOUR_RATE: u64 = 3;
/// Work for writing out the word of a pumping proof, besides as much as all before it.
pub(crate) const WRITING_A_PUMP: u64 = 2_000_000_000;

// Least values by search.

/// What the cautious probe does alone, and the bold one joins half way. Most small nets need no more.
pub(crate) const CAUTIOUS_ALONE: Allowance = Allowance { fixed: 20_000, each: 200 };
/// What the bold probe spends on one value before it tries a larger. It doubles each time, so a value
/// that takes long is settled in the end. Suite: wide effects.
pub(crate) const BOLD_PATIENCE: Allowance = Allowance { fixed: 10_000_000, each: 2000 };
/// Factor. A value is not hard unless it takes so many times as long as the last that failed. Suite: machines.
pub(crate) const HARD_VALUE: u64 = 16;
/// Searches. The cautious probe *crawls* after so many long ones that each rule out one value. Suite: machines.
pub(crate) const CRAWL: u32 = 2;
/// The bold probe then keeps within one part in this many above it.
pub(crate) const CRAWLING_STRIDE_PART: u128 = 4;
/// Rate of the prover meanwhile. If no value works, a rejected word mostly rules out many.
pub(crate) const CRAWLING_PROVER_RATE: u64 = 3;
/// Rate of the probe with no limit on the value. The others often find its word too.
pub(crate) const OUTRIGHT_RATE: u64 = 4;
/// The highest rate of the cautious probe once some value works, when bisection ends sooner.
pub(crate) const MOST_CAUTIOUS_RATE: u64 = 4;
/// A cut takes at least one part in this many off the range, however cheap a yes has been.
pub(crate) const MOST_SKEW: u64 = 32;
/// Factor. Replaying a rejected word at further values may cost this many of the turn that found
/// it, since each value that it rules out saves a search.
pub(crate) const STRETCH_TURNS: u64 = 16;
/// Work that those replays get besides, enough to bisect on a short word.
pub(crate) const STRETCH: u64 = 200_000;
/// Words. The prover is told of so many rejected words, and then of ever fewer, which look alike.
pub(crate) const FIRST_HINTS: u64 = 32;

// The pumping prover. Suite: the census.

/// What one task may take before it is dropped, so that one huge matrix does not stall the rest.
pub(crate) const PUMPING_TASK: Allowance = Allowance { fixed: 20_000_000, each: 10_000 };
/// A task also gets one part in this many of the prover's work so far, so none is out of reach.
pub(crate) const PUMPING_TASK_PART: u64 = 4;
/// Rate of the strands that track low counters, which is slow and seldom needed.
pub(crate) const EXACT_STRAND_RATE: u64 = 3;
/// The same on a net that checks its input by sending runs to a state that accepts everything.
pub(crate) const EXACT_STRAND_RATE_IF_CHECKED: u64 = 9;
/// Rate of the strands that guess words on such a net, where nearly every guess fails the check.
pub(crate) const BLIND_STRAND_RATE_IF_CHECKED: u64 = 6;
/// Work for making a proof shorter. It is only easier to read, so this must not be noticed.
pub(crate) const SHORTENING: u64 = 3_000_000;
/// Work for finding out which states a proof kills, for its explanation.
pub(crate) const EXPLAINING: u64 = 200_000_000;

// Descriptions and single words.

/// The first turn of each part of a description: enough for any part that takes linear time.
pub(crate) const DESCRIPTION_TURN: Allowance = Allowance { fixed: 50_000_000, each: 1000 };
/// Pump states take a search from each state, which must not hold up a description for long.
pub(crate) const PUMP_STATES: Allowance = Allowance { fixed: 1_000_000_000, each: 500 };
/// Work. The first turn of replaying a word on a one-letter net.
pub(crate) const REPLAY_TURN: u64 = 50_000_000;
/// Work. The first turn of the one-letter method on that word. It is longer, as it also gives a run.
pub(crate) const LENGTH_TURN: u64 = 200_000_000;
