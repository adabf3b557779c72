//! Encodes values and decodes bytes with rmp-serde, for any schema.

use peer::{dynamic, from_hex, serve, to_hex};
use serde::Deserialize;
use serde_json::{json, Value};

fn decode(mut bytes: &[u8]) -> Value {
    dynamic::refuel();
    match dynamic::Root::deserialize(&mut rmp_serde::Deserializer::new(&mut bytes)) {
        Ok(root) => json!({ "value": root.0, "rest": bytes.len() }),
        Err(_) if dynamic::gave_up() => json!({ "error": "GaveUp" }),
        Err(error) => json!({ "error": error.to_string() }),
    }
}

fn main() {
    serve(|mut request| {
        request["schema"]["omitNone"] = request["options"]["omitNone"].clone();
        dynamic::use_schema(request["schema"].take());
        let each = |key: &str| request[key].as_array().into_iter().flatten();
        let write = if request["options"]["structs"] == "map" { rmp_serde::to_vec_named } else { rmp_serde::to_vec };
        let encoded: Vec<_> =
            each("values").map(|value| to_hex(&write(&dynamic::Typed::root(value)).unwrap())).collect();
        let decoded: Vec<_> = each("inputs").map(|hex| decode(&from_hex(hex.as_str().unwrap()))).collect();
        json!({ "encoded": encoded, "decoded": decoded })
    });
}
