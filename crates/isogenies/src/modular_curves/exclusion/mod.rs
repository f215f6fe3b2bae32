//! exclusion.
