//! Makes a surface from each snapshot of a field.

use std::time::Duration;

use super::blur::blur;
use super::region::Region;
use super::request::Request;
use super::shape::{Memory, Shape};
use super::surface::{MARGIN_SLOPE, Surface};
use super::wind_planes::WindPlanes;
use super::wind_shadow::{self, drawn_shadow_deg};
use super::{Plane, Throttle, combine, remainder};
use crate::figures::filters::extremes;
use crate::session::{ChangeKind, FieldSnapshot, Revision};
use crate::sim::{Layer, WindLayers};

/// The time constant of the blend over steps.
const BLEND_STEPS: f32 = 2.5;
/// The time constant of the older blend that erosion and deposition are measured against.
const BASELINE_STEPS: f32 = 8.0;
const COVER_BLUR_TEXELS: f32 = 0.9;

/// It serves one field, and remembers enough of its earlier snapshots to blend them.
#[derive(Default)]
pub(crate) struct SurfaceBuilder {
    whole: Option<Blends>,
    close_up: Option<Blends>,
}

struct Blends {
    /// The revision and the step of the last snapshot.
    revision: Revision,
    step: u64,
    region: Region,
    blurred: Option<Plane>,
    /// An older blend of the surface, and the step that it stands for.
    baseline: Option<(Plane, f64)>,
    rise_per_step: Plane,
    /// The blend of the wind, while its seasons would strobe.
    wind: Option<WindPlanes>,
}

impl SurfaceBuilder {
    /// It applies only while the session is behind, and then not to an edit.
    pub const THROTTLE: Throttle =
        Throttle { rest_per_work: 15, min_rest: Duration::ZERO, max_rest: Duration::from_secs(2) };
    /// A surface is as smooth as it gets once it has seen this many steps in a row.
    pub const BLENDED_STEPS: u64 = 4;

    pub fn build(&mut self, field: &FieldSnapshot, request: &Request) -> Surface {
        // Entering the pool once saves waking it for each pass.
        rayon::scope(|_| {
            let layers = (request.needs_wind || field.model().has_airflow).then(|| field.simulation().wind_layers());
            let build = |blends: &mut Option<Blends>, region: Region| {
                // After a jump in time there is nothing to blend with.
                blends.take_if(|old| {
                    old.region != region || field.revision.changed_at_least(ChangeKind::Jumped, old.revision)
                });
                blends.get_or_insert_with(|| Blends::empty(field, region)).update(field, layers.as_ref())
            };
            let (whole, close_up) = request.regions(field);
            self.close_up.take_if(|_| close_up.is_none());
            let close_up = close_up.map(|region| Box::new(build(&mut self.close_up, region)));
            Surface { close_up, ..build(&mut self.whole, whole) }
        })
    }
}

impl Blends {
    fn empty(field: &FieldSnapshot, region: Region) -> Self {
        let (revision, step, rise_per_step) = (field.revision, field.step(), region.filled(0.0));
        Self { revision, step, region, blurred: None, baseline: None, rise_per_step, wind: None }
    }

    fn update(&mut self, field: &FieldSnapshot, layers: Option<&WindLayers>) -> Surface {
        let (simulation, model, region) = (field.simulation(), field.model(), self.region);
        let steps = field.step() - self.step;
        let wind = self.wind_planes(field, steps, layers);
        // A field that was reshaped by hand is shown as it is, unblended.
        self.blurred.take_if(|_| field.revision.changed_at_least(ChangeKind::Reshaped, self.revision));
        (self.revision, self.step) = (field.revision, field.step());

        let read = |layer: Layer, scale: f32, margin_slope: f32| {
            let read_row = |row, cells: &mut [f32]| simulation.read_row(layer, row, cells);
            let mut plane = region.sample(&field.settings().lattice, scale, read_row);
            region.level_margin(&mut plane, margin_slope);
            plane
        };
        let [surface, sand] =
            [Layer::Surface, Layer::Sand].map(|layer| read(layer, model.height_unit_cells as f32, MARGIN_SLOPE));
        let memory = Memory { blurred: &mut self.blurred, share: blend_share(steps, BLEND_STEPS) };
        let shape = Shape::new(&surface, &sand, &region, &model, memory);
        let cover = match simulation.progress().has_plants {
            true => blur(&read(Layer::Cover, 1.0, 0.0), COVER_BLUR_TEXELS, region.wraps),
            false => region.filled(0.0),
        };
        self.measure_rise(&shape.heights, steps);

        let heights = shape.heights.cells();
        let [lowest, highest] = extremes(heights);
        let row_sums = heights.chunks(region.texels[0]).map(|row| row.iter().sum::<f32>());
        let mean_height = row_sums.sum::<f32>() / heights.len() as f32;
        let winds_from_deg = wind_shadow::drawn_winds(field);
        let fall = (drawn_shadow_deg(&model).to_radians().tan() * region.stride as f64) as f32;
        let eddy = wind.as_ref().and_then(WindPlanes::shelter).filter(|_| !winds_from_deg.is_empty());
        let mut shelter = eddy.unwrap_or_else(|| {
            wind_shadow::cast(&shape.heights, highest - lowest, &winds_from_deg, fall, region.wraps)
        });
        region.level_margin(&mut shelter, 0.0);
        let (field, rise_per_step) = (field.clone(), self.rise_per_step.clone());
        Surface {
            field,
            region,
            shape,
            lowest,
            highest,
            mean_height,
            cover,
            rise_per_step,
            shelter,
            winds_from_deg,
            wind,
            close_up: None,
        }
    }

