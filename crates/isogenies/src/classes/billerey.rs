//! A finite set that holds the reducible primes of a curve without CM, by Billerey's criteria.
//!
//! Let p > 3 be reducible, with isogeny character λ. Then λ^12 takes the ideal (γ) to a product of powers of the
//! conjugates of γ, with fixed exponents among 0, 4, 6, 8 and 12 (Banwait and Derickx, Propositions 3.1 and 3.4, which
//! allow p to be ramified). Call their sum the weight; passing to the dual isogeny makes it at most 6d. At a good prime
//! λ is a root of the characteristic polynomial of Frobenius. So for γ = l, the prime p divides l P_l^*(l^weight).
//!
//! Only 0 and 12 occur if a twist of the curve is semistable above p, and the product over those weights is Billerey's
//! B_l. The other weights are needed only for primes that divide one known integer, which is never factored.

use std::collections::BTreeSet;

use rug::Integer;
use rug::ops::Pow;

use super::common_factor::CommonFactor;
use super::{Bound, Working, descent, second_criterion};
use crate::arithmetic::frobenius::trace_of_power;
use crate::arithmetic::power_sums::{from_power_sums, power_sums};
use crate::arithmetic::primes::primes_from;
use crate::curves::LARGEST_NORM_BITS;
use crate::fields::SmallPrime;
use crate::{Curve, Error, NumberField, Progress, Result};

/// P_l^* has degree 2^k for k primes above l, and takes seconds for this k.
const MOST_PRIMES_ABOVE: usize = 9;
/// After this many l have told nothing of some weight, the curve probably comes from a subfield.
const FAILURES_BEFORE_DESCENT: usize = 4;
/// Past this degree, or this many primes above l, a subfield is cheaper to look for than another B_l.
const CHEAP_DEGREE: usize = 8;
const CHEAP_PRIMES_ABOVE: usize = 6;
/// After this many failures it is probably a Q-curve or the like, for which no l will.
const FAILURES_BEFORE_SECOND_CRITERION: usize = 8;
/// After this many the search stops. Where some l serve, their density is far above the inverse of this.
const FAILURES_ALLOWED: usize = 100;

/// A Frobenius element's characteristic polynomial X^2 - `trace` X + `norm`, and the power of it that is meant.
pub(super) struct FrobeniusPower {
    pub trace: i64,
    pub norm: Integer,
    pub exponent: u32,
}

/// The monic polynomial whose roots are the products of one root of each, to 12 times its exponent: Billerey's P^*.
pub(super) fn star_product(factors: &[FrobeniusPower]) -> Vec<Integer> {
    let mut sums = vec![Integer::from(1); (1 << factors.len()) + 1];
    for FrobeniusPower { trace, norm, exponent } in factors {
        let trace = trace_of_power(&(*trace).into(), norm, u64::from(12 * exponent));
        let own = power_sums(&[norm.clone().pow(12 * exponent), -trace, 1.into()], sums.len());
        sums.iter_mut().zip(own).for_each(|(sum, own)| *sum *= own);
    }
    from_power_sums(&sums)
}

/// The primes above each l > 3 that does not divide the discriminant of θ's polynomial, the cheaper ones early.
fn auxiliary_primes(field: &NumberField) -> impl Iterator<Item = Result<Vec<SmallPrime>>> {
    // Roughly microseconds: a count visits each point or takes baby and giant steps, and then P_l^* is formed.
    let cost = |primes: &Vec<SmallPrime>| {
        let count = |q: &SmallPrime| (q.norm() / 50u32).min((q.norm().root(4) + 5u32) * q.degree().pow(2));
        primes.iter().map(count).sum::<Integer>() + (Integer::from(1) << (3 * primes.len())) / 10
    };
    let mut all = primes_from(5).map(|l| field.small_primes_above(l)).filter(|primes| primes != &Ok(Vec::new()));
    let batches = std::iter::repeat_with(move || {
        let mut batch: Vec<_> = all.by_ref().take(field.degree()).collect();
        batch.sort_by_cached_key(|primes| primes.as_ref().map(cost).ok());
        batch
    });
    batches.flatten()
}

/// P_l^* for these primes above l, if the model is good at all of them.
fn billerey_polynomial(curve: &Curve, primes: &[SmallPrime]) -> Result<Option<Vec<Integer>>> {
    let mut factors = Vec::new();
    for prime in primes {
        let Some(trace) = curve.trace_of_frobenius(prime)? else { return Ok(None) };
        factors.push(FrobeniusPower { trace, norm: prime.norm(), exponent: 1 });
    }
    Ok(Some(star_product(&factors)))
}

