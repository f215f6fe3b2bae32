//! The cubic points of X_0(23), X_0(29) and X_0(31): Theorem 9.1 of Banwait and Derickx.
//!
//! These curves y^2 = f(x) have genus 2, and the difference of the cusps generates J(Q), of order n the numerator of
//! (p - 1)/12 (Mazur). So a cubic point lies in one of the n pencils |a ∞ + (3 - a) 0|. Two of them have a cusp as a
//! base point and hold no cubic point. The others come from the continued fraction of sqrt f: the pencil with a = k + 3
//! is spanned by two consecutive convergents, and the norm of its member t is the cubic Q_(k+1) + 2 t P_(k+1) - t^2 Q_k
//! in x, up to signs, where (sqrt f + P_k)/Q_k is the k-th complete quotient. The involution w exchanges a and 3 - a
//! and keeps x, so half of the period is enough.

use rug::Integer;

use super::forms::{denominator, integral, over_rationals, without_square_factors};
use super::local::HyperellipticCurve;
use crate::arithmetic::modular::gcd;
use crate::fields::Polynomial;
use crate::modular_curves::catalogue::HyperellipticModel;
use crate::{Error, Result};

/// A family of binary cubic forms in x, quadratic in t. The x-coordinate of a cubic point in it generates the point's
/// field, and is a root of the member at some t in P^1(Q).
#[derive(Debug)]
pub(super) struct Pencil {
    /// The coefficients of 1, x, x^2 and x^3, each a binary quadratic form in t.
    pub coefficients: [Vec<Integer>; 4],
    /// y^2 = the discriminant of the member t, without its square factors.
    pub discriminant_curve: HyperellipticCurve,
}

/// The pencils without base point, up to w.
pub(super) fn pencils(model: &HyperellipticModel) -> Result<Vec<Pencil>> {
    let f = over_rationals(model.polynomial);
    let root = polynomial_part_of_root(&f)?;
    let order = ((model.level - 1) / gcd(model.level - 1, 12)) as usize;
    let (mut q, mut p) = (over_rationals(&[1]), root.clone());
    let mut pencils = Vec::new();
    for k in 0..order - 2 {
        let next_q = (&f - &p * &p).div_rem(&q)?.0;
        // Each step moves on by one class only while Q is quadratic, and Q is constant again after n - 2 of them.
        if next_q.degree() != if k == order - 3 { 0 } else { 2 } {
            return Err(Error::internal("the cusps do not have the order that Mazur's theorem gives"));
        }
        if 2 * k <= order - 3 {
            pencils.push(Pencil::new(&next_q, &p, &q)?);
        }
        p = &root - (&root + &p).div_rem(&next_q)?.1;
        q = next_q;
    }
    Ok(pencils)
}

/// The monic cubic whose square agrees with the monic sextic f down to x^3, by Newton's iteration.
fn polynomial_part_of_root(f: &Polynomial) -> Result<Polynomial> {
    let half = f.field().element_from((1, 2));
    let mut root = over_rationals(&[0, 0, 0, 1]);
    for _ in 0..2 {
        root = (f.div_rem(&root)?.0 + root).times(&half);
    }
    Ok(root)
}

impl Pencil {
    fn new(next_q: &Polynomial, p: &Polynomial, q: &Polynomial) -> Result<Self> {
        let in_t =
            |k| Polynomial::new(p.field(), vec![next_q.coefficient(k), p.coefficient(k).times(2), -q.coefficient(k)]);
        let cubic = [0, 1, 2, 3].map(in_t);
        let [d, c, b, a] = &cubic;
        let (ad, bc, scalar) = (a * d, b * c, |n: i32| p.field().element_from(n));
        let discriminant = &bc * &bc + (&ad * &bc).times(&scalar(18))
            - (a * c * c * c + b * b * b * d).times(&scalar(4))
            - (&ad * &ad).times(&scalar(27));
        let scale = denominator(&cubic);
        Ok(Self {
            coefficients: cubic.each_ref().map(|coefficient| integral(coefficient, 2, &scale)),
            discriminant_curve: HyperellipticCurve::new(&without_square_factors(discriminant)?)?,
        })
    }
}
