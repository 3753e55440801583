//! The views, the camera's clearance, and the sun's controls.

use std::time::Duration;

use bevy::prelude::{Vec2, Vec3Swizzles};
use bevy::time::TimeUpdateStrategy;
use bevy_egui::egui::Key;
use rand::{RngExt, SeedableRng};

use super::Window;
use crate::sim::random::Stream;
use crate::viewer::scene::{Block, Daylight, Rig, View};

const TALL_DUNES: [&str; 5] = [
    "sand.start=mounds",
    "sand.heap_height=60",
    "sand.heap_radius_cells=32",
    "sand.spacing_cells=48",
    "lattice.cell_m=2",
];

fn set_frame_time(window: &mut Window, milliseconds: u64) {
    window.world().insert_resource(TimeUpdateStrategy::ManualDuration(Duration::from_millis(milliseconds)));
}

/// In metres.
fn eye_above_ground(window: &Window) -> f32 {
    let eye = window.get::<Rig>().transform().translation;
    2.0 * (eye.y - window.get::<Block>().surface_point(window.surface(0).unwrap(), 1.0, eye.xz()).y)
}

#[test]
fn on_foot_the_eye_is_at_eye_height_and_the_way_there_is_eased() {
    let mut window = Window::open_with(&TALL_DUNES);
    let start_m = eye_above_ground(&window);
    set_frame_time(&mut window, 30);
    window.world().resource_mut::<Rig>().set_view(View::Ground);
    let heights_m = [(); 12].map(|()| {
        window.0.step();
        eye_above_ground(&window)
    });
    assert!(heights_m[0] > 0.8 * start_m && heights_m[11] < heights_m[0], "{start_m}, {heights_m:?}");
    set_frame_time(&mut window, 1000);
    window.wait_until("the camera lands", |window| window.get::<Rig>().is_at_rest());
    assert!((eye_above_ground(&window) - 1.7).abs() < 0.01 && window.get::<Rig>().span_on_ground().is_none());

    let place = window.get::<Rig>().current.focus;
    window.drag_in("Scene", [0.4, 0.5], [0.6, 0.5]);
    assert_eq!(window.get::<Rig>().current.focus, place, "looking round moved the feet");
    window.press(&[Key::PageUp]);
    assert_ne!(window.get::<Rig>().current.focus, place);
    window.click("Air");
    assert!(eye_above_ground(&window) > 20.0);
}

#[test]
fn no_move_takes_the_camera_under_the_sand() {
    let (mut window, mut random) = (Window::open_with(&TALL_DUNES), Stream::seed_from_u64(3));
    let mut lowest_m = f32::MAX;
    set_frame_time(&mut window, 120);
    for _ in 0..60 {
        let mut rig = window.world().resource_mut::<Rig>();
        let drag = Vec2::new(random.random_range(-1.0..1.0), random.random_range(-1.0..0.3));
        match random.random_range(0..7) {
            0 => rig.toggle_view(View::Ground),
            1 | 2 => rig.orbit(drag),
            3 | 4 => rig.pan(drag),
            _ => rig.zoom(4.0, drag / 2.0),
        }
        for _ in 0..2 {
            window.0.step();
            lowest_m = lowest_m.min(eye_above_ground(&window));
        }
    }
    assert!((1.69..2.0).contains(&lowest_m), "{lowest_m}");
}

#[test]
fn the_sun_follows_the_wind_until_it_is_dragged() {
    let mut window = Window::open();
    let sun = |window: &Window| window.get::<Daylight>().current;
    let first = sun(&window);
    window.press(&[Key::A; 6]);
    assert!(sun(&window).from_deg < first.from_deg - 45.0);

    window.drag(&[
        window.point("Sun on the compass", [0.5, 0.5]),
        window.point("Compass", [0.3, 0.5]),
        window.point("Compass", [0.45, 0.5]),
    ]);
    let dragged = sun(&window);
    assert!(dragged.elevation_deg > 80.0 && window.snapshot().first().breeze().from_deg == 180.0);
    window.press(&[Key::D; 6]);
    assert_eq!(sun(&window), dragged);

    window.drag_in("Sun", [0.5, 0.5], [0.1, 0.5]);
    assert!(sun(&window).elevation_deg < 15.0 && (90.0..110.0).contains(&sun(&window).from_deg));
    window.click("Auto");
    assert_eq!(sun(&window), first);
}

#[test]
fn the_block_is_a_choice_and_a_profile_has_no_horizon() {
    let mut window = Window::open();
    assert!(window.get::<Block>().has_horizon);
    window.choose("Options", "Block");
    assert!(!window.get::<Block>().has_horizon);
    assert!(!Window::open_with(&["lattice.height=1"]).get::<Block>().has_horizon);
}
