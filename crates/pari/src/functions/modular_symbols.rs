//! Spaces of modular symbols.

use crate::Gen;

bind! {
    /// `msinit(level, weight, sign)`.
    pub fn space(level: &Gen, weight: &Gen, sign: i64) -> Gen = msinit;
    /// `mscuspidal(space, flag)`: with flag 0 the cuspidal subspace.
    pub fn cuspidal(space: &Gen, flag: i64) -> Gen = mscuspidal;
    /// `mshecke(space, q, subspace)`, for a prime q.
    pub fn hecke(space: &Gen, q: i64, subspace: &Gen) -> Gen = mshecke;
    /// `msatkinlehner(space, divisor, subspace)`.
    pub fn atkin_lehner(space: &Gen, divisor: i64, subspace: &Gen) -> Gen = msatkinlehner;
}
