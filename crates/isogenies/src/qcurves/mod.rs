//! Whether a curve is a Q-curve, by the algorithm in section 5 of Cremona and Najman.

mod answer;

pub use answer::{
    CentralClass, Certificate, IsogenyGraph, QClass, QCurveVerdict, Reduction, SquareRoot, Valuation, Vertex,
};

/// The largest prime that a certificate may ask `verify` to count points at.
pub(crate) const LARGEST_LOCAL_BOUND: u64 = 1 << 20;
