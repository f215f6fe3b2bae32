//! Proofs that a torsion point of the form `g D - D` is zero, for D in a part A of J_0(p) over an abelian field K.
//!
//! The map `g -> g D - D` is a cocycle of the Galois group, and so is its l-primary component for each prime l. That
//! component is zero in each of these cases.
//!
//! - Inertia. If g is in the inertia group at a prime q other than p, then `g D - D` reduces to zero there. A torsion
//!   point that does has order a power of q, and is zero if the ramification index is below q - 1 (Katz, Galois
//!   properties of torsion points on abelian varieties, appendix). So it is enough that the inertia groups that serve
//!   for l generate the Galois group.
//! - Fixed points. If the degree is a power of l and A(Q) has no point of order l, then neither has A(K).
//! - Point counts. The torsion of A(K) injects into A modulo each prime whose ramification index is below q - 1. If the
//!   counts leave A(K) no more l-torsion than A(Q) has, the component is a homomorphism to that rational torsion. It is
//!   zero if l is prime to the degree or to the order of that torsion; and also if A(K) is finite, for then the
//!   l-component of D itself is rational.

use std::collections::BTreeSet;

use isogenies_pari::functions::{arithmetic, symbols};
use isogenies_pari::{Gen, Variable};
use rug::Integer;

use super::characters::{AbelianField, largest_power_dividing};
use super::part::{Part, Sign};
use crate::Result;
use crate::arithmetic::modular::gcd;
use crate::arithmetic::primes::{prime_divisors, primes_up_to};

/// Points are counted above the primes up to this. The gcd of the counts has nearly always settled long before.
const COUNTED_TO: u64 = 60;
/// Above this level the counts take more than a few seconds.
const LARGEST_COUNTED_LEVEL: u64 = 3000;

/// The steps of a proof that `g D = D` for every point D of the part over the field and every Galois element g,
/// provided that the twisted L-values are not zero. The part is called `name` in them.
pub(super) fn differences_vanish(part: &Part, abelian: &AbelianField, name: &str) -> Result<Option<Vec<String>>> {
    let (p, degree, rational) = (part.level, abelian.degree, part.rational_torsion());
    let mut steps = Vec::new();

    let mut suspects = left_by_inertia(abelian, p);
    if let Some(primes) = &suspects {
        let ramified = list(abelian.ramified.iter().filter(|&&q| q != p));
        let outcome = match primes.len() {
            0 => "gD = D".into(),
            _ => format!("no prime but {} divides the order of gD - D", list(primes)),
        };
        steps.push(format!(
            "The inertia groups at {ramified} generate the Galois group, and for g in the one at q the torsion point \
             gD - D reduces to zero there. Such a point has order a power of q, and is zero if the ramification index \
             is below q - 1 (Katz). So {outcome}."
        ));
    }
    let is_suspect = |suspects: &Option<BTreeSet<u64>>, l| suspects.as_ref().is_none_or(|primes| primes.contains(&l));
    let mut without_torsion = None;
    if let [l] = prime_divisors(degree)[..]
        && !rational.is_multiple_of(l)
        && is_suspect(&suspects, l)
    {
        steps.push(format!(
            "{name}(Q) has no point of order {l} (Mazur), and the Galois group is a {l}-group, so {name}(K) has none."
        ));
        suspects.iter_mut().for_each(|primes| _ = primes.remove(&l));
        without_torsion = Some(l);
    }
    if suspects.as_ref().is_some_and(BTreeSet::is_empty) {
        return Ok(Some(steps));
    }

    let suspect_part = |n: Integer| {
        let n = without_torsion.into_iter().fold(n, |n, l| n.remove_factor(&l.into()).0);
        let power_of = |&l: &u64| n.clone() / n.clone().remove_factor(&l.into()).0;
        suspects.as_ref().map_or(n.clone(), |primes| primes.iter().map(power_of).product())
    };
    let Some(counted) = primes_that_bound_torsion(part, abelian, |bound| suspect_part(bound / rational) == 1)? else {
        return Ok(None);
    };
    let extent = suspects.as_ref().map_or(String::new(), |primes| format!(" at {}", list(primes)));
    steps.push(format!(
        "The numbers of points of {name} modulo the primes of K above {} leave{extent} no torsion in {name}(K) but that \
         of {name}(Q), whose order is {rational} (Mazur).",
        list(&counted)
    ));
    if suspect_part(gcd(rational, degree).into()) == 1 {
        steps.push("So g -> gD - D is a homomorphism to a group of order prime to the degree, and gD = D.".into());
    } else if part.central_values_are_nonzero() {
        steps.push(format!(
            "L(f, 1) is nonzero for the same newforms, so {name}(K) is finite (Kolyvagin and Logachev), and gD = D."
        ));
    } else {
        return Ok(None);
    }
    Ok(Some(steps))
}

