//! The presets that the gallery leads with, and their large pictures.

macro_rules! featured {
    ($($name:literal,)*) => {
        [$(($name, include_bytes!(concat!("../../../assets/gallery/", $name, ".png")))),*]
    };
}

/// Each name with a PNG of 432×243 pixels, made by `scripts/gallery`.
pub(super) const FEATURED: [(&str, &[u8]); 12] = featured![
    "saltation-barchans",
    "saltation-barchanoid",
    "saltation-transverse",
    "saltation-collision",
    "saltation-seif",
    "saltation-star",
    "saltation-network",
    "reversing",
    "saltation-parabolic",
    "greening",
    "saltation-mars",
    "saltation-water",
];

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::picture::decode_png;
    use crate::scenario::preset_text;

    #[test]
    fn each_is_a_preset_with_a_picture_of_the_right_size() {
        for (name, png) in FEATURED {
            assert!(preset_text(name).is_ok(), "{name}");
            assert_eq!(decode_png(png).unwrap().0, [432, 243], "{name}");
        }
    }
}
