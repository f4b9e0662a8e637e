//! Seeded stores with their environments, and ways to ask about them.

use std::fmt::Write;
use std::ops::Range;

use fastrand::Rng;
use ocnet::plain::{Ceiling, Setting};
use ocnet::{Answer, Assumption, Certificate, Net, Options, Problem, Question, Verdict, formats};

pub fn net(text: &str) -> Net {
    formats::parse(&text.replace(';', "\n")).unwrap()
}

/// One thread, and a limit that does not depend on the clock.
pub fn options() -> Options {
    let mut options = Options::default().with_certify(true).with_threads(1).with_timeout(None);
    options.work = Some(200_000_000);
    options
}

/// `OCNET_SEEDS=0..100000` sets other seeds.
pub fn seeds(usual: u64) -> Range<u64> {
    let Ok(range) = std::env::var("OCNET_SEEDS") else { return 0..usual };
    let (first, end) = range.split_once("..").expect("OCNET_SEEDS is a range such as 0..1000");
    first.parse().unwrap()..end.parse().unwrap()
}

/// The verdict, once its certificate has been through JSON and the checker.
#[track_caller]
pub fn certified(question: Question, problem: &Problem, options: &Options) -> Verdict {
    let verdict = question.ask(problem, options).unwrap();
    confirm(problem, &verdict);
    verdict
}

#[track_caller]
pub fn confirm(problem: &Problem, verdict: &Verdict) {
    if verdict.stopped.is_none() {
        let written = verdict.certificate.as_ref().expect("a settled answer has a certificate").to_json();
        let checked = ocnet::verify(problem, &Certificate::from_json(&written).unwrap());
        assert!(checked.is_ok(), "{checked:?}\n{}\n{written}", verdict.to_json());
    }
}

