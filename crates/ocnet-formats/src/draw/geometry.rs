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

    /// The unit vector at so many degrees clockwise from the right.
    pub fn polar(degrees: f64) -> Self {
        let (sine, cosine) = degrees.to_radians().sin_cos();
        Self::new(cosine, sine)
    }

    /// The inverse of [`Point::polar`].
    pub fn angle(self) -> f64 {
        self.y.atan2(self.x).to_degrees()
    }

    pub fn dot(self, other: Self) -> f64 {
        self.x * other.x + self.y * other.y
    }

    /// Positive if `other` points to the right of `self`.
    pub fn cross(self, other: Self) -> f64 {
        self.x * other.y - self.y * other.x
    }

    /// The distance to a segment.
    pub fn distance_to(self, from: Self, to: Self) -> f64 {
        let share = (self - from).dot(to - from) / (to - from).dot(to - from).max(1e-9);
        (self - from.towards(to, share.clamp(0.0, 1.0))).length()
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

    pub fn moved(self, by: Point) -> Self {
        Self { low: self.low + by, high: self.high + by }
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

    /// The distance between two boxes, which is 0 if they meet.
    pub fn gap_to(self, other: Self) -> f64 {
        let (before, after) = (self.low - other.high, other.low - self.high);
        Point::new(before.x.max(after.x).max(0.0), before.y.max(after.y).max(0.0)).length()
    }

    pub fn distance(self, point: Point) -> f64 {
        self.gap_to(Self { low: point, high: point })
    }

    /// The distance from `other` to this box once its ends are rounded to half circles. It is negative inside.
    pub fn gap_from_rim(self, other: Self) -> f64 {
        let radius = self.height() / 2.0;
        self.grown(-radius).gap_to(other) - radius
    }

    pub fn distance_from_rim(self, point: Point) -> f64 {
        self.gap_from_rim(Self { low: point, high: point })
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

/// A cubic Bézier curve: its start, two control points and its end.
#[derive(Clone, Copy, Debug)]
pub(super) struct Curve(pub [Point; 4]);

impl Curve {
    /// The point at `t`, from 0 to 1.
    pub fn at(&self, t: f64) -> Point {
        let ([a, b, c, d], s) = (self.0, 1.0 - t);
        a * (s * s * s) + b * (3.0 * s * s * t) + c * (3.0 * s * t * t) + d * (t * t * t)
    }

    /// The unit tangent at `t`.
    pub fn direction(&self, t: f64) -> Point {
        let ([a, b, c, d], s) = (self.0, 1.0 - t);
        ((b - a) * (s * s) + (c - b) * (2.0 * s * t) + (d - c) * (t * t)).unit()
    }

    /// An estimate: the mean of the chord and of the way through the control points.
    pub fn length(&self) -> f64 {
        let [a, b, c, d] = self.0;
        ((d - a).length() + (b - a).length() + (c - b).length() + (d - c).length()) / 2.0
    }

    /// Segments of about this length, from the start to the end.
    pub fn pieces(self, length: f64) -> impl Iterator<Item = (Point, Point)> {
        let (count, mut last) = ((self.length() / length) as u32 + 1, self.0[0]);
        (1..=count).map(move |index| {
            let next = self.at(f64::from(index) / f64::from(count));
            (std::mem::replace(&mut last, next), next)
        })
    }

    pub fn bounds(self) -> Rect {
        Rect::holding(self.pieces(5.0).flat_map(|(from, to)| [from, to]))
    }
}
