//! A net together with the words that count.

use crate::environment::{Condition, ExpressionError, Product, automaton_of};
use crate::replay::{self, Proceed, Stopped};
use crate::{Letter, MAX_COUNTER, Move, Net, ProblemWarning, Word, alphabets};

/// What a question is asked about: a net and, optionally, an environment.
///
/// Without an environment, every word over the net's alphabet counts. With one, only the words
/// that it accepts count. The two share one alphabet, with the same ids.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    net: Net,
    environment: Option<Net>,
    /// What the environment was made from, unless that is one plain automaton.
    product: Option<Product>,
    is_written_out: bool,
    warnings: Vec<ProblemWarning>,
}

/// One thing that is known of the words. See [`Problem::assuming_all`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Assumption {
    /// They are words of this automaton, or of this *contract*: a net under its own capacity.
    Environment(Box<Net>),
    /// They match this expression as a whole, as in `(night{14} (sun{10} | cloud{10}))*`.
    Regex(String),
    /// No stretch of their letters matches this expression, as in `cloud{4}`.
    Never(String),
}

impl From<Net> for Assumption {
    fn from(environment: Net) -> Self {
        Self::Environment(Box::new(environment))
    }
}

/// Why a net and an environment do not make a [`Problem`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ProblemError {
    /// The environment has effects and no capacity.
    #[error(
        "the environment has effects and no capacity, and inclusion between one-counter nets is undecidable; \
         give it a `capacity:`, the most that it can save up, which makes it a finite automaton"
    )]
    EnvironmentHasEffects,
    /// The Boolean labels of the two files tell too many letters apart.
    #[error("the labels of the net and the environment split the alphabet into too many classes; use fewer variables")]
    TooManyLetters,
    /// The capacity of the environment is above [`MAX_COUNTER`].
    #[error("the environment's capacity is too large: it may be at most {MAX_COUNTER}")]
    TooLarge,
}

