//! The verdict and its certificate. Elements are text in the field's generator `a`, and polynomials are text in `x`.

use serde::{Deserialize, Serialize};

use crate::Header;
use crate::classes::Edge;

/// Whether a curve is isogenous, over the algebraic closure, to all its Galois conjugates.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct QCurveVerdict {
    /// The field, and what the answer assumes.
    #[serde(flatten)]
    pub header: Header,
    /// The coefficients `[a1, a2, a3, a4, a6]` of the given curve.
    pub curve: [String; 5],
    /// Its j-invariant.
    pub j: String,
    /// Whether it is a Q-curve.
    pub q_curve: bool,
    /// The proof, which [`verify`](crate::verify::verify) checks.
    pub certificate: Certificate,
}

/// A proof that a curve is a Q-curve, or that it is not. Numbers refer to Cremona and Najman, "Q-curves over odd degree
/// number fields".
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
#[non_exhaustive]
pub enum Certificate {
    /// Yes: the curve has complex multiplication.
    #[non_exhaustive]
    Cm {
        /// The discriminant of the endomorphism ring.
        discriminant: i64,
        /// Whether some isogenous curve has a rational j-invariant.
        class: QClass,
    },
    /// Yes: the curve has no CM, and is isogenous to all the curves of a central conjugacy class.
    Central(Box<CentralClass>),
    /// No: j is integral at some primes above p and not at others, against Proposition 5.2.
    #[non_exhaustive]
    BadPrime {
        /// The prime p.
        prime: u64,
        /// The valuations of j under the field's p-adic embeddings, in increasing order.
        valuations: Vec<Valuation>,
    },
    /// No: the reductions at two primes above p are not isogenous over any extension, against Proposition 5.1.
    #[non_exhaustive]
    GoodPrime {
        /// The prime p.
        prime: u64,
        /// The two reductions.
        reductions: [Reduction; 2],
    },
    /// No: the curve has no CM, and its whole isogeny class over Q(j) holds no complete set of conjugate
    /// j-invariants, against Theorem 2.6.
    CompleteClass(IsogenyGraph),
}

impl Certificate {
    /// The verdict that it proves.
    pub fn proves_q_curve(&self) -> bool {
        matches!(self, Self::Cm { .. } | Self::Central(_))
    }
}

/// The two kinds of isogeny class of Q-curves over the algebraic closure.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum QClass {
    /// It holds a rational j-invariant.
    Rational,
    /// It holds none.
    Strict,
}

/// A set of conjugate j-invariants that are linked by isogenies of squarefree degree, and the way to it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct CentralClass {
    /// Whether some isogenous curve has a rational j-invariant, which is when the level is 1.
    pub class: QClass,
    /// The number of prime factors of the level.
    pub r: u32,
    /// The central class has 2^`rho` elements.
    pub rho: u32,
    /// The least common multiple N of the degrees between them.
    #[serde(rename = "N")]
    pub level: u64,
    /// Their monic minimal polynomial H over Q. Unlike r, rho and N, it depends on the central class chosen.
    #[serde(rename = "H")]
    pub polynomial: String,
    /// The degrees from one curve of the core to all 2^r of them: the divisors of the level.
    pub core_degrees: Vec<u64>,
    /// The `rho` square roots that generate the central field, which is the field of any root of H.
    pub central_field: Vec<SquareRoot>,
    /// The places in `graph` of the curves on a shortest way from the first curve to the first of `conjugates`.
    pub chain: Vec<usize>,
    /// The places in `graph` of the curves whose j-invariants are the roots of H.
    pub conjugates: Vec<usize>,
    /// The degree of the cyclic isogeny from the first of `conjugates` to each of them.
    pub conjugate_degrees: Vec<u64>,
    /// The curves and isogenies that all this needs.
    #[serde(flatten)]
    pub graph: IsogenyGraph,
}

/// Curves over the field, joined by isogenies.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct IsogenyGraph {
    /// The first is the given curve or a twist of it.
    pub curves: Vec<Vertex>,
    /// Isogenies of prime degree, each with its kernel.
    pub isogenies: Vec<Edge>,
}

/// A curve of an [`IsogenyGraph`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Vertex {
    /// The coefficients `[a1, a2, a3, a4, a6]`.
    pub ainvs: [String; 5],
    /// The j-invariant.
    pub j: String,
}

/// A square root of an integer.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SquareRoot {
    /// The integer. It is squarefree unless it was too hard to factor.
    pub radicand: String,
    /// The root, as an element.
    pub root: String,
}

/// A side of the Newton polygon of the characteristic polynomial of j.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Valuation {
    /// A rational number, on the scale where p has valuation 1.
    pub valuation: String,
    /// How many embeddings of the field give j this valuation.
    pub embeddings: usize,
}

/// The given model modulo the prime ideal (p, a - `residue`), which has norm p.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Reduction {
    /// A simple root modulo p of the field's polynomial.
    pub residue: u64,
    /// The trace t of Frobenius.
    pub trace: i64,
    /// Whether the reduction is ordinary, and not supersingular.
    pub ordinary: bool,
    /// The squarefree part of t^2 - 4p.
    pub squarefree_part: i64,
}
