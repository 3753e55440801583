//! The scale bar and the captions of a picture. They are drawn on the processor with egui's fonts, at any size.

use std::sync::Arc;

use bevy::math::UVec2;
use bevy_egui::egui::epaint::{Fonts, TextOptions};
use bevy_egui::egui::text::LayoutJob;
use bevy_egui::egui::{Align2, Color32, FontDefinitions, FontId, Galley, Pos2, Rect, Vec2, pos2, vec2};

use super::{ScaleBar, field_rects};
use crate::formats::picture::Picture;
use crate::viewer::ui::theme::DARK;

/// A point is one pixel in a picture of this size, and grows with the picture.
const DESIGN_PIXELS: Vec2 = vec2(720.0, 540.0);
/// Smaller letters could not be read.
const MIN_PIXELS_PER_POINT: f32 = 0.75;
/// These are in points.
const MARGIN: f32 = 12.0;
const PADDING: Vec2 = vec2(10.0, 6.0);
const CORNER_RADIUS: f32 = 6.0;
const CAPTION_SIZE: f32 = 17.0;
const LABEL_SIZE: f32 = 14.0;
const TICK_HEIGHT: f32 = 6.0;
const LINE_WIDTH: f32 = 1.5;

const BACKING_OPACITY: f32 = 0.75;
const MAX_TEXT_ROWS: usize = 4;

#[derive(Default)]
pub(super) struct Lettering {
    pub scale: Option<Scale>,
    pub caption: Option<String>,
    /// An entry for each field, from the left.
    pub field_labels: Vec<Option<String>>,
}

pub(super) struct Scale {
    /// The ground that the picture's height spans.
    pub span_m: f32,
    pub vertical_scale: f32,
}

impl Lettering {
    pub fn draw(&self, picture: &mut Picture) {
        let size = UVec2::new(picture.width as u32, picture.height as u32);
        let mut canvas = Canvas::new(picture);
        let (whole, point) = (canvas.rect(), canvas.pixels_per_point);
        for (pixels, label) in field_rects(size, self.field_labels.len()).into_iter().zip(&self.field_labels) {
            let field = whole.with_min_x(pixels.min.x as f32).with_max_x(pixels.max.x as f32);
            if pixels.min.x > 0 {
                canvas.fill(field.with_max_x(field.left()).expand(LINE_WIDTH * point), 0.0, DARK.panel, 1.0);
            }
            if let Some(label) = label {
                canvas.card(label, LABEL_SIZE, field.shrink(MARGIN * point), Align2::LEFT_TOP, Vec2::ZERO);
            }
        }
        let mut room = whole.shrink(MARGIN * point);
        if let Some(scale) = &self.scale {
            let bar = ScaleBar::new((whole.size() / point).into(), scale.span_m, scale.vertical_scale);
            room.min.x = canvas.scale_bar(&bar, room).right() + (PADDING.x + MARGIN) * point;
        }
        if let Some(caption) = &self.caption {
            canvas.card(caption, CAPTION_SIZE, room, Align2::RIGHT_BOTTOM, Vec2::ZERO);
        }
    }
}

/// Places are in pixels. What falls outside the picture is left out.
struct Canvas<'a, 'p> {
    picture: &'a mut Picture<'p>,
    pixels_per_point: f32,
    /// Loaded for the first text, since most pictures have none.
    fonts: Option<Fonts>,
}

impl<'a, 'p> Canvas<'a, 'p> {
    fn new(picture: &'a mut Picture<'p>) -> Self {
        let growth = vec2(picture.width as f32, picture.height as f32) / DESIGN_PIXELS;
        Self { picture, pixels_per_point: growth.min_elem().max(MIN_PIXELS_PER_POINT), fonts: None }
    }

    fn rect(&self) -> Rect {
        Rect::from_min_size(Pos2::ZERO, vec2(self.picture.width as f32, self.picture.height as f32))
    }

    /// Returns where its contents are.
    fn scale_bar(&mut self, bar: &ScaleBar, room: Rect) -> Rect {
        let size = vec2(bar.length_points, TICK_HEIGHT) * self.pixels_per_point;
        let contents = self.card(&bar.label, LABEL_SIZE, room, Align2::LEFT_BOTTOM, size);
        let outline = Align2::LEFT_BOTTOM.align_size_within_rect(size, contents);
        for ends in [outline.left_top(), outline.left_bottom(), outline.right_bottom(), outline.right_top()].windows(2)
        {
            self.fill(Rect::from_points(ends).expand(LINE_WIDTH / 2.0 * self.pixels_per_point), 0.0, DARK.text, 1.0);
        }
        contents
    }

    /// Writes `text` on a dark backing in a corner of `room`, with space `below` it. Returns where its contents are.
    fn card(&mut self, text: &str, size_points: f32, room: Rect, corner: Align2, below: Vec2) -> Rect {
        let point = self.pixels_per_point;
        let inner = room.shrink2(PADDING * point);
        let font = FontId::proportional(size_points * point);
        let mut job = LayoutJob::simple(text.to_owned(), font, DARK.text, inner.width().max(1.0));
        job.wrap.max_rows = MAX_TEXT_ROWS;
        let galley = self.lay_out(job);
        let size = vec2(galley.size().x.max(below.x), galley.size().y + below.y);
        let contents = corner.align_size_within_rect(size, inner);
        self.fill(contents.expand2(PADDING * point), CORNER_RADIUS * point, DARK.panel, BACKING_OPACITY);
        self.write(&galley, contents.min);
        contents
    }

