//! The Rust side of the interop tests.

pub mod dynamic;
pub mod framing;
pub mod icd;
pub mod terminal;
pub mod types;

use serde::Deserialize;
use serde_json::Value;
use std::io::{BufRead, Write};

pub fn to_hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

pub fn from_hex(text: &str) -> Vec<u8> {
    let byte = |at| u8::from_str_radix(&text[at..at + 2], 16).unwrap();
    (0..text.len()).step_by(2).map(byte).collect()
}

/// Answers each line of JSON on standard input with one on standard output.
pub fn serve(answer: fn(Value) -> Value) {
    let run = move || {
        let mut out = std::io::BufWriter::new(std::io::stdout().lock());
        for line in std::io::stdin().lock().lines().map(Result::unwrap) {
            let mut parser = serde_json::Deserializer::from_str(&line);
            parser.disable_recursion_limit();
            writeln!(out, "{}", answer(Value::deserialize(&mut parser).unwrap())).unwrap();
        }
    };
    let thread = std::thread::Builder::new().stack_size(256 << 20);
    thread.spawn(run).unwrap().join().unwrap();
}
