//! The choices for pictures, and the scene without its panels.

use super::*;
use crate::viewer::panels::Caption;
use crate::viewer::pictures::{PictureOptions, PictureSize, Shutter};

#[test]
fn the_picture_menu_sets_the_size_and_the_lettering_and_takes_a_picture() {
    let mut window = Window::open();
    for control in ["Picture options", "3840 × 2160", "Scale bar", "Caption text"] {
        window.click(control);
    }
    window.0.event(egui::Event::Text("Namib".into()));
    window.settle();
    let chosen =
        PictureOptions { size: PictureSize::UltraHd, scale_bar: true, caption: true, caption_text: "Namib".into() };
    assert_eq!(window.get::<Preferences>().pictures, chosen);
    assert!(!window.get::<Shutter>().is_taking_still());
    window.click("Save a picture");
    assert!(window.get::<Shutter>().is_taking_still() && !window.shows("Scale bar"));
}

#[test]
fn hidden_panels_leave_only_the_lettering_that_was_chosen() {
    let mut window = Window::open();
    let title = window.snapshot().scenario().title.clone();
    window.0.hover_at(window.point("Scene", [0.5, 0.5]));
    window.settle();
    assert!(window.shows("slope") && window.shows("0 m"));
    window.press(&[Key::U]);
    assert!(["slope", "0 m", "Wind shadow", &title].iter().all(|words| !window.shows(words)));

    let pictures = PictureOptions { scale_bar: true, caption: true, ..Default::default() };
    window.world().resource_mut::<Preferences>().pictures = pictures;
    window.settle();
    assert!(window.shows("0 m") && window.shows(&title) && !window.shows("slope"));

    window.press(&[Key::U]);
    window.click("Smooth");
    window.press(&[Key::U]);
    window.measurements();
    window.settle();
    let new_title = window.get::<Caption>().title.clone();
    assert!(new_title != title && window.shows(&new_title));
}
