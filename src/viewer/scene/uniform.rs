//! The numbers that the shaders are given in each frame.

use bevy::prelude::*;
use bevy::render::render_resource::ShaderType;

use super::Block;
use super::atmosphere::{Light, Palette};
use super::drift::Drift;
use super::tiles::Viewpoint;
use crate::derived::Surface;
use crate::sim::Settings;
use crate::viewer::fields::DrawnSurface;
use crate::viewer::overlay::Paint;

/// `scene.wgsl` declares the same fields, and explains them.
#[derive(ShaderType, Clone)]
pub(super) struct SceneUniform {
    to_sun: Vec3,
    vertical_scale: f32,
    sunlight: Vec3,
    datum: f32,
    skylight: Vec3,
    underside: f32,
    zenith: Vec3,
    haze_distance: f32,
    horizon: Vec3,
    range: f32,
    glow: Vec3,
    shelter_range: f32,
    sand: Vec3,
    dust_depth: f32,
    stones: Vec3,
    metre: f32,
    viewpoint: Vec3,
    mean_height: f32,
    whole: Vec4,
    close_up: Vec4,
    extent: Vec2,
    texels: Vec2,
    crease_reaches: Vec2,
    overlay_range: Vec2,
    downwind: Vec2,
    wind_pace: f32,
    seconds: f32,
    contour_interval: f32,
    wraps: f32,
}

impl SceneUniform {
    /// `first` are the first field's settings, whose colour scales all fields share.
    pub fn new(drawn: &DrawnSurface, first: &Settings, block: &Block, viewpoint: &Viewpoint, drift: &Drift) -> Self {
        let (surface, lighting) = (&*drawn.surface, drawn.recipe.lighting);
        let settings = surface.field.settings();
        let palette = Palette::of(settings.world);
        let light = Light::new(&palette, lighting.sun);
        let close_up = surface.close_up.as_deref().unwrap_or(surface);
        let corner_and_scale = |Surface { region, .. }: &Surface| {
            let square = block.square_of(region);
            Vec4::from((square.min, square.size().recip()))
        };
        let overlay_range = match drawn.recipe.overlay.style().paint {
            Paint::Nothing | Paint::Shelter => [0.0; 2],
            Paint::Contours(_) => block.contour_range.map(|height| height - surface.lowest),
            Paint::Scale(scale) => scale.range_beside(first, settings),
        };
        Self {
            to_sun: Vec3::from(lighting.sun.direction()).xzy(),
            vertical_scale: lighting.vertical_scale,
            sunlight: light.sun,
            datum: block.datum,
            skylight: light.sky,
            underside: block.underside(lighting.vertical_scale),
            zenith: light.zenith,
            haze_distance: viewpoint.haze_distance,
            horizon: light.horizon,
            range: viewpoint.range,
            glow: light.glow,
            shelter_range: viewpoint.shelter_range(),
            sand: palette.sand,
            dust_depth: surface.dust_depth(),
            stones: palette.stones,
            metre: block.metre,
            viewpoint: viewpoint.ground.extend(viewpoint.altitude).xzy(),
            mean_height: surface.mean_height,
            whole: corner_and_scale(surface),
            close_up: corner_and_scale(close_up),
            extent: block.extent,
            texels: surface.region.texels.map(|side| side as f32).into(),
            crease_reaches: Vec2::new(surface.crease_reach_cells(), close_up.crease_reach_cells()),
            overlay_range: overlay_range.into(),
            downwind: drift.downwind,
            wind_pace: drift.pace,
            seconds: drift.seconds,
            contour_interval: block.contour_interval,
            wraps: f32::from(surface.region.wraps),
        }
    }
}
