//! Encodes values and decodes bytes with the postcard crate, for any schema.

use peer::{dynamic, framing, from_hex, serve, to_hex};
use serde_json::{json, Value};

fn decode(bytes: &[u8], options: &Value) -> Value {
    dynamic::refuel();
    let payload = framing::payload(bytes, options);
    let mut outcome = match framing::take(bytes, options) {
        Ok((value, rest)) => json!({ "value": value, "rest": rest }),
        Err(_) if dynamic::gave_up() => json!({ "error": "GaveUp" }),
        Err(error) => json!({ "error": format!("{error:?}") }),
    };
    if options["cobs"] == true {
        outcome["payload"] = json!(to_hex(&payload));
        outcome["intact"] = json!(options.get("crc").is_none_or(|spec| framing::ends_in_checksum(&payload, spec)));
    }
    outcome
}

fn main() {
    serve(|mut request| {
        dynamic::use_schema(request["schema"].take());
        let options = &request["options"];
        let each = |key: &str| request[key].as_array().into_iter().flatten();
        let encode = |value| to_hex(&framing::encode(&dynamic::Typed::root(value), options).unwrap());
        let encoded: Vec<_> = each("values").map(encode).collect();
        let decoded: Vec<_> = each("inputs").map(|hex| decode(&from_hex(hex.as_str().unwrap()), options)).collect();
        json!({ "encoded": encoded, "decoded": decoded })
    });
}