    /// `steps` have been taken since the last snapshot.
    fn wind_planes(&mut self, field: &FieldSnapshot, steps: u64, layers: Option<&WindLayers>) -> Option<WindPlanes> {
        let earlier = self.wind.take().filter(|_| !field.revision.changed_at_least(ChangeKind::Edited, self.revision));
        let mut wind = WindPlanes::of(layers?, &field.settings().lattice, &self.region);
        if let Some(averaging_steps) = wind_shadow::averaging_steps(field.settings()) {
            if let Some(earlier) = earlier {
                wind.blend_with(&earlier, blend_share(steps, averaging_steps as f32));
            }
            self.wind = Some(wind.clone());
        }
        Some(wind)
    }

    fn measure_rise(&mut self, heights: &Plane, steps: u64) {
        let now = self.step as f64;
        let (baseline, then) = self.baseline.get_or_insert_with(|| (heights.clone(), now));
        if steps == 0 {
            return;
        }
        let (per_step, share) = (1.0 / (now - *then) as f32, blend_share(steps, BASELINE_STEPS));
        self.rise_per_step = combine([heights, baseline], |[height, old]| (height - old) * per_step);
        *then += f64::from(share) * (now - *then);
        *baseline = combine([heights, baseline], |[height, old]| height + remainder(old - height, share));
    }
}

