//! Prints what postcard and serde_json make of values of the types in `types/`, and of postcard-rpc's own.

use peer::to_hex;
use peer::types::{attributes::*, foreign::*, *};
use postcard::experimental::max_size::MaxSize;
use postcard_rpc::{standard_icd::*, Key, TopicDirection};
use postcard_schema::{schema::owned::OwnedNamedType, Schema};
use serde::{de::DeserializeOwned, Serialize};
use serde_json::{json, Value};
use std::ops::Bound::*;
use std::time::{Duration, UNIX_EPOCH};

fn show<T: Serialize>(name: &str, values: &[T]) -> Value {
    let hex: Vec<_> = values.iter().map(|value| to_hex(&postcard::to_allocvec(value).unwrap())).collect();
    let json: Vec<_> = values.iter().map(|value| serde_json::to_string(value).unwrap()).collect();
    json!({ "name": name, "hex": hex, "json": json })
}

fn sized<T: Serialize + MaxSize>(name: &str, values: &[T]) -> Value {
    let mut shown = show(name, values);
    shown["max"] = json!(T::POSTCARD_MAX_SIZE);
    shown
}

/// Shorter to write than the Rust for it.
fn read<T: DeserializeOwned>(text: &str) -> T {
    serde_json::from_str(text).unwrap()
}

/// Floats at each power of two and of ten and beside those, and then floats of random bits.
fn floats(count: usize) -> Vec<(f32, f64)> {
    let mut state = 0x9e37_79b9_7f4a_7c15_u64;
    let random = std::iter::repeat_with(|| {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (f32::from_bits((state >> 32) as u32), f64::from_bits(state))
    });
    let twos = (0..2047).map(|n| (f32::from_bits((n as u32 % 255) << 23), f64::from_bits(n << 52)));
    let tens = (-45..39).map(|n| format!("1e{n}")).map(|text| (text.parse().unwrap(), text.parse().unwrap()));
    let halves = (0..4000).map(|n| (2097152.0 + n as f32 / 4.0, n as f64 / 8.0));
    let edges = twos.chain(tens).chain(halves).chain([(7.038531e-26, -0.0)]);
    let around =
        edges.flat_map(|(a, b): (f32, f64)| [(a, b), (a.next_up(), b.next_up()), (a.next_down(), b.next_down())]);
    around.chain(random.take(count)).filter(|(a, b)| a.is_finite() && b.is_finite()).collect()
}

fn main() {
    let extremes = Numbers {
        small: (u8::MAX, i8::MIN, u16::MAX, i16::MIN, u32::MAX, i32::MIN),
        wide: (u64::MAX, i64::MIN, u128::MAX, i128::MIN),
        sizes: (usize::MAX, isize::MIN),
        floats: (0.1, 1e21),
        r#type: (true, '😀', ()),
    };
    let commands: Vec<Command> = read(
        r#"["Stop", {"Turn": -9}, {"Move": [1.5, null]}, {"Say": {"word": "a\u0000\t\"\u007f\u2028", "levels": [1, 300]}},
        {"Check": {"Ok": 7}}, {"Check": {"Err": null}}, {"Nothing": []}, {"Nowhere": {}}]"#,
    );
    let standard = Standard {
        times: (Duration::new(1, 500), UNIX_EPOCH + Duration::from_millis(1_700_000_000_123)),
        ranges: (1..2, -3..=4, 5.., ..6, [Unbounded, Included(7), Excluded(8)]),
        wrappers: read(r#"[9, -1, [0, 255], 300, "é", 2]"#),
        texts: (c"hi".into(), "a/b".into()),
        queue: [1, 2].into(),
    };
    let addresses: Addresses = read(
        r#"["1.2.3.4", ["::", "::1", "1::", "1:0:0:2::3", "1:0:2:3:4:5:6:ab", "::ffff:1.2.3.4", "::102:304"],
        ["0.0.0.0", "fe80::1"], ["1.2.3.4:300", "[::1]:65535"]]"#,
    );
    let crates: Crates = read(
        r#"{"id": "67e55044-10b1-426f-9247-bb680e5fe0c8", "compact": [1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16],
        "by_id": {"00000000-0000-0000-0000-000000000001": 2}, "indexed": {"3": 4}, "at": "2026-01-02T03:04:05.678Z",
        "millis": 1700000000123, "seconds": -5, "buffer": [1], "array": [2, 3], "maybe": [4]}"#,
    );
    let maps: Maps = read(
        r#"{"by_name": {"10": 1, "9": 2, "__proto__": 3}, "by_number": {"-170141183460469231731687303715884105728": true},
        "by_flag": {"false": "x"}, "by_side": {"Right": null}, "set": [2, 1]}"#,
    );
    let ours = [
        sized("Numbers", &[Numbers::default(), extremes]),
        sized("Forms", &[Forms(Unit, Meters(-0.0), (300,), [7; limits::CHANNELS], Empty {})]),
        sized("Command", &commands),
        show(
            "Generics",
            &[read::<Generics>(r#"[{"items": [1, 2, 3], "marker": null}, {"items": [null, 2], "marker": null}]"#)],
        ),
        show("Borrowed", &[Borrowed { text: "a", bytes: &[1], words: &[300], cow: "b".into() }]),
        show("Expression", &[read::<Expression>(r#"{"Block": [{"label": "a", "value": {"Negate": {"Number": 1}}}]}"#)]),
        show("Maps", &[maps]),
        show("Configured", &[Configured { rssi: -70, id: 300 }]),
        show("Standard", &[standard]),
        show("Addresses", &[addresses]),
        show("Crates", &[crates]),
        show("Renamed", &[Renamed { max_speed: 1, odd: 2, pair: Pair(3, 4), ..Default::default() }]),
        show("Variants", &[Variants::TwoWords { first_one: 1 }, Variants::Hollow(2), Variants::Unknown]),
        show("Remote", &[Remote(std::cmp::Ordering::Greater, Level::Low, Proxied(258))]),
        show("(f32, f64)", &floats(100_000)),
    ];
    let (path, key) = ("a/b".to_string(), Key::for_path::<u8>("a/b"));
    let theirs = [
        show("WireError", &[WireError::FrameTooLong(FrameTooLong { len: 300, max: 256 }), WireError::KeyTooSmall]),
        show(
            "SchemaTotals",
            &[SchemaTotals { types_sent: 1, endpoints_sent: 2, topics_in_sent: 3, topics_out_sent: 4, errors: 5 }],
        ),
        show(
            "OwnedSchemaData",
            &[
                OwnedSchemaData::Type(OwnedNamedType::from(OwnedSchemaData::SCHEMA)),
                OwnedSchemaData::Type(OwnedNamedType::from(
                    <Result<std::collections::BTreeMap<u8, f32>, Option<()>>>::SCHEMA,
                )),
                OwnedSchemaData::Topic { path, key, direction: TopicDirection::ToClient },
            ],
        ),
    ];
    let fixed = to_hex(&postcard::to_allocvec(&Fixed { little: -2, big: 1 << 100 }).unwrap());
    println!("{}", json!({ "ours": ours, "theirs": theirs, "fixed": fixed, "renamed": renamed() }));
}
