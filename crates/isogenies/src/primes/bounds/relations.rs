//! The elements α to which the congruence μ((α)) = α^ε is applied (Banwait and Derickx, Proposition 3.4), in the order
//! of their cost: units, and generators of powers of auxiliary primes.

use std::collections::VecDeque;

use isogenies_pari::functions::{arithmetic, fields};
use isogenies_pari::{Gen, Precision, Variable};
use rug::Integer;
use rug::ops::Pow;

use crate::arithmetic::primes::is_prime;
use crate::primes::auxiliary::{AuxiliaryPrime, AuxiliaryPrimes};
use crate::primes::frobenius::Values;
use crate::{Element, Error, NumberField, Result};

/// When the units are longer than this, neither they nor PARI's generators are worth writing out to see their length.
const LARGEST_UNIT_BITS: f64 = 100_000.0;
/// A unit of at most this length costs less than any prime.
const LIGHT_UNIT_BITS: f64 = 150.0;
/// Few orbits outlast this many units, and those have reasons that more units would not change.
const UNIT_COUNT: usize = 8;
/// Each batch of primes has this many of degree 1, enough for the gcds to settle.
const BATCH_SIZE: usize = 10;
/// How many integers to try on each side of a real root, for a prime norm.
const SHORT_ELEMENT_REACH: i32 = 100;

/// An algebraic integer, and the values that μ can take at the ideal that it generates.
#[derive(Debug)]
pub(super) struct Relation {
    pub element: Element,
    /// The characteristic of the prime whose power it generates; none for a unit.
    pub characteristic: Option<u64>,
    pub values: Values,
    /// The binary logarithms of the absolute values of its conjugates, in increasing order.
    pub logarithms: Vec<f64>,
    /// Whether it comes before the auto-stop strategy has a say: it is a light unit, or the user asked for it.
    pub is_due: bool,
}

/// The auxiliary primes that the user asks for, in place of the auto-stop strategy.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Request {
    NormsUpTo(u64),
    First(u64),
}

/// A relation that has not been worked out. It has a prime, an element, or both.
struct Source {
    prime: Option<AuxiliaryPrime>,
    element: Option<Element>,
    is_due: bool,
}

/// An endless sequence. It reaches every prime of degree 1, so every generic signature gets a nonzero bound
/// (Corollary 3.13), and so does one of Type 3 whose class field is not in the field (Corollary 3.21).
pub(super) struct Relations<'a> {
    primes: &'a AuxiliaryPrimes,
    /// In an abelian field, conjugate primes give the same products.
    skip_conjugates: bool,
    /// The total length of the fundamental units, to which the length of a generator is tied.
    unit_bits: f64,
    pending: VecDeque<Source>,
    /// These compete with the first batch of primes.
    heavy_units: Vec<Source>,
    next_characteristic: u64,
    made: Vec<Relation>,
}

impl Request {
    /// The primes asked for, by increasing characteristic.
    pub(super) fn primes(self, primes: &AuxiliaryPrimes) -> Result<Vec<AuxiliaryPrime>> {
        let (norm, count) = match self {
            Self::NormsUpTo(norm) => (norm, u64::MAX),
            Self::First(count) => (u64::MAX, count),
        };
        let mut chosen = Vec::new();
        for (fibre, _) in primes.from(2).zip(0..count) {
            let fibre = fibre?;
            if fibre.characteristic > norm {
                break;
            }
            let wanted = |prime: &&AuxiliaryPrime| match self {
                Self::NormsUpTo(_) => prime.norm <= norm,
                Self::First(_) => prime.ideal.residue_degree <= 2,
            };
            chosen.extend(fibre.primes.iter().filter(wanted).cloned());
        }
        Ok(chosen)
    }
}

impl<'a> Relations<'a> {
    pub(super) fn new(primes: &'a AuxiliaryPrimes, is_abelian: bool, request: Option<Request>) -> Result<Self> {
        let field = primes.field();
        let logarithms = field.class_group()?.unit_logarithms()?;
        let unit_bits = logarithms.iter().flatten().map(|log| log.abs()).sum::<f64>() / std::f64::consts::LN_2;
        let units = if unit_bits <= LARGEST_UNIT_BITS { units(field, &logarithms)? } else { Vec::new() };
        let source = |(unit, bits)| Source { prime: None, element: Some(unit), is_due: bits <= LIGHT_UNIT_BITS };
        let (mut pending, heavy_units): (Vec<_>, _) = units.into_iter().map(source).partition(|source| source.is_due);
        for prime in request.map_or(Ok(Vec::new()), |request| request.primes(primes))? {
            pending.push(Source { prime: Some(prime), element: None, is_due: true });
        }
        let (pending, made) = (pending.into(), Vec::new());
        Ok(Self { primes, skip_conjugates: is_abelian, unit_bits, pending, heavy_units, next_characteristic: 2, made })
    }

