//! Tables of results.

use serde_json::Value;

use super::Format;

pub struct Table;

impl Table {
    pub fn of_batch(_: Format, _: &str) -> Self {
        Self
    }

    pub fn head(&self) -> String {
        String::new()
    }

    pub fn row(&self, line: &Value) -> String {
        format!("{line}\n")
    }

    pub fn foot(&self) -> &'static str {
        ""
    }
}
