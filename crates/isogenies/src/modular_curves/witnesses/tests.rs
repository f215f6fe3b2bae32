use std::collections::BTreeSet;

use rug::{Integer, Rational};
use serde_json::json;

use super::expansion::Expansion;
use super::model::{Model, Point};
use super::series::Series;
use super::*;
use crate::arithmetic::primes::primes_up_to;
use crate::modular_curves::MAZUR_PRIMES;
use crate::modular_curves::catalogue::*;
use crate::verify::verify;

fn assert_verified(field: &NumberField, witnesses: &[Witness]) {
    let proved: Vec<u64> = witnesses.iter().map(|witness| witness.prime).collect();
    let open: Vec<u64> = MAZUR_PRIMES.into_iter().filter(|p| !proved.contains(p)).collect();
    let superset: BTreeSet<&u64> = open.iter().chain(&proved).collect();
    let answer = json!({
        "schema": 1, "command": "primes", "field": field.to_string(), "assumptions": [], "scope": "all",
        "superset": superset, "proved": proved, "open": open, "cm_fields": [], "witnesses": witnesses,
    });
    assert_eq!(verify(&answer).unwrap().fault, None, "over {field}");
}

/// The primes among these that get a witness. Each witness is verified.
fn proved(field: &NumberField, primes: &[u64]) -> Vec<u64> {
    let witnesses = find_all(field, primes, 1).unwrap();
    assert_verified(field, &witnesses);
    witnesses.iter().map(|witness| witness.prime).collect()
}

/// The primes below 200 that are proved, apart from Mazur's.
fn new_primes(field: &str) -> Vec<u64> {
    let primes: Vec<u64> = primes_up_to(200).into_iter().filter(|p| !MAZUR_PRIMES.contains(p)).collect();
    proved(&field.parse().unwrap(), &primes)
}

fn models() -> impl Iterator<Item = Model> {
    HYPERELLIPTIC_MODELS.iter().map(Model::Hyperelliptic).chain(BIELLIPTIC_QUOTIENTS.iter().map(Model::Bielliptic))
}

/// The field of the two points over a rational point of X^+.
fn field_over(model: Model, point: &Point) -> NumberField {
    NumberField::new(&[-model.cover_at(point).to_rational().unwrap(), 0.into(), 1.into()]).unwrap()
}

#[test]
fn over_the_rationals_exactly_mazurs_primes_have_witnesses() {
    assert_eq!(proved(&NumberField::rationals(), &primes_up_to(200)), MAZUR_PRIMES);
}

#[test]
fn every_known_point_has_its_isogeny() {
    for point in KNOWN_POINTS {
        let field = NumberField::of(point.polynomial);
        assert_verified(&field, &[known::witness(&field, point).unwrap().unwrap()]);
    }
}

#[test]
fn every_field_in_a_published_list_has_a_point() {
    for list in EXCEPTIONAL_LISTS.iter().chain(&COMPLETE_QUADRATIC_LISTS) {
        for d in list.fields {
            assert_eq!(find_all(&NumberField::of(&[-d, 0, 1]), &[list.level], 0).unwrap().len(), 1, "{list:?}");
        }
    }
    for list in &CUBIC_LISTS {
        for cubic in list.fields {
            assert_eq!(find_all(&NumberField::of(&cubic.polynomial), &[list.level], 0).unwrap().len(), 1, "{list:?}");
        }
    }
}

#[test]
fn known_points_are_found_in_larger_fields_by_any_polynomial() {
    assert_eq!(proved(&"Q(sqrt -31, sqrt 2)".parse().unwrap(), &[73]), [73]);
    assert_eq!(proved(&"9x^2 + 3x + 32".parse().unwrap(), &[73]), [73]);
    assert_eq!(proved(&"x^6 - 2x^2 - 20".parse().unwrap(), &[61]), [61]);
}

#[test]
fn class_numbers_agree_with_pari() {
    for (size, &count) in cm::class_numbers(3000).iter().enumerate().skip(1) {
        let discriminant = isogenies_pari::Gen::small(-(size as i64)).unwrap();
        let expected = isogenies_pari::functions::fields::quadratic_class_number(&discriminant, 0);
        assert_eq!(count as u64, expected.map_or(0, |h| h.to_u64().unwrap()), "-{size}");
    }
}

#[test]
fn planted_cm_points_come_back() {
    use isogenies_pari::{Gen, Variable};
    // Maximal orders and others, a prime that divides the conductor, and the last discriminants of their class numbers.
    for (discriminant, p) in
        [(-427, 61), (-907, 907), (-508, 127), (-1555, 311), (-5923, 5923), (-1587, 23), (-17803, 937)]
    {
        let polynomial = Gen::small(discriminant).unwrap();
        let polynomial = isogenies_pari::functions::fields::class_polynomial(&polynomial, 0, Variable::X).unwrap();
        let coefficients: Vec<Rational> = polynomial.to_integers().unwrap().into_iter().map(Rational::from).collect();
        let field = NumberField::new(&coefficients).unwrap();
        let witnesses = cm::witnesses(&field, &[p]).unwrap();
        assert_eq!(witnesses.len(), 1, "{discriminant}");
        assert_verified(&field, &witnesses);
    }
}

#[test]
fn split_primes_need_the_cm_field() {
    assert_eq!(proved(&"Q(i)".parse().unwrap(), &[97, 103, 1009]), [97, 1009]);
    assert_eq!(proved(&"x^3 - x^2 + 1".parse().unwrap(), &[23, 167]), [23]);
    assert_eq!(proved(&"x^6 - 3x^5 + 5x^4 - 5x^3 + 5x^2 - 3x + 1".parse().unwrap(), &[23, 167]), [23, 167]);
}

