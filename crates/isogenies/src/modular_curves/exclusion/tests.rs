//! The published results come back, and no method fires on a point that is known to exist.

use proptest::test_runner::{Config, RngSeed};

use super::*;

pub(super) fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(23), failure_persistence: None, ..Config::default() }
}

fn method(polynomial: &[i64], p: u64) -> Option<String> {
    exclude(&NumberField::of(polynomial), p, &ExclusionOptions::default()).unwrap().map(|proof| proof.method)
}

#[test]
fn each_method_settles_a_quadratic_field() {
    for (d, p, name) in [
        (-39, 97, "quadratic-list"),
        (2, 23, "ozman"),
        (-47, 61, "bielliptic-sieve"),
        (-37, 131, "bielliptic-sieve"),
        (-35, 23, "rank-zero"),
        (-23, 23, "rank-zero"),
        (-22, 59, "rank-zero"),
        (17, 59, "rank-zero"),
        (37, 23, "two-cover-descent"),
        (-37, 59, "two-cover-descent"),
        (47, 59, "two-cover-descent"),
    ] {
        assert_eq!(method(&[-d, 0, 1], p).as_deref(), Some(name), "d = {d}, p = {p}");
    }
}

#[test]
fn the_cubic_fields_of_theorem_1_8_keep_only_29() {
    for (polynomial, kept) in [([1, -2, -1, 1], vec![]), ([1, -3, -1, 1], vec![]), ([-20, -2, -1, 1], vec![29])] {
        let levels = [23, 29, 31, 41, 47, 53, 59, 61, 71, 73].into_iter();
        assert_eq!(levels.filter(|&p| method(&polynomial, p).is_none()).collect::<Vec<_>>(), kept);
    }
}
