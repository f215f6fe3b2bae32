//! Products of integer polynomials. Coefficients run from the constant term up.

use rug::Integer;

/// Packing pays once the shorter factor has this many terms, and this many bits in all.
const PACKED_TERMS: usize = 8;
const PACKED_BITS: usize = 40_000;

/// The product of two polynomials that have at least one coefficient each.
pub(crate) fn polynomial_product(f: &[Integer], g: &[Integer]) -> Vec<Integer> {
    let longest = |f: &[Integer]| f.iter().map(Integer::significant_bits).max().unwrap_or(0) as usize;
    let terms = |f: &[Integer]| f.iter().filter(|c| **c != 0).count();
    if f.len().min(g.len()) >= PACKED_TERMS {
        let (terms, left, right) = (terms(f).min(terms(g)), longest(f), longest(g));
        // Packing pads the shorter coefficients to the length of the longer, so they must not be far apart.
        let is_worthwhile = terms >= PACKED_TERMS
            && terms * left.min(right) >= PACKED_BITS
            && terms * left.min(right) >= 4 * left.max(right);
        let width = left + right + terms.next_power_of_two().ilog2() as usize + 1;
        if is_worthwhile && u32::try_from(width * (f.len() + g.len())).is_ok() {
            return packed_product(f, g, width as u32);
        }
    }
    schoolbook_product(f, g)
}

fn schoolbook_product(f: &[Integer], g: &[Integer]) -> Vec<Integer> {
    let mut product = vec![Integer::new(); f.len() + g.len() - 1];
    for (i, m) in f.iter().enumerate().filter(|(_, m)| **m != 0) {
        product[i..].iter_mut().zip(g).for_each(|(sum, n)| *sum += m * n);
    }
    product
}

/// Kronecker's substitution: one product of the values at 2^`width`. The result's coefficients must be below half that.
fn packed_product(f: &[Integer], g: &[Integer], width: u32) -> Vec<Integer> {
    let mut product = Vec::with_capacity(f.len() + g.len() - 1);
    unpack(pack(f, width) * pack(g, width), f.len() + g.len() - 1, width, &mut product);
    product
}

fn pack(f: &[Integer], width: u32) -> Integer {
    if let [only] = f {
        return only.clone();
    }
    let (low, high) = f.split_at(f.len() / 2);
    (pack(high, width) << (width * low.len() as u32)) + pack(low, width)
}

fn unpack(value: Integer, count: usize, width: u32, coefficients: &mut Vec<Integer>) {
    if count == 1 {
        return coefficients.push(value);
    }
    let bits = width * (count / 2) as u32;
    let low = Integer::from(value.keep_signed_bits_ref(bits));
    let high = (value - &low) >> bits;
    unpack(low, count / 2, width, coefficients);
    unpack(high, count - count / 2, width, coefficients);
}

#[cfg(test)]
mod tests {
    use rug::ops::Pow;

    use super::*;

    #[test]
    fn packing_agrees_with_the_schoolbook() {
        let mixed: Vec<_> = (0..37).map(|k| Integer::from(k * k % 11 - 5).pow(2001)).collect();
        let extreme = vec![(Integer::from(-1) << 6000u32) + 1; 16];
        for (f, g) in [(&mixed[..], &mixed[3..]), (&extreme, &extreme), (&mixed, &extreme)] {
            assert_eq!(polynomial_product(f, g), schoolbook_product(f, g));
        }
    }
}
