//! Checking certificates.
