//! The boundary with C under errors, threads and full stacks.

use isogenies_pari::functions::{arithmetic, fields, residues};
use isogenies_pari::{Error, Gen, Precision, Variable};
use rug::{Integer, Rational};

fn polynomial(coefficients: &[i64], variable: Variable) -> Gen {
    Gen::integer_polynomial(&coefficients.iter().map(|&c| c.into()).collect::<Vec<_>>(), variable).unwrap()
}

#[test]
fn numbers_survive_the_round_trip() {
    for n in [Integer::ZERO, Integer::from(-1), Integer::from(u64::MAX), -(Integer::from(7) << 300u32) + 5u32] {
        assert_eq!(Gen::integer(&n).unwrap().to_integer().unwrap(), n);
        let fraction = Rational::from((n, 11));
        assert_eq!(Gen::rational(&fraction).unwrap().to_rational().unwrap(), fraction);
    }
    assert_eq!(Gen::rational(&Rational::from((-3, 4))).unwrap().to_f64().unwrap(), -0.75);
    assert_eq!(polynomial(&[1, 0, 3], Variable::X).to_integers().unwrap(), [1, 0, 3]);
}

#[test]
fn a_thousand_errors_leave_pari_working() {
    let (one, zero) = (Gen::small(1).unwrap(), Gen::small(0).unwrap());
    for _ in 0..1000 {
        let Err(Error::Raised(message)) = arithmetic::divide(&one, &zero) else { panic!("divided by zero") };
        assert!(message.contains("impossible inverse"), "{message}");
        assert_eq!(arithmetic::add(&one, &one).unwrap().to_i64().unwrap(), 2);
    }
}

#[test]
fn reading_the_wrong_kind_is_an_error() {
    let f = polynomial(&[1, 1], Variable::X);
    assert!(f.to_integer().is_err());
    assert!(f.part(2).is_err());
    assert!(fields::factored_generator(&f, &[], &[]).is_err());
    assert!(fields::generator_of_power(&f, &f, 1).is_err());
}

#[test]
fn the_stack_grows_for_a_large_value() {
    let large = Integer::from(1) << (1u32 << 28);
    let gen_large = Gen::integer(&large).unwrap();
    assert_eq!(arithmetic::add(&gen_large, &gen_large).unwrap().to_integer().unwrap(), large * 2);
}

#[test]
fn threads_share_a_class_group() {
    let field = polynomial(&[47, 0, 1], Variable::Y);
    let bnf = fields::class_group(&field, 1, None, Precision(128)).unwrap();
    let class_of_two = || {
        let prime = fields::primes_above(&bnf, &Gen::small(2).unwrap()).unwrap().part(0).unwrap();
        format!("{:?}", fields::ideal_class(&bnf, &prime, 3).unwrap())
    };
    let expected = class_of_two();
    for _ in 0..20 {
        std::thread::scope(|scope| {
            for _ in 0..4 {
                scope.spawn(|| assert_eq!(class_of_two(), expected));
            }
        });
    }
    assert_eq!(fields::class_group_structure(&bnf).unwrap().to_integers().unwrap(), [5]);
}

#[test]
fn missing_units_are_an_error_and_not_an_empty_list() {
    let without_units = fields::class_group(&polynomial(&[-1_000_000_007, 0, 1], Variable::Y), 0, None, Precision(64));
    assert!(fields::fundamental_units(&without_units.unwrap()).is_err());
    for (constant, rank) in [(-2, 1), (2, 0)] {
        let bnf = fields::class_group(&polynomial(&[constant, 0, 1], Variable::Y), 1, None, Precision(64)).unwrap();
        assert_eq!(fields::fundamental_units(&bnf).unwrap().part_count(), rank);
    }
}

#[test]
fn a_bad_modulus_is_an_error() {
    assert!([-7, 0, 1].iter().all(|&m| residues::ModularRing::new(&m.into()).is_err()));
}

#[test]
fn real_roots_are_counted_once() {
    let counts =
        [&[1, 0, 1][..], &[-2, 0, 1], &[0, 0, -1, 1]].map(|f| arithmetic::real_root_count(&polynomial(f, Variable::X)));
    assert_eq!(counts, [Ok(0), Ok(2), Ok(2)]);
}
