//! Billerey's second criterion, for the middle weight 6d, at which B_l may vanish for every l.
//!
//! It takes an algebraic integer γ that is not rational. A reducible prime of that weight divides the norm of γ, or the
//! resultant of P_γ^* with the polynomial whose roots are the possible products of conjugates of γ. Billerey takes a
//! generator of a power of a prime. Any γ whose ideal factors into good primes serves, and needs no class group.

use isogenies_pari::functions::arithmetic::resultant;
use isogenies_pari::functions::fields;
use isogenies_pari::functions::residues::ModularRing;
use isogenies_pari::{Gen, Variable};
use rug::Integer;

use super::billerey::{FrobeniusPower, star_product};
use super::common_factor::CommonFactor;
use super::{Bound, Working};
use crate::arithmetic::factoring::{Effort, factor};
use crate::arithmetic::power_sums::{from_power_sums, power_sums};
use crate::fields::{SmallPrime, small_combinations};
use crate::{Curve, Element, NumberField, Progress, Result};

/// Elements that are tried as γ.
const CANDIDATES: usize = 5000;
/// The ideal of γ may have this many prime factors, with norms of this many bits, over which a count takes milliseconds.
const MOST_FACTORS: usize = 4;
const LARGEST_PRIME_BITS: u32 = 56;

/// The exponents that a signature may have, as multiples of a unit.
struct Exponents {
    unit: u64,
    /// The sum of X^(exponent / unit), which is its own reciprocal.
    polynomial: &'static [u8],
    /// Up to this degree of the field, the signatures are few enough to be dealt with in seconds.
    largest_degree: usize,
}

const SEMISTABLE: Exponents = Exponents { unit: 12, polynomial: &[1, 1], largest_degree: 12 };
const ALL: Exponents = Exponents { unit: 2, polynomial: &[1, 0, 1, 1, 1, 0, 1], largest_degree: 8 };

impl Exponents {
    /// The monic polynomial whose roots are the products of powers of the conjugates of γ with weight 6d: over Z, or
    /// over a ring in which the primes below 2^16 are units.
    ///
    /// If w is `polynomial`, the sum of their n-th powers is a coefficient of the product of the w(γ_i^(n · unit) T).
    /// The power sums of that product are those of w times those of γ.
    fn products(&self, gamma: &Element, ring: Option<&ModularRing>) -> Result<Vec<Integer>> {
        let degree = gamma.field().degree();
        let place = 6 * degree / self.unit as usize;
        let own_sums = power_sums(&self.polynomial.iter().map(|&c| c.into()).collect::<Vec<_>>(), place + 1);
        let count = from_power_sums(&own_sums.iter().map(|sum| sum.clone() * degree).collect::<Vec<_>>())[0]
            .to_usize_wrapping();
        let polynomial: Vec<_> =
            gamma.pow(self.unit).characteristic_polynomial().into_iter().map(|c| c.into_numer_denom().0).collect();
        let traces = match ring {
            Some(ring) => ring.power_sums(&polynomial, count * place + 1)?,
            None => power_sums(&polynomial, count * place + 1),
        };
        let with_sums = |sums: &[Integer]| -> Result<Vec<Integer>> {
            Ok(match ring {
                Some(ring) => ring.polynomial_with_power_sums(sums)?.coefficients()?,
                None => from_power_sums(sums),
            })
        };
        let sum_of_powers = |n: usize| {
            let sums: Vec<_> =
                own_sums.iter().enumerate().map(|(m, sum)| Integer::from(sum * &traces[m * n])).collect();
            Ok(with_sums(&sums)?.swap_remove(0))
        };
        with_sums(&(0..=count).map(sum_of_powers).collect::<Result<Vec<_>>>()?)
    }

