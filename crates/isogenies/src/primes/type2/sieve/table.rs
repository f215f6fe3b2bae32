//! The bit table of one block: a row for each residue of `a`, a column for each `b`.

use super::Congruence;
use super::wheel::SEGMENT;

/// The number of values of `b` in a block, which is the number of bits in a row.
pub(super) const BLOCK: usize = 512;
/// The number of congruences in a table. About one candidate in `2^DEPTH` passes them all.
pub(super) const DEPTH: usize = 12;
/// Rows are numbered by 16 bits.
pub(super) const MOST_ROWS: u64 = 1 << 16;
/// A residue plus an offset in a segment has to fit in 16 bits.
pub(super) const LARGEST_MODULUS: u64 = (1 << 16) - SEGMENT;
/// `DEPTH`, rounded up to the length of a vector.
const LANES: usize = 16;

/// One bit for each member of a block, on one cache line. Member `8 i + j` has bit `i` of word `j`.
#[derive(Clone, Copy, Default)]
#[repr(C, align(64))]
pub(super) struct Row(pub(super) [u64; 8]);

/// The numbers of the rows that belong to one value of `a`. The first `DEPTH` count.
pub(super) type RowNumbers = [u16; LANES];

/// What the tables of all blocks have in common.
pub(super) struct Layout {
    strips: Vec<Strip>,
    moduli: [u16; LANES],
    /// `floor(2^16 / modulus)`.
    reciprocals: [u16; LANES],
    first_rows: [u16; LANES],
    pub(super) rows: usize,
}

/// The part of a table that belongs to one congruence.
struct Strip {
    congruence: Congruence,
    /// Bit `i` of word `t` tells whether `(t + i) * a_step` is allowed.
    windows: Vec<u64>,
    /// `-b_step / a_step`, so that `a * a_step - b * b_step` is congruent to `(a + b * shift) * a_step`.
    shift: u64,
}

impl Layout {
    /// Takes at most `DEPTH` congruences within the limits above, with moduli prime to `a_step`.
    pub(super) fn new(congruences: &[&Congruence], a_step: u64, b_step: u64) -> Self {
        let mut layout =
            Self { strips: Vec::new(), moduli: [0; LANES], reciprocals: [0; LANES], first_rows: [0; LANES], rows: 0 };
        for (lane, &congruence) in congruences.iter().enumerate() {
            let modulus = congruence.modulus();
            let shift = (0..modulus)
                .find(|shift| congruence.residue(shift * (a_step % modulus) + b_step) == 0)
                .expect("the moduli are coprime");
            layout.strips.push(Strip { congruence: congruence.clone(), windows: congruence.windows(a_step), shift });
            layout.moduli[lane] = modulus as u16;
            layout.reciprocals[lane] = ((1 << 16) / modulus) as u16;
            layout.first_rows[lane] = (layout.rows + 1) as u16;
            layout.rows += modulus as usize;
        }
        // Row 0 allows everything. The lanes without a congruence, of modulus 0, always point to it.
        layout.rows += 1;
        layout
    }

    /// Sets the bit of each `b` in the row of each residue `a` to whether `a * a_step - b * b_step` is allowed.
    #[inline(always)]
    pub(super) fn fill(&self, block: &[u64], table: &mut [Row]) {
        table[0] = Row([u64::MAX; 8]);
        let mut square = [0; BLOCK];
        for (strip, first_row) in self.strips.iter().zip(self.first_rows) {
            let modulus = strip.windows.len();
            let stride = (64 % modulus) as u16;
            let mut phases = [0; BLOCK];
            for (phase, &b) in phases.iter_mut().zip(block) {
                *phase = strip.congruence.residue(b * strip.shift) as u16;
            }
            for rows in table[first_row as usize..][..modulus].chunks_mut(64) {
                for (word, &phase) in square.iter_mut().zip(&phases) {
                    *word = strip.windows[usize::from(phase)];
                }
                for phase in &mut phases {
                    *phase = (*phase + stride).min((*phase + stride).wrapping_sub(modulus as u16));
                }
                transpose(&mut square);
                rows.iter_mut().zip(square.as_chunks().0).for_each(|(row, &words)| *row = Row(words));
            }
        }
    }

    /// The residues of `a`, to be passed to [`Self::row_numbers`].
    #[inline(always)]
    pub(super) fn residues(&self, a: u64) -> [u16; LANES] {
        std::array::from_fn(|lane| self.strips.get(lane).map_or(0, |strip| strip.congruence.residue(a) as u16))
    }

    /// The rows of `a + offset`, from the residues of `a`. The loop compiles to a few vector instructions.
    #[inline(always)]
    pub(super) fn row_numbers(&self, residues: &[u16; LANES], offset: u16) -> RowNumbers {
        let mut numbers = [0; LANES];
        for lane in 0..LANES {
            let (n, modulus) = (residues[lane] + offset, self.moduli[lane]);
            let quotient = ((u32::from(n) * u32::from(self.reciprocals[lane])) >> 16) as u16;
            let remainder = n - quotient * modulus;
            numbers[lane] = self.first_rows[lane] + remainder.min(remainder.wrapping_sub(modulus)).min(modulus);
        }
        numbers
    }
}

/// Transposes eight matrices of 64 by 64 bits, whose words are interleaved, by swapping ever smaller blocks.
#[inline(always)]
fn transpose(square: &mut [u64; BLOCK]) {
    swap_blocks::<32>(square);
    swap_blocks::<16>(square);
    swap_blocks::<8>(square);
    swap_blocks::<4>(square);
    swap_blocks::<2>(square);
    swap_blocks::<1>(square);
}

#[inline(always)]
fn swap_blocks<const SIZE: usize>(square: &mut [u64; BLOCK]) {
    let low_blocks = u64::MAX / ((1 << SIZE) + 1);
    for pair in square.chunks_exact_mut(16 * SIZE) {
        let (upper, lower) = pair.split_at_mut(8 * SIZE);
        for (first, second) in upper.iter_mut().zip(lower) {
            let difference = (*first >> SIZE ^ *second) & low_blocks;
            *first ^= difference << SIZE;
            *second ^= difference;
        }
        // Without this the compiler vectorises across pairs, with gathers that take several times as long.
        std::hint::black_box(pair);
    }
}
