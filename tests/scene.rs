//! What the real window draws, in each view and each quality.

#![cfg(all(feature = "viewer", target_os = "linux"))]

mod display;
mod picture;

use display::Display;
use picture::Picture;

const DUNES: &str = "saltation-transverse --set lattice.width=96 --set lattice.height=96 --steps 500";
const WHOLE: [f64; 2] = [0.0, 1.0];

struct Shot {
    picture: Picture,
    triangles: u64,
}

impl Shot {
    /// It keeps within the limits of WebGL2.
    fn take(display: &Display, arguments: &str) -> Self {
        let mut command = display.barchan();
        command.args(arguments.split(' ')).args(["--no-panels", "--window", "320x180", "--screenshot", "shot.png"]);
        command
            .env("RUST_LOG", "error,barchan::viewer::frame=debug")
            .env("NO_COLOR", "1")
            .env("WGPU_SETTINGS_PRIO", "webgl2");
        let output = command.output().unwrap();
        let log = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success() && !log.contains("ERROR"), "{arguments}: {log}");
        let triangles = log.split(' ').filter_map(|word| word.strip_prefix("triangles=")?.parse().ok()).max().unwrap();
        Self { picture: Picture::read(&display.folder.path().join("shot.png")), triangles }
    }

    fn colour(&self, index: usize) -> [i32; 3] {
        self.picture.pixels[index].map(i32::from)
    }

    fn share(&self, down: [f64; 2], has_colour: fn([i32; 3]) -> bool) -> f64 {
        self.picture.share(WHOLE, down, |index| has_colour(self.colour(index)))
    }
}

fn is_sky([red, _, blue]: [i32; 3]) -> bool {
    blue > 170 && blue > red - 15
}

fn is_lit_sand([red, _, blue]: [i32; 3]) -> bool {
    red > 160 && red - blue > 60
}

fn is_shade([red, _, blue]: [i32; 3]) -> bool {
    red.max(blue) < 120
}

#[test]
fn each_view_is_drawn_in_both_qualities_without_a_gap_in_the_ground() {
    let display = Display::start();
    for (view, sky, ground) in [("aerial", 0.06, 0.25), ("map", 0.0, 0.0), ("ground", 0.15, 0.5)] {
        let [light, full] = ["light", "full"]
            .map(|quality| Shot::take(&display, &format!("{DUNES} --overlay none --view {view} --quality {quality}")));
        for shot in [&light, &full] {
            assert!(sky == 0.0 || shot.share([0.0, sky], is_sky) > 0.9, "{view} has no sky");
            assert_eq!(shot.share([ground, 1.0], is_sky), 0.0, "the sky shows through the ground in {view}");
            assert!(shot.share([ground, 1.0], is_lit_sand) > 0.3 && shot.share(WHOLE, is_shade) > 0.02, "{view}");
        }
        assert!(full.triangles > 4 * light.triangles && full.triangles < 3_000_000, "{view}: {}", full.triangles);
    }
}

#[test]
fn the_sun_the_wind_shadow_and_the_world_change_the_picture() {
    let display = Display::start();
    let take = |arguments: &str| Shot::take(&display, &format!("{DUNES} --quality light {arguments}"));
    let [noon, evening] = ["180,70", "270,6"].map(|sun| take(&format!("--view map --overlay none --sun {sun}")));
    assert!(noon.share(WHOLE, is_shade) < 0.01 && evening.share(WHOLE, is_shade) > 0.3);
    // At noon the slip faces are lit, and still look like sand between the wind shadow's lines.
    let sheltered = take("--view map --sun 180,70");
    let changed = sheltered
        .picture
        .share(WHOLE, WHOLE, |index| sheltered.picture.pixels[index][2] > noon.picture.pixels[index][2] + 8);
    assert!(changed > 0.1 && sheltered.share(WHOLE, |[red, _, blue]| red > blue + 20) > 0.85, "{changed}");
    // In the evening it lifts the shade, which stays the colour of sand and not of water.
    let (sheltered, is_dark) = (take("--view map --sun 270,6"), |index| is_shade(evening.colour(index)));
    let lifted = |index| is_dark(index) && sheltered.colour(index)[0] > evening.colour(index)[0] + 8;
    let lifted_share = |has_colour: fn([i32; 3]) -> bool| {
        sheltered.picture.share(WHOLE, WHOLE, |index| lifted(index) && has_colour(sheltered.colour(index)))
    };
    let (all, sandy) = (lifted_share(|_| true), lifted_share(|[red, _, blue]| red > blue + 20));
    assert!(all > 0.15 && sandy > 0.6 * all, "{all}, {sandy}");
    assert!(take("--overlay none --set world=mars").share([0.0, 0.06], |[red, _, blue]| red > blue + 30) > 0.9);
}

