//! Bindings for curves.
