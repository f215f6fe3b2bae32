//! An isogeny class as input for PARI/GP, Sage and Magma.
//!
//! Each defines the field `K` with its generator `a`, and `curves`, `degrees` (the matrix) and `isogenies`. Elements
//! are printed in a form that all three read, and no text of the user's is copied.

use std::fmt::{self, Write};

use isogenies::classes::IsogenyClass;

use crate::commands::list;

/// The field's polynomial, unless the field is Q.
fn polynomial(class: &IsogenyClass) -> Option<&str> {
    class.header.field.as_deref().filter(|polynomial| polynomial.contains('^'))
}

/// The entries, one to a line.
fn block(entries: impl Iterator<Item = String>) -> String {
    entries.map(|entry| format!("\n  {entry}")).collect::<Vec<_>>().join(",") + "\n"
}

fn curves(class: &IsogenyClass, written: impl Fn(String) -> String) -> String {
    block(class.curves.iter().map(|curve| written(list(&curve.ainvs))))
}

fn rows(class: &IsogenyClass) -> String {
    list(class.matrix.iter().map(|row| format!("[{}]", list(row))))
}

/// The comment that explains the isogenies and their entries, for a system that numbers from `first`.
fn isogenies(class: &IsogenyClass, first: usize, brackets: [char; 2]) -> [String; 2] {
    let [open, close] = brackets;
    let with_kernels = class.isogenies.iter().any(|isogeny| isogeny.kernel.is_some());
    let last = if with_kernels { ", kernel polynomial" } else { "" };
    let entries = class.isogenies.iter().map(|isogeny| {
        let last = isogeny.kernel.as_deref().map(|text| format!(", {text}")).unwrap_or_default();
        format!("{open}{}, {}, {}{last}{close}", isogeny.from + first, isogeny.to + first, isogeny.degree)
    });
    [format!("{open}from, to, degree{last}{close}, with the curves numbered from {first}"), block(entries)]
}

pub fn gp(class: &IsogenyClass, out: &mut String) -> fmt::Result {
    let field = polynomial(class);
    match field {
        None => writeln!(out, "x = 'x; K = 1;")?,
        Some(f) if f.starts_with('x') && !f.contains('/') => {
            writeln!(out, "x = 'x; K = nfinit({}); a = Mod('a, K.pol);", f.replace('x', "'a"))?;
        }
        // nfinit replaces a polynomial that is not monic and integral, and flag 3 gives the old root in the new.
        Some(f) => writeln!(out, "x = 'x; [K, a] = nfinit({}, 3);", f.replace('x', "'y"))?,
    }
    writeln!(out, "{{curves = [{}];}}", curves(class, |ainvs| format!("ellinit([{ainvs}], K)")))?;
    writeln!(out, "degrees = Mat([{}]);", class.matrix.iter().map(list).collect::<Vec<_>>().join("; "))?;
    let [comment, entries] = isogenies(class, 1, ['[', ']']);
    writeln!(out, "\\\\ {comment}\n{{isogenies = [{entries}];}}")
}

pub fn sage(class: &IsogenyClass, out: &mut String) -> fmt::Result {
    match polynomial(class) {
        None => writeln!(out, "K = QQ")?,
        Some(f) => writeln!(out, "x = polygen(QQ)\nK = NumberField({f}, 'a')\na = K.gen()")?,
    }
    writeln!(out, "x = polygen(K)\ncurves = [{}]", curves(class, |ainvs| format!("EllipticCurve(K, [{ainvs}])")))?;
    writeln!(out, "degrees = matrix(ZZ, [{}])", rows(class))?;
    let [comment, entries] = isogenies(class, 0, ['(', ')']);
    writeln!(out, "# {comment}\nisogenies = [{entries}]")
}

pub fn magma(class: &IsogenyClass, out: &mut String) -> fmt::Result {
    match polynomial(class) {
        None => writeln!(out, "K := Rationals();")?,
        Some(f) => writeln!(out, "_<x> := PolynomialRing(Rationals());\nK<a> := NumberField({f});")?,
    }
    writeln!(out, "_<x> := PolynomialRing(K);")?;
    writeln!(out, "curves := [*{}*];", curves(class, |ainvs| format!("EllipticCurve([K | {ainvs}])")))?;
    writeln!(out, "degrees := Matrix(Integers(), [{}]);", rows(class))?;
    let [comment, entries] = isogenies(class, 1, ['<', '>']);
    writeln!(out, "// {comment}\nisogenies := [{entries}];")
}
