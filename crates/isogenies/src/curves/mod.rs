//! Elliptic curves over number fields.

mod curve;
mod input;

pub use curve::Curve;
