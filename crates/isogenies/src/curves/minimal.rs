//! Minimal and reduced Weierstrass models.
//!
//! The model that is minimal at a prime has invariants c4/u^4 and c6/u^6, for u of a certain valuation there. These
//! valuations make an ideal, and a global minimal model exists exactly when that ideal is principal.

use std::collections::BTreeSet;

use isogenies_pari::functions::{curves, fields};
use isogenies_pari::{Gen, Precision};
use rug::Integer;
use rug::ops::Pow;

use super::scaling::{Excess, Scaling};
use crate::arithmetic::factoring::{Effort, coprime_base, factor};
use crate::fields::{MaximalOrder, integral_scale};
use crate::{Curve, Element, Result};

/// Given c4 and c6, whether a4 and a6 are integral depends on a1, a2 and a3 only modulo this power of 6.
const CONGRUENCE_EXPONENT: i64 = 6;
/// Long coefficients are first tried modulo this power of 6.
const FIRST_PRECISION: u32 = 256;

/// How a model falls short of being a global minimal one.
#[derive(Clone, Debug)]
pub(crate) enum Defect {
    /// It is minimal except at this prime ideal, and there is no global minimal model: under GRH, unless `certified`.
    OnePrime { ideal: String, certified: bool },
    /// A step was too hard, for this reason.
    GaveUp(String),
}

/// Minimises the curves of one isogeny class, with a single factorisation.
pub(crate) struct Minimiser {
    /// The models in hand are minimal above all other primes, unless `failure` says otherwise.
    primes: BTreeSet<Integer>,
    failure: Option<String>,
    scaling: Scaling,
}

/// At a prime above 2 or 3, the coefficients a1, a2 and a3 of an integral model with the curve's own c4 and c6, but
/// for a power of the scale that is to be chosen.
struct LocalModel {
    ideal: Gen,
    ramification_index: i64,
    coefficients: [Element; 3],
}

impl Minimiser {
    /// The minimiser for the class of this curve, and the curve's model.
    pub(crate) fn new(curve: &Curve) -> Result<(Self, Curve, Option<Defect>)> {
        let field = curve.field();
        let mut minimiser = Self { primes: [2.into(), 3.into()].into(), failure: None, scaling: Scaling::new(field) };
        let mut curve = curve.clone();
        if field.maximal_order().is_ok() {
            let scale = integral_scale(&[(4, curve.c4()), (6, curve.c6())]);
            let (c4, c6) = (curve.c4().times(scale.clone().pow(4)), curve.c6().times(scale.pow(6)));
            curve = Curve::short(c4.times((-1, 48)), c6.times((-1, 864)))?;
            minimiser.find_primes(&curve)?;
        }
        let (model, defect) = minimiser.minimise(&curve, 2);
        Ok((minimiser, model, defect))
    }

    /// Notes each prime above which this model, whose c4 and c6 lie in Z\[θ\], may not be minimal. Its fourth power
    /// divides the norm of c4, and its sixth that of c6.
    fn find_primes(&mut self, curve: &Curve) -> Result<()> {
        let norms = [curve.c4(), curve.c6()].map(|c| c.norm().into_numer_denom().0.abs());
        let common = norms[0].clone().gcd(&norms[1]);
        // Primes that divide the two norms to different powers come apart by gcds, and so do those of a twist.
        let mut numbers: Vec<_> = norms.into_iter().filter(|norm| *norm != 0).collect();
        numbers.extend([curve.c4(), curve.c6()].map(Element::content).into_iter().filter(|content| *content != 0));
        let mut parts: Vec<_> = coprime_base(numbers).into_iter().filter(|part| common.is_divisible(part)).collect();
        parts.sort_by(|x, y| y.cmp(x));
        for part in parts {
            // Once one part has resisted, no model will be proved minimal, and the others are not worth much.
            let factors = factor(&part, if self.failure.is_some() { Effort::Quick } else { Effort::Thorough })?;
            self.primes.extend(factors.primes.into_keys());
            if factors.cofactor != 1 {
                let digits = factors.cofactor.to_string().len();
                self.failure
                    .get_or_insert(format!("a factor of {digits} digits in the discriminant could not be factored"));
            }
        }
        Ok(())
    }

