//! Type 2 primes.
