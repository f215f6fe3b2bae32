//! The reducible primes and the isogeny class of one curve.

mod answer;
mod billerey;
mod class;
mod common_factor;
mod descent;
mod graph;
mod rational_cm;
mod reducible;
mod second_criterion;
#[cfg(test)]
mod tests;

pub use answer::{
    Bound, Edge, IsogenyClass, Member, Minimality, RationalMap, ReduciblePrimes, Suspect, Verdict, Working,
};
pub use class::{ClassOptions, isogeny_class};
pub(crate) use descent::in_its_own_field;
pub(crate) use graph::{Arrow, Graph};
pub(crate) use reducible::candidates_up_to;
pub use reducible::{ReducibleOptions, reducible_primes};
