//! Number fields, their elements, and polynomials over them.

mod class_group;
mod display;
mod element;
mod field;
mod input;
mod order;
mod polynomial;
mod subfields;

pub(crate) use class_group::{ClassGroup, FactoredElement, IdealClass, ResidueField};
pub(crate) use display::rational_polynomial_text;
pub use element::Element;
pub use field::NumberField;
pub(crate) use input::{Reader, Scope};
pub(crate) use order::{MaximalOrder, PrimeIdeal};
pub(crate) use polynomial::Polynomial;
pub(crate) use subfields::ImaginaryQuadraticSubfield;
