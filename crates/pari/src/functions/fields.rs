//! Number fields: roots, maximal orders, ideals, class groups and units.

use crate::{Error, Gen, Kind, Precision, Result, Variable};

bind! {
    /// `nfroots(field, f)`. The field may be just its monic integral polynomial, and then nothing is factored.
    pub fn roots(field: &Gen, f: &Gen) -> Gen = nfroots;
    /// `nffactor(field, f)`, with `field` as for [`roots`].
    pub fn factor(field: &Gen, f: &Gen) -> Gen = nffactor;
    /// `nfinit(polynomial, flag)`.
    pub fn order(polynomial: &Gen, flag: i64, precision: Precision) -> Gen = nfinit0;
    /// `nfcertify(nf)`: the composite numbers that must be factored to prove that the order is maximal.
    pub fn uncertified_factors(nf: &Gen) -> Gen = nfcertify;
    /// `nfbasistoalg(nf, x)`.
    pub fn from_basis(nf: &Gen, x: &Gen) -> Gen = basistoalg;
    /// `nfsubfields(nf, degree)`: pairs of a polynomial and one of its roots in the field.
    pub fn subfields(nf: &Gen, degree: i64) -> Gen = nfsubfields;
    /// `idealprimedec(nf, p)`.
    pub fn primes_above(nf: &Gen, p: &Gen) -> Gen = idealprimedec;
    /// `nfeltval(nf, x, prime)`, for a nonzero x.
    pub fn valuation(nf: &Gen, x: &Gen, prime: &Gen) -> i64 = nfval;
    /// `nfmodprinit(nf, prime)`.
    pub fn residue_map(nf: &Gen, prime: &Gen) -> Gen = nfmodprinit;
    /// `nfmodpr(nf, x, map)`. The element may be in factored form, with factors that are not units at the prime.
    pub fn reduce(nf: &Gen, x: &Gen, map: &Gen) -> Gen = nfmodpr;
    /// `bnfinit(nf, flag, tech)`. The result assumes GRH; flag 1 keeps units and generators in factored form.
    pub fn class_group(nf: &Gen, flag: i64, tech: Option<&Gen>, precision: Precision) -> Gen = bnfinit0;
    /// `bnfcertify(bnf, flag)`. Flag 1 proves only that the generators found generate the class group.
    pub fn certify_class_group(bnf: &Gen, flag: i64) -> i64 = bnfcertify0;
    /// `bnfisprincipal(bnf, ideal, flag)`.
    pub fn ideal_class(bnf: &Gen, ideal: &Gen, flag: i64) -> Gen = bnfisprincipal0;
    /// `bnfunits(bnf, primes)`: first the units in factored form, the fundamental ones before the torsion generator.
    pub fn factored_units(bnf: &Gen, primes: Option<&Gen>) -> Gen = bnfunits;
    /// `bnf.fu`: the fundamental units written out, which takes space in proportion to their logarithms.
    pub fn fundamental_units(bnf: &Gen) -> Gen = member_fu;
    /// `bnf.cyc`.
    pub fn class_group_structure(bnf: &Gen) -> Gen = member_cyc;
    /// `bnf.reg`.
    pub fn regulator(bnf: &Gen) -> Gen = member_reg;
    /// `qfbclassno(discriminant, flag)`. Flag 1 takes Euler products, where flag 0 is proved only in a range.
    pub fn quadratic_class_number(discriminant: &Gen, flag: i64) -> Gen = qfbclassno0;
    /// `polclass(discriminant, invariant, variable)`; invariant 0 is j.
    pub fn class_polynomial(discriminant: &Gen, invariant: i64, variable: Variable) -> Gen = polclass;
    /// `nf.zk`.
    pub fn integral_basis(nf: &Gen) -> Gen = member_zk;

    fn product_class(bnf: &Gen, cofactor: Option<&Gen>, primes: &Gen, exponents: &Gen, flag: i64) -> Gen = isprincipalfact;
}

/// `bnfisprincipal` of a product of powers of prime ideals, without multiplying them out. The generator is written
/// out, or else `factored`.
pub fn class_of_product(bnf: &Gen, primes: &[Gen], exponents: &[rug::Integer], factored: bool) -> Result<Gen> {
    const WITH_GENERATOR: i64 = 1 | 2;
    const FACTORED: i64 = 4;
    // isprincipalfact trusts its arguments.
    class_group_structure(bnf)?;
    let is_prime_ideal = |prime: &Gen| prime.kind() == Kind::Vector && prime.part_count() == 5;
    if primes.len() != exponents.len() || bnf.part_count() != 10 || !primes.iter().all(is_prime_ideal) {
        return Err(Error::Expected("a class group and a product of prime ideals"));
    }
    let flag = if factored { WITH_GENERATOR | FACTORED } else { WITH_GENERATOR };
    product_class(bnf, None, &Gen::vector(primes)?, &Gen::integer_column(exponents)?, flag)
}
