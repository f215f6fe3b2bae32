//! The choice of the element w by which a model is scaled, to invariants w^4 c4 and w^6 c6.
//!
//! Those that leave it integral make an ideal, and a generator gives a global minimal model. Cheap candidates come
//! first. Whether the class group is computed depends on the field's discriminant alone, never on the clock.

use isogenies_pari::functions::{arithmetic, fields};
use isogenies_pari::{Gen, Precision};
use rug::integer::IsPrime;
use rug::ops::Pow;
use rug::{Integer, Rational};

use super::Defect;
use crate::fields::small_combinations;
use crate::{Curve, Element, Error, NumberField, Result};

/// Short elements of the ideal that are tried as its generator.
const CANDIDATES: usize = 40;
/// A class group takes a second or so when the discriminant has this many bits more than the degree.
const CLASS_GROUP_BITS: usize = 80;
/// Up to this many bits it takes milliseconds, and is worth having just to balance the coefficients by units.
const BALANCING_BITS: u32 = 48;
/// Up to this many bits it is proved without GRH in a fraction of a second.
const CERTIFIED_BITS: u32 = 32;
/// A generator is about as long as the fundamental units, so none is written out if a unit's logarithm passes this.
const LARGEST_UNIT_LOGARITHM: f64 = 2000.0;
/// The flag of `bnfisprincipal` that insists on a generator.
const WITH_GENERATOR: i64 = 3;

/// By how much a model is larger than a minimal one at a prime ideal. It is negative if the model is not integral.
pub(super) struct Excess {
    pub characteristic: Integer,
    pub ideal: Gen,
    pub ramification_index: i64,
    pub residue_degree: i64,
    /// The valuation of the discriminant, less the minimal one, over 12.
    pub exponent: i64,
}

pub(super) struct Choice {
    pub multiplier: Element,
    pub defect: Option<Defect>,
    /// A prime above which the new model is not minimal, although the old one may have been.
    pub extra_prime: Option<Integer>,
}

pub(super) struct Scaling {
    field: NumberField,
    /// Whether the class group is proved without GRH, once that has been asked.
    certified: Option<bool>,
}

impl Scaling {
    pub(super) fn new(field: &NumberField) -> Self {
        Self { field: field.clone(), certified: None }
    }

    fn discriminant_bits(&self) -> Result<u32> {
        Ok(self.field.maximal_order()?.discriminant().significant_bits())
    }

    pub(super) fn choose(&mut self, excesses: &[Excess]) -> Result<Choice> {
        let field = &self.field.clone();
        let power = |p: &Integer, exponent: i64| Rational::from(p).pow(exponent as i32);
        let inverse_norm: Rational =
            excesses.iter().map(|x| power(&x.characteristic, x.exponent * x.residue_degree)).product();
        // The norm of the ideal at which the scaled model is still not minimal.
        let waste = |w: &Element| (w.norm() * &inverse_norm).abs().into_numer_denom().0;
        let choice = |multiplier: Element, defect| Choice { multiplier, defect, extra_prime: None };

        let removable = |above: &[Excess]| above.iter().map(|x| x.exponent.div_euclid(x.ramification_index)).min();
        let primes = excesses.chunk_by(|x, y| x.characteristic == y.characteristic);
        let rational = primes.map(|above| power(&above[0].characteristic, -removable(above).unwrap_or(0)));
        let rational = field.element_from(rational.product::<Rational>());
        if waste(&rational) == 1 {
            return Ok(choice(rational, None));
        }

        let ideals: Vec<_> = excesses.iter().map(|x| x.ideal.clone()).collect();
        let exponents: Vec<_> = excesses.iter().map(|x| Integer::from(-x.exponent)).collect();
        let nf = field.maximal_order()?.to_pari();
        let ideal = fields::ideal_product(nf, &Gen::vector(&ideals)?, &Gen::integer_column(&exponents)?, 0)?;
        let basis = self.reduced_basis(&ideal)?;
        let mut candidates = [rational.clone()].into_iter().chain(small_combinations(&basis)).map(|w| (waste(&w), w));
        let mut first: Vec<_> = candidates.by_ref().take(CANDIDATES).collect();
        first.sort_by(|x, y| x.0.cmp(&y.0));
        if first[0].0 == 1 {
            return Ok(choice(first.swap_remove(0).1, None));
        }

        let give_up = |reason: &str| Ok(choice(rational.clone(), Some(Defect::GaveUp(reason.into()))));
        if self.discriminant_bits()? as usize > CLASS_GROUP_BITS + field.degree() {
            return give_up("the field's class group is too hard to compute");
        }
        let group = field.class_group()?;
        let class = fields::ideal_class(group.to_pari(), &ideal, 0)?.to_integers()?;
        if class.iter().all(|coordinate| *coordinate == 0) {
            if group.unit_logarithms()?.iter().flatten().any(|log| log.abs() > LARGEST_UNIT_LOGARITHM) {
                return give_up("the field's units are so large that a global minimal model is too long to write");
            }
            let generator =
                field.element_from_basis(&fields::ideal_class(group.to_pari(), &ideal, WITH_GENERATOR)?.part(1)?)?;
            if (generator.norm() * &inverse_norm).abs() != 1 {
                return Err(Error::internal("a generator has the wrong norm"));
            }
            return Ok(choice(generator, None));
        }

        // Every ideal class holds primes of degree one.
        let is_prime = |(waste, _): &(Integer, Element)| waste.is_probably_prime(30) != IsPrime::No;
        let (p, multiplier) =
            first.into_iter().chain(candidates).find(is_prime).ok_or_else(|| Error::internal("no prime"))?;
        let ideal = self.wasted_ideal(&p, &multiplier, excesses)?;
        if self.certified.is_none() {
            let affordable = self.discriminant_bits()? <= CERTIFIED_BITS;
            self.certified = Some(affordable && fields::certify_class_group(group.to_pari(), 0)? == 1);
        }
        let defect = Some(Defect::OnePrime { ideal, certified: self.certified == Some(true) });
        Ok(Choice { multiplier, defect, extra_prime: Some(p) })
    }

