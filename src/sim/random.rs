//! Random streams keyed by seed, purpose, step and region, so that no result depends on the order of work.

use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;

pub(crate) type Stream = Xoshiro256PlusPlus;

/// Separates streams that share a seed, step and region. Changing a number changes every result.
#[derive(Clone, Copy)]
pub(crate) enum Purpose {
    Start = 1,
    Ground = 2,
    Season = 3,
    Lines = 4,
    Polls = 5,
    Inflow = 6,
    Edit = 7,
    Plants = 8,
    Source = 9,
    Trace = 10,
}

pub(crate) fn stream(seed: u64, purpose: Purpose, step: u64, region: u64) -> Stream {
    let key = [purpose as u64, step, region].into_iter().fold(scramble(seed), |key, part| scramble(key ^ part));
    Stream::seed_from_u64(key)
}

/// SplitMix64's finaliser: neighbouring inputs give unrelated outputs.
fn scramble(value: u64) -> u64 {
    let value = value.wrapping_add(0x9E37_79B9_7F4A_7C15);
    let value = (value ^ (value >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    let value = (value ^ (value >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
    value ^ (value >> 31)
}
