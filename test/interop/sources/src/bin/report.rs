//! Prints postcard's bytes for every sample, and postcard-rpc's key for every row.

use sources::*;

fn main() {
    let samples = [by_hand::samples, dependencies::samples, macros::samples, names::samples, other_crates::samples];
    let report = serde_json::json!({
        "samples": samples.map(|make| make()).concat(),
        "keys": keys::keys(),
        "constants": names::constants(),
        "refused": by_hand::refused::observed(),
    });
    println!("{report}");
}
