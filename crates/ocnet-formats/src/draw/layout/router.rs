//! Routes between states that are placed: each arrow in turn takes its cheapest course, given all the others.

use super::route::{Course, Route};
use super::sheet::{FAULT, Sheet};
use super::{Layout, Sketch, ports};
use crate::draw::geometry::{Point, Rect};

/// The bends that an arrow may take, to each side.
const BENDS: [f64; 10] = [8.0, 14.0, 20.0, 26.0, 33.0, 40.0, 50.0, 60.0, 75.0, 90.0];
/// The bend of each of two arrows that join the same states.
const TWIN_BEND: f64 = -20.0;
/// How far each end of an arrow with a fault may turn by itself.
const NUDGES: [f64; 11] = [0.0, -4.0, 4.0, -9.0, 9.0, -16.0, 16.0, -27.0, 27.0, -45.0, 45.0];
/// Where along its arrow a label may be, best first.
const SHARES: [f64; 15] = [0.5, 0.44, 0.56, 0.38, 0.62, 0.32, 0.68, 0.26, 0.74, 0.2, 0.8, 0.15, 0.85, 0.1, 0.9];
const LOOP_SHARES: [f64; 3] = [0.5, 0.4, 0.6];
/// The costs, as the sheet counts them, of a degree of bend, of a degree between the bends at the two ends, of a
/// label at the very end of its arrow and on the worse side of it, and of a loop or a start on the worst side.
const BENDING: f64 = 1.0;
const SKEW: f64 = 1.5;
const OFF_CENTRE: f64 = 60.0;
const WRONG_SIDE: f64 = 6.0;
const UNUSUAL_SIDE: f64 = 40.0;
const ABOVE: f64 = 270.0;
const LEFT: f64 = 180.0;
/// The rounds in which only the routes with a fault move.
const REPAIRS: usize = 4;

#[derive(Clone, Copy, PartialEq)]
enum Round {
    /// Curves alone, whose ports may crowd.
    Rough,
    Fine,
    /// A route with no fault stays, and the others try harder.
    Repair,
}

/// An arrow that needs a route.
#[derive(Clone, Copy)]
struct Job {
    ends: (usize, usize),
    label: Option<Point>,
    /// The course that it takes if nothing is in the way.
    usual: Course,
}

struct Router {
    jobs: Vec<Job>,
    routes: Vec<Route>,
    sheet: Sheet,
}

/// Takes what it does from `work`, and does only what it must once that is used up.
pub(super) fn route(sketch: &Sketch, states: Vec<Rect>, work: &mut usize) -> Layout {
    let jobs = jobs(sketch);
    let routes: Vec<_> = jobs.iter().map(|job| Route::new(job.usual, job.ends, &states)).collect();
    let mut router = Router { jobs, routes, sheet: Sheet::new(states) };
    router.routes.iter().enumerate().for_each(|(index, route)| router.sheet.add(index, route));
    // Long arrows have the most ways to go, so they give way first.
    let mut order: Vec<_> = (0..router.routes.len()).collect();
    order.sort_by(|&a, &b| router.routes[b].curve.length().total_cmp(&router.routes[a].curve.length()));
    let rough_work = *work / 2;
    for &index in order.iter().chain(&order) {
        if router.sheet.work < rough_work {
            router.improve(index, Round::Rough);
        }
    }
    let spread = ports::spread(&router.routes, &router.sheet.states);
    order.iter().for_each(|&index| router.replace(index, spread[index], false));
    order.iter().rev().for_each(|&index| router.replace(index, spread[index], true));
    for round in [Round::Fine; 2].into_iter().chain([Round::Repair; REPAIRS]) {
        for &index in &order {
            if router.sheet.work < *work {
                router.improve(index, round);
            }
        }
    }
    let costs: Vec<_> = (0..order.len()).map(|index| router.cost(index)).collect();
    *work = work.saturating_sub(router.sheet.work);
    let length: f64 = router.routes.iter().map(|route| route.curve.length()).sum();
    Layout {
        faults: costs.iter().filter(|&&cost| cost >= FAULT).count(),
        cost: length + costs.iter().map(|cost| cost % FAULT).sum::<f64>(),
        states: router.sheet.states,
        routes: router.routes,
    }
}

fn jobs(sketch: &Sketch) -> Vec<Job> {
    let successors = sketch.successors();
    let links = sketch.links.iter().map(|link| {
        let usual = match () {
            () if link.source == link.target => Course::Loop(ABOVE),
            () if successors[link.target].contains(&link.source) => Course::Bent(TWIN_BEND, TWIN_BEND),
            () => Course::Bent(0.0, 0.0),
        };
        Job { ends: (link.source, link.target), label: Some(link.label), usual }
    });
    links.chain(sketch.initial.iter().map(|&q| Job { ends: (q, q), label: None, usual: Course::Start(LEFT) })).collect()
}

