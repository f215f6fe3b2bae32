//! Shares out the congruences among the stages of the sieve. The choice affects only the speed.

use super::Congruence;
use super::table::{BLOCK, DEPTH, LARGEST_MODULUS, MOST_ROWS};

/// Keeps `a * a_step` below `2^63`.
const LARGEST_PERIOD: f64 = (1u64 << 61) as f64;
/// Keeps the product of `b` and a residue below `2^63`.
const LARGEST_A_STEP: f64 = (1u64 << 47) as f64;
/// Every way to split this many congruences between the two wheels is tried.
const MOST_IN_WHEELS: usize = 14;

// Rough costs in processor cycles, from profiles.
const COST_OF_TABLE_ROW: f64 = 25.0;
const COST_OF_BLOCK: f64 = 25_000.0;
const COST_OF_WHEEL_WORD: f64 = 14.0;
const COST_OF_INTERSECTION: f64 = 35.0;
const COST_OF_CANDIDATE: f64 = 40.0;

/// Where each congruence is enforced.
#[derive(Default)]
pub(super) struct Plan<'a> {
    /// These choose `a`. The product of their moduli is the step of `b`.
    pub(super) on_a: Vec<&'a Congruence>,
    /// These choose `b`. The product of their moduli is the step of `a`.
    pub(super) on_b: Vec<&'a Congruence>,
    pub(super) in_table: Vec<&'a Congruence>,
    /// These are tested on one candidate at a time.
    pub(super) filters: Vec<&'a Congruence>,
}

/// One way to split the congruences of the wheels.
#[derive(Clone, Copy)]
struct Split {
    /// The product of the moduli on `b`.
    a_step: f64,
    b_density: f64,
}

impl<'a> Plan<'a> {
    /// The cheapest plan found for a range of this length.
    pub(super) fn choose(congruences: &'a [Congruence], length: u64) -> Self {
        Self::with_cost(congruences, length).0
    }

    /// The same, with a rough count of the processor cycles that it takes.
    pub(super) fn with_cost(congruences: &'a [Congruence], length: u64) -> (Self, f64) {
        // A wheel has room for a limited modulus, so it wants the most strength for each bit of modulus.
        let weakness = |congruence: &Congruence| congruence.density().ln() / (congruence.modulus() as f64).ln();
        let mut order: Vec<_> = congruences.iter().collect();
        order.sort_by(|first, second| weakness(first).total_cmp(&weakness(second)));

        let length = length as f64;
        let (mut period, mut density) = (1.0, 1.0);
        // Bit `i` of an index tells whether `order[i]` is on `b`.
        let mut splits = vec![Split { a_step: 1.0, b_density: 1.0 }];
        let (mut least_cost, mut best) = (f64::INFINITY, (0, 0));
        for (count, congruence) in (1..=MOST_IN_WHEELS).zip(&order) {
            period *= congruence.modulus() as f64;
            density *= congruence.density();
            // Beyond the second limit even the best split leaves its blocks nearly idle.
            if period > LARGEST_PERIOD || period > length * length * density {
                break;
            }
            splits.extend_from_within(..);
            for split in &mut splits[1 << (count - 1)..] {
                split.a_step *= congruence.modulus() as f64;
                split.b_density *= congruence.density();
            }
            let in_table = Self::with_wheels(&order, count, 0).in_table;
            let rows: f64 = in_table.iter().map(|congruence| congruence.modulus() as f64).sum();
            let passing: f64 = in_table.iter().map(|congruence| congruence.density()).product();
            let per_member = COST_OF_INTERSECTION + COST_OF_CANDIDATE * passing * BLOCK as f64;
            for (index, split) in splits.iter().enumerate().filter(|(_, split)| split.a_step < LARGEST_A_STEP) {
                let blocks = (split.a_step * split.b_density / BLOCK as f64 + 0.5).max(1.0);
                let values_of_a = (blocks * length + period) / split.a_step;
                let cost = blocks * (COST_OF_BLOCK + COST_OF_TABLE_ROW * rows)
                    + (values_of_a + split.a_step) * (COST_OF_WHEEL_WORD / 64.0)
                    + values_of_a * (density / split.b_density) * per_member;
                if cost < least_cost {
                    (least_cost, best) = (cost, (count, index));
                }
            }
        }
        (Self::with_wheels(&order, best.0, best.1), least_cost.min(length * COST_OF_CANDIDATE))
    }

    /// Puts the first `count` congruences in the wheels, those marked by the bits of `on_b` on `b`.
    pub(super) fn with_wheels(order: &[&'a Congruence], count: usize, on_b: usize) -> Self {
        let mut plan = Self::default();
        for (index, congruence) in order[..count].iter().enumerate() {
            if on_b >> index & 1 == 1 { &mut plan.on_b } else { &mut plan.on_a }.push(congruence);
        }
        let mut rest = order[count..].to_vec();
        rest.sort_by(|first, second| first.density().total_cmp(&second.density()));
        let mut rows = 1;
        for congruence in rest {
            let modulus = congruence.modulus();
            if plan.in_table.len() < DEPTH && modulus <= LARGEST_MODULUS && rows + modulus <= MOST_ROWS {
                rows += modulus;
                plan.in_table.push(congruence);
            } else {
                plan.filters.push(congruence);
            }
        }
        plan
    }
}
