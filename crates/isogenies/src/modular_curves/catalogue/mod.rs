//! The published classifications of points of low degree on X_0(p), each with its authors.
//!
//! X^+ is the quotient by the Atkin-Lehner involution w. A quadratic point is *exceptional* if its image on X^+ is not
//! rational. Polynomials run from the constant term up. The tests of `witnesses` derive the models again, and find a
//! point over each field that is listed.

mod points;

pub(crate) use points::{KNOWN_POINTS, KnownPoint};

const BRUIN_NAJMAN: &str = "Bruin and Najman";
const BOX: &str = "Box";
const NAJMAN_VUKOREPA: &str = "Najman and Vukorepa";
const ADZAGA_AND_OTHERS: &str = "Adžaga, Keller, Michaud-Jacobs, Najman, Özman and Vukorepa";
const MICHAUD_JACOBS_NAJMAN: &str = "Michaud-Jacobs and Najman";
const BANWAIT_DERICKX: &str = "Banwait and Derickx";
const BOX_GAJOVIC_GOODMAN: &str = "Box, Gajović and Goodman";

/// The model y^2 = f(x) of a hyperelliptic X_0(p), on which w is y -> -y and the two cusps are at infinity.
#[derive(Debug)]
pub(crate) struct HyperellipticModel {
    pub level: u64,
    /// The monic polynomial f, of degree 2g + 2.
    pub polynomial: &'static [i64],
}

/// The prime levels at which w is the hyperelliptic involution (Ogg).
pub(crate) const HYPERELLIPTIC_MODELS: [HyperellipticModel; 7] = [
    HyperellipticModel { level: 23, polynomial: &[-175, -394, -351, -142, -18, 4, 1] },
    HyperellipticModel { level: 29, polynomial: &[-4, -32, -83, -66, -17, 2, 1] },
    HyperellipticModel { level: 31, polynomial: &[-27, -98, -159, -94, -14, 4, 1] },
    HyperellipticModel { level: 41, polynomial: &[-16, 36, 53, -56, -120, -66, -8, 4, 1] },
    HyperellipticModel { level: 47, polynomial: &[-19, -100, -268, -410, -424, -294, -135, -32, 2, 4, 1] },
    HyperellipticModel { level: 59, polynomial: &[-11, -24, -68, -120, -176, -212, -202, -152, -84, -28, 0, 4, 1] },
    HyperellipticModel { level: 71, polynomial: &[-11, 4, 40, 30, -70, -122, 1, 148, 111, -26, -77, -38, -2, 4, 1] },
];

pub(crate) fn hyperelliptic_model(level: u64) -> Option<&'static HyperellipticModel> {
    HYPERELLIPTIC_MODELS.iter().find(|model| model.level == level)
}

/// The elliptic curve X^+ at a bielliptic level. Its rational points are the multiples of `generator`.
#[derive(Debug)]
pub(crate) struct BiellipticQuotient {
    pub level: u64,
    /// `[a1, a2, a3, a4, a6]` of the minimal model.
    pub coefficients: [i64; 5],
    pub generator: [i64; 2],
    /// The polynomials A and B of the model z^2 = A(x) + B(x) y of X_0(p), on which w is z -> -z and the two cusps lie
    /// over the origin. They come from q-expansions. The zeros of A + By are the 2g - 2 branch points and, except at
    /// levels 83 and 131, a double zero at one rational point, over which this model is singular.
    pub cover: [&'static [i64]; 2],
}

/// The levels of Michaud-Jacobs's sieve: those outside Mazur's list at which X^+ has genus 1.
pub(crate) const BIELLIPTIC_QUOTIENTS: [BiellipticQuotient; 7] = [
    BiellipticQuotient {
        level: 53,
        coefficients: [1, -1, 1, 0, 0],
        generator: [0, -1],
        cover: [&[-11, -8, 9, -7, 1], &[-11, 3, 2]],
    },
    BiellipticQuotient {
        level: 61,
        coefficients: [1, 0, 0, -2, 1],
        generator: [1, -1],
        cover: [&[-10, 12, -1, -5, 1], &[-6, 1, 2]],
    },
    BiellipticQuotient {
        level: 79,
        coefficients: [1, 1, 1, -2, 0],
        generator: [0, -1],
        cover: [&[-7, 2, 15, 2, -12, -1, 1], &[-4, 2, 5, 1, 2]],
    },
    BiellipticQuotient {
        level: 83,
        coefficients: [1, 1, 1, 1, 0],
        generator: [0, -1],
        cover: [&[-19, -39, -31, 3, 16, 8, 1], &[-11, -13, 4, 10, 4]],
    },
    BiellipticQuotient {
        level: 89,
        coefficients: [1, 1, 1, -1, 0],
        generator: [0, 0],
        cover: [&[0, 11, -40, -62, -6, 26, 12, 1], &[11, -21, -33, 1, 13, 5]],
    },
    BiellipticQuotient {
        level: 101,
        coefficients: [0, 1, 1, -1, -1],
        generator: [-1, -1],
        cover: [&[-8, 0, 77, 120, -32, -130, -48, 4, 1], &[-8, -28, 0, 96, 88, 12, -4]],
    },
    BiellipticQuotient {
        level: 131,
        coefficients: [0, -1, 1, 1, 0],
        generator: [0, 0],
        cover: [&[-19, 59, -68, -37, 204, -225, 69, 61, -55, 2, 1], &[-11, 50, -88, 42, 57, -106, 50, 18, -4]],
    },
];

pub(crate) fn bielliptic_quotient(level: u64) -> Option<&'static BiellipticQuotient> {
    BIELLIPTIC_QUOTIENTS.iter().find(|quotient| quotient.level == level)
}

