//! Elliptic curves over number fields.

mod cm;
mod curve;
mod input;
mod isogeny;
mod kernels;
mod local_kernels;
mod reduction;

pub(crate) use cm::{QuadraticOrder, cm_discriminant};
pub use curve::Curve;
pub(crate) use isogeny::Isogeny;
pub(crate) use reduction::Frobenius;