/// Why a net and some [assumptions](Assumption) do not make a [`Problem`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum AssumptionError {
    /// An environment cannot be used.
    #[error(transparent)]
    Environment(#[from] ProblemError),
    /// An expression cannot be read.
    #[error(transparent)]
    Expression(#[from] ExpressionError),
}

impl Problem {
    /// Every word over the net's alphabet counts.
    pub fn new(net: Net) -> Self {
        Self { net, environment: None, product: None, is_written_out: true, warnings: Vec::new() }
    }

    /// Only the words of `environment` count. Letters match by name, and the Boolean labels of
    /// `@NFA-bits` files by meaning. A `*` in an environment with no `alphabet:` covers the net's letters too.
    /// An environment with effects needs a capacity.
    pub fn assuming(net: Net, environment: Net) -> Result<Self, ProblemError> {
        Self::under(net, vec![accepted_by(environment)?])
    }

    /// Only the words that pass every assumption count. With none, every word does.
    pub fn assuming_all(net: Net, assumptions: impl IntoIterator<Item = Assumption>) -> Result<Self, AssumptionError> {
        let conditions = assumptions.into_iter().map(|assumption| condition_of(assumption, &net));
        let conditions = conditions.collect::<Result<_, _>>()?;
        Ok(Self::under(net, conditions)?)
    }

    fn under(mut net: Net, mut conditions: Vec<Condition>) -> Result<Self, ProblemError> {
        let mut warnings = join_all(&mut net, &mut conditions)?;
        // Certificates list the conditions in this order, so that the order of the options does not matter.
        conditions.sort_by_cached_key(Condition::rank);
        let (environment, product) = match &conditions[..] {
            [] => return Ok(Self::new(net)),
            [Condition::Accepted(only)] if only.norm() == 0 && !only.has_refills() => {
                (conditions.pop().map(Condition::into_net), None)
            }
            _ => {
                let product = Product(conditions);
                (product.written_out(&net), Some(product))
            }
        };
        let is_empty = product.is_some() && environment.as_ref().is_some_and(Net::accepts_no_word);
        if is_empty && !warnings.contains(&ProblemWarning::NoWord) {
            warnings.push(ProblemWarning::NoWord);
        }
        let is_written_out = environment.is_some();
        let environment = environment.or_else(|| Some(all_words(&net)));
        Ok(Self { net, environment, product, is_written_out, warnings })
    }

    /// What looks like a slip in the environment. Show these beside the answer.
    pub fn warnings(&self) -> &[ProblemWarning] {
        &self.warnings
    }

    /// The net. Its alphabet includes the letters of the environment.
    pub fn net(&self) -> &Net {
        &self.net
    }

    /// The finite automaton whose words count, if there is one. If that is not
    /// [written out](Self::is_written_out), it is the automaton of all words.
    pub fn environment(&self) -> Option<&Net> {
        self.environment.as_ref()
    }

    /// Whether [`environment`](Self::environment) has exactly the words that count. It has, unless a
    /// contract, a forbidden pattern or several assumptions make a large automaton. The questions then
    /// explore only the part of it that they need.
    pub fn is_written_out(&self) -> bool {
        self.is_written_out
    }
}

/// What the solvers and the checker need besides.
#[doc(hidden)]
impl Problem {
    pub fn product(&self) -> Option<&Product> {
        self.product.as_ref()
    }

    /// Whether `word` counts.
    pub fn counts(&self, word: &Word<Letter>, proceed: Proceed<'_>) -> Result<bool, Stopped> {
        match (&self.product, &self.environment) {
            (Some(product), _) => product.passes(word, proceed),
            (None, Some(environment)) => replay::accepts(environment, word, None, proceed),
            (None, None) => Ok(true),
        }
    }

    /// The same net with another environment, a plain automaton over the same letters.
    pub fn with_environment(&self, environment: Net) -> Self {
        Self { environment: Some(environment), ..Self::new(self.net.clone()) }
    }

    /// Whether there is a letter, and each acts like the first. Then only the length of a word matters.
    #[doc(hidden)]
    pub fn has_one_kind_of_letter(&self) -> bool {
        let act = |step: &Move| (step.target, step.effect, step.refill);
        let is_uniform = |net: &Net, state| {
            let (all, first) = (net.moves_from(state), net.moves(state, Letter::new(0)));
            let on = |(letter, moves): (Letter, &[Move])| {
                moves.iter().all(|step| step.letter == letter) && moves.iter().map(act).eq(first.iter().map(act))
            };
            all.len() == first.len() * net.letter_count() && net.letters().zip(all.chunks(first.len().max(1))).all(on)
        };
        let mut nets = [&self.net].into_iter().chain(&self.environment);
        self.net.letter_count() > 0 && nets.all(|net| net.states().all(|state| is_uniform(net, state)))
    }

    /// The same problem as if its product were too large to write out, so that tests reach that path.
    pub fn unwritten(&self) -> Option<Self> {
        let environment = Some(all_words(&self.net));
        self.product.is_some().then(|| Self { environment, is_written_out: false, ..self.clone() })
    }

    /// The same words, and the [mirrored](Net::mirrored) net.
    pub fn mirrored(&self) -> Option<Self> {
        Some(Self { net: self.net.mirrored()?, ..self.clone() })
    }

    /// The same problem with these names first, in this order. It must have each of the letters.
    pub fn renumbered(&self, letters: &[String], states: &[String], environment_states: &[String]) -> Self {
        let renumbered = |net: &Net, states: &[String]| {
            net.renumbered(states.iter().map(String::as_str), letters.iter().map(String::as_str))
        };
        let mut product = self.product.clone();
        for net in product.iter_mut().flat_map(|product| &mut product.0).map(Condition::net_mut) {
            *net = renumbered(net, &[]);
        }
        Self {
            net: renumbered(&self.net, states),
            environment: self.environment.as_ref().map(|environment| renumbered(environment, environment_states)),
            product,
            is_written_out: self.is_written_out,
            warnings: Vec::new(),
        }
    }
}

impl From<Net> for Problem {
    fn from(net: Net) -> Self {
        Self::new(net)
    }
}

fn condition_of(assumption: Assumption, net: &Net) -> Result<Condition, AssumptionError> {
    match assumption {
        Assumption::Regex(text) => Ok(Condition::Accepted(automaton_of(&text, net)?)),
        Assumption::Never(text) => Ok(Condition::Never(automaton_of(&text, net)?)),
        Assumption::Environment(environment) => Ok(accepted_by(*environment)?),
    }
}

fn accepted_by(environment: Net) -> Result<Condition, ProblemError> {
    match environment.capacity() {
        None if environment.has_effects() => Err(ProblemError::EnvironmentHasEffects),
        Some(capacity) if capacity > MAX_COUNTER => Err(ProblemError::TooLarge),
        _ => Ok(Condition::Accepted(environment)),
    }
}

/// Gives the net and all conditions one alphabet. The first pass shows the net every letter, and the
/// second hands them to the conditions that came before.
fn join_all(net: &mut Net, conditions: &mut [Condition]) -> Result<Vec<ProblemWarning>, ProblemError> {
    let join = |net: &mut Net, condition: &mut Condition| {
        alphabets::join(net, condition.net_mut()).map_err(|_| ProblemError::TooManyLetters)
    };
    let mut warnings = Vec::new();
    for condition in conditions.iter_mut() {
        // A forbidden pattern that matches nothing forbids nothing.
        let found = join(net, condition)?.into_iter().filter(|_| matches!(condition, Condition::Accepted(_)));
        warnings.extend(found.filter(|warning| !warnings.contains(warning)).collect::<Vec<_>>());
    }
    if conditions.len() > 1 {
        conditions.iter_mut().try_for_each(|condition| join(net, condition).map(drop))?;
    }
    let is_shared = conditions.iter().all(|condition| condition.net().letters == net.letters);
    if is_shared { Ok(warnings) } else { Err(ProblemError::TooManyLetters) }
}

fn all_words(net: &Net) -> Net {
    let mut builder = net.with_same_letters();
    let state = builder.state("*");
    builder.initial(state).accepting(state);
    net.letters().for_each(|letter| _ = builder.transition(state, letter, 0, state));
    builder.build()
}
