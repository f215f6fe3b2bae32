//! Isogeny primes of number fields, isogeny classes of elliptic curves, and Q-curves.

mod answer;
mod arithmetic;
pub mod classes;
pub mod curves;
mod error;
pub mod fields;
pub mod limits;
pub mod modular_curves;
mod notation;
pub mod primes;
mod progress;
pub mod qcurves;
pub mod verify;

pub use answer::{Assumption, Header};
pub use curves::Curve;
pub use error::{Error, ErrorKind, Result};
pub use fields::{Element, NumberField};
pub use progress::Progress;