    /// The model for the codomain of Vélu's isogeny of this prime degree from an earlier model. The isogeny keeps a
    /// model minimal at the primes that do not divide its degree.
    pub(crate) fn minimise(&mut self, curve: &Curve, degree: u64) -> (Curve, Option<Defect>) {
        // The class does not depend on its models, so no failure here may lose it.
        self.minimal_model(curve, degree).unwrap_or_else(|error| {
            (curve.clone(), Some(Defect::GaveUp(self.failure.get_or_insert(error.to_string()).clone())))
        })
    }

    fn minimal_model(&mut self, curve: &Curve, degree: u64) -> Result<(Curve, Option<Defect>)> {
        let order = curve.field().maximal_order()?;
        self.primes.insert(degree.into());
        let (excesses, local_models) = local_data(curve, order, &self.primes)?;
        let choice = self.scaling.choose(&excesses)?;
        self.primes.extend(choice.extra_prime);
        let mut model = reduced_model(curve, &choice.multiplier, &local_models)?;
        if let Some(unit) = self.scaling.balancing_unit(&model)? {
            let balanced = reduced_model(curve, &(choice.multiplier * unit), &local_models)?;
            let length = |model: &Curve| model.c4().bits() + model.c6().bits();
            if length(&balanced) < length(&model) {
                model = balanced;
            }
        }
        Ok((model, self.failure.clone().map(Defect::GaveUp).or(choice.defect)))
    }
}

/// How far the curve is from minimal at each ideal above these primes, by Tate's algorithm above 2 and 3.
fn local_data(
    curve: &Curve,
    order: &MaximalOrder,
    primes: &BTreeSet<Integer>,
) -> Result<(Vec<Excess>, Vec<LocalModel>)> {
    let (field, nf) = (curve.field(), order.to_pari());
    let stretch = curve.c4().denominator().clone().lcm(curve.c6().denominator()) * 6u32;
    let a4 = curve.c4().times((-stretch.clone().pow(4), 48));
    let a6 = curve.c6().times((-stretch.clone().pow(6), 864));
    let [a4, a6] = shortened_above_six([a4, a6]);
    let (a4, a6) = (a4.to_pari()?, a6.to_pari()?);
    let integral = curves::elliptic_curve(&Gen::vector(&[a4, a6])?, Some(nf), Precision(64))?;
    let (mut excesses, mut local_models) = (Vec::new(), Vec::new());
    for p in primes {
        for ideal in fields::primes_above(nf, &Gen::integer(p)?)?.parts() {
            let valuation = |x: &Element| Ok::<_, crate::Error>(fields::valuation(nf, &x.to_pari()?, &ideal)?);
            let ramification_index = ideal.part(2)?.to_i64()?;
            let exponent = if *p > 3 {
                let room =
                    |c: &Element, weight| Ok(if c.is_zero() { i64::MAX } else { valuation(c)?.div_euclid(weight) });
                let (first, second): (Result<_>, Result<_>) = (room(curve.c4(), 4), room(curve.c6(), 6));
                first?.min(second?)
            } else {
                let change = curves::local_reduction(&integral, &ideal)?.part(2)?;
                let part = |k: usize, weight: u32| {
                    Ok::<_, crate::Error>(
                        field.element_from_basis(&change.part(k)?)?.times((1, stretch.clone().pow(weight))),
                    )
                };
                let [u, r, s, t] = [part(0, 1)?, part(1, 2)?, part(2, 1)?, part(3, 3)?];
                let coefficients = [s.times(2), r.times(3) - &s * &s, t.times(2)];
                local_models.push(LocalModel { ideal: ideal.clone(), ramification_index, coefficients });
                valuation(&u)?
            };
            let residue_degree = ideal.part(3)?.to_i64()?;
            excesses.push(Excess { characteristic: p.clone(), ideal, ramification_index, residue_degree, exponent });
        }
    }
    Ok((excesses, local_models))
}

