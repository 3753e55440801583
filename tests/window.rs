//! The real window, under Xvfb and driven by xdotool.

#![cfg(all(feature = "viewer", target_os = "linux"))]

mod display;

use std::cell::Cell;
use std::io::BufReader;

use display::{Display, SMALL, Viewer, barchan};

/// The share of the middle of the scene that has a colour.
fn share(pixels: &[[u8; 3]], has_colour: fn([i32; 3]) -> bool) -> f64 {
    let middle = (220..580).flat_map(|row| &pixels[row * 1280..][200..800]);
    middle.filter(|pixel| has_colour(pixel.map(i32::from))).count() as f64 / (360.0 * 600.0)
}

fn is_sand([red, green, blue]: [i32; 3]) -> bool {
    red > 180 && green > 115 && red - blue > 85
}

fn is_plant([red, green, blue]: [i32; 3]) -> bool {
    green > red - 14 && green > blue + 20
}

fn is_wind_shadow([red, _, blue]: [i32; 3]) -> bool {
    blue > red + 12
}

#[test]
fn the_dial_and_sliders_change_the_running_desert_and_it_is_drawn() {
    let display = Display::start();
    let viewer = Viewer::open(&display);
    viewer.wait_until("dunes and their wind shadows are drawn", || {
        let pixels = display.pixels();
        viewer.desert("step") > 20.0 && share(&pixels, is_sand) > 0.01 && share(&pixels, is_wind_shadow) > 0.002
    });
    assert_eq!((viewer.desert("from_deg"), viewer.desert("growth")), (270.0, 0.0));
    assert!(share(&display.pixels(), is_plant) < 0.005);

    viewer.drag("Dial", [0.14, 0.5], [0.25, 0.75]);
    viewer.wait_until("the wind blows from the south-west", || (viewer.desert("from_deg") - 225.0).abs() < 3.0);

    let (thin_sand, sandy_share) = (viewer.desert("sand"), share(&display.pixels(), is_sand));
    // The desert takes no steps while this slider is held.
    let sand = Cell::new(thin_sand);
    viewer.drag_pausing("Depth", [0.35, 0.5], [0.6, 0.5], || {
        viewer.wait_until("the sand deepens", || viewer.desert("sand") > sand.get());
        sand.set(viewer.desert("sand"));
    });
    viewer.wait_until("there is more sand", || viewer.desert("sand") > 5.0 * thin_sand);
    viewer.wait_until("more sand is drawn", || share(&display.pixels(), is_sand) > sandy_share + 0.1);
    assert_eq!(viewer.desert("balance"), viewer.desert("sand"));

    viewer.drag("Growth", [0.07, 0.5], [0.99, 0.5]);
    viewer.wait_until("plants cover the desert", || viewer.latest(": measured ", "plant_cover") > 0.6);
    viewer.wait_until("plants are drawn", || share(&display.pixels(), is_plant) > 0.05);
    assert!(!viewer.has_logged("ERROR"));
}

#[test]
fn a_brush_stroke_is_undone_a_picture_is_taken_and_the_overlay_is_remembered() {
    let display = Display::start();
    let viewer = Viewer::open(&display);
    viewer.wait_until("the desert runs", || viewer.desert("step") > 20.0 && share(&display.pixels(), is_sand) > 0.01);
    let sand = viewer.desert("sand");
    viewer.type_keys("key b");
    viewer.wait_until("the brushes are shown", || viewer.has_logged("name=\"Add sand\""));
    viewer.drag("Scene", [0.4, 0.5], [0.6, 0.5]);
    assert!(viewer.desert("sand") > sand && viewer.desert("balance") == viewer.desert("sand"));
    viewer.type_keys("key ctrl+z");
    viewer.wait_until("the stroke is undone", || viewer.desert("sand") == sand);

    viewer.type_keys("key 3 F12");
    let folder = display.folder.path();
    let files = ["barchan-001.png", ".config/barchan/preferences.toml"];
    viewer
        .wait_until("the picture and the settings are saved", || files.iter().all(|file| folder.join(file).is_file()));
    assert!(!viewer.has_logged("ERROR"));
    drop(viewer);

    let is_level_on_the_slope_map = |[red, green, blue]: [i32; 3]| red + green + blue < 220 && blue > green;
    let viewer = Viewer::open(&display);
    viewer.wait_until("the slope overlay is back", || {
        viewer.desert("step") > 20.0 && share(&display.pixels(), is_level_on_the_slope_map) > 0.2
    });
}

#[test]
fn a_screenshot_shows_the_desert_after_its_steps() {
    let display = Display::start();
    let output = display
        .barchan()
        .args(["transverse", "--steps", "300", "--screenshot", "new/shot.png"])
        .args(SMALL)
        .output()
        .unwrap();
    assert!(output.status.success(), "{output:?}");
    let file = std::fs::File::open(display.folder.path().join("new/shot.png")).unwrap();
    let mut picture = png::Decoder::new(BufReader::new(file)).read_info().unwrap();
    let mut pixels = vec![[0; 3]; 1280 * 720];
    assert_eq!(picture.next_frame(pixels.as_flattened_mut()).unwrap().width, 1280);
    // A level sheet, as at step 0, casts no wind shadow.
    assert!(share(&pixels, is_sand) > 0.2 && share(&pixels, is_wind_shadow) > 0.01);
}

#[test]
fn what_is_missing_is_named_without_a_panic() {
    let display = Display::start();
    for (variable, value, expected) in [
        ("DISPLAY", "", "xvfb-run"),
        ("DISPLAY", "not a display", "does not answer"),
        ("VK_ICD_FILENAMES", "/no/driver.json", "mesa-vulkan-drivers"),
    ] {
        let output = display.barchan().arg("barchans").env(variable, value).output().unwrap();
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(
            output.status.code() == Some(1) && message.contains(expected) && !message.contains("panic"),
            "{message}"
        );
    }
}

#[test]
fn with_no_display_and_no_arguments_the_default_scenario_runs_anyway() {
    let folder = tempfile::tempdir().unwrap();
    let output = barchan(folder.path()).output().unwrap();
    assert!(output.status.success() && String::from_utf8_lossy(&output.stderr).contains("no display"), "{output:?}");
    assert!(String::from_utf8_lossy(&output.stdout).contains("barchan-out/relief.png"));
    assert!(folder.path().join("barchan-out/relief.png").is_file());
}
