//! A cell of the tuned path, packed in a 16-bit word: two flags in the low bits, and the surface height above them.

pub(super) const SANDY: u16 = 1;
/// Roots raise this cell's repose limit by one slab.
pub(super) const ANCHORED: u16 = 2;
pub(super) const FLAGS: u16 = SANDY | ANCHORED;
pub(super) const HEIGHT_SHIFT: u32 = 2;
pub(super) const ONE_SLAB: u16 = 1 << HEIGHT_SHIFT;
/// A cell outside an open lattice. Read as signed it is too low to cast a shadow, and read as unsigned it is too high
/// to slide to.
pub(super) const VOID: u16 = 0x8000;

pub(super) fn height(word: u16) -> u16 {
    word >> HEIGHT_SHIFT
}
