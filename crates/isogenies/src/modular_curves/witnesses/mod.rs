//! witnesses.
