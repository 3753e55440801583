//! The embedded pictures of the gallery and the regime map.

use std::collections::HashMap;

use bevy::prelude::Resource;
use bevy_egui::egui::{self, ColorImage, Rect, TextureHandle, TextureOptions, Ui};

use crate::formats::picture::decode_png;

/// Each is decoded when it is first shown.
#[derive(Resource, Default)]
pub(in crate::viewer) struct Thumbnails(HashMap<&'static str, Option<TextureHandle>>);

impl Thumbnails {
    pub fn paint(&mut self, ui: &Ui, name: &'static str, png: &[u8], rect: Rect) {
        if let Some(texture) = self.texture(ui, name, png) {
            egui::Image::new(texture).corner_radius(5).paint_at(ui, rect);
        }
    }

    pub fn texture(&mut self, ui: &Ui, name: &'static str, png: &[u8]) -> Option<&TextureHandle> {
        let texture = self.0.entry(name).or_insert_with(|| {
            let (size, pixels) = decode_png(png).ok()?;
            let pixels = ColorImage::from_rgba_unmultiplied(size, pixels.as_flattened());
            Some(ui.ctx().load_texture(name, pixels, TextureOptions::LINEAR))
        });
        texture.as_ref()
    }
}
