//! What the fuzz targets of the parsers share.

use std::fmt::Display;

use isogenies::{ErrorKind, NumberField, Result};

/// Splits an input into a field, on its first line, and the text to be read over that field.
pub fn field_and_text(input: &str) -> Option<(NumberField, &str)> {
    let (field, text) = input.split_once('\n')?;
    Some((field.parse().ok()?, text))
}

/// Panics unless `read` refuses the text as bad input, or gives something whose own text reads as the same thing.
pub fn check_reading<T: Display>(text: &str, read: impl Fn(&str) -> Result<T>) {
    let written = match read(text) {
        Ok(value) => value.to_string(),
        Err(error) => return assert!(matches!(error.kind(), ErrorKind::Input | ErrorKind::Limit), "{error}"),
    };
    match read(&written) {
        Ok(again) => assert_eq!(again.to_string(), written),
        // Written out in full, it may be much longer.
        Err(error) => assert_eq!(error.kind(), ErrorKind::Limit, "{written:.200} does not read back: {error}"),
    }
}
