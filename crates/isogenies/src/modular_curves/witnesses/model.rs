//! X_0(p) as a double cover z^2 = F(P) of its quotient X^+, where that has genus 0 or 1.

use crate::arithmetic::modular::{jacobi, reduce, sqrt_mod};
use crate::fields::Polynomial;
use crate::modular_curves::catalogue::{self, BiellipticQuotient, HyperellipticModel};
use crate::{Element, Result};

#[derive(Clone, Copy, Debug)]
pub(super) enum Model {
    Hyperelliptic(&'static HyperellipticModel),
    Bielliptic(&'static BiellipticQuotient),
}

/// A point of X^+ other than the cusp. In genus 0 its `y` is 0, and has no meaning.
#[derive(Clone, Debug)]
pub(super) struct Point {
    pub x: Element,
    pub y: Element,
}

impl Model {
    pub(super) fn of_level(level: u64) -> Option<Self> {
        let bielliptic = || catalogue::bielliptic_quotient(level).map(Self::Bielliptic);
        catalogue::hyperelliptic_model(level).map(Self::Hyperelliptic).or_else(bielliptic)
    }

    pub(super) fn level(self) -> u64 {
        match self {
            Self::Hyperelliptic(model) => model.level,
            Self::Bielliptic(quotient) => quotient.level,
        }
    }

    /// The polynomials A and B with F = A(x) + B(x) y.
    pub(super) fn cover(self) -> [&'static [i64]; 2] {
        match self {
            Self::Hyperelliptic(model) => [model.polynomial, &[]],
            Self::Bielliptic(quotient) => quotient.cover,
        }
    }

    /// The value of F.
    pub(super) fn cover_at(self, Point { x, y }: &Point) -> Element {
        let [a, b] = self.cover().map(|f| Polynomial::rational(x.field(), f.iter().copied()).evaluate(x));
        a + b * y
    }

    /// The points of X^+ with this coordinate, over its field.
    pub(super) fn points_with(self, x: &Element) -> Result<Vec<Point>> {
        let field = x.field();
        let ys = match self {
            Self::Hyperelliptic(_) => vec![field.element_from(0)],
            Self::Bielliptic(&BiellipticQuotient { coefficients: [a1, a2, a3, a4, a6], .. }) => {
                let at_x = |f: &[i64]| Polynomial::rational(field, f.iter().copied()).evaluate(x);
                Polynomial::new(field, vec![-at_x(&[a6, a4, a2, 1]), at_x(&[a3, a1]), at_x(&[1])]).roots()?
            }
        };
        Ok(ys.into_iter().map(|y| Point { x: x.clone(), y }).collect())
    }

    /// Whether the equations have a solution with this x modulo the odd prime q.
    pub(super) fn is_soluble(self, x: u64, q: u64) -> bool {
        let at_x = |f: &[i64]| f.iter().rev().fold(0, |value, &c| reduce((value * x) as i64 + c, q));
        match self {
            Self::Hyperelliptic(model) => jacobi(at_x(model.polynomial), q) >= 0,
            Self::Bielliptic(&BiellipticQuotient { coefficients: [a1, a2, a3, a4, a6], cover, .. }) => {
                let linear = at_x(&[a3, a1]);
                sqrt_mod(linear * linear + 4 * at_x(&[a6, a4, a2, 1]), q).is_some_and(|root| {
                    let [a, b] = cover.map(at_x);
                    let y = |root: u64| (root + q - linear) * q.div_ceil(2) % q;
                    [root, q - root].into_iter().any(|root| jacobi(a + b * y(root), q) >= 0)
                })
            }
        }
    }
}
