//! Integers, polynomials and matrices.

use rug::Integer;

use crate::{Gen, Precision, Result, Variable};

bind! {
    /// `x + y`.
    pub fn add(x: &Gen, y: &Gen) -> Gen = gadd;
    /// `x - y`.
    pub fn subtract(x: &Gen, y: &Gen) -> Gen = gsub;
    /// `x * y`.
    pub fn multiply(x: &Gen, y: &Gen) -> Gen = gmul;
    /// `x / y`.
    pub fn divide(x: &Gen, y: &Gen) -> Gen = gdiv;
    /// `gcd(x, y)`.
    pub fn gcd(x: &Gen, y: &Gen) -> Gen = ggcd;
    /// `Mod(x, modulus)`.
    pub fn residue(x: &Gen, modulus: &Gen) -> Gen = gmodulo;
    /// `liftall(x)`.
    pub fn lift(x: &Gen) -> Gen = liftall;
    /// `norm(x)`.
    pub fn norm(x: &Gen) -> Gen = gnorm;
    /// `real(x)`.
    pub fn real_part(x: &Gen) -> Gen = greal;
    /// `log(x)`.
    pub fn logarithm(x: &Gen, precision: Precision) -> Gen = glog;
    /// `truncate(x * 2^shift)`.
    pub(crate) fn truncate_shifted(x: &Gen, shift: i64) -> Gen = gtrunc2n;
    /// `Polrev(vector, variable)`.
    pub(crate) fn polynomial_from_vector(vector: &Gen, variable: Variable) -> Gen = gtopolyrev;
    /// `matconcat(blocks)`.
    pub(crate) fn concatenate_blocks(blocks: &Gen) -> Gen = matconcat;
    /// `factor(x)`: a column of factors and a column of exponents. For an integer it may take for ever.
    pub fn factor(x: &Gen) -> Gen = factor;
    /// `factor(n, limit)`: trial division, whose last factor need not be prime.
    pub fn factor_by_trial(n: &Gen, limit: u64) -> Gen = boundfact;
    /// `isprime(n)`: a proof, not a probable-prime test.
    pub fn is_prime(n: &Gen) -> i64 = isprime;
    /// `polisirreducible(f)`.
    pub fn is_irreducible(f: &Gen) -> i64 = polisirreducible;
    /// `poldisc(f, variable)`.
    pub fn discriminant(f: &Gen, variable: Variable) -> Gen = poldisc0;
    /// `charpoly(x, variable, flag)`; the default flag is 5.
    pub fn characteristic_polynomial(x: &Gen, variable: Variable, flag: i64) -> Gen = charpoly0;
    /// `polrootsmod(f, p)`.
    pub fn roots_modulo(f: &Gen, p: &Gen) -> Gen = polrootsmod;
    /// `polroots(f)`: the complex roots, each with the relative accuracy asked for.
    pub fn complex_roots(f: &Gen, precision: Precision) -> Gen = roots;
    /// `mathnf(matrix)`.
    pub fn hermite_form(matrix: &Gen) -> Gen = hnf;
    /// `matsolvemod(matrix, moduli, target, flag)`: with flag 0 a column, or the integer 0 if there is no solution.
    pub fn solve_modulo(matrix: &Gen, moduli: &Gen, target: &Gen, flag: i64) -> Gen = matsolvemod;

    fn ecm(n: &Gen, rounds: i64, seed: i64, first_bound: u64) -> Option<Gen> = Z_ECM;
}

/// Looks for a proper divisor of the odd composite `n` by the elliptic curve method, with a fixed amount of work.
pub fn divisor_by_ecm(n: &Integer, rounds: i64, first_bound: u64) -> Result<Option<Integer>> {
    let found = ecm(&Gen::integer(n)?, rounds, 1, first_bound)?.map(|divisor| divisor.to_integer()).transpose()?;
    Ok(found.filter(|divisor| *divisor > 1 && divisor < n))
}
