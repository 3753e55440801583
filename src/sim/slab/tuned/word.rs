//! A cell as the tuned path holds it: the surface height above two flags, in 16 bits.

pub(super) const SANDY: u16 = 1;
/// Roots hold this cell one slab steeper.
pub(super) const ANCHORED: u16 = 2;
pub(super) const FLAGS: u16 = SANDY | ANCHORED;
pub(super) const HEIGHT_SHIFT: u32 = 2;
pub(super) const ONE_SLAB: u16 = 1 << HEIGHT_SHIFT;
/// Outside an open lattice. Read as signed it is too low to cast a shadow, and read as unsigned it is
/// too high to slide to.
pub(super) const VOID: u16 = 0x8000;

pub(super) fn height(word: u16) -> u16 {
    word >> HEIGHT_SHIFT
}
