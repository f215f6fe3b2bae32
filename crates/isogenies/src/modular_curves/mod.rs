//! The modular curves X_0(p): proofs that they have points over a field, and proofs that they have none.

pub(crate) mod catalogue;
pub mod exclusion;
pub mod symbols;
pub mod witnesses;
