//! Searching among the short elements of a lattice in a field.

use super::Element;

/// An endless, fixed list of nonzero integer combinations of independent elements: first those elements, and then
/// combinations whose coefficients grow slowly.
pub(crate) fn small_combinations(basis: &[Element]) -> impl Iterator<Item = Element> {
    let mut state = 1u64;
    let combinations = (0u64..).map(move |count| {
        let radius = 1 + (count / 4).isqrt().min(count / (2 * basis.len() as u64).pow(2));
        basis.iter().fold(basis[0].times(0), |sum, b| {
            // Knuth's linear congruential generator.
            state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
            sum + b.times(((state >> 33) % (2 * radius + 1)) as i64 - radius as i64)
        })
    });
    basis.iter().cloned().chain(combinations.filter(|x| !x.is_zero()))
}
