//! The isogeny primes of a number field.

pub mod type2;
