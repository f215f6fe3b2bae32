//! Reduction at small primes, and traces of Frobenius.

use isogenies_pari::functions::curves::ModularRing;
use rug::Integer;

use crate::arithmetic::modular::{kronecker, mul_mod, reduce};
use crate::fields::SmallPrime;
use crate::{Curve, Error, Result};

/// Over fields up to this size, visiting every x is faster than PARI's algorithms.
const DIRECT_COUNT: u32 = 3000;
/// Over fields of up to this many bits, a trace fits 64 bits.
const LARGEST_NORM_BITS: u32 = 120;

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
        if norm <= DIRECT_COUNT {
            return Ok(Some(trace_by_counting(prime, &a4, &a6)));
        }
        let ring = ModularRing::new(&p.into())?;
        let polynomial = |residue: &[u64]| ring.polynomial(&residue.iter().map(|&c| c.into()).collect::<Vec<_>>());
        let points = ring.count_points([&polynomial(&a4)?, &polynomial(&a6)?], &polynomial(&prime.polynomial)?)?;
        let trace: Integer = norm + 1u32 - points;
        trace.to_i64().map(Some).ok_or_else(|| Error::internal("a trace breaks Hasse's bound"))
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

/// Minus the sum of the quadratic character over the values of x^3 + a4 x + a6.
///
/// Each x is u + c, where u has no constant term and c is in the prime field. Only u costs products in the field.
fn trace_by_counting(prime: &SmallPrime, a4: &[u64], a6: &[u64]) -> i64 {
    let (p, degree) = (prime.characteristic as u32, prime.degree());
    let size = p.pow(degree as u32);
    let (mut character, mut values) = (vec![-1i8; size as usize], Vec::with_capacity(size as usize));
    let mut u = vec![0; degree];
    for code in 0..size / p {
        u.iter_mut().skip(1).fold(code, |rest, digit| {
            *digit = (rest % p).into();
            rest / p
        });
        let square = prime.multiply(&u, &u);
        let shifted: Vec<_> = square.iter().zip(a4).map(|(s, a)| s + a).collect();
        let cubic = prime.multiply(&shifted, &u);
        for c in 0..p {
            let (mut square_code, mut value_code, c2) = (0, 0, c * c % p);
            for k in (0..degree).rev() {
                let [u, square, cubic, a4, a6] = [u[k], square[k], cubic[k], a4[k], a6[k]].map(|n| n as u32);
                let constant = if k == 0 { c2 } else { 0 };
                square_code = square_code * p + (square + 2 * c * u + constant) % p;
                value_code = value_code * p + (cubic + a6 + c * (3 * square + a4 + constant) + 3 * c2 * u) % p;
            }
            character[square_code as usize] = 1;
            values.push(value_code);
        }
    }
    character[0] = 0;
    -values.into_iter().map(|code| i64::from(character[code as usize])).sum::<i64>()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::NumberField;
    use crate::arithmetic::frobenius::trace_of_power;
    use crate::arithmetic::primes::primes_from;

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

    #[test]
    fn direct_counts_agree_with_pari() {
        let field = NumberField::of(&[-1, -1, 0, 0, 1]);
        let (a4, a6) = (field.generator().pow(3) + field.element_from(2), field.generator().times(5));
        let curve = Curve::short(a4.clone(), a6.clone()).unwrap();
        for prime in primes_from(5).take(30).flat_map(|p| field.small_primes_above(p).unwrap()) {
            let ring = ModularRing::new(&prime.characteristic.into()).unwrap();
            let lift = |c: &[u64]| ring.polynomial(&c.iter().map(|&c| c.into()).collect::<Vec<_>>()).unwrap();
            if let Some(trace) = curve.trace_of_frobenius(&prime).unwrap() {
                let [a4, a6] = [&a4, &a6].map(|a| lift(&prime.reduce(a).unwrap()));
                assert_eq!(ring.count_points([&a4, &a6], &lift(&prime.polynomial)).unwrap(), prime.norm() + 1 - trace);
            }
        }
    }
}
