//! Plane geometry for figures. The unit is a pixel, and y grows downwards.

use std::ops::{Add, Mul, Sub};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Vector {
    pub x: f64,
    pub y: f64,
}

impl Add for Vector {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self::new(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Vector {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self::new(self.x - other.x, self.y - other.y)
    }
}

impl Mul<f64> for Vector {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        Self::new(self.x * factor, self.y * factor)
    }
}

impl Vector {
    pub(crate) const fn new(x: f64, y: f64) -> Self {
        Self { x, y }
    }

    pub(crate) fn dot(self, other: Self) -> f64 {
        self.x * other.x + self.y * other.y
    }

    pub(crate) fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    pub(crate) fn unit(self) -> Self {
        self * (1.0 / self.length().max(f64::EPSILON))
    }

    /// A quarter turn anticlockwise, as seen on the page.
    pub(crate) fn left(self) -> Self {
        Self::new(self.y, -self.x)
    }

    /// Anticlockwise.
    pub(crate) fn turned(self, degrees: f64) -> Self {
        let (sine, cosine) = degrees.to_radians().sin_cos();
        self * cosine + self.left() * sine
    }

    /// The nearest point of a segment.
    pub(crate) fn nearest_on(self, from: Self, to: Self) -> Self {
        let along = to - from;
        let share = (self - from).dot(along) / along.dot(along).max(f64::EPSILON);
        from + along * share.clamp(0.0, 1.0)
    }
}

/// An upright rectangle, or the ellipse inside it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Rectangle {
    pub centre: Vector,
    /// Half the width and half the height.
    pub reach: Vector,
}

impl Rectangle {
    pub(crate) fn point(centre: Vector) -> Self {
        Self { centre, reach: Vector::default() }
    }

    pub(crate) fn union(self, other: Self) -> Self {
        let a = self.centre - self.reach;
        let b = other.centre - other.reach;
        let c = self.centre + self.reach;
        let d = other.centre + other.reach;
        let low = Vector::new(a.x.min(b.x), a.y.min(b.y));
        let high = Vector::new(c.x.max(d.x), c.y.max(d.y));
        Self { centre: (low + high) * 0.5, reach: (high - low) * 0.5 }
    }

    /// The gap between two rectangles: nothing if they meet.
    pub(crate) fn gap(self, other: Self) -> f64 {
        let apart = self.centre - other.centre;
        let reach = self.reach + other.reach;
        Vector::new((apart.x.abs() - reach.x).max(0.0), (apart.y.abs() - reach.y).max(0.0)).length()
    }

    /// The point of the rectangle that is nearest to `point`.
    pub(crate) fn nearest(self, point: Vector) -> Vector {
        let low = self.centre - self.reach;
        let high = self.centre + self.reach;
        Vector::new(point.x.max(low.x).min(high.x), point.y.max(low.y).min(high.y))
    }

    /// Where the ray from the centre through `point` leaves the ellipse.
    pub(crate) fn rim(self, point: Vector) -> Vector {
        let ray = point - self.centre;
        let radii = Vector::new(ray.x / self.reach.x, ray.y / self.reach.y).length();
        self.centre + ray * (1.0 / radii.max(f64::EPSILON))
    }

    /// Whether `point` is in the ellipse once that has grown by `margin`.
    pub(crate) fn ellipse_holds(self, point: Vector, margin: f64) -> bool {
        let ray = point - self.centre;
        Vector::new(ray.x / (self.reach.x + margin), ray.y / (self.reach.y + margin)).length() < 1.0
    }
}

/// A cubic Bézier curve: its start, two control points and its end.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Curve(pub [Vector; 4]);

impl Curve {
    pub(crate) fn line(from: Vector, to: Vector) -> Self {
        Self([0.0, 1.0, 2.0, 3.0].map(|thirds| from + (to - from) * (thirds / 3.0)))
    }

    /// The part before `time`, by de Casteljau's construction.
    pub(crate) fn until(&self, time: f64) -> Self {
        let [a, b, c, _] = self.0;
        let between = |from: Vector, to: Vector| from + (to - from) * time;
        let first = between(a, b);
        Self([a, first, between(first, between(b, c)), self.at(time)])
    }

    pub(crate) fn at(&self, time: f64) -> Vector {
        let [a, b, c, d] = self.0;
        let rest = 1.0 - time;
        (a * rest + b * (3.0 * time)) * (rest * rest)
            + (c * (3.0 * rest) + d * time) * (time * time)
    }

    /// Of length one.
    pub(crate) fn direction(&self, time: f64) -> Vector {
        (self.at(time + 0.001) - self.at(time - 0.001)).unit()
    }

    /// `pieces + 1` points from end to end.
    pub(crate) fn points(&self, pieces: usize) -> Vec<Vector> {
        (0..=pieces).map(|nth| self.at(nth as f64 / pieces as f64)).collect()
    }
}
