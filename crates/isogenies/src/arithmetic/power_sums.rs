//! Newton's identities, between a monic integer polynomial and the power sums of its roots.
//! Coefficients run from the constant term up.

use rug::Integer;

/// The sums of the k-th powers of the roots, for k in 0..count.
pub(crate) fn power_sums(monic: &[Integer], count: usize) -> Vec<Integer> {
    let degree = monic.len() - 1;
    let mut sums = vec![Integer::from(degree)];
    for k in 1..count {
        let mut sum = if k <= degree { Integer::from(&monic[degree - k] * k as u64) } else { Integer::new() };
        for i in 1..k.min(degree + 1) {
            sum += &monic[degree - i] * &sums[k - i];
        }
        sums.push(-sum);
    }
    sums
}

/// The monic polynomial of degree n whose roots, algebraic integers, have the power sums `sums[0..=n]`.
pub(crate) fn from_power_sums(sums: &[Integer]) -> Vec<Integer> {
    let mut descending = vec![Integer::from(1)];
    for k in 1..sums.len() {
        let total: Integer = (1..=k).map(|i| &descending[k - i] * &sums[i]).sum();
        descending.push(-total.div_exact_u(k as u32));
    }
    descending.reverse();
    descending
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_roots_one_two_and_three() {
        let cubic = [-6, 11, -6, 1].map(Integer::from);
        assert_eq!(power_sums(&cubic, 6), [3, 6, 14, 36, 98, 276]);
        assert_eq!(from_power_sums(&power_sums(&cubic, 4)), cubic);
    }
}
