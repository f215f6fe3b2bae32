//! Modular forms and point searches for the witnesses, and the values of j that check them.

use crate::{Gen, Precision};

bind! {
    /// `mfinit([level, weight], space)`.
    pub fn modular_forms(level_and_weight: &Gen, space: i64) -> Gen = mfinit;
    /// `mfcoefs(space, last, step)`: a column of coefficients, from the constant term, for each form of a basis.
    pub fn form_coefficients(space: &Gen, last: i64, step: i64) -> Gen = mfcoefs;
    /// `ellinit(coefficients, domain)`.
    pub fn elliptic_curve(coefficients: &Gen, domain: Option<&Gen>, precision: Precision) -> Gen = ellinit;
    /// `elltaniyama(curve, terms)`: the series x and y, for an optimal curve with Manin constant 1.
    pub fn modular_parametrisation(curve: &Gen, terms: i64) -> Gen = elltaniyama;
    /// `Vec(series, terms)`: the coefficients from the first nonzero one.
    pub fn series_coefficients(series: &Gen, terms: i64) -> Gen = gtovec0;
    /// `hyperellratpoints(f, height, flag)`, for a squarefree f. Flag 1 stops at the first point.
    pub fn hyperelliptic_points(f: &Gen, height: &Gen, flag: i64) -> Gen = hyperellratpoints;
    /// `sqrt(x)`.
    pub fn square_root(x: &Gen, precision: Precision) -> Gen = gsqrt;
    /// `ellj(tau)`.
    pub fn modular_invariant(tau: &Gen, precision: Precision) -> Gen = jell;
    /// `round(x)`, coefficient by coefficient.
    pub fn round(x: &Gen) -> Gen = ground;
}
