//! Points, boxes and curves, in pixels, with y growing downwards.

use std::ops::{Add, Mul, Sub};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Point {
    pub x: f64,
    pub y: f64,
}

impl Point {
    pub const fn new(x: f64, y: f64) -> Self {
        Self { x, y }
    }

    pub fn length(self) -> f64 {
        (self.x * self.x + self.y * self.y).sqrt()
    }

    pub fn unit(self) -> Self {
        self * (1.0 / self.length().max(1e-9))
    }

    /// The point at this share of the way to `other`.
    pub fn towards(self, other: Self, share: f64) -> Self {
        self + (other - self) * share
    }
}

impl Add for Point {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self::new(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self::new(self.x - other.x, self.y - other.y)
    }
}

impl Mul<f64> for Point {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        Self::new(self.x * factor, self.y * factor)
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Rect {
    pub low: Point,
    pub high: Point,
}

impl Rect {
    pub fn around(centre: Point, size: Point) -> Self {
        Self { low: centre - size * 0.5, high: centre + size * 0.5 }
    }

    /// The least box that holds the points.
    pub fn holding(points: impl IntoIterator<Item = Point>) -> Self {
        let joined = |a: Self, b: Self| Self {
            low: Point::new(a.low.x.min(b.low.x), a.low.y.min(b.low.y)),
            high: Point::new(a.high.x.max(b.high.x), a.high.y.max(b.high.y)),
        };
        points.into_iter().map(|point| Self { low: point, high: point }).reduce(joined).unwrap_or_default()
    }

    pub fn width(self) -> f64 {
        self.high.x - self.low.x
    }

    pub fn height(self) -> f64 {
        self.high.y - self.low.y
    }

    pub fn centre(self) -> Point {
        self.low.towards(self.high, 0.5)
    }

    pub fn grown(self, margin: f64) -> Self {
        let margin = Point::new(margin, margin);
        Self { low: self.low - margin, high: self.high + margin }
    }

    pub fn meets(self, other: Self) -> bool {
        self.low.x <= other.high.x
            && other.low.x <= self.high.x
            && self.low.y <= other.high.y
            && other.low.y <= self.high.y
    }

    pub fn contains(self, point: Point) -> bool {
        self.meets(Self { low: point, high: point })
    }

    /// Where the ray from the centre leaves the box, once its ends are rounded to half circles.
    pub fn rim(self, direction: Point) -> Point {
        let (radius, way) = (self.height() / 2.0, direction.unit());
        let flat = self.width() / 2.0 - radius;
        let distance = if radius * way.x.abs() < flat * way.y.abs() {
            radius / way.y.abs()
        } else {
            flat * way.x.abs() + (radius * radius - flat * flat * way.y * way.y).max(0.0).sqrt()
        };
        self.centre() + way * distance
    }
}

/// Points a few pixels apart on a curve, which is a start and then three points for each cubic piece.
pub(super) fn along(curve: &[Point]) -> impl Iterator<Item = Point> + '_ {
    curve.windows(4).step_by(3).flat_map(|piece| {
        let steps = piece.windows(2).map(|leg| (leg[1] - leg[0]).length()).sum::<f64>() as usize / 6 + 1;
        (0..=steps).map(move |step| {
            let (t, s) = (step as f64 / steps as f64, 1.0 - step as f64 / steps as f64);
            piece[0] * (s * s * s)
                + piece[1] * (3.0 * s * s * t)
                + piece[2] * (3.0 * s * t * t)
                + piece[3] * (t * t * t)
        })
    })
}
