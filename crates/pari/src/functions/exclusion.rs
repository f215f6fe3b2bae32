//! What the proofs that X_0(p) has no point need: local factors, real roots and local square classes.

use crate::{Gen, Precision, Result};

bind! {
    /// `factormod(f, p, flag)`: with flag 0, a column of monic factors and a column of exponents.
    pub fn factor_modulo(f: &Gen, p: &Gen, flag: i64) -> Gen = factormod0;
    /// `idealpow(nf, ideal, exponent)`.
    pub fn ideal_power(nf: &Gen, ideal: &Gen, exponent: &Gen) -> Gen = idealpow;
    /// `idealstar(nf, ideal, flag)`: with flag 1, the units modulo the ideal, prepared for [`unit_logarithm`].
    pub fn units_modulo(nf: &Gen, ideal: &Gen, flag: i64) -> Gen = idealstar0;
    /// `ideallog(nf, x, units)`, for an x prime to the modulus: its exponents on the cyclic factors `units.cyc`.
    pub fn unit_logarithm(nf: &Gen, x: &Gen, units: &Gen) -> Gen = ideallog;
    /// `exp(x)`.
    pub fn exponential(x: &Gen, precision: Precision) -> Gen = gexp;

    fn sturm(f: &Gen, from: Option<&Gen>, to: Option<&Gen>) -> i64 = sturmpart;
}

/// `polsturm(f)`: the number of distinct real roots.
pub fn real_root_count(f: &Gen) -> Result<i64> {
    sturm(f, None, None)
}
