//! A set of residue classes, and its bit patterns.

/// The condition that an integer lies in one of some classes modulo one number.
#[derive(Clone, Debug)]
pub(crate) struct Congruence {
    allowed: Vec<bool>,
    /// `floor((2^64 - 1) / modulus)`, for Barrett's reduction.
    reciprocal: u64,
    density: f64,
}

impl Congruence {
    /// Allows the class `r` modulo `allowed.len()` when `allowed[r]` holds. The modulus must be at least 2.
    pub(crate) fn new(allowed: Vec<bool>) -> Self {
        let density = allowed.iter().filter(|&&allowed| allowed).count() as f64 / allowed.len() as f64;
        Self { reciprocal: u64::MAX / allowed.len() as u64, allowed, density }
    }

    #[inline(always)]
    pub(super) fn modulus(&self) -> u64 {
        self.allowed.len() as u64
    }

    /// The share of all integers that is allowed.
    pub(super) fn density(&self) -> f64 {
        self.density
    }

    /// The least residue of `n`.
    #[inline(always)]
    pub(super) fn residue(&self, n: u64) -> usize {
        // The estimate of the quotient is exact or one too small.
        let quotient = ((u128::from(n) * u128::from(self.reciprocal)) >> 64) as u64;
        let remainder = n - quotient * self.modulus();
        remainder.min(remainder.wrapping_sub(self.modulus())) as usize
    }

    #[inline(always)]
    pub(super) fn allows(&self, n: u64) -> bool {
        self.allowed[self.residue(n)]
    }

    /// One word for each residue `t`, whose bit `i` tells whether `(t + i) * step` is allowed.
    pub(super) fn windows(&self, step: u64) -> Vec<u64> {
        let step = self.residue(step) as u64;
        let slide = |window: u64, t: u64| window >> 1 | u64::from(self.allows(t * step)) << 63;
        let mut window = (0..63).fold(0, slide);
        (63..63 + self.modulus())
            .map(|t| {
                window = slide(window, t);
                window
            })
            .collect()
    }
}
