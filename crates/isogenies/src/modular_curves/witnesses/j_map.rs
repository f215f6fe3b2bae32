//! From a point of X^+ to the two isogenous curves over it.
//!
//! The sum and the product of j(τ) and j(pτ) are functions on X^+ with no pole but the cusp. Their derivatives give
//! those of the two j-invariants, and Elkies's formulas then give the isogeny.

use std::collections::BTreeSet;

use rug::ops::Pow;
use rug::{Integer, Rational};

use super::NormalisedIsogeny;
use super::expansion::Expansion;
use super::model::{Model, Point};
use super::series::Series;
use crate::arithmetic::factoring::{Effort, factor};
use crate::{Element, Result};

/// A function's value, with its first and second derivatives.
type Jet = [Element; 3];

/// The j-invariant and the isogeny at the point (P, z) of X_0(p), or at its image under w. Nothing is returned where
/// the formulas divide by zero, which is at some CM points.
pub(super) fn isogeny_at(model: Model, point: &Point, z: &Element) -> Result<Option<(Element, NormalisedIsogeny)>> {
    let (p, expansion) = (model.level(), Expansion::new(model)?);
    let jet = |function: Series| -> Result<Jet> {
        let first = expansion.derivative(&function);
        let at_point = |series: &Series| expansion.function(series).map(|f| expansion.evaluate(&f, point));
        Ok([at_point(&function)?, at_point(&first)?, at_point(&expansion.derivative(&first))?])
    };
    let j = Series::j(expansion.terms());
    let other = j.inflated(p as usize);
    let Some([j, other]) = roots(jet(j.plus_multiple(&1.into(), &other))?, jet(j.times(&other))?)? else {
        return Ok(None);
    };
    let (Some([e2, e4, e6]), Some([other_e2, other_e4, other_e6])) = (eisenstein(&j)?, eisenstein(&other)?) else {
        return Ok(None);
    };
    // The Tate curves of q and q^p, with x multiplied by 12. The kernel is the p-th roots of unity.
    let isogeny = NormalisedIsogeny([
        e4.times(-3),
        e6.times(2),
        other_e4.times(Integer::from(p).pow(2) * -3),
        other_e6.times(Integer::from(p).pow(3) * 2),
        (e2 - other_e2).times((p, 2)),
    ]);
    let [j, ..] = j;
    Ok(Some((j, without_content(&isogeny.twist(z))?)))
}

/// The two roots of X^2 - `sum` X + `product`, if they are distinct and lie in the field.
fn roots(sum: Jet, product: Jet) -> Result<Option<[Jet; 2]>> {
    let discriminant = sum[0].pow(2) - product[0].times(4);
    let Some(difference) = discriminant.square_root()?.filter(|root| !root.is_zero()) else { return Ok(None) };
    let inverse = difference.inverse()?;
    let value = (&sum[0] + difference).times((1, 2));
    let first = (&sum[1] * &value - &product[1]) * &inverse;
    let second = (&sum[2] * &value + (&first * (&sum[1] - &first)).times(2) - &product[2]) * inverse;
    let root = [value, first, second];
    let other = std::array::from_fn(|k| &sum[k] - &root[k]);
    Ok(Some([root, other]))
}

/// n E_2, n^2 E_4 and n^3 E_6 at nτ from j(nτ), by Ramanujan's identities. They are in units of the differential, and
/// the first lacks a term that does not depend on n.
fn eisenstein([j, first, second]: &Jet) -> Result<Option<[Element; 3]>> {
    let shifted = j - j.field().element_from(1728);
    if j.is_zero() || shifted.is_zero() || first.is_zero() {
        return Ok(None);
    }
    let (over_j, over_shifted) = (first.over(j)?, first.over(&shifted)?);
    let e2 = second.over(first)?.times(6) - over_j.times(4) - over_shifted.times(3);
    let e4 = &over_j * over_shifted;
    let e6 = -(&e4 * over_j);
    Ok(Some([e2, e4, e6]))
}

/// The rational twist that clears denominators and common factors, as far as they are easy to factor.
fn without_content(isogeny: &NormalisedIsogeny) -> Result<NormalisedIsogeny> {
    let content = |x: &Element| x.numerators().iter().fold(Integer::new(), |g, n| g.gcd(n));
    let [a4, a6, ..] = &isogeny.0;
    let mut primes = BTreeSet::new();
    for n in [a4.denominator(), a6.denominator(), &content(a4).gcd(&content(a6))] {
        primes.extend(factor(n, Effort::Quick)?.primes.into_keys());
    }
    let mut twist = Rational::from(1);
    for prime in primes {
        let exponent = |n: Integer| n.remove_factor(&prime).1 as i32;
        let nonzero = isogeny.0.iter().zip(NormalisedIsogeny::WEIGHTS).filter(|(x, _)| !x.is_zero());
        let spare =
            nonzero.map(|(x, w)| (exponent(content(x)) - exponent(x.denominator().clone())).div_euclid(w as i32));
        let spare = spare.min().unwrap_or(0);
        twist /= Rational::from(prime).pow(spare);
    }
    Ok(isogeny.twist(&a4.field().element_from(twist)))
}
