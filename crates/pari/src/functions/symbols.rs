//! Bindings for symbols.