/// The least value, which is 0 for universality, or `None` for a `no`.
#[track_caller]
pub fn value(verdict: &Verdict) -> Option<u128> {
    assert_eq!(verdict.stopped, None, "{}", verdict.to_json());
    (verdict.answer == Answer::Yes).then(|| verdict.least.unwrap_or(0))
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Ask {
    Universal,
    Bounded,
    MinCounter,
    MinCapacity,
    MinCapacityFromCounter,
}

pub const ASKS: [Ask; 5] =
    [Ask::Universal, Ask::Bounded, Ask::MinCounter, Ask::MinCapacity, Ask::MinCapacityFromCounter];

#[derive(Clone, Debug)]
pub struct Case {
    pub net: String,
    pub environments: Vec<String>,
    pub never: Option<String>,
    pub counter: u128,
    pub top: u128,
}

fn random_net(rng: &mut Rng, letters: &[&str], states: usize, effect: &mut dyn FnMut(&mut Rng) -> String) -> String {
    let (fewest, most) = *rng.choice(&[(1, 1), (1, 1), (0, 2), (1, 2), (1, 2), (1, 3), (2, 3)]).unwrap();
    let accepting = *rng.choice(&[1.0, 1.0, 1.0, 0.9, 0.7]).unwrap();
    let accepting: String = (0..states).filter(|_| rng.f64() < accepting).map(|q| format!(" q{q}")).collect();
    let second = if rng.u8(..6) == 0 { rng.usize(..states) } else { 0 };
    let mut text = format!("alphabet: {}\ninitial: q0 q{second}\naccepting:{accepting}\n", letters.join(" "));
    for (source, letter) in (0..states).flat_map(|source| letters.iter().map(move |letter| (source, letter))) {
        for _ in 0..rng.usize(fewest..=most) {
            writeln!(text, "q{source} -> q{} : {letter} {}", rng.usize(..states), effect(rng)).unwrap();
        }
    }
    text
}

impl Case {
    pub fn random(rng: &mut Rng) -> Self {
        let letters = &["a", "b", "c"][..*rng.choice(&[1, 2, 2, 2, 2, 3]).unwrap()];
        let (low, high) = *rng.choice(&[(-1, 1), (-3, 3), (-2, 4), (-4, 6), (-3, 1)]).unwrap();
        let refills = *rng.choice(&[0.0, 0.0, 0.15, 0.4]).unwrap();
        let mut effect = |rng: &mut Rng| match rng.f64() < refills {
            true => "+full".into(),
            false => format!("{:+}", rng.i64(low..=high)),
        };
        let (states, places, clauses) = (rng.usize(1..=5), rng.usize(1..=3), rng.usize(1..=2));
        let (net, mut environments) = (random_net(rng, letters, states, &mut effect), Vec::new());
        if rng.u8(..3) == 0 {
            environments.push(random_net(rng, letters, places, &mut |_| String::new()));
        }
        if rng.u8(..3) == 0 {
            let start = ["full", "0", "2"][rng.usize(..3)];
            let header = format!("capacity: {}\ncounter: {start}\n", rng.u8(..9));
            environments.push(header + &random_net(rng, letters, clauses, &mut effect));
        }
        let never = (rng.u8(..4) == 0).then(|| {
            let [first, last] = [(); 2].map(|()| letters[rng.usize(..letters.len())]);
            format!("{first}{{{}}} .{{{}}} {last}", rng.u8(1..3), rng.u8(..3))
        });
        Self { net, environments, never, counter: rng.u128(..7), top: rng.u128(..12) }
    }

    pub fn problem(&self) -> Problem {
        self.problem_of(net(&self.net))
    }

    pub fn problem_of(&self, own: Net) -> Problem {
        let environments = self.environments.iter().map(|text| net(text).into());
        Problem::assuming_all(own, environments.chain(self.never.clone().map(Assumption::Never))).unwrap()
    }

    /// The same problem with each contract unfolded beforehand.
    pub fn unfolded(&self) -> Problem {
        let unfold = |text: &String| match net(text) {
            plain if plain.capacity().is_none() => plain.into(),
            contract => {
                let capacity = contract.capacity().unwrap();
                let counter = if contract.starts_full() { capacity } else { contract.counter() };
                formats::unfold_with_capacity(&contract, counter, capacity).unwrap().into()
            }
        };
        let all = self.environments.iter().map(unfold).chain(self.never.clone().map(Assumption::Never));
        Problem::assuming_all(net(&self.net), all).unwrap()
    }

    pub fn question(&self, ask: Ask, options: Options) -> (Question, Options) {
        match ask {
            Ask::Universal => (Question::Universal, options.with_counter(self.counter).with_capacity(self.top)),
            Ask::Bounded => (Question::Universal, options.with_counter(self.counter).with_bound(self.top)),
            Ask::MinCounter => (Question::MinCounter, options.with_capacity(self.top)),
            Ask::MinCapacity => (Question::MinCapacity, options),
            Ask::MinCapacityFromCounter => (Question::MinCapacity, options.with_counter(self.counter)),
        }
    }

    pub fn setting(&self, ask: Ask, value: u128) -> Setting {
        match ask {
            Ask::Universal => Setting::new(self.counter, Ceiling::Capacity(self.top)),
            Ask::Bounded => Setting::new(self.counter, Ceiling::Bound(self.top)),
            Ask::MinCounter => Setting::new(value, Ceiling::Capacity(self.top)),
            Ask::MinCapacity => Setting::new(value, Ceiling::Capacity(value)),
            Ask::MinCapacityFromCounter => Setting::new(self.counter, Ceiling::Capacity(value)),
        }
    }

    /// Settings that must work, or must not, if `value` is the answer.
    pub fn probes(&self, ask: Ask, value: Option<u128>) -> Vec<(Setting, bool)> {
        let failing = value.map_or(Some(20), |value| value.checked_sub(1));
        let works = value.map(|value| (self.setting(ask, value), true));
        works.into_iter().chain(failing.map(|value| (self.setting(ask, value), false))).collect()
    }

    /// Runs `test` on the case of each seed, and names the case if it fails.
    pub fn for_each(usual: u64, mut test: impl FnMut(&Case, &mut Rng)) {
        for seed in seeds(usual) {
            let rng = &mut Rng::with_seed(seed);
            let case = Case::random(rng);
            if std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| test(&case, rng))).is_err() {
                let Case { net, environments, never, counter, top } = case;
                panic!(
                    "seed {seed}, counter {counter}, top {top}, never {never:?}\n{net}\n{}",
                    environments.join("\n")
                );
            }
        }
    }
}
