//! The values that μ = λ^12 can take at an auxiliary prime (Banwait and Derickx, section 3.2), for an isogeny
//! character λ: 1 or N^12 if the reduction is potentially multiplicative, and else β^12 for a Frobenius root β.

use rug::Integer;
use rug::ops::Pow;

use super::auxiliary::AuxiliaryPrime;
use crate::arithmetic::frobenius::{trace_of_power, waterhouse_traces};
use crate::arithmetic::modular::{mul_mod, pow_mod, reduce, sqrt_mod};

/// An algebraic integer of degree 1 or 2, up to conjugation.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Value {
    Rational(Integer),
    /// A root of X^2 - sX + N^(12h), for this s.
    Quadratic(Integer),
}

/// All the values of μ at the h-th power of a prime of norm N, in characteristic 0.
#[derive(Debug)]
pub(super) struct Values {
    /// N^(12h).
    pub norm_power: Integer,
    /// Without repeats, and the rational ones first.
    pub all: Vec<Value>,
}

impl Values {
    /// The value at a unit.
    pub(super) fn one() -> Self {
        Self { norm_power: 1.into(), all: vec![Value::Rational(1.into())] }
    }

    /// The values at the least principal power of the prime.
    pub(super) fn at(prime: &AuxiliaryPrime) -> Self {
        let norm_power = Integer::from(prime.norm).pow(12).pow(prime.order as u32);
        let mut values = Self { norm_power: norm_power.clone(), all: Vec::new() };
        let good = traces(prime).map(|trace| values.of_root(prime, trace));
        let mut all: Vec<_> = good.chain([Value::Rational(1.into()), Value::Rational(norm_power)]).collect();
        all.sort();
        all.dedup();
        values.all = all;
        values
    }

    /// β^(12h), for a root β with this trace.
    pub(super) fn of_root(&self, prime: &AuxiliaryPrime, trace: u64) -> Value {
        let sum = trace_of_power(&trace.into(), &prime.norm.into(), 12 * prime.order);
        // Only a supersingular root has a rational power.
        if trace.is_multiple_of(prime.characteristic()) { Value::Rational(sum / 2) } else { Value::Quadratic(sum) }
    }

    /// For each of the values, a nonzero multiple of every prime that does not divide N and modulo which `own` or its
    /// conjugate meets that value without being equal to it.
    pub(super) fn distances_from(&self, own: &Value) -> Vec<Integer> {
        let distance = |other: &Value| match (own, other) {
            (Value::Rational(x), Value::Rational(y)) => Integer::from(x - y),
            (Value::Rational(x), Value::Quadratic(s)) | (Value::Quadratic(s), Value::Rational(x)) => {
                Integer::from(x - s) * x + &self.norm_power
            }
            (Value::Quadratic(s), Value::Quadratic(t)) if s == t => s.clone().square() - &self.norm_power * 4u32,
            // The resultant is N^(12h) (s - t)^2.
            (Value::Quadratic(s), Value::Quadratic(t)) => Integer::from(s - t),
        };
        self.all.iter().map(distance).filter(|distance| *distance != 0).collect()
    }
}

/// The traces up to sign, which β^12 does not see.
fn traces(prime: &AuxiliaryPrime) -> impl Iterator<Item = u64> {
    waterhouse_traces(prime.characteristic(), prime.ideal.residue_degree).filter_map(|trace| trace.try_into().ok())
}

/// The values of μ at one prime, modulo an odd prime p that does not divide its norm.
#[derive(Debug)]
pub(super) struct Residues {
    /// The values at the two cusps, 1 and N^12.
    pub multiplicative: [u64; 2],
    /// The twelfth powers of the Frobenius roots that lie in F_p, sorted.
    pub good: Vec<u64>,
}

impl Residues {
    pub(super) fn at(prime: &AuxiliaryPrime, p: u64) -> Self {
        let mut good = Vec::new();
        for trace in traces(prime) {
            if let Some(root) = sqrt_mod(reduce(trace.pow(2) as i64 - 4 * prime.norm as i64, p), p) {
                let twice = [trace + root, trace + p - root];
                good.extend(twice.map(|twice| pow_mod(mul_mod(twice, p.div_ceil(2), p), 12, p)));
            }
        }
        good.sort_unstable();
        good.dedup();
        Self { multiplicative: [1, pow_mod(prime.norm, 12, p)], good }
    }

    pub(super) fn allows_good_reduction(&self, value: u64) -> bool {
        self.good.binary_search(&value).is_ok()
    }

    /// Algorithm 7.5 of Banwait and Derickx, with the potentially multiplicative case that it leaves out.
    pub(super) fn allows(&self, value: u64) -> bool {
        self.multiplicative.contains(&value) || self.allows_good_reduction(value)
    }

    /// Every allowed value, once.
    pub(super) fn all(&self) -> impl Iterator<Item = u64> {
        let [one, other] = self.multiplicative;
        let cusps = [one].into_iter().chain((other != one).then_some(other));
        cusps.filter(|&value| !self.allows_good_reduction(value)).chain(self.good.iter().copied())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::NumberField;
    use crate::arithmetic::primes::primes_up_to;
    use crate::primes::auxiliary::AuxiliaryPrimes;

    fn primes() -> Vec<AuxiliaryPrime> {
        let source = AuxiliaryPrimes::new(&NumberField::of(&[6, -1, 1]));
        [2, 3, 5, 7, 23].map(|q| source.above(q).unwrap().primes[0].clone()).to_vec()
    }

    #[test]
    fn residues_agree_with_a_search_for_roots() {
        for prime in primes() {
            for p in primes_up_to(200).into_iter().filter(|&p| p > 23) {
                let all_traces: Vec<_> =
                    waterhouse_traces(prime.characteristic(), prime.ideal.residue_degree).collect();
                let is_root = |r: i64| all_traces.iter().any(|t| (r * r - t * r + prime.norm as i64) % p as i64 == 0);
                let mut expected: Vec<_> = (1..p).filter(|&r| is_root(r as i64)).map(|r| pow_mod(r, 12, p)).collect();
                expected.sort();
                expected.dedup();
                assert_eq!(Residues::at(&prime, p).good, expected);
            }
        }
    }

    #[test]
    fn every_residue_is_the_reduction_of_a_value() {
        for prime in primes() {
            let values = Values::at(&prime);
            for p in primes_up_to(400).into_iter().filter(|&p| p > 23) {
                for residue in Residues::at(&prime, p).all() {
                    let power = Value::Rational(Integer::from(pow_mod(residue, prime.order, p) + p));
                    assert!(values.distances_from(&power).iter().any(|n| n.is_divisible_u(p as u32)));
                }
            }
        }
    }

    #[test]
    fn the_supersingular_values_in_characteristic_two_have_both_signs() {
        let two = AuxiliaryPrimes::new(&NumberField::rationals()).above(2).unwrap();
        let rational = [-64, 1, 64, 4096].map(|n| Value::Rational(n.into()));
        assert_eq!(Values::at(&two.primes[0]).all, [&rational[..], &[Value::Quadratic((-47).into())]].concat());
    }
}
