//! The PARI functions that the library uses, by PARI's own subjects. Each names the GP function whose entry in the
//! PARI manual describes it.

pub mod arithmetic;
pub mod curves;
pub mod fields;
pub mod modular_forms;
pub mod modular_symbols;
pub mod residues;

/// Other paths to functions of the modules above.
pub mod certificates {
    pub use super::arithmetic::{round, series_coefficients, square_root};
    pub use super::curves::{
        elliptic_curve, hyperelliptic_points, modular_j as modular_invariant, modular_parametrisation,
    };
    pub use super::modular_forms::{form_coefficients, modular_forms};
}

/// Other paths to functions of the modules above.
pub mod exclusion {
    pub use super::arithmetic::{exponential, factor_modulo, real_root_count};
    pub use super::fields::{ideal_power, unit_logarithm, units_modulo};
}

/// Other paths to functions of the modules above.
pub mod symbols {
    pub use super::arithmetic::resultant;
    pub use super::fields::is_abelian;
    pub use super::modular_symbols::{atkin_lehner, cuspidal, hecke, space};
}
