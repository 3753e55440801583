//! A Gaussian blur of any small size.

use super::Plane;
use crate::figures::filters::gaussian_blur;

/// A deviation beyond about 3 texels is cut short.
pub(super) fn blur(plane: &Plane, deviation_texels: f32, wraps: bool) -> Plane {
    match deviation_texels {
        ..0.95 => gaussian_blur::<5>(plane, deviation_texels, wraps),
        ..1.75 => gaussian_blur::<9>(plane, deviation_texels, wraps),
        _ => gaussian_blur::<17>(plane, deviation_texels, wraps),
    }
}
