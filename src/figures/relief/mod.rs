//! A field as shaded relief, drawn on the CPU: from above with north up, or from the side if it is one-dimensional.
//!
//! Stills and the frames of a movie are shaded by the same code. They differ in what they give it: a still reads one
//! step, a band of rows at a time, and a frame averages the last few steps and is scaled to any size.

mod frames;
mod layers;
mod math;
mod shading;
mod shadows;
mod side_view;
mod still;

pub(crate) use self::frames::{AVERAGED_STEPS, FrameRenderer};
pub(crate) use self::still::{encode_png, picture};