#[test]
fn plants_stand_against_the_sky_and_sand_blows_only_in_a_wind() {
    let display = Display::start();
    let plain =
        "saltation-barchans --set lattice.width=64 --set lattice.height=64 --steps 0 --view ground --overlay none";
    let take = |arguments: &str| Shot::take(&display, &format!("{plain} {arguments}"));
    let [calm, windy] = [1, 12].map(|m_s| take(&format!("--quality light --set wind.speed_m_s={m_s}")));
    let blown = calm
        .picture
        .share(WHOLE, [0.4, 1.0], |index| windy.picture.pixels[index][0] > calm.picture.pixels[index][0] + 2);
    assert!(blown > 0.05 && windy.triangles > calm.triangles, "{blown}");
    let above_horizon = [0.0, 0.375];
    assert_eq!(calm.share(above_horizon, is_shade), 0.0);
    assert!(take("--set plants.cover=1 --quality light").share(above_horizon, is_shade) > 0.0);
    let (planted, below_horizon) = (take("--set plants.cover=1"), [0.38, 0.45]);
    assert!(planted.share(below_horizon, is_shade) > 0.2 && calm.share(below_horizon, is_shade) == 0.0);
}

#[test]
fn stones_stand_on_bare_ground_and_shrubs_are_not_hidden_by_their_shadows() {
    let display = Display::start();
    let plain = "saltation-barchans --set lattice.width=64 --set lattice.height=64 --steps 0 --overlay none";
    let take = |arguments: &str| Shot::take(&display, &format!("{plain} {arguments}"));
    let is_dark = |[red, ..]: [i32; 3]| red < 100;
    let [bare, sandy] =
        [0, 2].map(|depth| take(&format!("--view ground --set sand.depth={depth}")).share([0.5, 1.0], is_dark));
    assert!(bare > 0.005 && sandy == 0.0, "{bare}, {sandy}");
    // With the sun behind the camera, shrubs hide most of their shadows.
    let planted = take("--set plants.cover=1 --sun 180,40");
    let leafy = planted.share([0.5, 1.0], |[red, green, _]| green >= red);
    let shadowed = planted.share([0.5, 1.0], |[red, green, _]| red < 100 && 5 * green < 4 * red);
    assert!(leafy > 0.03 && shadowed < 0.025, "{leafy}, {shadowed}");
}

#[test]
fn a_profile_is_a_block_with_its_overlay_and_a_large_desert_is_drawn_close_up() {
    let display = Display::start();
    let block = Shot::take(&display, "momiji-profile --steps 100 --overlay height --quality light");
    let is_on_the_scale = |[red, green, blue]: [i32; 3]| green.max(blue) > red + 30;
    assert!(block.share(WHOLE, is_on_the_scale) > 0.005 && block.share([0.8, 1.0], is_lit_sand) == 0.0);
    let large = "transverse --set lattice.width=1100 --set lattice.height=64 --steps 0 --view ground --overlay none";
    assert!(Shot::take(&display, large).share([0.5, 1.0], is_lit_sand) > 0.5);
}

#[test]
fn a_sun_that_is_not_in_the_sky_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    for sun in ["270", "270,-5", "west,15", "NaN,15", "400,15"] {
        let output = display::barchan(folder.path()).args(["--sun", sun]).output().unwrap();
        assert!(
            output.status.code() == Some(2) && String::from_utf8_lossy(&output.stderr).contains("like 290,15"),
            "{sun}"
        );
    }
}
