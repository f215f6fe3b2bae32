//! Bindings for certificates.