/// A set of primes that holds every reducible one, for a curve without CM. The steps are noted in `working`.
pub(super) fn suspects(curve: &Curve, mut working: Option<&mut Working>, progress: &Progress) -> Result<BTreeSet<u64>> {
    let middle = 6 * curve.field().degree() as u32;
    let multiple = curve.unstable_multiple();
    let unstable = CommonFactor::of(&multiple)?;
    let start = |weight: u32| if weight.is_multiple_of(12) { CommonFactor::default() } else { unstable.clone() };
    let mut weights: Vec<_> = (0..=middle).step_by(2).map(|weight| (weight, start(weight))).collect();
    let (mut failures, mut may_descend) = (0, true);
    for (tried, primes) in auxiliary_primes(curve.field()).enumerate() {
        progress.report("bounding the reducible primes", tried as u64, 0);
        let primes = primes?;
        let l = primes[0].characteristic;
        let failures_allowed = if curve.field().degree() > CHEAP_DEGREE { 1 } else { FAILURES_BEFORE_DESCENT };
        if may_descend && (failures >= failures_allowed || primes.len() > CHEAP_PRIMES_ABOVE) {
            may_descend = false;
            if let Some(suspects) = descent::suspects(curve, working.as_deref_mut(), progress)? {
                return Ok(suspects);
            }
        }
        let mut failed = true;
        if primes.len() <= MOST_PRIMES_ABOVE && primes.iter().all(|q| q.norm().significant_bits() <= LARGEST_NORM_BITS)
        {
            let Some(polynomial) = billerey_polynomial(curve, &primes)? else { continue };
            let value = |weight: u32| {
                let x = Integer::from(l).pow(weight);
                polynomial.iter().rev().fold(Integer::new(), |value, c| value * &x + c)
            };
            failed = false;
            for (weight, common) in weights.iter_mut().filter(|(_, common)| !common.is_known()) {
                let value = value(*weight) * l;
                failed |= value == 0;
                common.narrow(&value)?;
            }
            if let Some(working) = &mut working {
                let value = (0..=middle).step_by(12).map(value).product::<Integer>().to_string();
                working.bounds.push(Bound::Billerey { prime: l, value });
            }
        }
        failures += usize::from(failed);
        // A root of P_l^* has absolute value l^(6d), so only the middle weight can give 0.
        if let Some((_, common)) = weights.last_mut().filter(|_| failed && failures == FAILURES_BEFORE_SECOND_CRITERION)
            && let Some(known) = second_criterion::middle_weight(curve, &unstable, working.as_deref_mut(), progress)?
        {
            *common = known;
        }
        if weights.iter().all(|(_, common)| common.is_known()) || failures == FAILURES_ALLOWED {
            break;
        }
    }
    if !weights.iter().all(|(_, common)| common.is_known()) {
        return Err(Error::computation(
            "no bound on the reducible primes was found: in this field Billerey's criteria give 0 or are out of reach; \
             the heuristic search up to a bound still works",
        ));
    }
    let suspects: BTreeSet<_> = weights.iter().flat_map(|(_, common)| common.primes()).chain([2, 3]).collect();
    if let Some(working) = working {
        let divisors = suspects.iter().map(|&p| Integer::from(p)).filter(|p| multiple.is_divisible(p));
        working.bounds.push(Bound::Unstable { value: divisors.product::<Integer>().to_string() });
    }
    Ok(suspects)
}

#[cfg(test)]
mod tests {
    use isogenies_pari::functions::arithmetic::resultant;
    use isogenies_pari::{Gen, Variable};

    use super::*;

    #[test]
    fn power_sums_agree_with_the_resultant() {
        // P_l^*(1) for the roots of X^2 - 2X + 5 and the squares of those of X^2 + 3X + 7.
        let first = FrobeniusPower { trace: 2, norm: 5.into(), exponent: 1 };
        let second = FrobeniusPower { trace: -3, norm: 7.into(), exponent: 2 };
        let [left, mut right] = [&first, &second].map(|factor| star_product(std::slice::from_ref(factor)));
        right.reverse();
        let [left, right] = [left, right].map(|f| Gen::integer_polynomial(&f, Variable::X).unwrap());
        let expected = resultant(&left, &right, Variable::X, 0).unwrap().to_integer().unwrap();
        assert_eq!(star_product(&[first, second]).into_iter().sum::<Integer>(), expected);
    }
}
