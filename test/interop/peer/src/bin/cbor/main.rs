//! Encodes values and decodes bytes with ciborium or minicbor-serde, for any schema or for the type in `types.rs`.

mod types;

use peer::{dynamic, from_hex, serve, to_hex};
use serde::{de::DeserializeOwned, Serialize};
use serde_json::{json, Value};

fn encode(value: &impl Serialize, is_minicbor: bool) -> String {
    if is_minicbor {
        return to_hex(&minicbor_serde::to_vec(value).unwrap());
    }
    let mut bytes = vec![];
    ciborium::into_writer(value, &mut bytes).unwrap();
    to_hex(&bytes)
}

/// The value, and the bytes that are left.
fn decode<T: DeserializeOwned>(mut bytes: &[u8], is_minicbor: bool) -> Result<(T, usize), String> {
    if is_minicbor {
        let mut input = minicbor_serde::Deserializer::new(bytes);
        let value = T::deserialize(&mut input).map_err(|error| error.to_string())?;
        return Ok((value, bytes.len() - input.decoder().position()));
    }
    let mut scratch = vec![0; bytes.len() + 16];
    let value = ciborium::de::from_reader_with_buffer(&mut bytes, &mut scratch).map_err(|error| error.to_string())?;
    Ok((value, bytes.len()))
}

fn outcome(hex: &Value, is_minicbor: bool) -> Value {
    dynamic::refuel();
    match decode::<dynamic::Root>(&from_hex(hex.as_str().unwrap()), is_minicbor) {
        Ok((root, rest)) => json!({ "value": root.0, "rest": rest }),
        Err(error) => json!({ "error": error }),
    }
}

fn main() {
    serve(|mut request| {
        let is_minicbor = request["options"]["dialect"] == "minicbor";
        if let Some(hex) = request["blobs"].as_str() {
            let read = decode::<types::Blobs>(&from_hex(hex), is_minicbor);
            return json!(read.map_or_else(|error| error, |(blobs, _)| encode(&blobs, is_minicbor)));
        }
        request["schema"]["omitNone"] = request["options"]["omitNone"].clone();
        dynamic::use_schema(request["schema"].take());
        let each = |key: &str| request[key].as_array().into_iter().flatten();
        let encoded: Vec<_> = each("values").map(|value| encode(&dynamic::Typed::root(value), is_minicbor)).collect();
        let decoded: Vec<_> = each("inputs").map(|hex| outcome(hex, is_minicbor)).collect();
        json!({ "encoded": encoded, "decoded": decoded })
    });
}
