//! A bounded search for points on the hyperelliptic and bielliptic X_0(p).

use isogenies_pari::functions::{curves, fields};
use isogenies_pari::{Gen, Variable};
use rug::{Integer, Rational};

use super::model::{Model, Point};
use super::quotients::{ModelSet, Sieve, small_combinations};
use super::{Witness, j_map};
use crate::arithmetic::modular::jacobi;
use crate::fields::SmallPrime;
use crate::modular_curves::catalogue::{BiellipticQuotient, HyperellipticModel};
use crate::{Element, NumberField, Result};

/// The bounds at effort 1, at which each part takes a few milliseconds. They grow with the root of the effort,
/// apart from the multiples of the generator: their heights grow so fast that they take its fourth root.
const RATIONAL_HEIGHT: f64 = 3000.0;
const GENERATOR_MULTIPLES: f64 = 16.0;
const SMALL_INTEGERS: f64 = 320.0;
/// More effort than this is not spent. It takes about a minute for each subfield, and memory grows with it.
const LARGEST_EFFORT: u32 = 10_000;

/// A subfield, with the image of its generator.
struct Subfield {
    field: NumberField,
    generator: Element,
}

pub(super) fn witnesses(field: &NumberField, primes: &[u64], effort: u32) -> Result<Vec<Witness>> {
    let mut models: Vec<Model> = primes.iter().filter_map(|&p| Model::of_level(p)).collect();
    models.sort_by_key(|model| model.level());
    models.dedup_by_key(|model| model.level());
    let mut found = Vec::new();
    if models.is_empty() || field.degree() == 1 {
        return Ok(found);
    }
    let scale = f64::from(effort.min(LARGEST_EFFORT)).sqrt();
    let subfields = subfields(field)?;
    let quadratic = subfields.iter().filter(|subfield| subfield.field.degree() == 2);
    let discriminants: Vec<_> = quadratic.filter_map(|l| Some(l.field.maximal_order().ok()?.discriminant())).collect();

    let mut unproved = Vec::new();
    for model in models {
        let candidates = match model {
            Model::Hyperelliptic(curve) => {
                points_of_twists(field, curve, &discriminants, (RATIONAL_HEIGHT * scale) as usize)?
            }
            Model::Bielliptic(quotient) => {
                let fits = |point: &Point| discriminants.iter().any(|d| is_square_times(&model.cover_at(point), d));
                multiples(field, quotient, (GENERATOR_MULTIPLES * scale.sqrt()) as usize).filter(fits).collect()
            }
        };
        match first_witness(model, &candidates)? {
            Some(witness) => found.push(witness),
            None => unproved.push(model),
        }
    }
    // Any other quadratic point is exceptional, and the catalogue has those.
    if field.degree() == 2 || unproved.is_empty() {
        return Ok(found);
    }

    let sieve = Sieve::new(field, &unproved)?;
    let mut wanted: ModelSet = (1 << unproved.len()) - 1;
    for subfield in &subfields {
        // A subfield whose ring of integers is out of reach is searched only as a part of the larger ones.
        let Ok(basis) = integral_basis(subfield) else { continue };
        let integers = small_combinations(&basis, (SMALL_INTEGERS * scale) as usize);
        sieve.run(&integers, &mut wanted, |model, x| {
            let mut points = model.points_with(x)?;
            points.retain(|point| is_square_locally(&model.cover_at(point), sieve.places()));
            Ok(first_witness(model, &points)?.map(|witness| found.push(witness)).is_some())
        })?;
    }
    Ok(found)
}

/// The witness at the first of these points of X^+ that lifts to X_0(p).
pub(super) fn first_witness(model: Model, points: &[Point]) -> Result<Option<Witness>> {
    for point in points {
        // Where F vanishes the point has CM, and that method has come first.
        let Some(z) = model.cover_at(point).square_root()?.filter(|z| !z.is_zero()) else { continue };
        if let Some((j, isogeny)) = j_map::isogeny_at(model, point, &z)? {
            let source = format!("the point with x = {} on the model of X_0({})", point.x, model.level());
            return isogeny.into_witness(model.level(), &j, source).map(Some);
        }
    }
    Ok(None)
}

