//! A sieve for the coordinate x among the quotients of small algebraic integers, for several levels at once.

use std::collections::BTreeSet;

use super::model::Model;
use super::places;
use crate::arithmetic::modular::inverse_mod;
use crate::fields::SmallPrime;
use crate::{Element, NumberField, Result};

/// The primes are large enough that few elements vanish at one, and small enough for tables.
const FIRST_PRIME: u64 = 53;
/// Each place lets about half of the candidates through. The first few have tables, and the rest see few candidates.
const TABULATED_PLACES: usize = 12;
const PLACES: usize = 40;
/// A prime above all the residues.
const FINGERPRINT_BASE: u64 = 1_000_003;

/// A set of models, with one bit for each.
pub(super) type ModelSet = u32;

pub(super) struct Sieve<'a> {
    models: &'a [Model],
    places: Vec<SmallPrime>,
    /// The models that are soluble at each residue.
    tables: Vec<Vec<ModelSet>>,
}

impl<'a> Sieve<'a> {
    pub(super) fn new(field: &NumberField, models: &'a [Model]) -> Result<Self> {
        let mut sieve = Self { models, places: places(field, FIRST_PRIME, PLACES)?, tables: Vec::new() };
        let table = |q: u64| (0..q).map(|x| sieve.soluble(ModelSet::MAX, x, q)).collect();
        sieve.tables = sieve.places[..TABULATED_PLACES].iter().map(|place| table(place.characteristic)).collect();
        Ok(sieve)
    }

    pub(super) fn places(&self) -> &[SmallPrime] {
        &self.places
    }

    fn soluble(&self, among: ModelSet, x: u64, q: u64) -> ModelSet {
        let passing = self.models.iter().enumerate().filter(|(i, model)| among >> i & 1 == 1 && model.is_soluble(x, q));
        passing.map(|(i, _)| 1 << i).sum()
    }

    /// Offers `visit` each quotient of two of the `integers`, with either sign, and each model in `wanted` that is
    /// soluble there at every place. A model is dropped from `wanted` once `visit` returns true for it.
    pub(super) fn run(
        &self,
        integers: &[Element],
        wanted: &mut ModelSet,
        mut visit: impl FnMut(Model, &Element) -> Result<bool>,
    ) -> Result<()> {
        let residues: Vec<Vec<u32>> = integers.iter().map(|x| self.residues(x)).collect();
        let inverses: Vec<Vec<u32>> = residues.iter().map(|row| self.inverses(row)).collect();
        let mut seen = BTreeSet::new();
        let pairs = (0..integers.len()).flat_map(|m| (0..=m).flat_map(move |n| [(m, n), (n, m)]));
        for (m, n, negated) in pairs.flat_map(|(m, n)| [(m, n, false), (m, n, true)]) {
            let quotient = self.places.iter().zip(&residues[m]).zip(&inverses[n]).map(|((place, &r), &inverse)| {
                let q = place.characteristic as u32;
                (inverse != 0).then(|| u64::from(if negated { q - r } else { r }) * u64::from(inverse) % u64::from(q))
            });
            let tabulated = quotient.clone().zip(&self.tables).try_fold(*wanted, |left, (x, table)| {
                Some(x.map_or(left, |x| left & table[x as usize])).filter(|&left| left != 0)
            });
            // Most quotients turn up many times. A collision of fingerprints would only cost a candidate.
            let mix =
                |hash: u64, x: Option<u64>| hash.wrapping_mul(FINGERPRINT_BASE).wrapping_add(x.map_or(0, |x| x + 1));
            let Some(left) = tabulated.filter(|_| seen.insert(quotient.clone().fold(0, mix))) else { continue };
            let others = quotient.zip(&self.places).skip(TABULATED_PLACES);
            let left =
                others.fold(left, |left, (x, place)| x.map_or(left, |x| self.soluble(left, x, place.characteristic)));
            for (i, &model) in self.models.iter().enumerate().filter(|(i, _)| left >> i & 1 == 1) {
                let x = integers[m].over(&integers[n])?;
                if visit(model, &if negated { -x } else { x })? {
                    *wanted &= !(1 << i);
                }
            }
        }
        Ok(())
    }

    /// An algebraic integer has no denominator at these places.
    fn residues(&self, integer: &Element) -> Vec<u32> {
        self.places.iter().map(|place| place.reduce(integer).map_or(0, |residue| residue[0] as u32)).collect()
    }

    /// The inverse at each place, or 0 where there is none.
    fn inverses(&self, residues: &[u32]) -> Vec<u32> {
        let inverse =
            |(&r, place): (&u32, &SmallPrime)| inverse_mod(r.into(), place.characteristic).unwrap_or(0) as u32;
        residues.iter().zip(&self.places).map(inverse).collect()
    }
}

/// The `count` smallest nonzero combinations, up to sign, of a reduced basis that starts with 1. That element is the
/// shortest, so its coefficient counts for less.
pub(super) fn small_combinations(basis: &[Element], count: usize) -> Vec<Element> {
    let size = |v: &[i32]| v.iter().enumerate().map(|(i, c)| c * c * if i == 0 { 1 } else { 4 }).sum::<i32>();
    let mut frontier = BTreeSet::from([(0, vec![0; basis.len()])]);
    let mut combinations = Vec::new();
    while combinations.len() < count
        && let Some((length, vector)) = frontier.pop_first()
    {
        for (i, step) in (0..basis.len()).flat_map(|i| [(i, 1), (i, -1)]) {
            let mut next = vector.clone();
            next[i] += step;
            if size(&next) > length && next.iter().rfind(|c| **c != 0).is_some_and(|c| *c > 0) {
                frontier.insert((size(&next), next));
            }
        }
        let terms = basis.iter().zip(vector).filter(|(_, c)| *c != 0).map(|(b, c)| b.times(c));
        combinations.extend(terms.reduce(|sum, term| sum + term));
    }
    combinations
}
