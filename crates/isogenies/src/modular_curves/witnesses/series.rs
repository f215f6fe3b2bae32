//! Laurent series in q with integer coefficients, known to finitely many terms.

use rug::Integer;

/// c_0 q^-`pole` + c_1 q^(1 - `pole`) + ..., where c_0 may be zero.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Series {
    pub pole: i64,
    pub coefficients: Vec<Integer>,
}

impl Series {
    pub(super) fn constant(value: i64, terms: usize) -> Self {
        Self { pole: 0, coefficients: (0..terms).map(|k| if k == 0 { value } else { 0 }.into()).collect() }
    }

    /// The modular function j = E_4^3 / Δ, where 1728 Δ = E_4^3 - E_6^2.
    pub(super) fn j(terms: usize) -> Self {
        let eisenstein = |weight: u32, factor: i32| {
            let divisor_sum = |n: u64| (1..=n).filter(|&d| n.is_multiple_of(d)).map(|d| d.pow(weight - 1)).sum::<u64>();
            let coefficient = |n: u64| if n == 0 { 1.into() } else { Integer::from(divisor_sum(n)) * factor };
            Self { pole: 0, coefficients: (0..=terms as u64).map(coefficient).collect() }
        };
        let (e4, e6) = (eisenstein(4, 240), eisenstein(6, -504));
        let cube = e4.times(&e4).times(&e4);
        let difference = cube.plus_multiple(&(-1).into(), &e6.times(&e6)).coefficients;
        cube.over(&Self { pole: -1, coefficients: difference.into_iter().skip(1).map(|c| c / 1728).collect() })
    }

    /// The exponent of the first term that is not known.
    pub(super) fn precision(&self) -> i64 {
        self.coefficients.len() as i64 - self.pole
    }

    /// The coefficient of q^`exponent`, which must be known.
    pub(super) fn coefficient(&self, exponent: i64) -> Integer {
        usize::try_from(exponent + self.pole).map_or_else(|_| Integer::new(), |k| self.coefficients[k].clone())
    }

    /// The series in q^n, to as many terms.
    pub(super) fn inflated(&self, n: usize) -> Self {
        let coefficient = |k: usize| if k.is_multiple_of(n) { self.coefficients[k / n].clone() } else { 0.into() };
        Self { pole: self.pole * n as i64, coefficients: (0..self.coefficients.len()).map(coefficient).collect() }
    }

    /// The image under q d/dq.
    pub(super) fn theta(&self) -> Self {
        let coefficients = self.coefficients.iter().zip(-self.pole..).map(|(c, exponent)| (c * exponent).into());
        Self { pole: self.pole, coefficients: coefficients.collect() }
    }

    pub(super) fn plus_multiple(&self, factor: &Integer, other: &Self) -> Self {
        let pole = self.pole.max(other.pole);
        let exponents = -pole..self.precision().min(other.precision());
        Self { pole, coefficients: exponents.map(|n| self.coefficient(n) + other.coefficient(n) * factor).collect() }
    }

    pub(super) fn times(&self, other: &Self) -> Self {
        let terms = self.coefficients.len().min(other.coefficients.len());
        let coefficient = |n: usize| (0..=n).map(|k| &self.coefficients[k] * &other.coefficients[n - k]).sum();
        Self { pole: self.pole + other.pole, coefficients: (0..terms).map(coefficient).collect() }
    }

    /// The quotient, if it has integer coefficients and the divisor's first coefficient is not zero.
    pub(super) fn over(&self, divisor: &Self) -> Self {
        let mut quotient: Vec<Integer> = Vec::new();
        for (n, c) in self.coefficients.iter().enumerate().take(divisor.coefficients.len()) {
            let known: Integer = (0..n).map(|k| &quotient[k] * &divisor.coefficients[n - k]).sum();
            quotient.push((c - known) / &divisor.coefficients[0]);
        }
        Self { pole: self.pole - divisor.pole, coefficients: quotient }
    }
}