/// All subfields by increasing degree, from Q to the field itself.
fn subfields(field: &NumberField) -> Result<Vec<Subfield>> {
    let mut subfields = vec![Subfield { field: NumberField::rationals(), generator: field.element_from(0) }];
    for degree in (2..field.degree()).filter(|&degree| field.degree().is_multiple_of(degree)) {
        for pair in fields::subfields(field.to_pari()?, degree as i64)?.parts() {
            let polynomial: Vec<Rational> = pair.part(0)?.to_integers()?.into_iter().map(Rational::from).collect();
            let generator = field.element_from_pari(&pair.part(1)?)?;
            subfields.push(Subfield { field: NumberField::of_irreducible(&polynomial), generator });
        }
    }
    subfields.push(Subfield { field: field.clone(), generator: field.generator() });
    Ok(subfields)
}

/// PARI's LLL-reduced integral basis, in the large field.
fn integral_basis(Subfield { field, generator }: &Subfield) -> Result<Vec<Element>> {
    let basis = fields::integral_basis(field.maximal_order()?.to_pari())?;
    basis.parts().iter().map(|b| Ok(field.element_from_pari(b)?.embed(generator))).collect()
}

/// A rational x of bounded height on each twist d y^2 = f(x) that has one.
fn points_of_twists(
    field: &NumberField,
    curve: &HyperellipticModel,
    discriminants: &[&Integer],
    height: usize,
) -> Result<Vec<Point>> {
    const STOP_AT_FIRST: i64 = 1;
    let mut points = Vec::new();
    for &d in discriminants {
        let twist: Vec<Integer> = curve.polynomial.iter().map(|&c| (d * c).into()).collect();
        let twist = Gen::integer_polynomial(&twist, Variable::X)?;
        for point in curves::hyperelliptic_points(&twist, &Gen::small(height)?, STOP_AT_FIRST)?.parts() {
            points.push(Point { x: field.element_from(point.part(0)?.to_rational()?), y: field.element_from(0) });
        }
    }
    Ok(points)
}

/// R, -R, 2R, -2R, ... for the generator R of X^+(Q), which has infinite order.
pub(super) fn multiples(
    field: &NumberField,
    quotient: &BiellipticQuotient,
    count: usize,
) -> impl Iterator<Item = Point> {
    let ([a1, a2, a3, a4, _], [x0, y0]) = (quotient.coefficients, quotient.generator);
    let opposite = move |x: &Rational, y: Rational| -y - x.clone() * a1 - a3;
    let add_generator = move |(x, y): &(Rational, Rational)| {
        let slope = if *x == x0 {
            Rational::from(((3 * x0 + 2 * a2) * x0 + a4 - a1 * y0, 2 * y0 + a1 * x0 + a3))
        } else {
            (y.clone() - y0) / (x.clone() - x0)
        };
        let sum_x = (slope.clone() + a1) * &slope - a2 - x - x0;
        let sum_y = opposite(&sum_x, slope * (sum_x.clone() - x0) + y0);
        Some((sum_x, sum_y))
    };
    let positive = std::iter::successors(Some((x0.into(), y0.into())), add_generator).take(count);
    positive.flat_map(move |(x, y)| {
        [y.clone(), opposite(&x, y)].map(|y| Point { x: field.element_from(&x), y: field.element_from(y) })
    })
}

/// Whether the element is d times the square of a rational number.
fn is_square_times(element: &Element, d: &Integer) -> bool {
    element.to_rational().is_some_and(|value| (Integer::from(value.numer() * value.denom()) * d).is_perfect_square())
}

fn is_square_locally(element: &Element, places: &[SmallPrime]) -> bool {
    places.iter().all(|place| place.reduce(element).is_none_or(|residue| jacobi(residue[0], place.characteristic) >= 0))
}