    /// The integer of the criterion, or its residue in the ring.
    fn bound(&self, gamma: &Element, star: &[Integer], ring: Option<&ModularRing>) -> Result<Integer> {
        let mut products = self.products(gamma, ring)?;
        if let Some(ring) = ring {
            products = ring.remainder(&ring.polynomial(&products)?, &ring.polynomial(star)?)?.coefficients()?;
        }
        let [star, products] = [star, &products].map(|f| Gen::integer_polynomial(f, Variable::X));
        Ok(resultant(&star?, &products?, Variable::X, 0)?.to_integer()? * gamma.norm().numer())
    }
}

/// The reducible primes above 3 that may have weight 6d, or `None` if the criterion is out of reach. Exponents other
/// than 0 and 12 occur only at the primes of `unstable`.
pub(super) fn middle_weight(
    curve: &Curve,
    unstable: &CommonFactor,
    mut working: Option<&mut Working>,
    progress: &Progress,
) -> Result<Option<CommonFactor>> {
    let field = curve.field();
    // The exponents 4 and 8 need j = 0 modulo a prime above p, and 6 needs j = 1728. This forgets a huge twist.
    let (j, mut unstable) = (curve.j_invariant()?, unstable.clone());
    let special = &j * (&j - field.element_from(1728));
    unstable.narrow((special.times(j.denominator().clone().square())).norm().numer())?;
    unstable.factor()?;
    if field.degree() > if unstable.is_known() { SEMISTABLE } else { ALL }.largest_degree {
        return Ok(None);
    }
    let mut semistable = if field.degree() % 2 == 1 { CommonFactor::of(&1.into())? } else { CommonFactor::default() };
    let mut used = Vec::new();
    for gamma in small_combinations(&short_basis(field)?).take(CANDIDATES) {
        let Some(factors) = frobenius_powers(curve, &gamma)? else { continue };
        if used.contains(&gamma) || used.contains(&-&gamma) {
            continue;
        }
        progress.report("applying Billerey's second criterion", used.len() as u64, 0);
        let star = star_product(&factors);
        if !semistable.is_known() {
            let value = SEMISTABLE.bound(&gamma, &star, None)?;
            semistable.narrow(&value)?;
            if let Some(working) = &mut working {
                working.bounds.push(Bound::SecondCriterion { generator: gamma.to_string(), value: value.to_string() });
            }
        }
        if !unstable.is_known() {
            unstable.narrow_cofactor(&ALL.bound(&gamma, &star, Some(&ModularRing::new(unstable.cofactor())?))?)?;
        }
        if semistable.is_known() && unstable.is_known() {
            return Ok(Some(semistable.union(unstable)));
        }
        used.push(gamma);
    }
    Ok(None)
}

/// A reduced integral basis, or the powers of θ if the ring of integers is out of reach.
fn short_basis(field: &NumberField) -> Result<Vec<Element>> {
    match field.maximal_order() {
        Ok(order) => {
            fields::integral_basis(order.to_pari())?.parts().iter().map(|b| field.element_from_pari(b)).collect()
        }
        Err(_) => Ok((0..field.degree() as u64).map(|k| field.generator().times(field.scale()).pow(k)).collect()),
    }
}

/// The Frobenius elements at the factors of (γ), if those are a few good primes of degree one and of different norms.
fn frobenius_powers(curve: &Curve, gamma: &Element) -> Result<Option<Vec<FrobeniusPower>>> {
    let norm = gamma.norm().into_numer_denom().0;
    if norm.is_even() || norm.is_divisible_u(3) {
        return Ok(None);
    }
    let factors = factor(&norm, Effort::Quick)?;
    let is_usable = |q: &Integer| q.significant_bits() <= LARGEST_PRIME_BITS && !gamma.denominator().is_divisible(q);
    if factors.cofactor != 1
        || !(1..=MOST_FACTORS).contains(&factors.primes.len())
        || !factors.primes.keys().all(is_usable)
    {
        return Ok(None);
    }
    let mut powers = Vec::new();
    for (q, exponent) in factors.primes {
        let ring = ModularRing::new(&q)?;
        let polynomial = ring.polynomial(curve.field().monic_polynomial())?;
        let common = ring.gcd(&polynomial, &ring.polynomial(gamma.numerators())?)?;
        let is_simple = ring.gcd(&ring.divide(&polynomial, &common)?[0], &common)?.degree() == 0;
        if common.degree() != 1 || !is_simple {
            return Ok(None);
        }
        let polynomial = common.coefficients()?.iter().map(Integer::to_u64_wrapping).collect();
        let prime = SmallPrime { characteristic: q.to_u64_wrapping(), polynomial };
        let Some(trace) = curve.trace_of_frobenius(&prime)? else { return Ok(None) };
        powers.push(FrobeniusPower { trace, norm: q, exponent });
    }
    Ok(Some(powers))
}

