//! Vector instructions chosen at run time, so that one binary suits every processor.
//!
//! Kernels are plain loops that the compiler vectorises. Each is compiled once for every level here, and gives the same
//! bits under all of them.

#![cfg_attr(target_arch = "x86_64", expect(unsafe_code, reason = "the benchmark's portable row shows the gain"))]

#[cfg(target_arch = "x86_64")]
use std::arch::x86_64::*;

#[cfg(target_arch = "x86_64")]
use bytemuck::cast;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Level {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "x86_64")]
    Avx512,
}

/// A SIMD instruction set that this processor is known to support.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct SimdLevel(Level);

impl SimdLevel {
    pub const PORTABLE: Self = Self(Level::Portable);

    pub fn best() -> Self {
        Self::available().last().unwrap_or(Self::PORTABLE)
    }

    /// The supported levels, from the slowest to the fastest.
    pub fn available() -> impl Iterator<Item = Self> {
        #[cfg(target_arch = "x86_64")]
        let levels = {
            let avx2 = is_x86_feature_detected!("avx2")
                && is_x86_feature_detected!("bmi1")
                && is_x86_feature_detected!("bmi2")
                && is_x86_feature_detected!("popcnt");
            let avx512 = avx2 && is_x86_feature_detected!("avx512bw") && is_x86_feature_detected!("avx512vl");
            [(true, Level::Portable), (avx2, Level::Avx2), (avx512, Level::Avx512)]
        };
        #[cfg(not(target_arch = "x86_64"))]
        let levels = [(true, Level::Portable)];
        levels.into_iter().filter_map(|(present, level)| present.then_some(Self(level)))
    }

    pub fn name(self) -> &'static str {
        match self.0 {
            Level::Portable => "portable",
            #[cfg(target_arch = "x86_64")]
            Level::Avx2 => "AVX2",
            #[cfg(target_arch = "x86_64")]
            Level::Avx512 => "AVX-512",
        }
    }

    /// Runs `kernel` compiled for this level, and passes it the level as a constant. The instructions apply only to
    /// inlined code, so the closure and what it calls must be marked `#[inline(always)]`.
    #[inline(always)]
    pub fn run<R>(self, kernel: impl FnOnce(Self) -> R) -> R {
        match self.0 {
            Level::Portable => portable(kernel),
            // SAFETY: only `available` constructs this level, and only after detecting the instructions.
            #[cfg(target_arch = "x86_64")]
            Level::Avx2 => unsafe { with_avx2(kernel) },
            // SAFETY: as above.
            #[cfg(target_arch = "x86_64")]
            Level::Avx512 => unsafe { with_avx512(kernel) },
        }
    }

    /// Copies the `values` whose bits are set to the start of `out`. The rest of `out` is left undefined.
    #[inline(always)]
    pub fn compress(self, values: &[u32; 32], bits: u32, out: &mut [u32; 32]) {
        let kept_before = |lane: usize| (bits & ((1 << lane) - 1)).count_ones() as usize;
        match self.0 {
            Level::Portable => {
                let mut kept = 0;
                for (lane, &value) in values.iter().enumerate() {
                    out[kept % 32] = value;
                    kept += (bits >> lane & 1) as usize;
                }
            }
            #[cfg(target_arch = "x86_64")]
            Level::Avx2 => {
                for (part, &eight) in values.as_chunks::<8>().0.iter().enumerate() {
                    let order = SET_BITS[(bits >> (8 * part) & 0xFF) as usize];
                    // SAFETY: as in `run`.
                    let packed =
                        unsafe { _mm256_permutevar8x32_epi32(cast(eight), _mm256_cvtepu8_epi32(cast([order, 0]))) };
                    out[kept_before(8 * part)..][..8].copy_from_slice(&cast::<_, [u32; 8]>(packed));
                }
            }
            #[cfg(target_arch = "x86_64")]
            Level::Avx512 => {
                for (part, &sixteen) in values.as_chunks::<16>().0.iter().enumerate() {
                    // SAFETY: as in `run`.
                    let packed: [u32; 16] = unsafe {
                        std::mem::transmute(_mm512_maskz_compress_epi32(
                            (bits >> (16 * part)) as u16,
                            std::mem::transmute::<[u32; 16], __m512i>(sixteen),
                        ))
                    };
                    out[kept_before(16 * part)..][..16].copy_from_slice(&packed);
                }
            }
        }
    }
}

/// For each byte value, the indices of its set bits, packed one per byte.
#[cfg(target_arch = "x86_64")]
static SET_BITS: [u64; 256] = {
    let mut table = [0; 256];
    let mut byte: usize = 1;
    while byte < 256 {
        table[byte] = table[byte & (byte - 1)] << 8 | byte.trailing_zeros() as u64;
        byte += 1;
    }
    table
};

/// A mask with a bit set for each negative byte.
#[inline(always)]
pub(crate) fn sign_bits(bytes: [i8; 32]) -> u32 {
    #[cfg(target_arch = "x86_64")]
    {
        let [low, high]: [__m128i; 2] = cast(bytes);
        // SAFETY: every x86-64 processor has SSE2.
        unsafe { (_mm_movemask_epi8(low) | _mm_movemask_epi8(high) << 16) as u32 }
    }
    #[cfg(not(target_arch = "x86_64"))]
    bytes.iter().enumerate().fold(0, |bits, (lane, &byte)| bits | u32::from(byte < 0) << lane)
}

/// Prefetches the item `offset` from the start of `items`. It may be out of bounds.
#[inline(always)]
pub(crate) fn prefetch<T>(items: &[T], offset: isize) {
    let address = items.as_ptr().wrapping_offset(offset);
    // SAFETY: every x86-64 processor has SSE, and a prefetch reads nothing and cannot fault.
    #[cfg(target_arch = "x86_64")]
    unsafe {
        _mm_prefetch::<_MM_HINT_T1>(address.cast());
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = address;
}

#[inline(never)]
fn portable<R>(kernel: impl FnOnce(SimdLevel) -> R) -> R {
    kernel(SimdLevel::PORTABLE)
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
fn with_avx2<R>(kernel: impl FnOnce(SimdLevel) -> R) -> R {
    kernel(SimdLevel(Level::Avx2))
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2,bmi1,bmi2,popcnt,avx512bw,avx512vl")]
fn with_avx512<R>(kernel: impl FnOnce(SimdLevel) -> R) -> R {
    kernel(SimdLevel(Level::Avx512))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn compress_gives_the_same_result_at_every_level() {
        let values = std::array::from_fn(|lane| 100 + lane as u32);
        for bits in [0, 1, 0x8000_0000, 0xDEAD_BEEF, 0x0F0F_1234, u32::MAX] {
            let expected: Vec<u32> = (0..32).filter(|lane| bits >> lane & 1 == 1).map(|lane| 100 + lane).collect();
            for simd in SimdLevel::available() {
                let mut out = [0; 32];
                simd.run(|simd| simd.compress(&values, bits, &mut out));
                assert_eq!(out[..expected.len()], expected, "{}", simd.name());
            }
        }
    }
}