/// Then z (j(τ) - j(pτ)) is a function on X^+, so z generates the function field of X_0(p) over that of X^+.
#[test]
fn each_model_agrees_with_the_q_expansions() {
    for model in models() {
        let (expansion, one) = (Expansion::new(model).unwrap(), Integer::from(1));
        let (step, offsets) = if matches!(model, Model::Hyperelliptic(_)) { (1, [0, 0]) } else { (2, [0, 3]) };
        let mut cover = Series::constant(0, expansion.terms());
        for (polynomial, offset) in model.cover().into_iter().zip(offsets) {
            for (k, &c) in polynomial.iter().enumerate() {
                cover = cover.plus_multiple(&c.into(), expansion.monomial(offset + step * k).unwrap());
            }
        }
        let mut z = Series { pole: cover.pole / 2, coefficients: vec![one.clone()] };
        for (n, c) in cover.coefficients.iter().enumerate().skip(1) {
            let known: Integer = (1..n).map(|k| &z.coefficients[k] * &z.coefficients[n - k]).sum();
            z.coefficients.push((c - known) / 2);
        }
        assert_eq!(z.times(&z), cover, "level {}", model.level());
        let j = Series::j(expansion.terms());
        let difference = j.plus_multiple(&-one, &j.inflated(model.level() as usize));
        assert!(expansion.function(&difference.times(&z)).is_ok(), "level {}", model.level());
        assert!(expansion.function(&difference).is_err());
    }
}

#[test]
fn planted_points_of_hyperelliptic_twists_come_back() {
    let rationals = NumberField::rationals();
    for (curve, x) in
        HYPERELLIPTIC_MODELS.iter().zip([(18, 1), (-997, 512), (7, 30), (-7, 3), (5, 11), (2, 3), (-1, 2)])
    {
        let point = Point { x: rationals.element_from(x), y: rationals.element_from(0) };
        assert_eq!(proved(&field_over(Model::Hyperelliptic(curve), &point), &[curve.level]), [curve.level]);
    }
    // Example 3.6 of Banwait and Derickx.
    assert_eq!(new_primes("x^2 - 38731793"), [23]);
}

#[test]
fn planted_points_of_bielliptic_twists_come_back() {
    for quotient in &BIELLIPTIC_QUOTIENTS {
        let point = search::multiples(&NumberField::rationals(), quotient, 6).last().unwrap();
        let field = field_over(Model::Bielliptic(quotient), &point);
        assert_eq!(proved(&field, &[quotient.level]), [quotient.level]);
    }
}

#[test]
fn points_are_found_over_subfields_and_among_quotients() {
    assert_eq!(new_primes("x^3 - x^2 - 2x - 20"), [29]);
    assert_eq!(proved(&"Q(sqrt 179, sqrt 3)".parse().unwrap(), &[29]), [29]);
    assert_eq!(proved(&"x^6 - x^4 - 2x^2 - 20".parse().unwrap(), &[29]), [29]);
    // The search reaches the cubic points of the catalogue without it.
    for (p, polynomial) in [(41, [2, 1, -1, 1]), (47, [12, 2, 1, 1]), (53, [-3, -2, 0, 1]), (61, [-20, -2, 0, 1])] {
        let field = NumberField::of(&polynomial);
        let witnesses = search::witnesses(&field, &[p], 1).unwrap();
        assert_eq!(witnesses.len(), 1, "level {p}");
        assert_verified(&field, &witnesses);
    }
}

#[test]
fn planted_points_over_quadratic_extensions_of_a_field_come_back() {
    for (level, base, x) in [(23, "x^2 - 2", "(a + 1)/3"), (47, "x^3 - x - 1", "a/(a + 2)"), (71, "x^2 + 1", "a + 2")] {
        let x = base.parse::<NumberField>().unwrap().parse_element(x).unwrap();
        let value = Model::of_level(level).unwrap().cover_at(&Point { y: x.times(0), x });
        let in_z = value.characteristic_polynomial().into_iter().flat_map(|c| [c, Rational::new()]);
        assert_eq!(proved(&NumberField::new(&in_z.collect::<Vec<_>>()).unwrap(), &[level]), [level]);
    }
}

#[test]
fn fields_of_degree_twelve_get_the_primes_of_their_subfields() {
    assert_eq!(proved(&"Q(zeta13)".parse().unwrap(), &[23, 31, 53]), [31]);
    assert_eq!(proved(&"x^12 - x^8 - 2x^4 - 20".parse().unwrap(), &[29, 47]), [29]);
}

#[test]
fn more_effort_reaches_further() {
    let rationals = NumberField::rationals();
    let point = Point { x: rationals.element_from((4001, 3)), y: rationals.element_from(0) };
    let field = field_over(Model::of_level(23).unwrap(), &point);
    assert_eq!([0, 1, 2].map(|effort| find_all(&field, &[23], effort).unwrap().len()), [0, 0, 1]);
}

#[test]
fn fields_whose_primes_are_known_get_no_others() {
    assert_eq!(new_primes("x^2 - 5"), [23, 47]);
    assert_eq!(new_primes("x^2 + 23"), [29, 31]);
    assert_eq!(new_primes("x^2 - 17"), [0u64; 0]);
    assert_eq!(new_primes("x^3 - x^2 - 2x + 1"), [0u64; 0]);
}
