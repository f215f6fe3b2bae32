//! What modular symbols prove about X_0(p).

mod immersion;
mod lattice;
mod manin;

pub use immersion::{AlmostGoodPrime, CharacteristicTwo, FormalImmersion, formal_immersion};
