//! Reduction at small primes, and traces of Frobenius.

use super::point_counting;
use crate::arithmetic::modular::{kronecker, mul_mod, reduce};
use crate::fields::SmallPrime;
use crate::{Curve, Result};

/// Over fields of up to this many bits, a trace fits 64 bits.
pub(crate) const LARGEST_NORM_BITS: u32 = 120;

/// The trace of Frobenius at a prime of degree one, whose norm is its characteristic.
#[derive(Clone, Debug)]
pub(crate) struct Frobenius {
    pub prime: SmallPrime,
    pub trace: i64,
}

impl Frobenius {
    /// The discriminant of its characteristic polynomial.
    pub(crate) fn discriminant(&self) -> i64 {
        self.trace * self.trace - 4 * self.prime.characteristic as i64
    }

    /// Whether its characteristic polynomial is irreducible modulo the prime l. If so the curve has no isogeny of
    /// degree l, whose kernel would be an eigenspace.
    pub(crate) fn is_irreducible_modulo(&self, l: u64) -> bool {
        l != self.prime.characteristic && kronecker(self.discriminant(), l) == -1
    }
}

impl Curve {
    /// The trace of Frobenius at a prime. It is `None` if the characteristic is 2 or 3, if the norm passes 2^120, or
    /// if this model does not have good reduction there.
    pub(crate) fn trace_of_frobenius(&self, prime: &SmallPrime) -> Result<Option<i64>> {
        let (p, norm) = (prime.characteristic, prime.norm());
        if p < 5 || norm.significant_bits() > LARGEST_NORM_BITS {
            return Ok(None);
        }
        let (Some(c4), Some(c6)) = (prime.reduce(self.c4()), prime.reduce(self.c6())) else { return Ok(None) };
        if prime.multiply(&prime.multiply(&c4, &c4), &c4) == prime.multiply(&c6, &c6) {
            return Ok(None);
        }
        let times = |residue: Vec<u64>, n: i64| residue.into_iter().map(|c| mul_mod(c, reduce(n, p), p)).collect();
        let (a4, a6): (Vec<_>, Vec<_>) = (times(c4, -27), times(c6, -54));
        point_counting::trace(prime, &a4, &a6).map(Some)
    }

    /// The Frobenius element at a prime of degree one, where [the trace](Self::trace_of_frobenius) is known.
    pub(crate) fn frobenius(&self, prime: SmallPrime) -> Result<Option<Frobenius>> {
        Ok(self.trace_of_frobenius(&prime)?.map(|trace| Frobenius { prime, trace }))
    }

    /// The endless list of Frobenius elements at good primes of degree one, by increasing norm.
    pub(crate) fn frobenius_elements(&self) -> impl Iterator<Item = Result<Frobenius>> {
        self.field().primes_of_degree_one_from(5).filter_map(|prime| self.frobenius(prime).transpose())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::NumberField;
    use crate::arithmetic::frobenius::trace_of_power;

    #[test]
    fn traces_of_the_curve_of_conductor_11_over_extensions() {
        let traces = [(5, 1), (7, -2), (13, 4), (17, -2), (19, 0), (23, -1), (29, 0), (31, 7), (37, 3)];
        for coefficients in [&[0, 1][..], &[1, 0, 1], &[-1, -1, 0, 0, 1], &[-1, -1, 0, 0, 0, 0, 0, 1]] {
            let field = NumberField::of(coefficients);
            let curve = Curve::new([0, -1, 1, -10, -20].map(|a| field.element_from(a))).unwrap();
            for (p, trace) in traces {
                for prime in field.small_primes_above(p).unwrap() {
                    let expected = trace_of_power(&trace.into(), &p.into(), prime.degree() as u64);
                    assert_eq!(curve.trace_of_frobenius(&prime).unwrap(), expected.to_i64());
                }
            }
            assert_eq!(curve.trace_of_frobenius(&field.small_primes_above(11).unwrap()[0]).unwrap(), None);
        }
    }
}
