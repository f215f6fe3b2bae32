//! Spaces of modular forms.

use crate::Gen;

bind! {
    /// `mfinit([level, weight], space)`.
    pub fn modular_forms(level_and_weight: &Gen, space: i64) -> Gen = mfinit;
    /// `mfcoefs(space, last, step)`: a column of coefficients, from the constant term, for each form of a basis.
    pub fn form_coefficients(space: &Gen, last: i64, step: i64) -> Gen = mfcoefs;
}