/// The primes l for which the inertia groups prove nothing, or `None` if that is all of them.
///
/// Some inertia groups generate the Galois group unless a nontrivial character is unramified at all their primes.
fn left_by_inertia(abelian: &AbelianField, p: u64) -> Option<BTreeSet<u64>> {
    let mut suspects = BTreeSet::new();
    for character in &abelian.characters {
        match prime_divisors(character.conductor / largest_power_dividing(character.conductor, p))[..] {
            [] => return None,
            [q] if abelian.ramification_index(q) >= q - 1 => _ = suspects.insert(q),
            _ => {}
        }
    }
    Some(suspects)
}

/// The first few rational primes, if the gcd of the point counts above them, a multiple of the torsion, is `enough`.
fn primes_that_bound_torsion(
    part: &Part,
    abelian: &AbelianField,
    enough: impl Fn(Integer) -> bool,
) -> Result<Option<Vec<u64>>> {
    if part.level > LARGEST_COUNTED_LEVEL {
        return Ok(None);
    }
    let counter = PointCounter::new(part)?;
    let (mut bound, mut counted) = (Integer::new(), Vec::new());
    for q in primes_up_to(COUNTED_TO).into_iter().filter(|&q| q != part.level && abelian.ramification_index(q) < q - 1)
    {
        let residue_degree = abelian.field.maximal_order()?.primes_above(q)?[0].residue_degree;
        let count = counter.count(q, residue_degree)?;
        if !count.is_divisible(&bound) {
            bound.gcd_mut(&count);
            counted.push(q);
            if enough(bound.clone()) {
                return Ok(Some(counted));
            }
        }
    }
    Ok(None)
}

/// Counts the points of a part over finite fields, by the relation of Eichler and Shimura.
struct PointCounter<'a> {
    part: &'a Part,
    space: Gen,
    /// It holds each newform once.
    cuspidal: Gen,
    involution: Gen,
}

impl<'a> PointCounter<'a> {
    fn new(part: &'a Part) -> Result<Self> {
        let space = symbols::space(&Gen::small(part.level)?, &Gen::small(2)?, 1)?;
        let cuspidal = symbols::cuspidal(&space, 0)?;
        let involution = symbols::atkin_lehner(&space, part.level as i64, &cuspidal)?;
        Ok(Self { part, space, cuspidal, involution })
    }

    /// The polynomial whose roots are the eigenvalues of T_q on the part, from the constant term up.
    fn hecke_polynomial(&self, q: u64) -> Result<Vec<Integer>> {
        let hecke = symbols::hecke(&self.space, q as i64, &self.cuspidal)?;
        let combine = if self.part.sign == Sign::Plus { arithmetic::add } else { arithmetic::subtract };
        // T_q (1 + w) or T_q (1 - w) has twice the eigenvalues on this part, and is zero on the other.
        let doubled = combine(&hecke, &arithmetic::multiply(&hecke, &self.involution)?)?;
        let coefficients = arithmetic::characteristic_polynomial(&doubled, Variable::X, 5)?.to_integers()?;
        let from_the_top = coefficients.into_iter().rev().take(self.part.dimension + 1);
        Ok(from_the_top.enumerate().map(|(k, coefficient)| coefficient >> k as u32).rev().collect())
    }

    /// The number of points over the field with q^f elements, for a prime q other than the level.
    fn count(&self, q: u64, f: u32) -> Result<Integer> {
        // The trace of the f-th power of Frobenius, as a polynomial in the eigenvalue of T_q.
        let (mut previous, mut trace) = (vec![Integer::from(2)], vec![Integer::new(), Integer::from(1)]);
        for _ in 1..f {
            let mut next = [&[Integer::new()], &trace[..]].concat();
            next.iter_mut().zip(previous).for_each(|(coefficient, old)| *coefficient -= old * q);
            (previous, trace) = (trace, next);
        }
        trace[0] -= Integer::from(Integer::u_pow_u(q as u32, f)) + 1;
        let [hecke, trace] = [self.hecke_polynomial(q)?, trace].map(|f| Gen::integer_polynomial(&f, Variable::X));
        Ok(symbols::resultant(&hecke?, &trace?, Variable::X, 0)?.to_integer()?.abs())
    }
}

