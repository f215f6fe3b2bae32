//! Isogenies of prime degree from their kernels, by Vélu's formulas, and isomorphisms.

use crate::fields::Polynomial;
use crate::{Curve, Element, Error, Result};

/// An isogeny of prime degree that preserves the invariant differential.
#[derive(Clone, Debug)]
pub(crate) struct Isogeny {
    pub degree: u64,
    /// The monic polynomial whose roots are the x-coordinates of the kernel.
    pub kernel: Polynomial,
    pub codomain: Curve,
}

/// The map (x, y) -> (`x_numerator` / `x_denominator`, (`y_coefficient` y + `y_constant`) / `y_denominator`).
#[derive(Clone, Debug)]
pub(crate) struct CoordinateMap {
    pub x_numerator: Polynomial,
    pub x_denominator: Polynomial,
    pub y_coefficient: Polynomial,
    pub y_constant: Polynomial,
    pub y_denominator: Polynomial,
}

/// The sums of the first, second and third powers of the roots of x^n + c1 x^(n - 1) + c2 x^(n - 2) + ...
pub(super) fn first_power_sums([c1, c2, c3]: &[Element; 3]) -> [Element; 3] {
    let second = c1 * c1 - c2.times(2);
    let third = c1 * (c2 - &second) - c3.times(3);
    [-c1, second, third]
}

/// The sums t and w of Vélu's formulas.
fn velu_sums(curve: &Curve, degree: u64, kernel: &Polynomial) -> [Element; 2] {
    let (n, [b2, b4, b6]) = (kernel.degree(), curve.b_invariants());
    let below_top =
        |k: usize| n.checked_sub(k).map_or_else(|| curve.field().element_from(0), |i| kernel.coefficient(i));
    let [p1, p2, p3] = first_power_sums(&[1, 2, 3].map(below_top));
    let t = p2.times(6) + &b2 * &p1 + b4.times(n);
    let w = p3.times(10) + (b2 * p2).times(2) + (b4 * p1).times(3) + b6.times(n);
    // A point of order 2 is its own negative.
    if degree == 2 { [t, w].map(|sum| sum.times((1, 2))) } else { [t, w] }
}

impl Isogeny {
    /// The isogeny of this prime degree with this monic kernel polynomial, which is taken on trust.
    pub(crate) fn velu(domain: &Curve, degree: u64, kernel: Polynomial) -> Result<Self> {
        let [t, w] = velu_sums(domain, degree, &kernel);
        let [a1, a2, a3, a4, a6] = domain.coefficients().clone();
        let b2 = &a1 * &a1 + a2.times(4);
        let codomain = Curve::new([a1, a2, a3, a4 - t.times(5), a6 - b2 * t - w.times(7)])?;
        Ok(Self { degree, kernel, codomain })
    }

    /// The isogeny from `domain`, followed by an isomorphism to `target`.
    pub(crate) fn map(&self, domain: &Curve, target: &Curve) -> Result<CoordinateMap> {
        let (field, h) = (domain.field(), &self.kernel);
        let scale = target.scale_to(&self.codomain)?.ok_or_else(|| Error::internal("an isogeny misses its target"))?;
        let (x, slope) = (Polynomial::rational(field, [0, 1]), h.derivative());
        let (numerator, x_denominator, pole_order) = if self.degree == 2 {
            let [t, _] = velu_sums(domain, 2, h);
            (&x * h + Polynomial::constant(t), h.clone(), 1)
        } else {
            // In the uniformising parameter, X = lx - 2(the sum of the roots of h) - (log h)''.
            let linear = vec![h.coefficient(h.degree() - 1).times(2), field.element_from(self.degree)];
            let cubic = domain.two_division_polynomial();
            let numerator = (Polynomial::new(field, linear) * h - second_derivative(h, &cubic)) * h;
            (numerator + &slope * &slope * cubic, h * h, 2)
        };
        // X + b2/12 and 2Y + a1 X + a3 are only scaled by an isomorphism, and the isogeny multiplies the second by X'.
        let shift = |curve: &Curve| curve.b_invariants()[0].times((1, 12));
        let ([a1, _, a3, ..], [target_a1, _, target_a3, ..]) = (domain.coefficients(), target.coefficients());
        let square = &scale * &scale;
        let x_numerator = numerator.times(&square) + x_denominator.times(&(shift(domain) * &square - shift(target)));
        let derivative = numerator.derivative() * h - numerator * slope.times(&field.element_from(pole_order));
        let y_coefficient = derivative.times(&(square * scale));
        let doubled = Polynomial::new(field, vec![a3.clone(), a1.clone()]) * &y_coefficient
            - (x_numerator.times(target_a1) + x_denominator.times(target_a3)) * h;
        let (y_constant, y_denominator) = (doubled.times(&field.element_from((1, 2))), &x_denominator * h);
        Ok(CoordinateMap { x_numerator, x_denominator, y_coefficient, y_constant, y_denominator })
    }
}

/// The second derivative of g(x) along the invariant vector field, for which the square of x' is `cubic`.
pub(super) fn second_derivative(g: &Polynomial, cubic: &Polynomial) -> Polynomial {
    let slope = g.derivative();
    slope.derivative() * cubic + slope * cubic.derivative().times(&g.field().element_from((1, 2)))
}

impl Curve {
    /// 4x^3 + b2 x^2 + 2 b4 x + b6, the square of 2y + a1 x + a3.
    pub(crate) fn two_division_polynomial(&self) -> Polynomial {
        let [b2, b4, b6] = self.b_invariants();
        Polynomial::new(self.field(), vec![b6, b4.times(2), b2, self.field().element_from(4)])
    }

    /// An element u with c4 = u^4 c4' and c6 = u^6 c6', if the curves are isomorphic over their field.
    pub(crate) fn scale_to(&self, other: &Curve) -> Result<Option<Element>> {
        let (c4, c6) = (self.c4(), self.c6());
        if c4.pow(3) * other.discriminant() != other.c4().pow(3) * self.discriminant() {
            Ok(None)
        } else if c4.is_zero() {
            c6.over(other.c6())?.root(6)
        } else if c6.is_zero() {
            c4.over(other.c4())?.root(4)
        } else {
            (c6 * other.c4()).over(&(c4 * other.c6()))?.square_root()
        }
    }

    /// Whether the curves are isomorphic over their field.
    pub(crate) fn is_isomorphic_to(&self, other: &Curve) -> Result<bool> {
        Ok(self.scale_to(other)?.is_some())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::NumberField;

    #[test]
    fn twists_are_told_apart() {
        let field = NumberField::of(&[1, 0, 1]);
        let curve = |a4: i32, a6: i32| Curve::short(field.element_from(a4), field.element_from(a6)).unwrap();
        let isomorphic = |first: Curve, second: Curve| first.is_isomorphic_to(&second).unwrap();
        assert!(isomorphic(curve(1, 1), curve(1, -1)) && !isomorphic(curve(1, 1), curve(4, 8)));
        assert!(isomorphic(curve(1, 0), curve(-4, 0)) && !isomorphic(curve(1, 0), curve(-1, 0)));
        assert!(isomorphic(curve(0, 1), curve(0, -64)) && !isomorphic(curve(0, 1), curve(0, 4)));
        assert!(!isomorphic(curve(1, 0), curve(0, 1)));
    }
}
