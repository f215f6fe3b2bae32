//! Published points.
