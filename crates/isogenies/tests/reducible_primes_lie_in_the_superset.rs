//! The answers about one curve and about its field come from separate code, and must agree.

use isogenies::classes::{ReducibleOptions, reducible_primes};
use isogenies::primes::{PrimesOptions, isogeny_primes};
use isogenies::{Curve, NumberField, Progress};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// Checks every reducible prime of the curve with this j-invariant, and returns them. A CM curve gives none.
fn checked_primes(field: &NumberField, j: &str) -> Vec<u64> {
    let curve = Curve::from_j(&field.parse_element(j).unwrap()).unwrap();
    let reducible = reducible_primes(&curve, &ReducibleOptions::default()).unwrap();
    let primes = reducible.reducible_primes.filter(|_| reducible.cm == 0).unwrap_or_default();
    let mut options = PrimesOptions::default();
    options.type2_limit = Some(10_000);
    let superset = isogeny_primes(field, &options, &Progress::default()).unwrap().superset;
    assert!(primes.iter().all(|p| superset.contains(p)), "j = {j} over {field} has {primes:?}");
    primes
}

/// Points found by Bruin and Najman, by Box, and by Banwait and Derickx.
#[test]
fn published_curves() {
    for (d, j, p) in [
        (-5, "(-28816480679 + 2634524878*a)/3", 23),
        (-1, "-12 - 59*a", 29),
        (-3, "(-625 - 125*a)/2", 31),
        (-1, "(-16227 - 6561*a)/2", 41),
        (-31, "(1809 - 6561*a)/4", 73),
        (2885, "35982263935929364331785036841779200 + 669908635472124980731701532753920*a", 103),
        (-1_120_581, "(-344992121*a - 182301639894)/837568512", 11),
        (38_731_793, "4329499018988087705974500*a + 26944581751932950083389335625", 23),
    ] {
        assert!(checked_primes(&format!("x^2 - ({d})").parse().unwrap(), j).contains(&p), "{d}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 24, rng_seed: RngSeed::Fixed(3), ..ProptestConfig::default() })]

    /// Each witness is a planted curve, here of a point on X_0(23) or X_0(29) with an integer x-coordinate.
    #[test]
    fn planted_curves(is_23: bool, x in -12..12i64) {
        let (p, model) = if is_23 { (23, [1, 4, -18, -142, -351, -394, -175]) } else { (29, [1, 2, -17, -66, -83, -32, -4]) };
        let square = model.iter().fold(0, |value, c| value * x + c);
        let field: NumberField = format!("x^2 - ({})", square).parse().unwrap();
        let answer = isogeny_primes(&field, &PrimesOptions::default(), &Progress::default()).unwrap();
        prop_assert!(answer.proved.contains(&p) || !answer.cm_fields.is_empty());
        for witness in answer.witnesses.iter().filter(|witness| witness.prime == p) {
            let primes = checked_primes(&field, &witness.j);
            prop_assert!(primes.is_empty() || primes.contains(&p));
        }
    }
}
