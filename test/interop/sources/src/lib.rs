//! Each kind of source that the Rust reader must follow. A module's `samples` gives values, each with the JSON for it.

pub mod by_hand;
pub mod dependencies;
pub mod keys;
pub mod macros;
pub mod names;
pub mod other_crates;

pub fn to_hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

pub fn sample<T: serde::Serialize>(name: &str, value: T, json: &str) -> serde_json::Value {
    serde_json::json!({ "name": name, "hex": to_hex(&postcard::to_stdvec(&value).unwrap()), "json": json })
}
