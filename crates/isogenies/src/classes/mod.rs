//! The reducible primes and the isogeny class of one curve.

mod answer;

pub use answer::{
    Bound, Edge, IsogenyClass, Member, Minimality, RationalMap, ReduciblePrimes, Suspect, Verdict, Working,
};