    /// The relations that have been asked for so far.
    pub(super) fn made(&self) -> &[Relation] {
        &self.made
    }

    pub(super) fn get(&mut self, index: usize) -> Result<&Relation> {
        while self.made.len() <= index {
            match self.pending.pop_front() {
                Some(source) => self.made.push(Relation::new(self.primes.field(), source)?),
                None => self.queue_batch()?,
            }
        }
        Ok(&self.made[index])
    }

    fn queue_batch(&mut self) -> Result<()> {
        let field = self.primes.field();
        let has_long_generators = self.unit_bits > LIGHT_UNIT_BITS * field.degree() as f64;
        let mut batch = std::mem::take(&mut self.heavy_units);
        if has_long_generators && self.next_characteristic == 2 {
            batch.extend(short_elements(self.primes)?);
        }
        let mut count = 0;
        for fibre in self.primes.from(self.next_characteristic) {
            let fibre = fibre?;
            self.next_characteristic = fibre.characteristic + 1;
            let small = fibre.primes.iter().filter(|prime| prime.ideal.residue_degree == 1 || prime.norm <= 256);
            for prime in small.take(if self.skip_conjugates { 1 } else { usize::MAX }) {
                // Some generators are far shorter than the units suggest, such as those from a subfield.
                let is_measured = has_long_generators && self.unit_bits <= LARGEST_UNIT_BITS;
                let element = is_measured.then(|| generator(field, prime)).transpose()?;
                batch.push(Source { prime: Some(prime.clone()), element, is_due: false });
                count += usize::from(prime.ideal.residue_degree == 1);
            }
            if count >= BATCH_SIZE {
                break;
            }
        }
        batch.sort_by(|x, y| self.cost(x).total_cmp(&self.cost(y)));
        self.pending.extend(batch);
        Ok(())
    }

    /// The number of products, times the cost of multiplying numbers of their length.
    fn cost(&self, source: &Source) -> f64 {
        let degree = self.primes.field().degree() as u32;
        let skew = match (&source.element, &source.prime) {
            (Some(element), _) => f64::from(element.bits() * degree) / 2.0,
            (None, Some(prime)) if prime.ideal.residue_degree == degree => 0.0,
            _ => self.unit_bits / 2.0,
        };
        match &source.prime {
            Some(prime) => (prime.trace_count() / 2.0 + 3.0) * (2.0 * prime.power_bits() + skew).powf(1.5),
            None => (skew / 2.0).powf(1.5),
        }
    }
}

fn generator(field: &NumberField, prime: &AuxiliaryPrime) -> Result<Element> {
    field.class_group()?.generator(field, &prime.ideal, prime.order)
}

impl Relation {
    /// Checks the identity on which the relation rests, so that it owes nothing to the class group's use of GRH.
    fn new(field: &NumberField, Source { prime, element, is_due }: Source) -> Result<Self> {
        let element = match (element, &prime) {
            (Some(element), _) => element,
            (None, Some(prime)) => generator(field, prime)?,
            (None, None) => return Err(Error::internal("a relation is empty")),
        };
        let polynomial = element.characteristic_polynomial();
        let is_integral = polynomial.iter().all(|c| *c.denom() == 1);
        let polynomial: Vec<_> = polynomial.into_iter().map(|c| c.into_numer_denom().0).collect();
        let generates = match &prime {
            None => *polynomial[0].as_abs() == 1,
            Some(prime) => {
                *polynomial[0].as_abs() == Integer::from(prime.norm).pow(prime.order as u32)
                    && field.maximal_order()?.valuation(&element, &prime.ideal)? == Some(prime.order as i64)
            }
        };
        if !is_integral || !generates {
            return Err(Error::internal("an element does not generate the ideal that it should"));
        }
        let roots = arithmetic::complex_roots(&Gen::integer_polynomial(&polynomial, Variable::X)?, Precision(128))?;
        let logarithms = arithmetic::real_part(&arithmetic::logarithm(&roots, Precision(128))?)?.parts();
        let logarithms = logarithms.iter().map(|log| Ok(log.to_f64()? / std::f64::consts::LN_2));
        let mut logarithms = logarithms.collect::<Result<Vec<_>>>()?;
        logarithms.sort_by(f64::total_cmp);
        let values = prime.as_ref().map_or_else(Values::one, Values::at);
        Ok(Self { element, characteristic: prime.map(|prime| prime.characteristic()), values, logarithms, is_due })
    }
}

