use serde_json::Value;

use crate::{finish, piped, run};

/// Redoes each isogeny from its kernel, and prints the number of curves and of isogenies that land where they should.
const CHECK: &str = "\
lands(m) = ellinit(ellisogeny(curves[m[1]], m[4], 1)).j == curves[m[2]].j && degrees[m[1], m[2]] == m[3];
print([#curves, #select(lands, isogenies), subst(given, x, a) == 0])
";

#[test]
fn gp_reads_its_form_over_any_polynomial() {
    for (field, curve) in [
        ("x", "[0,-1,1,-10,-20]"),
        ("x", "[0,0,1,-1,0]"),
        ("x^2 - x - 1", "[1,a+1,a,a,0]"),
        ("3*x^3 - 2", "[0,a,0,1/2,0]"),
        ("x^2 - 1/2", "[1,0,a,0,0]"),
    ] {
        let class = |format| run(&["class", curve, "--field", field, "--maps", "--format", format]).answer();
        let answer: Value = serde_json::from_str(&class("json")).unwrap();
        let [curves, isogenies] = ["curves", "isogenies"].map(|key| answer[key].as_array().unwrap().len());
        // The session has values for the names that the script uses.
        let script = format!("x = 3; y = 5; a = 0;\n{}given = {field};\n{CHECK}", class("gp"));
        let gp = finish(&mut piped("gp", &["-q", "-f"]), &script);
        assert_eq!(gp.out.trim(), format!("[{curves}, {isogenies}, 1]"), "{script}\n{}", gp.errors);
    }
}

#[test]
fn pictures_have_every_curve_and_isogeny() {
    let class = |format| run(&["class", "[1,0,1,-19,26]", "--format", format]).answer();
    let (svg, dot) = (class("svg"), class("dot"));
    assert_eq!([svg.matches("<circle").count(), svg.matches("<path").count()], [8, 10]);
    assert_eq!(["tooltip", "label=\"2\"", "label=\"3\""].map(|word| dot.matches(word).count()), [8, 6, 4]);
}
