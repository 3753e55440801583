//! The colours of each world's sky and ground. They are chosen by eye, and are no measurements.

use bevy::prelude::*;

use crate::figures::sun::Sun;
use crate::sim::World;

/// Colours are linear. Those of the sky are as they look with the sun well up.
pub(super) struct Palette {
    pub sand: Vec3,
    pub stones: Vec3,
    zenith: Vec3,
    horizon: Vec3,
    /// Of the air round a low sun.
    glow: Vec3,
    /// How much of each colour one thickness of the air takes from the sun, as an optical depth.
    extinction: Vec3,
    /// The sky's light on level ground, as a share of the sun's.
    diffuse: f32,
    /// How far one can see, as a share of the usual distance.
    pub visibility: f32,
}

impl Palette {
    #[rustfmt::skip]
    pub fn of(world: World) -> Self {
        let palette = |[sand, stones, zenith, horizon, glow, extinction]: [[f32; 3]; 6], diffuse, visibility| Self {
            sand: sand.into(), stones: stones.into(), zenith: zenith.into(), horizon: horizon.into(),
            glow: glow.into(), extinction: extinction.into(), diffuse, visibility,
        };
        match world {
            // Red quartz on a gravel plain.
            World::Earth => palette([[0.55, 0.268, 0.108], [0.275, 0.198, 0.128], [0.055, 0.24, 0.62], [0.67, 0.71, 0.77],
                [0.92, 0.71, 0.42], [0.035, 0.060, 0.110]], 0.105, 1.6),
            // Dark basalt on rusty dust, under a butterscotch sky that is blue round the sun.
            World::Mars => palette([[0.155, 0.125, 0.115], [0.40, 0.23, 0.13], [0.30, 0.18, 0.105], [0.72, 0.48, 0.28],
                [0.30, 0.48, 0.80], [0.075, 0.075, 0.080]], 0.13, 0.8),
            // Dark organic grains on dirty ice, in an orange smog.
            World::Titan => palette([[0.17, 0.11, 0.06], [0.42, 0.33, 0.22], [0.38, 0.19, 0.045], [0.56, 0.33, 0.10],
                [0.50, 0.28, 0.07], [0.16, 0.24, 0.40]], 0.20, 0.4),
            // Basalt under yellow cloud.
            World::Venus => palette([[0.30, 0.24, 0.16], [0.17, 0.14, 0.10], [0.62, 0.42, 0.12], [0.72, 0.58, 0.24],
                [0.30, 0.22, 0.06], [0.16, 0.20, 0.34]], 0.24, 0.35),
            // Pale sand in clear, shallow water.
            World::Water => palette([[0.58, 0.46, 0.30], [0.17, 0.17, 0.14], [0.10, 0.42, 0.56], [0.045, 0.26, 0.36],
                [0.15, 0.38, 0.36], [0.11, 0.045, 0.04]], 0.12, 0.25),
        }
    }
}

/// The light of one moment, after a camera's exposure.
pub(super) struct Light {
    /// On a surface that faces the sun.
    pub sun: Vec3,
    /// On level ground.
    pub sky: Vec3,
    pub zenith: Vec3,
    pub horizon: Vec3,
    pub glow: Vec3,
}

impl Light {
    /// How bright a white, level surface is drawn.
    const LEVEL_BRIGHTNESS: f32 = 1.12;

    pub fn new(palette: &Palette, sun: Sun) -> Self {
        let height = sun.elevation_deg.to_radians().sin();
        let air_masses = 1.0 / (height + 0.035 * (-11.0 * height).exp());
        let direct = (-palette.extinction * air_masses).exp();
        let (day, dusk) = (0.3 + 0.7 * (height / 0.3).min(1.0), (1.0 - height / 0.4).max(0.0).powi(2));
        let sky_colour = palette.zenith.lerp(palette.horizon, 0.22);
        let sky = sky_colour / luminance(sky_colour) * palette.diffuse * day;
        // A photographer lets an evening look darker than noon, but not by much.
        let exposure = Self::LEVEL_BRIGHTNESS / luminance(direct * (0.07 + 0.98 * height).max(0.26) + sky);
        Self {
            sun: direct * exposure,
            sky: sky * exposure,
            zenith: palette.zenith * (1.0 - 0.35 * dusk),
            horizon: palette.horizon * Vec3::ONE.lerp(direct / direct.max_element(), 0.12 + 0.5 * dusk),
            glow: palette.glow * (0.35 + 0.9 * dusk),
        }
    }
}

fn luminance(colour: Vec3) -> f32 {
    colour.dot(Vec3::new(0.2126, 0.7152, 0.0722))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_low_sun_is_redder_and_the_skies_of_earth_and_mars_differ_as_they_should() {
        let light = |world, elevation_deg| Light::new(&Palette::of(world), Sun { from_deg: 0.0, elevation_deg });
        let redness = |colour: Vec3| colour.x / colour.z;
        assert!(redness(light(World::Earth, 3.0).sun) > 2.0 * redness(light(World::Earth, 60.0).sun));
        assert!(redness(light(World::Earth, 30.0).sky) < 0.5 && redness(light(World::Mars, 30.0).sky) > 2.0);
    }
}
