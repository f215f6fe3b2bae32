//! Polynomials as text that GP reads as it stands.

use std::fmt::Write;

use rug::Rational;

/// Joins nonzero terms, given from the highest degree down as a degree and the text of a coefficient.
pub(super) fn join_terms(terms: impl Iterator<Item = (usize, String)>, variable: &str) -> String {
    let mut text = String::new();
    for (degree, coefficient) in terms {
        let coefficient =
            if degree > 0 && coefficient.contains(' ') { format!("({coefficient})") } else { coefficient };
        let magnitude = coefficient.strip_prefix('-');
        text += match (text.is_empty(), magnitude.is_some()) {
            (true, false) => "",
            (true, true) => "-",
            (false, false) => " + ",
            (false, true) => " - ",
        };
        // Writing to a String cannot fail.
        let _ = match (magnitude.unwrap_or(&coefficient), degree) {
            (magnitude, 0) => write!(text, "{magnitude}"),
            ("1", 1) => write!(text, "{variable}"),
            ("1", _) => write!(text, "{variable}^{degree}"),
            (magnitude, 1) => write!(text, "{magnitude}*{variable}"),
            (magnitude, _) => write!(text, "{magnitude}*{variable}^{degree}"),
        };
    }
    if text.is_empty() { "0".into() } else { text }
}

/// The polynomial with these coefficients, from the constant term up, as in `3/2*a^2 - a + 7`.
pub(crate) fn rational_polynomial_text(coefficients: &[Rational], variable: &str) -> String {
    let terms = coefficients.iter().enumerate().rev().filter(|(_, c)| **c != 0);
    join_terms(terms.map(|(degree, c)| (degree, c.to_string())), variable)
}