    /// A basis of short elements for an ideal.
    fn reduced_basis(&self, ideal: &Gen) -> Result<Vec<Element>> {
        let nf = self.field.maximal_order()?.to_pari();
        let (basis, embeddings) = (fields::ideal_basis(nf, ideal)?, nf.part(4)?.part(2)?);
        let change = arithmetic::reduce_lattice(&arithmetic::multiply(&embeddings, &basis)?, 0)?;
        arithmetic::multiply(&basis, &change)?.parts().iter().map(|x| self.field.element_from_basis(x)).collect()
    }

    /// Two generators of the prime ideal above p at which this multiplier leaves an excess.
    fn wasted_ideal(&self, p: &Integer, multiplier: &Element, excesses: &[Excess]) -> Result<String> {
        let nf = self.field.maximal_order()?.to_pari();
        let mut known = excesses.iter().filter(|x| x.characteristic == *p);
        for ideal in fields::primes_above(nf, &Gen::integer(p)?)?.parts() {
            if fields::valuation(nf, &multiplier.to_pari()?, &ideal)? + known.next().map_or(0, |x| x.exponent) > 0 {
                return Ok(format!("({p}, {})", self.field.element_from_basis(&ideal.part(1)?)?));
            }
        }
        Err(Error::internal("a prime ideal is missing"))
    }

    /// A unit that makes the model about equally large at all the infinite places, if one is cheap to find.
    pub(super) fn balancing_unit(&self, model: &Curve) -> Result<Option<Element>> {
        let (field, order) = (&self.field, self.field.maximal_order()?);
        if field.degree() + order.real_places() <= 2 || self.discriminant_bits()? > BALANCING_BITS {
            return Ok(None);
        }
        let units = field.class_group()?.unit_logarithms()?;
        if units.iter().flatten().any(|log| log.abs() > LARGEST_UNIT_LOGARITHM) {
            return Ok(None);
        }
        // As in the units' logarithms, a complex place counts twice.
        let count = |place: usize| if place < order.real_places() { 1.0 } else { 2.0 };
        let mut sizes = vec![f64::NEG_INFINITY; units[0].len()];
        for (c, weight) in [(model.c4(), 4.0), (model.c6(), 6.0)].into_iter().filter(|(c, _)| !c.is_zero()) {
            let conjugates = fields::conjugates(order.to_pari(), &c.to_pari()?, None, Precision(64))?;
            let logarithms = arithmetic::real_part(&arithmetic::logarithm(&conjugates, Precision(64))?)?;
            for (place, log) in logarithms.parts().iter().enumerate() {
                sizes[place] = sizes[place].max(count(place) * log.to_f64()? / weight);
            }
        }
        let dot = |x: &[f64], y: &[f64]| x.iter().zip(y).enumerate().map(|(i, (x, y))| x * y / count(i)).sum::<f64>();
        let mut exponents = vec![0i64; units.len()];
        // Each step shortens the vector of sizes by a fixed amount at least, so the descent ends.
        while let Some((i, step)) = (units.iter().map(|unit| -dot(&sizes, unit) / dot(unit, unit)).enumerate())
            .find(|(_, step)| step.abs() > 0.501)
        {
            exponents[i] += step.round() as i64;
            sizes.iter_mut().zip(&units[i]).for_each(|(size, log)| *size += step.round() * log);
        }
        if exponents.iter().all(|&exponent| exponent == 0) {
            return Ok(None);
        }
        let mut product = field.element_from(1);
        for (unit, exponent) in field.class_group()?.fundamental_units(field)?.into_iter().zip(exponents) {
            product = product * if exponent < 0 { unit.inverse()? } else { unit }.pow(exponent.unsigned_abs());
        }
        Ok(Some(product))
    }
}
