//! Shadows to draw: the sun's, and the wind's.

use super::planes::{Plane, shifted, transpose};
use crate::sim::downwind;

/// Casts shadows over one surface.
pub(super) struct Caster {
    /// The surface and its shadow with rows and columns swapped, for light that runs along rows.
    turned: [Plane; 2],
    turned_is_current: bool,
}

pub(super) struct Light {
    pub from_deg: f64,
    /// How far a shadow falls in one texel, in the surface's units.
    pub drop: f32,
}

impl Caster {
    pub fn new(width: usize, height: usize) -> Self {
        Self { turned: [0, 1].map(|_| Plane::filled(height, width, 0.0)), turned_is_current: false }
    }

    pub fn surface_changed(&mut self) {
        self.turned_is_current = false;
    }

    /// Writes how far the shadow line stands above each texel; it is negative in the open.
    pub fn cast(&mut self, surface: &Plane, relief: f32, light: &Light, wraps: bool, depths: &mut Plane) {
        let [east, south] = downwind(light.from_deg).map(|part| part as f32);
        if south.abs() >= east.abs() {
            return sweep(surface, relief, [east, south], light.drop, wraps, depths);
        }
        let [turned_surface, turned_depths] = &mut self.turned;
        if !std::mem::replace(&mut self.turned_is_current, true) {
            transpose(surface, turned_surface);
        }
        sweep(turned_surface, relief, [south, east], light.drop, wraps, turned_depths);
        transpose(turned_depths, depths);
    }
}

/// Carries the shadow line from row to row, sliding it sideways as the light does.
fn sweep(surface: &Plane, relief: f32, [across, down]: [f32; 2], drop: f32, wraps: bool, depths: &mut Plane) {
    let (width, height) = (surface.width(), surface.height());
    let (slide, drop) = ((across / down).abs(), drop / down.abs());
    // On a periodic lattice the sweep starts early, to bring in shadows from across the edge.
    let run_up = if wraps { ((relief / drop) as usize + 1).min(height.max(256)) } else { 0 };
    let mut tops = vec![f32::MIN / 4.0; width + 2];
    let mut line = vec![0.0; width];
    for count in 0..run_up + height {
        let row = shifted(count, -(run_up as isize), height, true);
        let row = if down > 0.0 { row } else { height - 1 - row };
        tops[0] = tops[1 + shifted(0, -1, width, wraps)];
        tops[width + 1] = tops[1 + shifted(width, 0, width, wraps)];
        let beside = &tops[if across > 0.0 { 0 } else { 2 }..];
        for ((line, straight), beside) in line.iter_mut().zip(&tops[1..]).zip(beside) {
            *line = straight + slide * (beside - straight) - drop;
        }
        let depths = &mut depths.cells_mut()[row * width..][..width];
        for (((top, depth), &line), &ground) in tops[1..].iter_mut().zip(depths).zip(&line).zip(surface.row(row)) {
            (*top, *depth) = (if line > ground { line } else { ground }, line - ground);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_block_shades_the_ground_downwind_of_it_and_round_a_periodic_edge() {
        let surface =
            Plane::from_fn(64, 48, |column, row| if column >= 54 && (20..30).contains(&row) { 5.0 } else { 0.0 });
        let shaded = |from_deg: f64, wraps: bool, cell: (usize, usize)| {
            let mut depths = surface.clone();
            Caster::new(64, 48).cast(&surface, 5.0, &Light { from_deg, drop: 0.5 }, wraps, &mut depths);
            depths[cell] > 0.0
        };
        assert!(shaded(270.0, true, (8, 25)) && !shaded(270.0, true, (10, 25)) && !shaded(270.0, false, (3, 25)));
        assert!(shaded(180.0, false, (58, 12)) && !shaded(180.0, false, (58, 32)));
        assert!(shaded(60.0, false, (49, 29)) && !shaded(60.0, false, (49, 19)));
    }
}
