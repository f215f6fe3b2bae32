//! Lists, in order, the multipliers of a step that satisfy several congruences.

use super::Congruence;

/// The number of consecutive multipliers that are examined together.
pub(super) const SEGMENT: u64 = 1 << 15;
const WORDS: usize = SEGMENT as usize / 64;

/// The integers `n` for which `n * step` satisfies each of some congruences.
pub(super) struct Wheel {
    /// For each congruence, the bits of `n = 0, 1, 2, ...` through one period and one more segment.
    patterns: Vec<Vec<u64>>,
}

impl Wheel {
    pub(super) fn new(congruences: &[&Congruence], step: u64) -> Self {
        let pattern = |congruence: &&Congruence| {
            let windows = congruence.windows(step);
            let period = (0..congruence.modulus()).map(|word| windows[congruence.residue(64 * word)]);
            period.cycle().take(windows.len() + WORDS).collect()
        };
        Self { patterns: congruences.iter().map(pattern).collect() }
    }

    /// The members from `start`, a multiple of 64, up to `end` or the end of the segment, as offsets from `start`.
    #[inline(always)]
    pub(super) fn members<'a>(&self, start: u64, end: u64, buffer: &'a mut Offsets) -> &'a [u16] {
        let length = (end - start).min(SEGMENT) as usize;
        let mut words = [u64::MAX; WORDS];
        let words = &mut words[..length.div_ceil(64)];
        for pattern in &self.patterns {
            let phase = (start / 64 % (pattern.len() - WORDS) as u64) as usize;
            words.iter_mut().zip(&pattern[phase..]).for_each(|(word, bits)| *word &= bits);
        }
        if let Some(last) = words.last_mut() {
            *last &= u64::MAX >> (length.wrapping_neg() % 64);
        }
        let mut count = 0;
        for (index, &word) in words.iter().enumerate() {
            // Writing a fixed number of offsets, wanted or not, spares a branch that cannot be predicted.
            let (mut word, mut cursor) = (word, count);
            count += word.count_ones() as usize;
            loop {
                for offset in &mut buffer.0[cursor..cursor + BURST] {
                    *offset = (64 * index) as u16 + word.trailing_zeros() as u16;
                    word &= word.wrapping_sub(1);
                }
                cursor += BURST;
                if word == 0 {
                    break;
                }
            }
        }
        &buffer.0[..count]
    }
}

const BURST: usize = 6;

/// Room for the members of a wheel in one segment.
pub(super) struct Offsets(Vec<u16>);

impl Default for Offsets {
    fn default() -> Self {
        Self(vec![0; SEGMENT as usize + BURST])
    }
}