/// The weight of the newest value in an exponential blend, after `steps` steps.
fn blend_share(steps: u64, time_constant_steps: f32) -> f32 {
    1.0 - (-(steps as f32) / time_constant_steps).exp()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::derived::{Lighting, Texels};
    use crate::figures::sun::Sun;
    use crate::scenario::Scenario;
    use crate::session::{Command, Jump, Session};
    use crate::sim::Edit;

    fn session(changes: &[&str]) -> Session {
        let small = ["lattice.width=128", "lattice.height=32", "sand.start=ridge"];
        Session::new(Scenario::default().with(small.iter().chain(changes)).unwrap().into()).unwrap()
    }

    fn after(session: &mut Session, command: Command) -> FieldSnapshot {
        session.send(command);
        while session.has_work() {
            session.tick(Duration::ZERO);
        }
        session.snapshot().first().clone()
    }

    fn built(field: &FieldSnapshot) -> Surface {
        SurfaceBuilder::default().build(field, &Request::default())
    }

    #[test]
    fn steps_are_blended_but_an_edit_or_a_jump_is_shown_whole() {
        let (mut session, mut builder) = (session(&[]), SurfaceBuilder::default());
        builder.build(session.snapshot().first(), &Request::default());
        for (command, is_blended) in [
            (Command::RunSteps(1), true),
            (Command::Edit(Edit::number("sand.depth", 9.0)), false),
            (Command::Jump(Jump::To(0)), false),
        ] {
            let field = after(&mut session, command);
            assert_eq!(builder.build(&field, &Request::default()).heights() != built(&field).heights(), is_blended);
        }
    }

    #[test]
    fn the_physical_model_has_its_own_eddy_for_a_shadow() {
        let mut session = session(&["model=saltation", "lattice.cell_m=2", "sand.depth=0", "sand.heap_height=8"]);
        let field = after(&mut session, Command::RunSteps(2));
        let (surface, eddy_m) = (built(&field), field.simulation().wind_layers().eddy_m.unwrap());
        assert_eq!(surface.shelter.cells(), Vec::from_iter(eddy_m.cells().iter().map(|metres| metres / 2.0)));
        assert!(surface.shelter.cells().iter().any(|&depth| depth > 1.0));
    }

    #[test]
    fn a_ridge_shelters_its_lee_and_its_texels_hold_its_slopes_and_its_shadow() {
        let surface = built(session(&["plants.cover=0.5"]).snapshot().first());
        let crest = surface.heights().row(16).iter().position(|&height| height > surface.highest - 0.1).unwrap();
        let (back, lee) = ((crest - 15, 16), (crest + 7, 16));
        assert!(surface.shelter[back] < 0.0 && surface.shelter[lee] > 1.0);
        let texels = |from_deg| {
            let lighting = Lighting { sun: Sun { from_deg, elevation_deg: 15.0 }, vertical_scale: 1.0 };
            Texels::new(&surface, lighting, 1.0, |surface| surface.shelter.clone())
        };
        let (evening, morning) = (texels(270.0), texels(90.0));
        let [east, south, sand, _] = evening.layers[0][back].map(f32::from);
        assert!((east.atan().to_degrees() - 10.0).abs() < 1.0 && south.abs() < 0.02, "{east}, {south}");
        assert!((sand - surface.sand()[back]).abs() < 0.01);
        // The sun and the wind both come down at 15° from the west.
        let [shadow_depth, _, _, overlay] = evening.layers[3][lee].map(f32::from);
        assert!((shadow_depth - surface.shelter[lee]).abs() < 0.02 && (overlay - surface.shelter[lee]).abs() < 0.01);
        assert!(evening.distant[0][lee][0] == 0 && morning.distant[0][lee][0] > 150);
        assert_eq!(evening.distant.last().unwrap().cells().len(), 1);
    }

    #[test]
    fn a_large_lattice_is_as_sharp_near_the_camera_as_a_small_one() {
        let ridge =
            ["model=saltation", "lattice.cell_m=2", "sand.heap_height=8", "lattice.width=4096", "lattice.height=16"];
        let snapshot = session(&ridge).snapshot();
        let real = snapshot.first().row(Layer::Surface, 8);
        let crest = (0..real.len()).max_by(|&one, &other| real[one].total_cmp(&real[other])).unwrap();
        let error = |surface: &Surface| {
            let errors =
                (crest - 30..crest + 30).map(|column| surface.height_at([column as f32, 8.0]) - real[column] / 2.0);
            errors.map(f32::abs).fold(0.0, f32::max)
        };
        let request = Request { focus: [crest as f32, 8.0], cells_across: 300.0, ..Request::default() };
        let (near, far) = (SurfaceBuilder::default().build(snapshot.first(), &request), built(snapshot.first()));
        assert!(error(&near) < 0.12 && error(&far) > 2.0 * error(&near), "{}, {}", error(&near), error(&far));
        assert_eq!(near.close_up.unwrap().region.texels, [1024, 4]);
    }

    #[test]
    fn a_long_shadow_reaches_into_a_close_up_and_does_not_run_on_over_a_plain() {
        let shadow_depths = |changes: &[&str], request: Request, layer: usize| {
            let surface = SurfaceBuilder::default().build(session(changes).snapshot().first(), &request);
            let lighting = Lighting { sun: Sun { from_deg: 270.0, elevation_deg: 1.0 }, vertical_scale: 1.0 };
            let air = &Texels::new(&surface, lighting, 1.0, |surface| surface.shelter.clone()).layers[layer];
            Vec::from_iter(air.row(air.height() / 2).iter().map(|texel| f32::from(texel[0])))
        };
        for (edges, may_repeat) in [("lattice.edges=open", true), ("lattice.edges=periodic", false)] {
            let depths = shadow_depths(&[edges], Request { has_plain: true, may_repeat, ..Request::default() }, 3);
            assert!(depths[130] > 1.0 && depths[depths.len() - 1] <= 0.0, "{depths:?}");
        }
        // The crest is at column 128, and the close-up begins 32 cells after it.
        let close = Request { is_coarse: true, focus: [288.0, 16.0], cells_across: 100.0, ..Request::default() };
        assert!(shadow_depths(&["lattice.width=512"], close, 7)[40] > 1.0);
    }
}
