//! Detecting complex multiplication.

use isogenies_pari::functions::fields;
use isogenies_pari::{Gen, Variable};

use crate::arithmetic::modular::gcd;
use crate::arithmetic::primes::prime_divisors;
use crate::fields::Polynomial;
use crate::{Curve, Result};

/// Ordinary primes that must agree before a class polynomial is computed. More would only save false candidates.
const WITNESSES: usize = 10;

/// An order in an imaginary quadratic field.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct QuadraticOrder {
    /// The discriminant of the maximal order.
    pub fundamental: i64,
    pub conductor: u64,
}

impl QuadraticOrder {
    /// The order of a negative discriminant.
    pub(crate) fn new(discriminant: i64) -> Self {
        let mut order = Self { fundamental: discriminant, conductor: 1 };
        for p in prime_divisors(discriminant.unsigned_abs()) {
            let square = (p * p) as i64;
            while order.fundamental % square == 0 && (order.fundamental / square).rem_euclid(4) < 2 {
                order = Self { fundamental: order.fundamental / square, conductor: order.conductor * p };
            }
        }
        order
    }

    pub(crate) fn discriminant(self) -> i64 {
        self.fundamental * (self.conductor * self.conductor) as i64
    }

    /// The order of this index inside it.
    pub(crate) fn suborder(self, index: u64) -> Self {
        Self { conductor: self.conductor * index, ..self }
    }

    pub(crate) fn class_number(self) -> Result<usize> {
        Ok(fields::quadratic_class_number(&Gen::small(self.discriminant())?, 0)?.to_u64()? as usize)
    }
}

impl Curve {
    /// The discriminant of the endomorphism ring over the algebraic closure, if that ring is not Z.
    ///
    /// At an ordinary prime above p, an order of CM has the same field as Frobenius, and the part of its conductor that
    /// is prime to p divides the conductor of Frobenius (Deuring). Its class number is the degree of j. That leaves a
    /// few orders, and the class polynomial decides each.
    pub(crate) fn cm_discriminant(&self) -> Result<Option<i64>> {
        if self.c4().is_zero() || self.c6().is_zero() {
            return Ok(Some(if self.c4().is_zero() { -3 } else { -4 }));
        }
        let mut witnesses: Vec<(u64, QuadraticOrder)> = Vec::new();
        for frobenius in self.frobenius_elements() {
            let frobenius = frobenius?;
            let (p, order) = (frobenius.prime.characteristic, QuadraticOrder::new(frobenius.discriminant()));
            if frobenius.trace == 0 {
                continue;
            }
            if witnesses.first().is_some_and(|(_, first)| first.fundamental != order.fundamental) {
                return Ok(None);
            }
            if witnesses.last().is_none_or(|&(last, _)| last != p) {
                witnesses.push((p, order));
            }
            if witnesses.len() == WITNESSES {
                break;
            }
        }
        let (first, second) = (witnesses[0].1, witnesses[1].1);
        let multiple = first.conductor / gcd(first.conductor, second.conductor) * second.conductor;
        let j = self.j_invariant()?;
        for conductor in (1..=multiple).filter(|&conductor| multiple.is_multiple_of(conductor)) {
            let allows = |&(p, order): &(u64, QuadraticOrder)| {
                prime_divisors(conductor / gcd(conductor, order.conductor)).iter().all(|&q| q == p)
            };
            let order = QuadraticOrder { conductor, ..first };
            if witnesses.iter().all(allows) && self.field().degree().is_multiple_of(order.class_number()?) {
                let polynomial = fields::class_polynomial(&Gen::small(order.discriminant())?, 0, Variable::X)?;
                if Polynomial::from_pari(self.field(), &polynomial)?.evaluate(&j).is_zero() {
                    return Ok(Some(order.discriminant()));
                }
            }
        }
        Ok(None)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Element, NumberField};

    fn cm_discriminant(j: &Element) -> Result<Option<i64>> {
        Curve::from_j(j)?.cm_discriminant()
    }

    #[test]
    fn every_singular_modulus_is_recognised_and_no_neighbour() {
        for discriminant in (-200..-2i64).chain([-448, -3 * 625, -7392]).filter(|d| d.rem_euclid(4) < 2) {
            let polynomial = fields::class_polynomial(&Gen::small(discriminant).unwrap(), 0, Variable::X).unwrap();
            let coefficients: Vec<_> = polynomial.to_integers().unwrap().into_iter().map(Into::into).collect();
            let field = NumberField::of_irreducible(&coefficients);
            assert_eq!(cm_discriminant(&field.generator()).unwrap(), Some(discriminant));
            assert_eq!(cm_discriminant(&(field.generator() + field.element_from(1))).unwrap(), None);
        }
    }

    #[test]
    fn agreement_at_all_small_primes_does_not_deceive() {
        let j = rug::Integer::from(rug::Integer::primorial(500)) - 3375;
        assert_eq!(cm_discriminant(&NumberField::rationals().element_from(j)).unwrap(), None);
    }
}
