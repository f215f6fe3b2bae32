//! Primes of degree one, at which candidates are sieved.

use isogenies_pari::functions::arithmetic;
use isogenies_pari::{Gen, Variable};

use crate::arithmetic::primes::primes_from;
use crate::{Element, NumberField, Result};

/// The map from the ring of integers onto F_q that takes θ to `root`.
pub(super) struct Place {
    pub characteristic: u64,
    root: u64,
}

/// One place over each of the first `count` primes from `start` on that have one, and that do not divide the
/// discriminant of θ.
pub(super) fn places(field: &NumberField, start: u64, count: usize) -> Result<Vec<Place>> {
    let discriminant = arithmetic::discriminant(field.to_pari()?, Variable::Y)?.to_integer()?;
    let place = |q: u64| -> Result<Option<Place>> {
        let roots = arithmetic::lift(&arithmetic::roots_modulo(field.to_pari()?, &Gen::small(q)?)?)?;
        Ok(roots.parts().first().map(Gen::to_u64).transpose()?.map(|root| Place { characteristic: q, root }))
    };
    let unramified = primes_from(start).filter(|&q| !discriminant.is_divisible_u(q as u32));
    unramified.map(place).filter_map(Result::transpose).take(count).collect()
}

impl Place {
    /// The residue, unless the prime divides the element's denominator.
    pub(super) fn reduce(&self, x: &Element) -> Option<u64> {
        let q = self.characteristic;
        Some(x.reduce(q)?.iter().rev().fold(0, |value, c| (value * self.root + c) % q))
    }
}
