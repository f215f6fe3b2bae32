//! Polynomials over a prime field of under 32 bits, from the constant term up and without leading zeros.

use crate::arithmetic::modular::inverse_mod;

/// The ring F_l[x].
#[derive(Clone, Copy)]
pub(super) struct Ring(pub u64);

pub(super) fn trimmed(mut f: Vec<u64>) -> Vec<u64> {
    f.truncate(f.iter().rposition(|&c| c != 0).map_or(0, |degree| degree + 1));
    f
}

impl Ring {
    /// f + g h.
    pub fn add_product(self, f: &[u64], g: &[u64], h: &[u64]) -> Vec<u64> {
        let mut sum = f.to_vec();
        sum.resize(f.len().max(g.len() + h.len()), 0);
        for (shift, c) in g.iter().enumerate() {
            sum[shift..].iter_mut().zip(h).for_each(|(term, d)| *term = (*term + c * d) % self.0);
        }
        trimmed(sum)
    }

    pub fn product(self, g: &[u64], h: &[u64]) -> Vec<u64> {
        self.add_product(&[], g, h)
    }

    pub fn sum(self, f: &[u64], g: &[u64]) -> Vec<u64> {
        self.add_product(f, &[1], g)
    }

    pub fn negative(self, f: &[u64]) -> Vec<u64> {
        self.product(&[self.0 - 1], f)
    }

    /// The constant that makes a nonzero polynomial monic.
    fn normaliser(self, f: &[u64]) -> [u64; 1] {
        [f.last().and_then(|&leading| inverse_mod(leading, self.0)).unwrap_or(0)]
    }

    pub fn monic(self, f: &[u64]) -> Vec<u64> {
        self.product(&self.normaliser(f), f)
    }

    /// The quotient and the remainder on division by a nonzero polynomial.
    pub fn divide(self, f: &[u64], divisor: &[u64]) -> (Vec<u64>, Vec<u64>) {
        let ([inverse], mut rest) = (self.normaliser(divisor), f.to_vec());
        let mut quotient = vec![0; (f.len() + 1).saturating_sub(divisor.len())];
        for shift in (0..quotient.len()).rev() {
            let c = rest[shift + divisor.len() - 1] * inverse % self.0;
            rest[shift..].iter_mut().zip(divisor).for_each(|(term, d)| *term = (*term + (self.0 - c) * d) % self.0);
            quotient[shift] = c;
        }
        (quotient, trimmed(rest))
    }

    /// The monic greatest common divisor of a nonzero f and any g, then s and t that make it s f + t g.
    pub fn extended_gcd(self, f: &[u64], g: &[u64]) -> [Vec<u64>; 3] {
        let (mut row, mut next) = ([f.to_vec(), vec![1], vec![]], [g.to_vec(), vec![], vec![1]]);
        while !next[0].is_empty() {
            let multiplier = self.negative(&self.divide(&row[0], &next[0]).0);
            row = [0, 1, 2].map(|k| self.add_product(&row[k], &multiplier, &next[k]));
            std::mem::swap(&mut row, &mut next);
        }
        let normaliser = self.normaliser(&row[0]);
        row.map(|entry| self.product(&normaliser, &entry))
    }

    /// x^degree f(centre + 1/x), for an f of at most that degree.
    pub fn inverted(self, f: &[u64], degree: usize, centre: u64) -> Vec<u64> {
        let mut shifted = f.iter().rev().fold(Vec::new(), |value, &c| self.add_product(&[c], &[centre, 1], &value));
        shifted.resize(degree + 1, 0);
        shifted.reverse();
        trimmed(shifted)
    }
}
