//! Points of the plane. Only correctly rounded operations are used, so that a picture is the same on every machine.

use std::ops::{Add, Mul, Sub};

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Point {
    pub x: f64,
    pub y: f64,
}

impl Point {
    pub(super) const fn new(x: f64, y: f64) -> Self {
        Self { x, y }
    }

    pub(super) fn dot(self, other: Self) -> f64 {
        self.x * other.x + self.y * other.y
    }

    /// Turned by a right angle.
    pub(super) fn turned(self) -> Self {
        Self::new(-self.y, self.x)
    }

    pub(super) fn distance(self, other: Self) -> f64 {
        (self - other).dot(self - other).sqrt()
    }

    /// The unit vector in its direction; the zero vector stays as it is.
    pub(super) fn direction(self) -> Self {
        self * (1.0 / self.dot(self).sqrt().max(f64::EPSILON))
    }

    pub(super) fn distance_to_segment(self, [start, end]: [Self; 2]) -> f64 {
        let along = (self - start).dot(end - start) / (end - start).dot(end - start).max(f64::EPSILON);
        self.distance(start + (end - start) * along.clamp(0.0, 1.0))
    }
}

/// Whether two segments meet away from their ends.
pub(super) fn cross(first: [Point; 2], second: [Point; 2]) -> bool {
    let parts = |[start, end]: [Point; 2], ends: [Point; 2]| {
        ends.iter().map(|point| (end - start).turned().dot(*point - start)).product::<f64>() < 0.0
    };
    parts(first, second) && parts(second, first)
}

/// The least and the greatest corner of the box around some points.
pub(super) fn bounds(points: impl IntoIterator<Item = Point>) -> [Point; 2] {
    let start = [f64::INFINITY, f64::NEG_INFINITY].map(|far| Point::new(far, far));
    points.into_iter().fold(start, |[least, most], Point { x, y }| {
        [Point::new(least.x.min(x), least.y.min(y)), Point::new(most.x.max(x), most.y.max(y))]
    })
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
