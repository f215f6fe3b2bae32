//! Isogeny classes.
