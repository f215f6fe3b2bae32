//! Modular symbols, and the test for an abelian field.

use crate::{Gen, Kind, Result, Variable};

bind! {
    /// `msinit(level, weight, sign)`.
    pub fn space(level: &Gen, weight: &Gen, sign: i64) -> Gen = msinit;
    /// `mscuspidal(space, flag)`: with flag 0 the cuspidal subspace.
    pub fn cuspidal(space: &Gen, flag: i64) -> Gen = mscuspidal;
    /// `mshecke(space, q, subspace)`, for a prime q.
    pub fn hecke(space: &Gen, q: i64, subspace: &Gen) -> Gen = mshecke;
    /// `msatkinlehner(space, divisor, subspace)`.
    pub fn atkin_lehner(space: &Gen, divisor: i64, subspace: &Gen) -> Gen = msatkinlehner;
    /// `polresultant(f, g, variable, flag)`; the default flag is 0.
    pub fn resultant(f: &Gen, g: &Gen, variable: Variable, flag: i64) -> Gen = polresultant0;

    fn galois_group(nf: &Gen, denominator: Option<&Gen>) -> Gen = galoisinit;
    fn group_is_abelian(group: &Gen, flag: i64) -> Gen = galoisisabelian;
}

/// Whether the field is abelian over Q, by `galoisinit` and `galoisisabelian`.
pub fn is_abelian(nf: &Gen) -> Result<bool> {
    let group = galois_group(nf, None)?;
    Ok(group.kind() == Kind::Vector && group_is_abelian(&group, 1)?.to_i64()? == 1)
}