/// The shortest of the fundamental units and of their products and quotients in pairs (section 4.1). Of those with the
/// same absolute values, which are nearly always conjugate, one is enough. Each comes with its length in bits.
fn units(field: &NumberField, logarithms: &[Vec<f64>]) -> Result<Vec<(Element, f64)>> {
    let fundamental = field.class_group()?.fundamental_units(field)?;
    let rank = fundamental.len();
    let pairs = (0..rank).flat_map(|i| (0..i).flat_map(move |j| [(i, j, 1), (i, j, -1)]));
    let fingerprint = |(i, j, sign): (usize, usize, i32)| {
        let logs =
            logarithms[i].iter().zip(&logarithms[j]).map(|(x, y)| ((x + f64::from(sign) * y).abs() * 1e4) as u64);
        let mut logs: Vec<_> = logs.collect();
        logs.sort_unstable();
        (logs.iter().sum::<u64>(), logs)
    };
    let mut choices: Vec<_> = (0..rank).map(|i| (i, i, 0)).chain(pairs).collect();
    choices.sort_by_cached_key(|&choice| fingerprint(choice));
    choices.dedup_by_key(|choice| fingerprint(*choice));
    let unit = |(i, j, sign): (usize, usize, i32)| match sign {
        0 => Ok(fundamental[i].clone()),
        1 => Ok(&fundamental[i] * &fundamental[j]),
        _ => fundamental[i].over(&fundamental[j]),
    };
    let bits = |choice| fingerprint(choice).0 as f64 / 1e4 / std::f64::consts::LN_2;
    choices.into_iter().take(UNIT_COUNT).map(|choice| Ok((unit(choice)?, bits(choice)))).collect()
}

/// Small combinations of the reduced integral basis that have prime norm, with the primes that they generate.
fn short_elements(primes: &AuxiliaryPrimes) -> Result<Vec<Source>> {
    let field = primes.field();
    let order = field.maximal_order()?;
    let mut candidates = Vec::new();
    for omega in fields::integral_basis(order.to_pari())?.parts().iter().skip(1) {
        let omega = field.element_from_pari(omega)?;
        for multiple in (1..=3).map(|k| omega.times(k)) {
            // The norm of n - x is the value at n of the polynomial of x, and is small near its real roots.
            let polynomial: Vec<_> = multiple.characteristic_polynomial().iter().map(|c| c.numer().clone()).collect();
            let roots = arithmetic::complex_roots(&Gen::integer_polynomial(&polynomial, Variable::X)?, Precision(128))?;
            let centre =
                Integer::from_f64(arithmetic::real_part(&roots)?.part(0)?.to_f64()?.round()).unwrap_or_default();
            for n in (-SHORT_ELEMENT_REACH..SHORT_ELEMENT_REACH).map(|step| centre.clone() + step) {
                let norm = polynomial.iter().rev().fold(Integer::new(), |value, c| value * &n + c).abs();
                if let Some(q) = norm.to_u32().map(u64::from).filter(|&q| is_prime(q)) {
                    candidates.push((q, field.element_from(n) - &multiple));
                }
            }
        }
    }
    candidates.sort_by_key(|(q, _)| *q);
    candidates.dedup_by_key(|(q, _)| *q);
    let mut found = Vec::new();
    for (q, element) in candidates.into_iter().take(2 * BATCH_SIZE) {
        for prime in &primes.above(q)?.primes {
            if order.valuation(&element, &prime.ideal)? == Some(1) {
                let prime = Some(AuxiliaryPrime { order: 1, ..prime.clone() });
                found.push(Source { prime, element: Some(element.clone()), is_due: false });
            }
        }
    }
    Ok(found)
}
