//! Bindings for exclusion.