    fn lay_out(&mut self, job: LayoutJob) -> Arc<Galley> {
        // The atlas must hold every letter of the longest caption in the largest picture.
        let options = TextOptions { max_texture_side: 4096, subpixel_binning: false, ..Default::default() };
        let fonts = self.fonts.get_or_insert_with(|| Fonts::new(options, FontDefinitions::default()));
        fonts.with_pixels_per_point(1.0).layout_job(job)
    }

    fn write(&mut self, galley: &Galley, origin: Pos2) {
        let Some(atlas) = self.fonts.as_ref().map(|fonts| fonts.texture_atlas().image()) else { return };
        for (row, glyph) in galley.rows.iter().flat_map(|row| row.glyphs.iter().map(move |glyph| (row, glyph))) {
            let corner = (origin + row.pos.to_vec2() + glyph.pos.to_vec2() + glyph.uv_rect.offset).round();
            let ([left, top], [right, bottom]) = (glyph.uv_rect.min, glyph.uv_rect.max);
            for (down, across) in itertools::iproduct!(top..bottom, left..right) {
                let coverage = f32::from(atlas[(across.into(), down.into())].a()) / 255.0;
                blend(self.picture, corner + vec2((across - left).into(), (down - top).into()), DARK.text, coverage);
            }
        }
    }

    /// A rectangle with rounded corners and smooth edges.
    fn fill(&mut self, rect: Rect, radius: f32, colour: Color32, opacity: f32) {
        let (core, bounds) = (rect.shrink(radius + 0.5), rect.expand(1.0).intersect(self.rect()));
        let (rows, columns) =
            (bounds.top() as u32..bounds.bottom() as u32, bounds.left() as u32..bounds.right() as u32);
        for (row, column) in itertools::iproduct!(rows, columns) {
            let pixel = pos2(column as f32, row as f32);
            let coverage = (radius + 1.0 - core.distance_to_pos(pixel + Vec2::splat(0.5))).clamp(0.0, 1.0);
            blend(self.picture, pixel, colour, coverage * opacity);
        }
    }
}

fn blend(picture: &mut Picture, pixel: Pos2, colour: Color32, opacity: f32) {
    if !(0.0..picture.width as f32).contains(&pixel.x) || !(0.0..picture.height as f32).contains(&pixel.y) {
        return;
    }
    let index = pixel.y as usize * picture.width + pixel.x as usize;
    for (under, over) in picture.pixels.to_mut()[index].iter_mut().zip(colour.to_array()) {
        *under = (f32::from(*under) * (1.0 - opacity) + f32::from(over) * opacity).round() as u8;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const GREY: [u8; 3] = [128; 3];

    fn drawn(lettering: &Lettering, width: usize, height: usize) -> Picture<'static> {
        let mut picture = Picture { width, height, pixels: vec![GREY; width * height].into() };
        lettering.draw(&mut picture);
        picture
    }

    fn is_ink(pixel: &[u8; 3]) -> bool {
        pixel[0] > 180
    }

    #[test]
    fn the_scale_bar_is_as_long_as_it_says_at_any_size() {
        let lettering = Lettering { scale: Some(Scale { span_m: 400.0, vertical_scale: 1.0 }), ..Default::default() };
        for (width, height) in [(960, 540), (1920, 1080)] {
            let picture = drawn(&lettering, width, height);
            let runs = picture.pixels.split(|pixel| !is_ink(pixel)).map(<[_]>::len);
            // 100 m is a quarter of the height, and the ticks stand astride its ends.
            let expected = height as f32 * (0.25 + LINE_WIDTH / DESIGN_PIXELS.y);
            assert!((runs.max().unwrap() as f32 - expected).abs() <= 1.5, "at {height} rows");
        }
    }

    #[test]
    fn a_caption_grows_with_the_picture_and_leaves_the_rest_alone() {
        let lettering = Lettering { caption: Some("Barchans".into()), ..Default::default() };
        let [small, large] = [1, 2].map(|times| drawn(&lettering, 960 * times, 540 * times));
        let ink = |picture: &Picture| picture.pixels.iter().filter(|pixel| is_ink(pixel)).count();
        assert!(ink(&small) > 50 && (3..=6).contains(&(ink(&large) / ink(&small))), "{} {}", ink(&small), ink(&large));
        assert!(small.pixels[..960 * 480].iter().all(|&pixel| pixel == GREY));
    }

    #[test]
    fn two_fields_are_divided_and_too_much_lettering_is_cut_off() {
        let bare = drawn(&Lettering { field_labels: vec![None, None], ..Default::default() }, 200, 100);
        assert!(bare.row(50)[100][0] < 64 && bare.row(50)[90] == GREY && bare.row(50)[0] == GREY);
        let crowded = Lettering {
            scale: Some(Scale { span_m: 0.3, vertical_scale: 2.0 }),
            caption: Some("砂丘 🌵\n".repeat(40)),
            field_labels: vec![Some("Slabs".into()); 2],
        };
        for (width, height) in [(1, 1), (64, 64), (64, 900)] {
            assert_eq!(drawn(&crowded, width, height).pixels.len(), width * height);
        }
    }
}
