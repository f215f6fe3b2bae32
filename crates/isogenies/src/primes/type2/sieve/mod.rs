//! Finds the integers in a range that satisfy many congruences, without visiting the others.
//!
//! This is Bernstein's doubly focused enumeration, joined to a bit sieve. With two coprime steps, each integer is
//! `a * a_step - b * b_step` for exactly one pair with `0 <= b < a_step`. A congruence whose modulus divides `b_step`
//! is a condition on `a` alone, and one whose modulus divides `a_step` is a condition on `b` alone, so two wheels list
//! the values that pass. The values of `b` are taken in blocks of 512. For a dozen further congruences a table tells,
//! for each residue of `a`, which members of the block pass, and the intersection of its rows tests 512 pairs at once.
//! The few pairs that are left meet the remaining congruences one by one.

mod congruence;
mod kernels;
mod plan;
mod table;
#[cfg(test)]
mod tests;
mod wheel;

use std::ops::Range;

use rayon::prelude::*;

pub(super) use congruence::Congruence;
pub(super) use kernels::Kernel;
use plan::Plan;
use table::{BLOCK, Layout, Row, RowNumbers};
use wheel::{Offsets, SEGMENT, Wheel};

/// No range may pass this, so that sums of two terms fit in 64 bits.
pub(super) const LARGEST_END: u64 = 1 << 62;
/// The number of values of `a` that go through each stage together. One word has a bit for each.
const BATCH: usize = 64;
/// The values of `b` are listed for about this many blocks at a time, which bounds the memory. Tests take few, so that
/// short searches have seams between rounds too.
const BLOCKS_IN_ROUND: u64 = if cfg!(test) { 3 } else { 512 };

/// The integers in `range` that satisfy all the congruences, in order. The moduli must be coprime in pairs.
///
/// `advance` is called from any thread with parts of the length of the range, as they are done.
pub(super) fn solutions(
    congruences: &[Congruence],
    range: Range<u64>,
    kernel: Kernel,
    advance: &(dyn Fn(u64) + Sync),
) -> Vec<u64> {
    Sieve::new(Plan::choose(congruences, range.end - range.start), range).run(kernel, advance)
}

/// A rough count of the processor cycles that [`solutions`] takes on a range of this length.
pub(super) fn cost(congruences: &[Congruence], length: u64) -> f64 {
    Plan::with_cost(congruences, length).1
}

struct Sieve<'a> {
    range: Range<u64>,
    a_step: u64,
    b_step: u64,
    a_wheel: Wheel,
    b_wheel: Wheel,
    blocks: u64,
    layout: Layout,
    filters: Vec<&'a Congruence>,
}

/// The memory that one thread uses again for each block.
#[derive(Default)]
struct Workspace {
    table: Vec<Row>,
    offsets: Offsets,
}

impl<'a> Sieve<'a> {
    fn new(plan: Plan<'a>, range: Range<u64>) -> Self {
        assert!(range.end <= LARGEST_END, "the range is too long for the sieve");
        let product = |congruences: &[&Congruence]| congruences.iter().map(|c| c.modulus()).product::<u64>();
        let (a_step, b_step) = (product(&plan.on_b), product(&plan.on_a));
        let values_of_b = plan.on_b.iter().map(|c| c.density()).product::<f64>() * a_step as f64;
        Self {
            range,
            a_step,
            b_step,
            a_wheel: Wheel::new(&plan.on_a, a_step),
            b_wheel: Wheel::new(&plan.on_b, a_step - b_step % a_step),
            blocks: (values_of_b.round() as u64).div_ceil(BLOCK as u64).max(1),
            layout: Layout::new(&plan.in_table, a_step, b_step),
            filters: plan.filters,
        }
    }

    fn run(&self, kernel: Kernel, advance: &(dyn Fn(u64) + Sync)) -> Vec<u64> {
        let share = (self.range.end - self.range.start) / self.blocks;
        let sift = |workspace: &mut Workspace, block: &[u64]| {
            let found = kernel.sift_block(self, block, workspace);
            advance(share);
            found
        };
        let (mut values, mut found) = (Vec::new(), Vec::new());
        let span = self.a_step.div_ceil(self.blocks.div_ceil(BLOCKS_IN_ROUND)).next_multiple_of(SEGMENT);
        for start in (0..self.a_step).step_by(span as usize) {
            let end = self.a_step.min(start + span);
            values.extend(self.values_of_b(start..end));
            // Only the very last block may be short.
            let ready = if end == self.a_step { values.len() } else { values.len() / BLOCK * BLOCK };
            let blocks = values[..ready].chunks(BLOCK).par_bridge();
            found.par_extend(blocks.map_init(Workspace::default, sift).flatten_iter());
            values.drain(..ready);
        }
        advance((self.range.end - self.range.start) % self.blocks);
        found.sort_unstable();
        found
    }

