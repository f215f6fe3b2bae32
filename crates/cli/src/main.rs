//! The `isogenies` program.

fn main() {}
