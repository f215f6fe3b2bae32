//! The algebra L = Q[θ]/(f), and generators for its elements with given odd valuations, up to squares.

use isogenies_pari::functions::fields;
use isogenies_pari::{Gen, Precision};

use super::super::forms::over_rationals;
use crate::fields::{Polynomial, PrimeIdeal};
use crate::{Element, Error, NumberField, Result};

/// One of the fields whose product is L. Its class number is proved to be 1.
pub(super) struct Component {
    pub field: NumberField,
    bnf: Gen,
}

/// An element of L* that is 1 in every component but one.
#[derive(Clone)]
pub(super) struct Generator {
    pub component: usize,
    pub element: Element,
}

/// The components of the algebra of a monic squarefree polynomial with no rational root.
pub(super) fn components(f: &[i64]) -> Result<Vec<Component>> {
    let component = |factor: Polynomial| {
        let coefficients: Vec<_> = factor.coefficients().iter().filter_map(Element::to_rational).collect();
        let field = NumberField::of_irreducible(&coefficients);
        let bnf = fields::class_group(field.maximal_order()?.to_pari(), 1, None, Precision(128))?;
        // With flag 0 the certificate covers the units as well as the class group, and removes GRH from both.
        if field.degree() == 1
            || fields::class_group_structure(&bnf)?.part_count() > 0
            || fields::certify_class_group(&bnf, 0)? != 1
        {
            return Err(Error::internal("the descent needs irrational Weierstrass points with class number 1"));
        }
        Ok(Component { field, bnf })
    };
    over_rationals(f).factors()?.into_iter().map(component).collect()
}

impl Component {
    /// A basis of the units modulo squares.
    pub fn units(&self) -> Result<Vec<Element>> {
        if self.field.maximal_order()?.real_places() == 0 {
            return Err(Error::internal("the descent needs a real place, so that the roots of unity are 1 and -1"));
        }
        let fundamental = fields::fundamental_units(&self.bnf)?.parts();
        let fundamental = fundamental.iter().map(|unit| self.field.element_from_basis(unit));
        fundamental.chain([Ok(self.field.element_from(-1))]).collect()
    }

    pub fn generator_of(&self, prime: &PrimeIdeal) -> Result<Element> {
        const WITH_GENERATOR_AT_ANY_PRECISION: i64 = 3;
        let class = fields::ideal_class(&self.bnf, prime.to_pari(), WITH_GENERATOR_AT_ANY_PRECISION)?;
        self.field.element_from_basis(&class.part(1)?)
    }
}
