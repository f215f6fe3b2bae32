//! Any JSON as an answer to be checked.

#![no_main]

use libfuzzer_sys::{fuzz_mutator, fuzz_target, fuzzer_mutate};
use serde_json::Value;

const NUMBERS: [i128; 16] = [
    0,
    1,
    -1,
    2,
    3,
    -3,
    -4,
    163,
    9973,
    1 << 31,
    (1 << 32) + 15,
    (1 << 61) - 1,
    -(1 << 62),
    -(1 << 63),
    1 << 63,
    (1 << 64) - 59,
];

fuzz_target!(|bytes: &[u8]| {
    if let Ok(answer) = serde_json::from_slice::<Value>(bytes)
        && let Ok(verification) = isogenies::verify::verify(&answer)
    {
        assert_eq!(verification.valid, verification.fault.is_none());
    }
});

// Most changes to the bytes would only break the JSON, so this changes one value in it.
fuzz_mutator!(|bytes: &mut [u8], size: usize, room: usize, seed: u32| {
    let Ok(mut answer) = serde_json::from_slice(&bytes[..size]) else { return fuzzer_mutate(bytes, size, room) };
    change(&mut answer, &mut Choices(seed.into()));
    let text = answer.to_string();
    if text.len() > room {
        return size.min(room);
    }
    bytes[..text.len()].copy_from_slice(text.as_bytes());
    text.len()
});

/// A linear congruential generator, with Knuth's constants.
struct Choices(u64);

impl Choices {
    fn below(&mut self, count: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 33) as usize % count
    }
}

fn change(value: &mut Value, choices: &mut Choices) {
    match value {
        Value::Object(entries) if !entries.is_empty() => {
            let place = choices.below(entries.len());
            entries.values_mut().skip(place).take(1).for_each(|entry| change(entry, choices));
        }
        Value::Array(items) if !items.is_empty() => {
            let (one, other) = (choices.below(items.len()), choices.below(items.len()));
            match choices.below(10) {
                0 => drop(items.remove(one)),
                1 => items.insert(other, items[one].clone()),
                2 => items.swap(one, other),
                3 => items.truncate(one),
                _ => change(&mut items[one], choices),
            }
        }
        Value::String(text) => {
            let mut bytes = std::mem::take(text).into_bytes();
            let (size, room) = (bytes.len(), bytes.len() + 24);
            bytes.resize(room, 0);
            let size = fuzzer_mutate(&mut bytes, size, room);
            *text = String::from_utf8_lossy(&bytes[..size]).into();
        }
        Value::Bool(truth) => *truth = !*truth,
        _ => {
            let near = value.as_i64().map_or(0, i128::from) + choices.below(9) as i128 - 4;
            let number = if choices.below(2) == 0 { near } else { NUMBERS[choices.below(NUMBERS.len())] };
            *value = serde_json::Number::from_i128(number).map_or(Value::Null, Value::Number);
        }
    }
}