impl Job {
    /// The courses to try, from the one that it has.
    fn courses(&self, now: Course, round: Round) -> Vec<Course> {
        let sides = |count: u32| (0..count).map(move |index| f64::from(index * 360 / count));
        match now {
            Course::Start(_) => sides(4).map(Course::Start).collect(),
            Course::Loop(_) => sides(if round == Round::Repair { 36 } else { 8 }).map(Course::Loop).collect(),
            Course::Bent(leaving, arriving) => {
                let even = [0.0].into_iter().chain(BENDS.into_iter().flat_map(|bend| [-bend, bend]));
                let nudges = if round == Round::Repair { &NUDGES[..] } else { &[] };
                let nudged = nudges.iter().flat_map(|a| nudges.iter().map(move |b| (leaving + a, arriving + b)));
                let bends = even.map(|bend| (bend, bend)).chain(nudged);
                bends.filter(|(a, b)| a.abs().max(b.abs()) <= 120.0).map(|(a, b)| Course::Bent(a, b)).collect()
            }
        }
    }

    /// What a course costs even on an empty sheet.
    fn oddness(&self, route: &Route) -> f64 {
        match (route.course, self.usual) {
            (Course::Bent(leaving, arriving), Course::Bent(usual, _)) => {
                let detour = route.curve.length() - (route.curve.0[3] - route.curve.0[0]).length();
                // Of two equal bends, that to the left wins, so a cycle turns clockwise.
                let bend = ((leaving + arriving) / 2.0 - usual + 0.1).abs();
                detour + BENDING * bend + SKEW * (leaving - arriving).abs()
            }
            (Course::Loop(side) | Course::Start(side), Course::Loop(usual) | Course::Start(usual)) => {
                // The opposite side is second best.
                let along = Point::polar(side).dot(Point::polar(usual));
                let slanted = f64::from(side % 90.0 != 0.0);
                UNUSUAL_SIDE * (0.3 * (1.0 - along) + 0.5 * (1.0 - along.abs()) + 0.5 * slanted)
            }
            _ => unreachable!("a job keeps its kind of course"),
        }
    }
}

impl Router {
    /// A route on this course, with the best place for its label, unless it costs `limit` or more.
    fn price(&mut self, job: Job, course: Course, round: Round, limit: f64) -> Option<(Route, f64)> {
        let mut route = Route::new(course, job.ends, &self.sheet.states);
        let mut cost = job.oddness(&route) + self.sheet.cost_of_ports(&route, round != Round::Rough);
        if cost < limit {
            cost += self.sheet.cost_of_curve(&route, limit - cost);
        }
        if let Some(size) = job.label.filter(|_| round != Round::Rough && cost < limit) {
            let (area, label_cost) = self.label(&route, size, limit - cost)?;
            (route.label, cost) = (Some(area), cost + label_cost);
        }
        (cost < limit).then_some((route, cost))
    }

    fn label(&mut self, route: &Route, size: Point, limit: f64) -> Option<(Rect, f64)> {
        // A label goes on the outside of a bend, or else above its arrow.
        let (shares, prefers_left) = match route.course {
            Course::Bent(a, b) if (a + b).abs() > 2.0 => (&SHARES[..], a + b < 0.0),
            Course::Bent(..) => (&SHARES[..], route.curve.direction(0.5).x > -0.01),
            _ => (&LOOP_SHARES[..], true),
        };
        let mut best = None;
        for (&share, on_left) in shares.iter().flat_map(|share| [(share, prefers_left), (share, !prefers_left)]) {
            let oddness = 2.0 * OFF_CENTRE * (share - 0.5).abs() + WRONG_SIDE * f64::from(on_left != prefers_left);
            let limit = best.map_or(limit, |(_, cost)| cost);
            if oddness < limit {
                let area = route.beside(size, share, on_left);
                let cost = oddness + self.sheet.cost_of_label(area, &route.curve, limit - oddness);
                best = if cost < limit { Some((area, cost)) } else { best };
            }
        }
        best
    }

    /// Takes a route off the sheet, lets `change` choose what to put back, and puts that on.
    fn redo(&mut self, index: usize, change: impl FnOnce(&mut Self, Job) -> Route) {
        self.sheet.remove(index, &self.routes[index]);
        self.routes[index] = change(self, self.jobs[index]);
        self.sheet.add(index, &self.routes[index]);
    }

    fn whatever_the_price(&mut self, job: Job, course: Course, round: Round) -> (Route, f64) {
        self.price(job, course, round, f64::INFINITY).expect("costs are finite")
    }

    fn replace(&mut self, index: usize, course: Course, with_label: bool) {
        self.redo(index, |router, job| match with_label {
            true => router.whatever_the_price(job, course, Round::Fine).0,
            false => Route::new(course, job.ends, &router.sheet.states),
        });
    }

    fn improve(&mut self, index: usize, round: Round) {
        let now = self.routes[index].course;
        self.redo(index, |router, job| {
            let mut best = router.whatever_the_price(job, now, round);
            if round != Round::Repair || best.1 >= FAULT {
                for course in job.courses(now, round) {
                    best = router.price(job, course, round, best.1).unwrap_or(best);
                }
            }
            best.0
        });
    }

    /// The cost of a route as it stands.
    fn cost(&mut self, index: usize) -> f64 {
        let (route, sheet) = (&self.routes[index], &mut self.sheet);
        sheet.remove(index, route);
        let label = route.label.map_or(0.0, |area| sheet.cost_of_label(area, &route.curve, f64::INFINITY));
        let curve = sheet.cost_of_ports(route, true) + sheet.cost_of_curve(route, f64::INFINITY);
        sheet.add(index, route);
        self.jobs[index].oddness(route) + curve + label
    }
}
