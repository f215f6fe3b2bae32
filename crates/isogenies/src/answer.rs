//! The keys that every answer starts with.

use serde::{Deserialize, Serialize};

/// The version of the JSON format. Keys may be added within a version; none is removed or changes its meaning.
pub(crate) const SCHEMA: u32 = 1;

/// An unproved statement on which an answer rests.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Assumption {
    /// The Generalised Riemann Hypothesis.
    #[serde(rename = "GRH")]
    Grh,
}

/// What an answer is to, and what it assumes.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Header {
    /// The version of the JSON format.
    pub schema: u32,
    /// The command that gives this answer, such as `primes`.
    pub command: String,
    /// The field's polynomial in `x`, as it was read. Absent if the question is not about one field.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub field: Option<String>,
    /// What the answer rests on; empty if it is unconditional.
    pub assumptions: Vec<Assumption>,
}

impl Header {
    /// The header of an unconditional answer.
    pub(crate) fn new(command: &str) -> Self {
        Self { schema: SCHEMA, command: command.into(), field: None, assumptions: Vec::new() }
    }

    pub(crate) fn over(self, field: &impl ToString) -> Self {
        Self { field: Some(field.to_string()), ..self }
    }

    pub(crate) fn assuming_grh(self, assumed: bool) -> Self {
        Self { assumptions: if assumed { vec![Assumption::Grh] } else { Vec::new() }, ..self }
    }
}
