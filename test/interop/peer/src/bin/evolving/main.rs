//! Reads a value of a type in `types.rs` from JSON, MessagePack or postcard, and writes it in each of them.

mod types;

use peer::{from_hex, serve, to_hex};
use serde::{de::DeserializeOwned, Serialize};
use serde_json::{json, Value};
use types::*;

fn answer<T: Serialize + DeserializeOwned>(request: &Value) -> Value {
    let input = request["input"].as_str().unwrap();
    let read: Result<T, String> = match request["format"].as_str().unwrap() {
        "json" => serde_json::from_str(input).map_err(|error| error.to_string()),
        "msgpack" => rmp_serde::from_slice(&from_hex(input)).map_err(|error| error.to_string()),
        _ => postcard::from_bytes(&from_hex(input)).map_err(|error| format!("{error:?}")),
    };
    match read {
        Err(error) => json!({ "error": error }),
        Ok(value) => json!({
            "json": serde_json::to_string(&value).unwrap(),
            "map": to_hex(&rmp_serde::to_vec_named(&value).unwrap()),
            "array": to_hex(&rmp_serde::to_vec(&value).unwrap()),
            "postcard": postcard::to_allocvec(&value).ok().map(|bytes| to_hex(&bytes)),
        }),
    }
}

macro_rules! by_name {
    ($request:ident: $($name:ident),*) => {
        match $request["type"].as_str().unwrap() {
            $(stringify!($name) => answer::<$name>(&$request),)*
            other => panic!("no type {other}"),
        }
    };
}

fn main() {
    serve(
        |request| by_name!(request: Shed, Aliased, Closed, Split, Filled, Config, Pair, Inside, Beside, Noted, Sparse, Loose),
    );
}
