//! From an expression to a finite automaton with no epsilon moves.
//!
//! Each part is built in front of what follows it, so the branches of a choice share their end. The
//! states are the points that follow a letter. Certificates name them by their numbers here, so the
//! numbering must not change.

use super::expression::Expression;
use crate::{Letter, Net, StateId};

/// The most steps for removing the epsilon moves, which bounds the transitions too. `(a?){n}` takes n².
pub(super) const MOST_STEPS: usize = 8_000_000;

const END: usize = 0;

enum Point {
    /// A letter, or any, and the point after it.
    Read(Option<Letter>, usize),
    /// Epsilon moves.
    Branch(Vec<usize>),
}

struct Points(Vec<Point>);

impl Points {
    fn add(&mut self, point: Point) -> usize {
        self.0.push(point);
        self.0.len() - 1
    }

    /// The point from which a word of `expression` leads to `next`.
    fn before(&mut self, expression: &Expression, next: usize) -> usize {
        match expression {
            Expression::Letter(letter) => self.add(Point::Read(*letter, next)),
            Expression::Sequence(parts) => parts.iter().rfold(next, |next, part| self.before(part, next)),
            Expression::Choice(parts) => {
                let branches = parts.iter().map(|part| self.before(part, next)).collect();
                self.add(Point::Branch(branches))
            }
            Expression::Repeat { body, least, most } => {
                let optional = match most {
                    Some(most) => (*least..*most).fold(next, |rest, _| {
                        let more = self.before(body, rest);
                        self.add(Point::Branch(vec![more, next]))
                    }),
                    None => {
                        let hub = self.add(Point::Branch(Vec::new()));
                        self.0[hub] = Point::Branch(vec![self.before(body, hub), next]);
                        hub
                    }
                };
                (0..*least).fold(optional, |rest, _| self.before(body, rest))
            }
        }
    }
}

/// The automaton of `expression` over the letters of `net`, unless it takes too many steps.
pub(super) fn compile(expression: &Expression, net: &Net) -> Option<Net> {
    let mut points = Points(vec![Point::Branch(Vec::new())]);
    let start = points.before(expression, END);
    let (mut builder, mut steps) = (net.with_same_letters(), 0);
    let initial = builder.state(&start.to_string());
    builder.initial(initial);
    let (mut point_of, mut seen_from) = (vec![start], vec![None; points.0.len()]);
    let mut done = 0;
    while let Some(&point) = point_of.get(done) {
        let (source, mut open) = (StateId::new(done), vec![point]);
        while let Some(point) = open.pop() {
            steps += 1;
            match &points.0[point] {
                _ if seen_from[point].replace(source) == Some(source) => {}
                _ if point == END => _ = builder.accepting(source),
                Point::Branch(branches) => open.extend(branches),
                &Point::Read(letter, next) => {
                    let target = builder.state(&next.to_string());
                    point_of.extend((target.index() == point_of.len()).then_some(next));
                    let letters = letter.map_or(0..net.letter_count(), |letter| letter.index()..letter.index() + 1);
                    steps += letters.len();
                    letters.for_each(|letter| _ = builder.transition(source, Letter::new(letter), 0, target));
                }
            }
            if steps > MOST_STEPS {
                return None;
            }
        }
        done += 1;
    }
    Some(builder.build())
}
