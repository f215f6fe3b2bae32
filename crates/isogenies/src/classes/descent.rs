//! Bounding the reducible primes over K by those over F = Q(j), when that is smaller.
//!
//! Twists have the same reducible primes, so take a curve over F. If p is reducible over K but not over F, the kernel
//! has m conjugates over F, with 2 ≤ m ≤ \[K : F\]. If m = 2 they are defined over a quadratic extension of F inside K,
//! and Frobenius at an inert prime swaps them, so p divides its trace. If m > 2, any Frobenius element has a power
//! k ≤ m with a double eigenvalue modulo p, since an element of PGL_2(F_p) that is not 1 fixes at most two lines.

use std::collections::BTreeSet;

use isogenies_pari::functions::{arithmetic, fields};
use rug::ops::Pow;
use rug::{Integer, Rational};

use super::common_factor::CommonFactor;
use super::{Bound, Working, billerey};
use crate::arithmetic::frobenius::trace_of_power;
use crate::arithmetic::modular::jacobi;
use crate::arithmetic::primes::prime_divisors;
use crate::fields::Polynomial;
use crate::{Curve, Element, Error, NumberField, Progress, Result};

/// A set that holds every reducible prime of a curve without CM, or `None` if its j-invariant generates its field.
pub(super) fn suspects(
    curve: &Curve,
    mut working: Option<&mut Working>,
    progress: &Progress,
) -> Result<Option<BTreeSet<u64>>> {
    let field = curve.field();
    let Some(j) = in_its_own_field(&curve.j_invariant()?)? else { return Ok(None) };
    let (subfield, smaller) = (j.field(), Curve::from_j(&j)?);
    if let Some(working) = &mut working {
        **working = Working { subfield: Some(subfield.to_string()), ..Working::default() };
    }
    let mut suspects = billerey::suspects(&smaller, working.as_deref_mut(), progress)?;
    let (index, mut gained) = (field.degree() / subfield.degree(), BTreeSet::new());
    if index.is_multiple_of(2) {
        for polynomial in subfield_polynomials(field, 2 * subfield.degree())? {
            for factor in Polynomial::rational(subfield, polynomial).factors()?.iter().filter(|f| f.degree() == 2) {
                gained.extend(with_two_conjugates(
                    &smaller,
                    &(factor.coefficient(1).pow(2) - factor.coefficient(0).times(4)),
                )?);
            }
        }
    }
    if index > 2 {
        gained.extend(with_more_conjugates(&smaller, index as u32)?.primes());
    }
    if let Some(working) = working {
        let value = gained.iter().map(|&p| Integer::from(p)).product::<Integer>().to_string();
        working.bounds.push(Bound::Extension { value });
    }
    suspects.extend(gained);
    Ok(Some(suspects))
}

fn subfield_polynomials(field: &NumberField, degree: usize) -> Result<Vec<Vec<Integer>>> {
    let subfields = fields::subfields(field.to_pari()?, degree as i64)?;
    subfields.parts().iter().map(|subfield| Ok(subfield.part(0)?.to_integers()?)).collect()
}

/// The same algebraic number in a field that it generates, if that is smaller than the one it is given in.
pub(crate) fn in_its_own_field(x: &Element) -> Result<Option<Element>> {
    let field = x.field();
    if let Some(rational) = x.to_rational() {
        return Ok((field.degree() > 1).then(|| NumberField::rationals().element_from(rational)));
    }
    let characteristic = Polynomial::rational(&NumberField::rationals(), x.characteristic_polynomial()).to_pari()?;
    let minimal = arithmetic::factor(&characteristic)?.part(0)?.part(0)?;
    let degree = minimal.part_count() - 1;
    if degree == field.degree() {
        return Ok(None);
    }
    for polynomial in subfield_polynomials(field, degree)? {
        let subfield = NumberField::of_irreducible(&polynomial.into_iter().map(Rational::from).collect::<Vec<_>>());
        if let Some(root) = Polynomial::from_pari(&subfield, &minimal)?.roots()?.pop() {
            return Ok(Some(root));
        }
    }
    Err(Error::internal("an element lies in no subfield of its degree"))
}

/// The primes that may become reducible on adjoining the square root of a non-square. Without CM, the primes with
/// trace 0 have density 0 (Serre), so the search ends.
fn with_two_conjugates(curve: &Curve, non_square: &Element) -> Result<Vec<u64>> {
    for frobenius in curve.frobenius_elements() {
        let frobenius = frobenius?;
        let q = frobenius.prime.characteristic;
        if frobenius.trace != 0 && frobenius.prime.reduce(non_square).is_some_and(|residue| jacobi(residue[0], q) == -1)
        {
            return Ok(prime_divisors(frobenius.trace.unsigned_abs() * q));
        }
    }
    Err(Error::internal("the primes ran out"))
}

/// The primes for which a kernel may have more than two conjugates, and at most `index`.
fn with_more_conjugates(curve: &Curve, index: u32) -> Result<CommonFactor> {
    let (mut common, mut elements) = (CommonFactor::default(), curve.frobenius_elements());
    while let Some(frobenius) = elements.next().filter(|_| !common.is_known()) {
        let frobenius = frobenius?;
        let (trace, q) = (Integer::from(frobenius.trace), Integer::from(frobenius.prime.characteristic));
        let discriminant = |k: u32| trace_of_power(&trace, &q, k.into()).square() - q.clone().pow(k) * 4u32;
        common.narrow(&((1..=index).map(discriminant).product::<Integer>() * &q))?;
    }
    Ok(common)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn primes_that_an_extension_gains_are_kept() {
        // Modulo 7 the projective image is dihedral of order 6, so a kernel has two conjugates or three.
        let q = NumberField::rationals();
        let curve = Curve::from_j(&q.element_from((2_268_945, 128))).unwrap();
        assert!(with_two_conjugates(&curve, &q.element_from(-7)).unwrap().contains(&7));
        assert!(with_more_conjugates(&curve, 3).unwrap().primes().any(|p| p == 7));
        // Any curve gains a 5-isogeny over a field of degree 6, and an 11-isogeny over one of degree 12.
        let curve = Curve::new([0, 0, 1, -1, 0].map(|a| q.element_from(a))).unwrap();
        let gained = |index| with_more_conjugates(&curve, index).unwrap().primes().collect::<Vec<_>>();
        assert!(gained(6).contains(&5) && gained(12).contains(&11) && !gained(3).contains(&11));
    }

    #[test]
    fn descent_keeps_what_the_larger_field_gains() {
        // Each curve comes from Q. Over Q the first has no 7-isogeny, and the second has no isogeny at all.
        for (field, j, l) in [
            ("x^2 + 7", "2268945/128", 7),
            ("x^4 + 7", "2268945/128", 7),
            ("x^3 - 5x - 5", "2268945/128", 7),
            ("(x^2 + 5x + 13)(x^4 + 7x^3 + 20x^2 + 19x + 1)^3 - 5x", "5", 13),
        ] {
            let curve = Curve::from_j(&field.parse::<NumberField>().unwrap().parse_element(j).unwrap()).unwrap();
            let mut working = Working::default();
            suspects(&curve, Some(&mut working), &Progress::default()).unwrap().unwrap();
            let Some(Bound::Extension { value }) = working.bounds.last() else { panic!("no bound over {field}") };
            assert!(value.parse::<Integer>().unwrap().is_divisible_u(l), "{field}");
            assert!(!curve.isogenies_of_degree(l.into()).unwrap().is_empty(), "{field}");
        }
    }
}
