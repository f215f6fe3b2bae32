//! Any bytes as the input of a batch. The program is no library, so its reader's files are included here.

#![no_main]
#![allow(dead_code, reason = "the rest of the program uses the rest of these files")]

#[path = "../../crates/cli/src/failure.rs"]
mod failure;
#[path = "../../crates/cli/src/batch/items/mod.rs"]
mod items;
#[path = "../../crates/cli/src/question.rs"]
mod question;
#[path = "../../crates/cli/src/runtime"]
mod runtime {
    mod lines;
    mod streams;

    pub use self::lines::*;
    pub use self::streams::*;
}

use question::InputKind;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for kind in [InputKind::Field, InputKind::Curve, InputKind::Degree, InputKind::Document] {
        let Ok(text) = runtime::decoded(std::io::Cursor::new(bytes.to_vec())) else { return };
        let Ok(items) = items::Items::new(text, kind, None) else { continue };
        for (count, item) in items.enumerate() {
            assert!(count < bytes.len(), "there are more items than bytes");
            // An id is copied into a line of the output.
            assert!(item.is_err() || item.is_ok_and(|item| !item.id.get().contains('\n')));
        }
    }
});
