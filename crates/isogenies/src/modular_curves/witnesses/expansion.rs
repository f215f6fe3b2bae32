//! The q-expansions of the coordinates on X^+, and through them any function on X^+ whose only pole is the cusp.

use isogenies_pari::functions::{arithmetic, curves, modular_forms};
use isogenies_pari::{Gen, Precision};
use rug::{Integer, Rational};

use super::model::{Model, Point};
use super::series::Series;
use crate::modular_curves::catalogue::{BiellipticQuotient, HyperellipticModel};
use crate::{Element, Error, Result};

/// Poles have order up to p + 5. The terms past the constant one check each result.
const SPARE_TERMS: usize = 16;

pub(super) struct Expansion {
    model: Model,
    /// The monomial x^i or x^i y with a pole of each order, where there is one. Its first coefficient is 1 or -1.
    monomials: Vec<Option<Series>>,
    /// The form of weight 2 that belongs to the differential dx in genus 0, or to the invariant one in genus 1.
    differential: Series,
}

/// A function on X^+, by the coefficient of the monomial with a pole of each order.
pub(super) struct Function(Vec<Integer>);

impl Expansion {
    pub(super) fn new(model: Model) -> Result<Self> {
        let terms = model.level() as usize + SPARE_TERMS;
        let one = Some(Series::constant(1, terms));
        let (x, mut monomials, differential) = match model {
            Model::Hyperelliptic(model) => {
                let x = hauptmodul(model, terms)?;
                (x.clone(), vec![one, Some(x.clone())], x.theta())
            }
            Model::Bielliptic(quotient) => {
                let [x, y] = parametrisation(quotient, terms)?;
                let [a1, _, a3, ..] = quotient.coefficients;
                let denominator =
                    Series::constant(a3, terms).plus_multiple(&a1.into(), &x).plus_multiple(&2.into(), &y);
                (x.clone(), vec![one, None, Some(x.clone()), Some(y)], x.theta().over(&denominator))
            }
        };
        while monomials.len() < terms {
            monomials.push(monomials[monomials.len() - x.pole as usize].as_ref().map(|lower| lower.times(&x)));
        }
        Ok(Self { model, monomials, differential })
    }

    pub(super) fn terms(&self) -> usize {
        self.monomials.len()
    }

    /// The expansion of the monomial with a pole of this order.
    pub(super) fn monomial(&self, pole: usize) -> Option<&Series> {
        self.monomials.get(pole)?.as_ref()
    }

    /// The derivative of a function with respect to the differential. It has no new poles.
    pub(super) fn derivative(&self, function: &Series) -> Series {
        function.theta().over(&self.differential)
    }

    /// The function with this expansion, found by cancelling the terms of its pole from the highest down.
    pub(super) fn function(&self, series: &Series) -> Result<Function> {
        let mut rest = series.clone();
        let mut coefficients = vec![Integer::new(); series.pole as usize + 1];
        for (pole, coefficient) in coefficients.iter_mut().enumerate().rev() {
            if let Some(monomial) = self.monomial(pole) {
                *coefficient = rest.coefficient(-(pole as i64)) * &monomial.coefficients[0];
                rest = rest.plus_multiple(&-coefficient.clone(), monomial);
            }
        }
        if rest.coefficients.iter().any(|c| *c != 0) {
            return Err(Error::internal(format!("a series is no function on X_0({})/w", self.model.level())));
        }
        Ok(Function(coefficients))
    }

    pub(super) fn evaluate(&self, Function(coefficients): &Function, Point { x, y }: &Point) -> Element {
        let field = x.field();
        let horner = |first: usize, step: usize| {
            let terms = coefficients.iter().skip(first).step_by(step).rev();
            terms.fold(field.element_from(0), |value, c| value * x + field.element_from(c))
        };
        match self.model {
            Model::Hyperelliptic(_) => horner(0, 1),
            Model::Bielliptic(_) => horner(0, 2) + horner(3, 2) * y,
        }
    }
}

/// The coordinate x = 1/q + ... of the model y^2 = f(x). The cusp forms are the x^i dx/y for i below the genus g, so
/// up to a constant x is the quotient of those that start with q^(g - 1) and q^g.
fn hauptmodul(model: &HyperellipticModel, terms: usize) -> Result<Series> {
    let degree = model.polynomial.len() - 1;
    let genus = degree / 2 - 1;
    let space =
        modular_forms::modular_forms(&Gen::integer_column(&[model.level.into(), 2.into()]).and_then(row)?, CUSP_FORMS)?;
    let read = |form: &Gen| form.parts().iter().map(Gen::to_rational).collect::<isogenies_pari::Result<Vec<_>>>();
    let basis = modular_forms::form_coefficients(&space, (genus + terms) as i64, 1)?.parts();
    let forms = echelon_form(basis.iter().map(read).collect::<isogenies_pari::Result<_>>()?);
    let [.., upper, lower] = &forms[..] else { return Err(Error::internal("too few cusp forms")) };
    let series = |form: &[Rational], first: usize| Series {
        pole: -(first as i64),
        coefficients: form[first..first + terms].iter().map(|c| c.numer().clone()).collect(),
    };
    let (upper, lower) = (series(upper, genus - 1), series(lower, genus));
    let shifted = upper.over(&lower);
    // If x = shifted + c, then y^2 = shifted^n + (nc + f_(n - 1)) shifted^(n - 1) + ...
    let y = shifted.theta().over(&lower);
    let next = &y.times(&y).coefficients[1] - Integer::from(&shifted.coefficients[1] * degree as u64);
    Ok(shifted.plus_multiple(&((next - model.polynomial[degree - 1]) / degree as u64), &Series::constant(1, terms)))
}

/// PARI's code for the space of all cusp forms.
const CUSP_FORMS: i64 = 1;

fn row(column: Gen) -> isogenies_pari::Result<Gen> {
    Gen::vector(&column.parts())
}

/// The reduced echelon form of independent rows.
fn echelon_form(mut rows: Vec<Vec<Rational>>) -> Vec<Vec<Rational>> {
    let start = |row: &Vec<Rational>| row.iter().take_while(|c| **c == 0).count();
    for done in 0..rows.len() {
        rows[done..].sort_by_key(start);
        let column = start(&rows[done]);
        let pivot: Vec<Rational> = rows[done].iter().map(|c| (c / &rows[done][column]).into()).collect();
        for row in &mut rows {
            let factor = row[column].clone();
            row.iter_mut().zip(&pivot).for_each(|(c, p)| *c -= Rational::from(p * &factor));
        }
        rows[done] = pivot;
    }
    rows
}

/// The coordinates x and y of the modular parametrisation, which at these levels is the quotient map.
fn parametrisation(quotient: &BiellipticQuotient, terms: usize) -> Result<[Series; 2]> {
    let coefficients = row(Gen::integer_column(&quotient.coefficients.map(Integer::from))?)?;
    let curve = curves::elliptic_curve(&coefficients, None, Precision(64))?;
    let coordinates = curves::modular_parametrisation(&curve, terms as i64)?;
    let series = |index: usize, pole: i64| -> Result<Series> {
        let coefficients = arithmetic::series_coefficients(&coordinates.part(index)?, terms as i64)?.to_integers()?;
        Ok(Series { pole, coefficients })
    };
    Ok([series(0, 2)?, series(1, 3)?])
}