/// A complete list of the fields Q(sqrt d), by squarefree d, over which X_0(p) has a point of some kind.
#[derive(Debug)]
pub(crate) struct QuadraticList {
    pub level: u64,
    pub fields: &'static [i64],
    pub authors: &'static str,
}

/// The fields of all *exceptional* points, at the levels with infinitely many quadratic points.
pub(crate) const EXCEPTIONAL_LISTS: [QuadraticList; 15] = [
    QuadraticList { level: 23, fields: &[-5, -7, -11, -15], authors: BRUIN_NAJMAN },
    QuadraticList { level: 29, fields: &[-1, -7], authors: BRUIN_NAJMAN },
    QuadraticList { level: 31, fields: &[-3], authors: BRUIN_NAJMAN },
    QuadraticList { level: 41, fields: &[-1], authors: BRUIN_NAJMAN },
    QuadraticList { level: 43, fields: &[-71, -131], authors: BOX },
    QuadraticList { level: 47, fields: &[], authors: BRUIN_NAJMAN },
    QuadraticList { level: 53, fields: &[], authors: BOX },
    QuadraticList { level: 59, fields: &[], authors: BRUIN_NAJMAN },
    QuadraticList { level: 61, fields: &[], authors: BOX },
    QuadraticList { level: 71, fields: &[], authors: BRUIN_NAJMAN },
    QuadraticList { level: 79, fields: &[], authors: NAJMAN_VUKOREPA },
    QuadraticList { level: 83, fields: &[], authors: NAJMAN_VUKOREPA },
    QuadraticList { level: 89, fields: &[], authors: NAJMAN_VUKOREPA },
    QuadraticList { level: 101, fields: &[], authors: NAJMAN_VUKOREPA },
    QuadraticList { level: 131, fields: &[], authors: NAJMAN_VUKOREPA },
];

/// `None` means that nothing is known, not that there is no exceptional point.
pub(crate) fn exceptional_list(level: u64) -> Option<&'static QuadraticList> {
    EXCEPTIONAL_LISTS.iter().find(|list| list.level == level)
}

/// The fields of *all* irrational quadratic points, at levels where these are finitely many. Levels 67 and 163 have a
/// rational point besides the cusps; the others have none (Mazur). Level 149 has no published classification.
pub(crate) const COMPLETE_QUADRATIC_LISTS: [QuadraticList; 9] = [
    QuadraticList { level: 67, fields: &[-2, -3, -7, -11, -43], authors: BOX },
    QuadraticList { level: 73, fields: &[-1, -2, -3, -19, -31, -67, -127], authors: BOX },
    QuadraticList { level: 97, fields: &[-1, -2, -3, -11, -43, -163], authors: ADZAGA_AND_OTHERS },
    QuadraticList { level: 103, fields: &[-3, -11, -43, -67, 2885], authors: ADZAGA_AND_OTHERS },
    QuadraticList { level: 107, fields: &[-2, -7, -43, -67], authors: ADZAGA_AND_OTHERS },
    QuadraticList { level: 109, fields: &[-1, -3, -7, -43], authors: ADZAGA_AND_OTHERS },
    QuadraticList { level: 113, fields: &[-1, -2, -7, -11, -163], authors: ADZAGA_AND_OTHERS },
    QuadraticList { level: 127, fields: &[-3, -7, -43, -67], authors: ADZAGA_AND_OTHERS },
    QuadraticList { level: 163, fields: &[-2, -3, -7, -11, -19, -67], authors: MICHAUD_JACOBS_NAJMAN },
];

