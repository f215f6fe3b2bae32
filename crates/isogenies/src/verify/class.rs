//! The answer of `class --maps`.

use super::checker::{Check, Checker, require};
use super::isogeny::short_coefficients;
use crate::classes::{IsogenyClass, Minimality};

pub(super) fn check(checker: &mut Checker, class: &IsogenyClass) -> Check {
    let curve = checker.curve(&class.curve)?;
    let graph = checker.graph(class.curves.iter().map(|member| (&member.ainvs, &member.j)), &class.isogenies)?;
    let [given, first] = [&curve, &graph.curves[0]].map(short_coefficients);
    require!(checker.are_isomorphic(given.each_ref(), first.each_ref())?, "curve 0 is not the given curve");
    checker.confirm("curve 0 is isomorphic to the given curve");

    let cm_is_defined = if class.cm == 0 {
        checker.no_cm(&graph.j_invariants[0])?;
        false
    } else {
        checker.cm(&graph.j_invariants[0], class.cm)?;
        checker.confirm(format!("the curve has CM of discriminant {}", class.cm));
        checker.is_power(&curve.field().element_from(class.cm), 2)?
    };
    let agrees = class.cm_defined_over_field == cm_is_defined && class.reducible_primes.is_none() == cm_is_defined;
    require!(agrees, "the answer is wrong on whether there is CM over the field");

    let (count, matrix) = (graph.curves.len(), &class.matrix);
    require!(matrix.len() == count && matrix.iter().all(|row| row.len() == count), "the matrix has the wrong size");
    if let Some(primes) = &class.reducible_primes {
        require!(primes.iter().eq(&graph.primes), "the reducible primes are not the degrees of the isogenies");
        for (m, row) in matrix.iter().enumerate() {
            let degrees = checker.cyclic_degrees(&graph, m)?;
            require!(
                row.iter().copied().map(Some).eq(degrees),
                "row {m} of the matrix does not follow from the isogenies"
            );
        }
        checker.confirm("each prime listed is reducible, and the matrix holds the degrees of the cyclic isogenies");
        checker.leave("that the class has no other curves, and so that no other prime is reducible");
    } else {
        for (m, n) in (0..count).flat_map(|m| (0..count).map(move |n| (m, n))) {
            let fits = matrix[m][n] == matrix[n][m] && matrix[m][n] > 0 && (matrix[m][n] == 1) == (m == n);
            require!(fits, "the matrix is not symmetric with 1 on the diagonal alone");
        }
        let is_shortest = |edge: &crate::classes::Edge| matrix[edge.from][edge.to] <= edge.degree;
        require!(class.isogenies.iter().all(is_shortest), "an isogeny has a smaller degree than the matrix allows");
        checker.confirm("the CM is defined over the field, so infinitely many primes are reducible");
        checker.leave("that the class has no other curves");
        checker.leave("the entries of the matrix, since with CM a pair of curves has cyclic isogenies of many degrees");
    }
    if class.curves.iter().any(|member| !matches!(member.model, Minimality::Raw | Minimality::Unminimised { .. })) {
        checker.leave("that the models are minimal");
    }
    Ok(())
}
