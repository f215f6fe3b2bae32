//! The innermost loop for each instruction set, and the choice among them at run time.
#![allow(unsafe_code)]

use super::table::{DEPTH, Row, RowNumbers};
use super::{Sieve, Workspace};

/// An instruction set that this processor has. Only [`Kernel::available`] makes one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Kernel(Instructions);

#[derive(Clone, Copy, Debug)]
enum Instructions {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "x86_64")]
    Avx512,
}

impl Kernel {
    /// The kernels that can run here, from the slowest to the fastest.
    pub(crate) fn available() -> impl Iterator<Item = Self> {
        [
            (Instructions::Portable, true),
            #[cfg(target_arch = "x86_64")]
            (Instructions::Avx2, x86::has_avx2()),
            #[cfg(target_arch = "x86_64")]
            (Instructions::Avx512, x86::has_avx512()),
        ]
        .into_iter()
        .filter_map(|(instructions, present)| present.then_some(Self(instructions)))
    }

    pub(crate) fn fastest() -> Self {
        Self::available().last().unwrap_or(Self(Instructions::Portable))
    }

    /// Runs [`Sieve::sift_block`], compiled as a whole for this instruction set.
    pub(super) fn sift_block(self, sieve: &Sieve, block: &[u64], workspace: &mut Workspace) -> Vec<u64> {
        match self.0 {
            Instructions::Portable => sieve.sift_block(block, workspace, intersect),
            // SAFETY: `available` makes this kernel only if the processor has every feature that the function enables.
            #[cfg(target_arch = "x86_64")]
            Instructions::Avx2 => unsafe { x86::sift_block_avx2(sieve, block, workspace) },
            // SAFETY: as above.
            #[cfg(target_arch = "x86_64")]
            Instructions::Avx512 => unsafe { x86::sift_block_avx512(sieve, block, workspace) },
        }
    }
}

/// Writes the intersection of some rows, and tells whether it has a bit set.
#[inline(always)]
fn intersect(table: &[Row], numbers: &RowNumbers, result: &mut Row) -> bool {
    let mut words = [u64::MAX; 8];
    for &number in &numbers[..DEPTH] {
        words.iter_mut().zip(table[usize::from(number)].0).for_each(|(word, bits)| *word &= bits);
    }
    *result = Row(words);
    words.iter().fold(0, |union, word| union | word) != 0
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::*;
    use std::mem::transmute;

    use super::{DEPTH, Row, Sieve, Workspace};

    pub(super) fn has_avx2() -> bool {
        is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("bmi2")
            && is_x86_feature_detected!("popcnt")
    }

    pub(super) fn has_avx512() -> bool {
        has_avx2()
            && is_x86_feature_detected!("avx512f")
            && is_x86_feature_detected!("avx512bw")
            && is_x86_feature_detected!("avx512vl")
    }

    #[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
    pub(super) fn sift_block_avx2(sieve: &Sieve, block: &[u64], workspace: &mut Workspace) -> Vec<u64> {
        sieve.sift_block(block, workspace, |table, numbers, result| {
            let [mut low, mut high] = [_mm256_set1_epi64x(-1); 2];
            for &number in &numbers[..DEPTH] {
                // SAFETY: both types are 64 bytes of plain integers.
                let row = unsafe { transmute::<Row, [__m256i; 2]>(table[usize::from(number)]) };
                [low, high] = [_mm256_and_si256(low, row[0]), _mm256_and_si256(high, row[1])];
            }
            // SAFETY: as above.
            *result = unsafe { transmute::<[__m256i; 2], Row>([low, high]) };
            let union = _mm256_or_si256(low, high);
            _mm256_testz_si256(union, union) == 0
        })
    }

    #[target_feature(enable = "avx512f,avx512bw,avx512vl,avx2,bmi1,bmi2,popcnt")]
    pub(super) fn sift_block_avx512(sieve: &Sieve, block: &[u64], workspace: &mut Workspace) -> Vec<u64> {
        sieve.sift_block(block, workspace, |table, numbers, result| {
            let mut bits = _mm512_set1_epi64(-1);
            for &number in &numbers[..DEPTH] {
                // SAFETY: both types are 64 bytes of plain integers.
                bits = _mm512_and_si512(bits, unsafe { transmute::<Row, __m512i>(table[usize::from(number)]) });
            }
            // SAFETY: as above.
            *result = unsafe { transmute::<__m512i, Row>(bits) };
            _mm512_test_epi64_mask(bits, bits) != 0
        })
    }
}
