//! Any text as a curve over the field on its first line.

#![no_main]

use isogenies_fuzz::{check_reading, field_and_text};

libfuzzer_sys::fuzz_target!(|input: &str| {
    if let Some((field, text)) = field_and_text(input) {
        check_reading(text, |text| isogenies::Curve::parse(text, &field));
    }
});
