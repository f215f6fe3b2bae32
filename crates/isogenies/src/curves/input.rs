//! Reading curves.
