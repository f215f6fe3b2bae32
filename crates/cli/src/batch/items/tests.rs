use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::runtime::decoded;

fn items(kind: InputKind, bytes: impl Into<Vec<u8>>) -> Result<Items, Failure> {
    Items::new(decoded(std::io::Cursor::new(bytes.into())).map_err(Failure::input)?, kind, None)
}

/// Each item as its id, and its question or its error.
fn read(kind: InputKind, bytes: impl Into<Vec<u8>>) -> Vec<String> {
    let describe = |Item { id, question }| match question {
        Ok(Question { field, curve, j, degree, .. }) => {
            let parts: Vec<_> = [field, curve, j.map(|j| format!("j = {j}")), degree].into_iter().flatten().collect();
            format!("{id} {}", parts.join(" | ").replace(", ", ","))
        }
        Err(failure) => format!("{id} {failure}"),
    };
    items(kind, bytes).unwrap().map(|item| describe(item.unwrap())).collect()
}

const EXPECTED: [&str; 2] = ["\"é\" x^2 - 5 | [a,1]", "\"b\" [0,0,1,-1,0]"];
const CSV: &str = "id,field,curve\né,x^2 - 5,\"[a,1]\"\nb,,\"[0,0,1,-1,0]\"\n";

#[test]
fn tables_are_read_however_they_were_saved() {
    for text in [
        CSV,
        "```csv\n// two curves\nid|field|curve\né|x^2 - 5|[a,1]\nb||[0,0,1,-1,0]\n```",
        "{\"id\":\"é\",\"field\":\"x^2 - 5\",\"curve\":[\"a\",1],\"rank\":0}\n\n {\"curve\":\"[0,0,1,-1,0]\",\"id\":\"b\"}",
        "ID;Field;CURVE\né;x^2 - 5;[a,1]\n;;\nb;;[0,0,1,-1,0]\n",
        "sep=;\nMy curves; 2024\n\n\"Label\";\"Number field\";a-invariants\né;x^2 - 5;[a,1]\nb;;[0,0,1,-1,0]",
        "Curve\nnotes\t curve \tfield\tid\t\n\"two\nlines\"\t[a,1]\tx^2 - 5\té\t\n\t[0,0,1,-1,0]\t\tb\n",
        "id, field, curve\né, x^2 - 5, [a,1]\nid, field, curve\nb, , \"[0,0,1,-1,0]\"\n",
        "id,field,curve\né,'x^2 - 5,\"=\"\"[a,1]\"\"\"\nb,,\"[0,0,1,-1,0]\",,\n\u{1a}",
    ] {
        for ending in ["\n", "\r\n", "\r"] {
            let text = text.replace('\n', ending);
            let marked = format!("\u{feff}{text}");
            let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<_>>();
            for text in [&text, &marked] {
                for bytes in [text.clone().into_bytes(), utf16(text, u16::to_le_bytes), utf16(text, u16::to_be_bytes)] {
                    assert_eq!(read(InputKind::Curve, bytes), EXPECTED, "{text:?}");
                }
            }
        }
    }
}

#[test]
fn items_without_ids_are_numbered() {
    assert_eq!(read(InputKind::Field, "# fields\n-5\n\n\"Q(sqrt 2, sqrt 3)\"\n"), ["1 -5", "2 Q(sqrt 2,sqrt 3)"]);
    assert_eq!(read(InputKind::Curve, "curve\n[1,2]\n\"[3,4]\"\n1,0;0,1"), ["1 [1,2]", "2 [3,4]", "3 1,0;0,1"]);
    assert_eq!(read(InputKind::Curve, "{y}^2 = x^3 + 1"), ["1 {y}^2 = x^3 + 1"]);
    assert_eq!(read(InputKind::Curve, "j-invariant\n1728"), ["1 j = 1728"]);
    assert_eq!(read(InputKind::Curve, "a6,a_4\n1,-2"), ["1 [-2,1]"]);
    assert_eq!(read(InputKind::Degree, "2\n3"), ["1 2", "2 3"]);
    assert!(read(InputKind::Degree, "").is_empty());
}

#[test]
fn long_integers_keep_their_digits() {
    let long = "123456789012345678901234567890";
    let line = format!("{{\"id\": {long}, \"curve\": [1, {long}]}}");
    assert_eq!(read(InputKind::Curve, line), [format!("{long} [1,{long}]")]);
}

#[test]
fn a_bad_row_costs_only_itself() {
    let cases: [(&[u8], &str); 5] = [
        (b"{\"curve\": \n{\"curve\": \"[1,2]\"}", "line 1 is not valid JSON"),
        (b"id,curve\na,1,2\n,\"[1,2]\"", "line 2 has 3 cells"),
        (b"id,curve\n\"a,[3,4]\n,[1,2]", "line 2 opens a quote"),
        (b"id;curve;notes\n\xe9;[3,4]\n;[1,2];\xe9", "not UTF-8"),
        (b"a4;a6\n1,5;2\n1;2", "comma"),
    ];
    for (bytes, cause) in cases {
        let read = read(InputKind::Curve, bytes);
        assert!(read[0].contains(cause) && read[1..] == ["2 [1,2]"], "{read:?}");
    }
}

#[test]
fn a_file_that_cannot_be_read_as_a_whole_is_named() {
    for (text, cause) in [("[{\"id\": 1}]", "JSON array"), ("curve,Curve\n", "two columns"), ("PK\x03\x04", "workbook")]
    {
        assert!(items(InputKind::Curve, text).is_err_and(|failure| failure.message.contains(cause)), "{cause}");
    }
    assert!(items(InputKind::Curve, "K,curve\n").unwrap().warnings()[0].contains("over Q"));
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 300, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn damage_above_a_row_never_hides_it(damage in prop::collection::vec(prop::sample::select(&b"a1,;\t[]{}' \r\n\xff#"[..]), 0..40)) {
        let read = read(InputKind::Curve, [CSV.as_bytes(), &damage, b"\nlast,x,\"[1,2]\"\n"].concat());
        prop_assert_eq!(&read[..2], &EXPECTED[..]);
        prop_assert_eq!(read.last().map(String::as_str), Some("\"last\" x | [1,2]"));
    }
}