#[cfg(test)]
mod tests {
    use rug::ops::{Pow, RemRounding};

    use super::*;
    use crate::fields::Polynomial;

    #[test]
    fn the_prime_of_a_q_curve_is_kept() {
        let field: NumberField = "x^2 + 127".parse().unwrap();
        let j = field.parse_element("(81450017206599109708140525 + 14758692270140155157349165*a)/2^74").unwrap();
        let (curve, progress) = (Curve::from_j(&j).unwrap(), Progress::default());
        let kept = middle_weight(&curve, &CommonFactor::of(&1.into()).unwrap(), None, &progress).unwrap().unwrap();
        assert!(kept.primes().any(|p| p == 73));
    }

    #[test]
    fn exponent_six_is_allowed_in_an_unfactored_cofactor() {
        // The isogeny of degree 163 has exponent 6 at every embedding.
        let field = NumberField::of(&[-1, -1, 0, 1]);
        let curve = Curve::new([0, 0, 1, -2_174_420, 1_234_136_692].map(|a| field.element_from(a))).unwrap();
        let ring = ModularRing::new(&Integer::from(163 * 167)).unwrap();
        let mut common = Integer::from(163 * 167);
        for gamma in small_combinations(&short_basis(&field).unwrap()).take(200) {
            if let Some(factors) = frobenius_powers(&curve, &gamma).unwrap() {
                common.gcd_mut(&ALL.bound(&gamma, &star_product(&factors), Some(&ring)).unwrap());
            }
        }
        assert_eq!(common, 163);
    }

    #[test]
    fn the_middle_weight_keeps_a_prime_with_exponent_six() {
        for coefficients in [&[-2, 0, 1][..], &[-1, -1, 0, 1]] {
            let field = NumberField::of(coefficients);
            let curve = Curve::new([0, 0, 1, -2_174_420, 1_234_136_692].map(|a| field.element_from(a))).unwrap();
            let unstable = CommonFactor::of(&curve.unstable_multiple()).unwrap();
            let kept = middle_weight(&curve, &unstable, None, &Progress::default()).unwrap().unwrap();
            assert!(kept.primes().any(|p| p == 163));
        }
    }

    #[test]
    fn the_products_are_those_of_the_signatures() {
        let field = NumberField::of(&[-2, 0, 1]);
        let (gamma, conjugate) = (field.element_from(3) + field.generator(), field.element_from(3) - field.generator());
        let expected = |exponents: &[u64]| {
            let linear =
                |&e: &u64| Polynomial::new(&field, vec![-gamma.pow(e) * conjugate.pow(12 - e), field.element_from(1)]);
            let product = exponents.iter().map(linear).reduce(|f, g| f * g).unwrap();
            product.coefficients().iter().map(|c| c.to_rational().unwrap().into_numer_denom().0).collect::<Vec<_>>()
        };
        assert_eq!(SEMISTABLE.products(&gamma, None).unwrap(), expected(&[0, 12]));
        let all = expected(&[0, 4, 6, 8, 12]);
        assert_eq!(ALL.products(&gamma, None).unwrap(), all);
        let modulus = Integer::from(65_537).pow(2) * 1_000_003u32;
        let residues: Vec<_> = all.into_iter().map(|c| c.rem_euc(&modulus)).collect();
        assert_eq!(ALL.products(&gamma, Some(&ModularRing::new(&modulus).unwrap())).unwrap(), residues);
    }
}