/// Numbers in running text.
pub(super) fn list<'a>(numbers: impl IntoIterator<Item = &'a u64>) -> String {
    let mut words: Vec<_> = numbers.into_iter().map(u64::to_string).collect();
    let last = words.pop().unwrap_or_default();
    if words.is_empty() { last } else { format!("{} and {last}", words.join(", ")) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::NumberField;
    use crate::arithmetic::frobenius::trace_of_power;

    fn steps(polynomial: &[i64], level: u64, sign: Sign) -> Option<Vec<String>> {
        let field = NumberField::of(polynomial);
        differences_vanish(&Part::new(level, sign), &AbelianField::new(&field).unwrap().unwrap(), "J").unwrap()
    }

    #[test]
    fn the_counts_at_level_37_are_those_of_its_two_curves() {
        for (sign, [a2, a4, a6]) in [(Sign::Plus, [0, -1, 0]), (Sign::Minus, [1, -23, -50])] {
            let part = Part::new(37, sign);
            let counter = PointCounter::new(&part).unwrap();
            for q in [3i64, 5, 7, 11, 29] {
                let pairs = (0..q).flat_map(|x| (0..q).map(move |y| (x, y)));
                let affine = pairs.filter(|(x, y)| (y * y + y - x * x * x - a2 * x * x - a4 * x - a6) % q == 0).count();
                for f in 1..=5 {
                    let trace = trace_of_power(&(q - affine as i64).into(), &q.into(), f.into());
                    assert_eq!(counter.count(q as u64, f).unwrap(), q.pow(f) + 1 - trace);
                }
            }
        }
    }

    #[test]
    fn the_counts_are_multiples_of_mazurs_torsion() {
        for p in [23, 67, 97, 113, 211] {
            let part = Part::new(p, Sign::Minus);
            let counter = PointCounter::new(&part).unwrap();
            let gcd =
                [3, 5, 7, 11, 13, 17, 19].iter().fold(Integer::new(), |gcd, &q| gcd.gcd(&counter.count(q, 1).unwrap()));
            assert_eq!(gcd, part.rational_torsion(), "level {p}");
        }
    }

    #[test]
    fn inertia_serves_only_away_from_the_level_and_below_the_critical_index() {
        let left = |polynomial: &[i64]| {
            let field = NumberField::of(polynomial);
            left_by_inertia(&AbelianField::new(&field).unwrap().unwrap(), 23).map(Vec::from_iter)
        };
        let quadratic = |d: i64| left(&[-d, 0, 1]);
        assert_eq!([5, -7, 3, 6, -115].map(quadratic), [(); 5].map(|()| Some(vec![])));
        assert_eq!([-1, 2, 23, -46].map(quadratic), [(); 4].map(|()| Some(vec![2])));
        assert_eq!([-3, 69, -23].map(quadratic), [Some(vec![3]), Some(vec![3]), None]);
        assert_eq!([left(&[1, -2, -1, 1]), left(&[1, -3, 0, 1])], [Some(vec![]), Some(vec![3])]);
        assert_eq!([left(&[1; 5]), left(&[1, 0, -1, 0, 1])], [Some(vec![5]), Some(vec![2, 3])]);
    }

    /// The Shimura subgroup is the group of n-th roots of unity, for n the order of the rational torsion.
    #[test]
    fn nothing_is_proved_where_the_shimura_subgroup_has_new_points() {
        assert_eq!(steps(&[3, 0, 1], 37, Sign::Minus), None);
        assert_eq!(steps(&[3, 0, 1], 109, Sign::Minus), None);
        assert_eq!(steps(&[1, 0, 1], 97, Sign::Minus), None);
        assert_eq!(steps(&[1; 5], 61, Sign::Minus), None);
        assert!(steps(&[3, 0, 1], 61, Sign::Minus).is_some() && steps(&[1, 0, 1], 61, Sign::Minus).is_some());
    }
}