/// Shorter a4 and a6 in Z\[θ\] that the same changes of variable make minimal above 2 and 3. PARI divides by the
/// discriminant of each model that it is given, which is slow for long coefficients.
///
/// A change that divides the discriminant by u^12 leaves a model integral or not according to a4 and a6 modulo u^6.
fn shortened_above_six(coefficients: [Element; 2]) -> [Element; 2] {
    let mut modulus = Integer::from(6).pow(FIRST_PRECISION);
    while coefficients.iter().any(|x| x.bits() > modulus.significant_bits()) {
        let residue = |x: &Element| x.numerators().iter().map(|n| Integer::from(n % &modulus)).collect();
        let [a4, a6] = coefficients.each_ref().map(|x| x.field().element(residue(x), 1.into()));
        // The valuations of this norm, and 6 more, must not pass those of the modulus.
        let norm = ((a4.pow(3).times(4) + a6.pow(2).times(27)).times(16).norm() * 6u32.pow(6)).into_numer_denom().0;
        let valuation = |n: &Integer, p: u32| n.clone().remove_factor(&p.into()).1;
        if norm != 0 && [2, 3].into_iter().all(|p| valuation(&norm, p) <= valuation(&modulus, p)) {
            return [a4, a6];
        }
        modulus.square_mut();
    }
    coefficients
}

/// The integral model with invariants w^4 c4 and w^6 c6, in which the coordinates of a1 and a3 are 0 or 1, and those
/// of a2 are -1, 0 or 1. The multiplier w must allow an integral model at each prime.
fn reduced_model(curve: &Curve, multiplier: &Element, local_models: &[LocalModel]) -> Result<Curve> {
    let field = curve.field();
    let nf = field.maximal_order()?.to_pari();
    let ideals: Vec<_> = local_models.iter().map(|local| local.ideal.clone()).collect();
    let exponents: Vec<_> =
        local_models.iter().map(|local| (CONGRUENCE_EXPONENT * local.ramification_index).into()).collect();
    let modulus = Gen::matrix(&[Gen::column(&ideals)?, Gen::integer_column(&exponents)?])?;
    let glue = |k: usize| {
        let power = multiplier.pow(k as u64 + 1);
        let values = local_models.iter().map(|local| (&local.coefficients[k] * &power).to_pari());
        field.element_from_basis(&fields::chinese(nf, &modulus, &Gen::vector(&values.collect::<Result<Vec<_>>>()?)?)?)
    };
    let (old_a1, old_a2, old_a3) = (glue(0)?, glue(1)?, glue(2)?);
    let a1 = small_residue(&old_a1, 2)?;
    let s = (&a1 - &old_a1).times((1, 2));
    let sheared = old_a2 - &s * (&old_a1 + &s);
    let a2 = small_residue(&sheared, 3)?;
    let a3 = small_residue(&(old_a3 + (&a2 - sheared).times((1, 3)) * old_a1), 2)?;
    let b2 = &a1 * &a1 + a2.times(4);
    let b4 = (&b2 * &b2 - curve.c4() * multiplier.pow(4)).times((1, 24));
    let b6 = (&b2 * (b4.times(36) - &b2 * &b2) - curve.c6() * multiplier.pow(6)).times((1, 216));
    let (a4, a6) = ((b4 - &a1 * &a3).times((1, 2)), (b6 - &a3 * &a3).times((1, 4)));
    Curve::new([a1, a2, a3, a4, a6])
}

/// The residue of an algebraic integer modulo 2 or 3 with the smallest coordinates: on the powers of θ if they are an
/// integral basis, and otherwise on PARI's.
fn small_residue(x: &Element, modulus: u32) -> Result<Element> {
    let field = x.field();
    let nf = field.maximal_order()?.to_pari();
    let reduce = |coordinates: &[Integer]| {
        let residue = |n: &Integer| Integer::from([0, 1, -1][n.mod_u(modulus) as usize]);
        coordinates.iter().map(residue).collect::<Vec<_>>()
    };
    if nf.part(3)?.to_integer()? == 1 {
        return Ok(field.element(reduce(x.numerators()), 1.into()));
    }
    field.element_from_basis(&Gen::integer_column(&reduce(&fields::to_basis(nf, &x.to_pari()?)?.to_integers()?))?)
}
