//! Types from crates by path, and from crates that cargo has downloaded.

use crate::sample;
use measures::*;
use std::time::*;

counter!(Laps);

#[derive(serde::Serialize)]
pub struct Oven {
    pub heat: [Heat; SLOTS],
    pub passed: passing::Passed,
    pub laps: Laps,
    pub soak: Duration,
}

#[derive(serde::Serialize)]
pub struct Downloaded(rgb::RGB<u16>, ordered_float::OrderedFloat<f32>, iroh_base::TransportAddr);

pub fn samples() -> Vec<serde_json::Value> {
    let oven = Oven {
        heat: [Heat::Kelvin(4), Heat::Watts(300)],
        passed: Heat::Relayed,
        laps: Laps(300),
        soak: Duration::from_secs(2),
    };
    let address = iroh_base::TransportAddr::Ip("1.2.3.4:300".parse().unwrap());
    vec![
        sample(
            "Oven",
            oven,
            r#"{"heat":[{"Kelvin":4},{"Watts":300}],"passed":"Relayed","laps":300,"soak":{"secs":2,"nanos":0}}"#,
        ),
        sample(
            "Downloaded",
            Downloaded(rgb::RGB::new(1, 2, 300), 1.5.into(), address),
            r#"[{"r":1,"g":2,"b":300},1.5,{"Ip":"1.2.3.4:300"}]"#,
        ),
    ]
}
