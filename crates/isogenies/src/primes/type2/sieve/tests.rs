//! Each kernel against a direct search. The lists of congruences are short, so that many integers survive.

use std::sync::atomic::{AtomicU64, Ordering};

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;

/// The primes that split or ramify in Q(sqrt 5), and those that split in Q(zeta_5, sqrt 2).
const DENSE: [u64; 20] = [5, 11, 19, 29, 31, 41, 59, 61, 71, 79, 89, 101, 109, 131, 139, 149, 151, 179, 181, 191];
const SPARSE: [u64; 20] =
    [31, 41, 71, 151, 191, 241, 271, 281, 311, 401, 431, 521, 601, 631, 641, 751, 761, 881, 911, 991];

/// Classes as plain lists, which the direct search reads without any of the sieve's code.
#[derive(Debug)]
struct Classes(Vec<Vec<bool>>);

impl Classes {
    /// 3 modulo 4, and the classes that are not minus a square modulo each prime.
    fn pseudosquares(primes: &[u64]) -> Self {
        let classes = primes.iter().map(|&q| {
            let mut allowed = vec![true; q as usize];
            (0..q).for_each(|x| allowed[((q * q - x * x) % q) as usize] = false);
            allowed
        });
        Self(classes.chain([vec![false, false, false, true]]).collect())
    }

    fn congruences(&self) -> Vec<Congruence> {
        self.0.iter().cloned().map(Congruence::new).collect()
    }

    fn direct_search(&self, range: Range<u64>) -> Vec<u64> {
        range.filter(|n| self.0.iter().rev().all(|allowed| allowed[(n % allowed.len() as u64) as usize])).collect()
    }
}

#[test]
fn kernels_agree_with_a_direct_search_in_windows_across_the_range() {
    for primes in [&DENSE[..0], &DENSE[..3], &DENSE[..9], &SPARSE[..6]] {
        let classes = Classes::pseudosquares(primes);
        for middle in [100_000, 1 << 32, 56_546_719_183, 123_522_041_481_158, 1 << 53, LARGEST_END - 100_000] {
            let range = middle - 100_000..middle + 100_000;
            let expected = classes.direct_search(range.clone());
            assert!(expected.len() > 20);
            for kernel in Kernel::available() {
                let found = solutions(&classes.congruences(), range.clone(), kernel, &|_| ());
                assert!(found == expected, "{kernel:?} with {primes:?} on {range:?}");
            }
        }
    }
}

#[test]
fn a_range_holds_its_first_integer_and_not_its_end() {
    let classes = Classes::pseudosquares(&DENSE[..7]);
    let all = classes.direct_search(1 << 40..(1 << 40) + 300_000);
    let (first, last) = (all[0], all[all.len() - 1]);
    for kernel in Kernel::available() {
        let found = |range| solutions(&classes.congruences(), range, kernel, &|_| ());
        assert_eq!(found(first..last + 1), all);
        assert_eq!(found(first + 1..last), all[1..all.len() - 1]);
        assert_eq!(found(first..first + 1), [first]);
        assert_eq!(found(first..first), [0; 0]);
    }
}

/// A long range has many blocks and segments, and uses every stage. A whole period has a known number of solutions.
#[test]
fn a_whole_period_has_as_many_solutions_as_the_chinese_remainder_theorem_says() {
    let moduli = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29];
    let classes = Classes(moduli.iter().map(|&q| (0..q).map(|r| r % 4 == 1).collect()).collect());
    let period: u64 = moduli.iter().product();
    let count: usize = classes.0.iter().map(|allowed| allowed.iter().filter(|&&a| a).count()).product();
    for kernel in Kernel::available() {
        let done = AtomicU64::new(0);
        let advance = |length| _ = done.fetch_add(length, Ordering::Relaxed);
        let found = solutions(&classes.congruences(), 1 << 45..(1 << 45) + period, kernel, &advance);
        assert_eq!(found.len(), count, "{kernel:?}");
        assert!(found.is_sorted_by(|first, second| first < second));
        assert!(found.iter().all(|&n| classes.direct_search(n..n + 1) == [n]));
        assert_eq!(done.into_inner(), period);
    }
}

/// The plan of a real search, with both wheels, a full table and filters, against a direct search in windows.
#[test]
fn a_long_search_agrees_with_a_direct_search_in_windows() {
    let classes = Classes::pseudosquares(&DENSE);
    let congruences = classes.congruences();
    let end = 20_000_000_000;
    let plan = Plan::choose(&congruences, end);
    assert!(!plan.on_a.is_empty() && !plan.on_b.is_empty() && plan.in_table.len() == table::DEPTH);
    let windows = [0..20_000_000, end / 2..end / 2 + 20_000_000, end - 20_000_000..end];
    let expected: Vec<_> = windows.iter().flat_map(|window| classes.direct_search(window.clone())).collect();
    assert!(expected.len() > 3);
    // The same search with everything in the table and the filters shares no seam with the planned one.
    let order: Vec<_> = congruences.iter().rev().collect();
    let unfocused = Sieve::new(Plan::with_wheels(&order, 3, 0b111), 0..end / 20).run(Kernel::fastest(), &|_| ());
    for kernel in Kernel::available() {
        let mut found = solutions(&congruences, 0..end, kernel, &|_| ());
        assert_eq!(found[..found.partition_point(|&n| n < end / 20)], unfocused, "{kernel:?}");
        found.retain(|n| windows.iter().any(|window| window.contains(n)));
        assert_eq!(found, expected, "{kernel:?}");
    }
}

#[test]
fn moduli_too_large_for_the_table_still_count() {
    let classes = Classes::pseudosquares(&[3, 32_717, 32_719, 32_749, 32_771, 100_003]);
    let range = 1 << 50..(1 << 50) + 400_000;
    let expected = classes.direct_search(range.clone());
    for kernel in Kernel::available() {
        assert!(solutions(&classes.congruences(), range.clone(), kernel, &|_| ()) == expected, "{kernel:?}");
    }
}

/// Congruences that allow most classes, so that many integers pass even the filters behind a full table.
fn generous_classes() -> impl Strategy<Value = Classes> {
    let moduli = vec![8, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 59, 61, 67, 127, 131, 193, 257, 641];
    let classes: Vec<_> = moduli.into_iter().map(|q| prop::collection::vec(prop::bool::weighted(0.85), q)).collect();
    classes.prop_shuffle().prop_map(Classes)
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 40, rng_seed: RngSeed::Fixed(2), ..ProptestConfig::default() })]

    #[test]
    fn every_plan_gives_the_same_solutions(
        classes in generous_classes(),
        count in 0..=4usize,
        on_b in 0..8usize,
        start in (0..LARGEST_END / 2, 0..62).prop_map(|(start, shift)| start >> shift),
        length in 0..200_000u64,
    ) {
        let congruences = classes.congruences();
        let order: Vec<_> = congruences.iter().collect();
        let expected = classes.direct_search(start..start + length);
        for kernel in Kernel::available() {
            let sieve = Sieve::new(Plan::with_wheels(&order, count, on_b), start..start + length);
            prop_assert!(sieve.run(kernel, &|_| ()) == expected, "{kernel:?}");
        }
    }
}
