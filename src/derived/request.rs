//! What the viewer asks of a surface, beyond the field itself.

use super::region::Region;
use crate::session::FieldSnapshot;
use crate::sim::Edges;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Request {
    /// Whether to have the wind's planes in any model, which costs about a step.
    pub needs_wind: bool,
    /// Whether the desert runs on into a plain, unless it is periodic and `may_repeat`.
    pub has_plain: bool,
    pub may_repeat: bool,
    /// Whether to halve the texels along a side, where the model's blur or the lattice's size allows.
    pub is_coarse: bool,
    /// The cell that the camera is nearest to, and the cells across which it can make out single ones.
    pub focus: [f32; 2],
    pub cells_across: f32,
}

impl Default for Request {
    fn default() -> Self {
        Self {
            needs_wind: false,
            has_plain: false,
            may_repeat: true,
            is_coarse: false,
            focus: [0.0; 2],
            cells_across: f32::MAX,
        }
    }
}

impl Request {
    /// Larger lattices are drawn with several cells to a texel, except in a close-up.
    const MAX_SIDE_TEXELS: usize = 1024;
    /// A lattice this small is quick to draw whole.
    const SMALL_SIDE_CELLS: usize = 256;

    /// The whole of the field, and the close-up if that would show more.
    pub fn regions(&self, field: &FieldSnapshot) -> (Region, Option<Region>) {
        let (lattice, coarseness) = (&field.settings().lattice, 1 + usize::from(self.is_coarse));
        let longest = lattice.width.max(lattice.height);
        // The slab model's wide blur leaves little that needs a texel for each cell.
        let min_stride =
            if field.model().has_whole_heights && longest > Self::SMALL_SIDE_CELLS { coarseness } else { 1 };
        let repeats = self.may_repeat && lattice.edges == Edges::Periodic;
        let whole = Region::whole(lattice, min_stride, Self::MAX_SIDE_TEXELS / coarseness, self.has_plain && !repeats);
        let cells_across = self.cells_across.min(longest as f32);
        (whole, whole.close_up(lattice, self.focus, cells_across))
    }
}
