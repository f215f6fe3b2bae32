//! The PARI functions that the library uses, by the subject that needs them. Each names the GP function whose entry
//! in the PARI manual describes it.

pub mod arithmetic;
pub mod certificates;
pub mod curves;
pub mod exclusion;
pub mod fields;
pub mod symbols;