pub(crate) fn complete_quadratic_list(level: u64) -> Option<&'static QuadraticList> {
    COMPLETE_QUADRATIC_LISTS.iter().find(|list| list.level == level)
}

/// A complete list of the cubic fields over which X_0(p) has an irrational point.
#[derive(Debug)]
pub(crate) struct CubicList {
    pub level: u64,
    /// Compare these by isomorphism: cubic fields can share a discriminant.
    pub fields: &'static [CubicField],
    pub authors: &'static str,
}

#[derive(Debug)]
pub(crate) struct CubicField {
    pub polynomial: [i64; 4],
}

/// The hyperelliptic levels are Theorem 9.4 of Banwait and Derickx. Level 67 also has a rational point.
pub(crate) const CUBIC_LISTS: [CubicList; 8] = [
    CubicList { level: 41, fields: &[CubicField { polynomial: [2, 1, -1, 1] }], authors: BANWAIT_DERICKX },
    CubicList { level: 47, fields: &[CubicField { polynomial: [12, 2, 1, 1] }], authors: BANWAIT_DERICKX },
    CubicList {
        level: 53,
        fields: &[
            CubicField { polynomial: [-3, -2, 0, 1] },
            CubicField { polynomial: [-4, -3, 0, 1] },
            CubicField { polynomial: [-8, 11, 0, 1] },
            CubicField { polynomial: [52, 5, -1, 1] },
            CubicField { polynomial: [147, 53, -1, 1] },
        ],
        authors: BOX_GAJOVIC_GOODMAN,
    },
    CubicList { level: 59, fields: &[CubicField { polynomial: [2, -1, -1, 1] }], authors: BANWAIT_DERICKX },
    CubicList { level: 61, fields: &[CubicField { polynomial: [-20, -2, 0, 1] }], authors: BOX_GAJOVIC_GOODMAN },
    CubicList {
        level: 67,
        fields: &[CubicField { polynomial: [-3, 1, -1, 1] }, CubicField { polynomial: [5, -3, -1, 1] }],
        authors: BOX_GAJOVIC_GOODMAN,
    },
    CubicList { level: 71, fields: &[], authors: BANWAIT_DERICKX },
    CubicList { level: 73, fields: &[CubicField { polynomial: [8, 7, -1, 1] }], authors: BOX_GAJOVIC_GOODMAN },
];

pub(crate) fn cubic_list(level: u64) -> Option<&'static CubicList> {
    CUBIC_LISTS.iter().find(|list| list.level == level)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::NumberField;
    use crate::arithmetic::modular::kronecker;

    #[test]
    fn cubic_fields_have_their_published_discriminants() {
        let discriminant =
            |cubic: &CubicField| NumberField::of(&cubic.polynomial).maximal_order().unwrap().discriminant().clone();
        let discriminants: Vec<_> = CUBIC_LISTS.iter().flat_map(|list| list.fields).map(discriminant).collect();
        assert_eq!(discriminants, [-139, -883, -211, -324, -1763, -77955, -328948, -59, -2692, -204, -268, -4027]);
    }

    #[test]
    fn complete_lists_are_the_cm_fields_and_the_known_points() {
        for list in &COMPLETE_QUADRATIC_LISTS {
            let split =
                [-1, -2, -3, -7, -11, -19, -43, -67, -163].into_iter().filter(|&d| kronecker(d, list.level) == 1);
            let known = KNOWN_POINTS.iter().filter(|point| point.level == list.level && point.polynomial.len() == 3);
            let (mut expected, mut listed): (Vec<_>, _) =
                (split.chain(known.map(|point| -point.polynomial[0])).collect(), list.fields.to_vec());
            expected.sort_unstable();
            listed.sort_unstable();
            assert_eq!(listed, expected, "level {}", list.level);
        }
    }

    #[test]
    fn generators_lie_on_their_curves() {
        for BiellipticQuotient { coefficients: [a1, a2, a3, a4, a6], generator: [x, y], .. } in BIELLIPTIC_QUOTIENTS {
            assert_eq!(y * (y + a1 * x + a3), ((x + a2) * x + a4) * x + a6);
        }
    }
}
