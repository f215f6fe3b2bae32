//! Q-curves.