    /// The values of `b` in a range that starts at a multiple of 64, in increasing order.
    fn values_of_b(&self, range: Range<u64>) -> impl Iterator<Item = u64> {
        let starts: Vec<_> = range.clone().step_by(SEGMENT as usize).collect();
        let members = |offsets: &mut Offsets, &start: &u64| -> Vec<_> {
            self.b_wheel.members(start, range.end, offsets).iter().map(|&offset| start + u64::from(offset)).collect()
        };
        starts.par_iter().map_init(Offsets::default, members).collect::<Vec<_>>().into_iter().flatten()
    }

    /// The solutions whose `b` lies in the block. It is inlined into each kernel, which supplies `intersect`.
    #[inline(always)]
    fn sift_block(
        &self,
        block: &[u64],
        workspace: &mut Workspace,
        intersect: impl Fn(&[Row], &RowNumbers, &mut Row) -> bool,
    ) -> Vec<u64> {
        let Workspace { table, offsets } = workspace;
        table.resize(self.layout.rows, Row::default());
        self.layout.fill(block, table);

        let first_a = (self.range.start + block[0] * self.b_step) / self.a_step;
        let end_a = (self.range.end + block[block.len() - 1] * self.b_step).div_ceil(self.a_step);
        let mut numbers = [RowNumbers::default(); BATCH];
        let mut results = [Row::default(); BATCH];
        let (mut candidates, mut found) = (Vec::new(), Vec::new());
        for start in (first_a / 64 * 64..end_a).step_by(SEGMENT as usize) {
            let residues = self.layout.residues(start);
            for batch in self.a_wheel.members(start, end_a, offsets).chunks(BATCH) {
                for (numbers, &offset) in numbers.iter_mut().zip(batch) {
                    *numbers = self.layout.row_numbers(&residues, offset);
                }
                // No branch and no address here depends on an intersection, so the loads of many rows overlap.
                let mut nonempty = 0;
                for (index, (numbers, result)) in numbers[..batch.len()].iter().zip(&mut results).enumerate() {
                    nonempty |= u64::from(intersect(table, numbers, result)) << index;
                }
                for index in set_bits(nonempty) {
                    self.unpack(start + u64::from(batch[index]), &results[index], block, &mut candidates);
                }
                if candidates.len() >= 16 * BATCH {
                    self.filter(&mut candidates, &mut found);
                }
            }
        }
        self.filter(&mut candidates, &mut found);
        found
    }

    /// Appends the integer of each set bit. One that would be negative wraps round to beyond the range.
    #[inline(always)]
    fn unpack(&self, a: u64, hit: &Row, block: &[u64], candidates: &mut Vec<u64>) {
        let occupied = (0..8).fold(0, |occupied, index| occupied | u64::from(hit.0[index] != 0) << index);
        for index in set_bits(occupied) {
            for b in set_bits(hit.0[index]).filter_map(|bit| block.get(8 * bit + index)) {
                candidates.push((a * self.a_step).wrapping_sub(b * self.b_step));
            }
        }
    }

    /// Empties `candidates`, moving to `found` those in the range that pass the remaining congruences.
    #[inline(always)]
    fn filter(&self, candidates: &mut Vec<u64>, found: &mut Vec<u64>) {
        for congruence in &self.filters {
            let mut kept = 0;
            for index in 0..candidates.len() {
                let candidate = candidates[index];
                candidates[kept] = candidate;
                kept += usize::from(congruence.allows(candidate));
            }
            candidates.truncate(kept);
        }
        found.extend(candidates.drain(..).filter(|candidate| self.range.contains(candidate)));
    }
}

/// The places of the set bits, from the lowest up.
#[inline(always)]
fn set_bits(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let place = word.trailing_zeros() as usize;
        word &= word.wrapping_sub(1);
        (place < 64).then_some(place)
    })
}
