//! Complex numbers in fixed point, each with a proved bound on its error.

use isogenies_pari::functions::arithmetic;
use isogenies_pari::{Gen, Kind};
use rug::Integer;

use crate::Result;

/// More than the distance by which rounding both parts moves a number, with the rounding of the radius itself.
const ROUNDING: u32 = 3;

/// The complex numbers within `radius` of `re` + i `im`, all times 2^bits, where the caller keeps track of the bits.
#[derive(Clone, Debug, Default)]
pub(super) struct Ball {
    re: Integer,
    im: Integer,
    radius: Integer,
}

impl Ball {
    pub fn one(bits: u32) -> Self {
        Self { re: Integer::from(1) << bits, ..Self::default() }
    }

    /// Reads a PARI number whose error is below 2^-bits.
    pub fn from_pari(z: &Gen, bits: u32) -> Result<Self> {
        let scaled = arithmetic::round(&arithmetic::multiply(z, &Gen::integer(&Self::one(bits).re)?)?)?;
        let (re, im) = match scaled.kind() {
            Kind::Complex => (scaled.part(0)?.to_integer()?, scaled.part(1)?.to_integer()?),
            _ => (scaled.to_integer()?, Integer::new()),
        };
        Ok(Self { re, im, radius: ROUNDING.into() })
    }

    /// At least the absolute value of the centre, and at most 12% more but for rounding.
    fn size(&self) -> Integer {
        let (re, im) = (self.re.as_abs(), self.im.as_abs());
        let (larger, smaller) = if *re < *im { (&*im, &*re) } else { (&*re, &*im) };
        Integer::from(smaller >> 1) + larger + 1
    }

    pub fn times(&self, other: &Self, bits: u32) -> Self {
        let re = Integer::from(&self.re * &other.re) - &self.im * &other.im;
        let im = Integer::from(&self.re * &other.im) + &self.im * &other.re;
        let radius = (self.size() + &self.radius) * &other.radius + other.size() * &self.radius;
        Self { re: re >> bits, im: im >> bits, radius: (radius >> bits) + ROUNDING }
    }

    /// Adds n times `other`.
    pub fn add(&mut self, n: i32, other: &Self) {
        self.re += &other.re * n;
        self.im += &other.im * n;
        self.radius += &other.radius * n.unsigned_abs();
    }

    /// Allows for a further error, in units of 2^-bits.
    pub fn widened(self, error: u64) -> Self {
        Self { radius: self.radius + error, ..self }
    }

    /// `None` unless the ball keeps half the distance of its centre from zero.
    pub fn inverse(&self, bits: u32) -> Option<Self> {
        let norm = self.re.clone().square() + self.im.clone().square();
        let over_norm = |n: Integer| (n << (2 * bits)) / &norm;
        (self.radius.clone().square() * 4 < norm).then(|| Self {
            re: over_norm(self.re.clone()),
            im: -over_norm(self.im.clone()),
            radius: over_norm(self.radius.clone() * 2) + ROUNDING,
        })
    }

    /// The integer in the ball, if there is one and the radius is below 1/4, so that there is no other.
    pub fn integer(&self, bits: u32) -> Option<Integer> {
        let (n, error) = self.re.clone().div_rem_round(Self::one(bits).re);
        let is_inside = error.square() + self.im.clone().square() <= self.radius.clone().square();
        (is_inside && self.radius.significant_bits() + 2 <= bits).then_some(n)
    }

    /// Whether the ball holds the centre of one that has `extra` more bits.
    #[cfg(test)]
    pub fn holds(&self, finer: &Self, extra: u32) -> bool {
        let gap = |coarse: &Integer, fine: &Integer| (Integer::from(coarse << extra) - fine).square();
        gap(&self.re, &finer.re) + gap(&self.im, &finer.im) <= Integer::from(&self.radius << extra).square()
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::super::super::tests::seeded;
    use super::*;

    const BITS: u32 = 8;
    const EXTRA: u32 = 100;

    fn ball(re: i32, im: i32, radius: i32) -> Ball {
        Ball { re: re.into(), im: im.into(), radius: radius.into() }
    }

    /// A ball, and a point on its boundary with more bits.
    fn with_boundary_point() -> impl Strategy<Value = [Ball; 2]> {
        let directions = vec![[5, 0], [-5, 0], [0, 5], [0, -5], [3, 4], [-3, 4], [4, -3], [-4, -3]];
        (-2000..2000, -2000..2000, 0..80, prop::sample::select(directions)).prop_map(|(re, im, step, [x, y])| {
            let [fine_re, fine_im] = [re + step * x, im + step * y].map(|n: i32| Integer::from(n) << EXTRA);
            [ball(re, im, 5 * step), Ball { re: fine_re, im: fine_im, radius: Integer::new() }]
        })
    }

    proptest! {
        #![proptest_config(seeded(2000))]

        #[test]
        fn each_result_holds_the_exact_one([mut a, mut x] in with_boundary_point(), [b, y] in with_boundary_point()) {
            prop_assert!(a.times(&b, BITS).holds(&x.times(&y, BITS + EXTRA), EXTRA));
            if let Some(inverse) = a.inverse(BITS) {
                prop_assert!(inverse.holds(&x.inverse(BITS + EXTRA).unwrap(), EXTRA));
            }
            a.add(-7, &b);
            x.add(-7, &y);
            prop_assert!(a.holds(&x, EXTRA));
        }
    }

    #[test]
    fn an_integer_is_read_only_from_a_small_ball_that_holds_it() {
        assert_eq!(ball(-515, 4, 5).integer(BITS), Some((-2).into()));
        assert_eq!([ball(-515, 4, 4), ball(-512, 0, 64)].map(|z| z.integer(BITS)), [None, None]);
    }
}
