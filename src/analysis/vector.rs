//! Vectors in (columns, rows), and compass bearings.

pub(super) type Vector = [f64; 2];

pub(super) fn add(a: Vector, b: Vector) -> Vector {
    [a[0] + b[0], a[1] + b[1]]
}

pub(super) fn sub(a: Vector, b: Vector) -> Vector {
    [a[0] - b[0], a[1] - b[1]]
}

pub(super) fn scale(a: Vector, factor: f64) -> Vector {
    [a[0] * factor, a[1] * factor]
}

pub(super) fn dot(a: Vector, b: Vector) -> f64 {
    a[0] * b[0] + a[1] * b[1]
}

pub(super) fn length(a: Vector) -> f64 {
    dot(a, a).sqrt()
}

/// `a` at length 1; zero stays zero.
pub(super) fn unit(a: Vector) -> Vector {
    scale(a, 1.0 / length(a).max(1e-300))
}

/// `a` rotated 90° clockwise on the map.
pub(super) fn across(a: Vector) -> Vector {
    [-a[1], a[0]]
}

/// The unit vector that points towards a compass bearing.
pub(super) fn heading(bearing_deg: f64) -> Vector {
    let (sin, cos) = bearing_deg.to_radians().sin_cos();
    [sin, -cos]
}

/// The compass bearing that `a` points towards, from 0 up to 360.
pub(super) fn bearing_deg(a: Vector) -> f64 {
    (a[0].atan2(-a[1]).to_degrees() + 360.0) % 360.0
}

/// `value` wrapped to within half a period of 0.
pub(crate) fn wrapped(value: f64, period: f64) -> f64 {
    value - period * (value / period).round()
}

/// A weighted mean of undirected lines. Angles are doubled, so that opposite vectors agree.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct MeanAxis {
    doubled: Vector,
    weight: f64,
}

impl MeanAxis {
    pub fn add(&mut self, [x, y]: Vector, weight: f64) {
        let squared = x * x + y * y;
        if squared > 0.0 {
            self.doubled = add(self.doubled, scale([x * x - y * y, 2.0 * x * y], weight / squared));
            self.weight += weight;
        }
    }

    /// A unit vector along the mean line.
    pub fn direction(&self) -> Vector {
        let (sin, cos) = (self.doubled[1].atan2(self.doubled[0]) / 2.0).sin_cos();
        [cos, sin]
    }

    /// 1 when all the lines are parallel, and 0 when they favour no direction.
    pub fn alignment(&self) -> f64 {
        if self.weight > 0.0 { (length(self.doubled) / self.weight).min(1.0) } else { 0.0 }
    }
}
