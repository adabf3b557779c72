//! What the postcard-rpc peer offers. The tests read this source too.

use postcard_rpc::{endpoint, endpoints, topics, TopicDirection};
use postcard_schema::Schema;
use serde::{Deserialize, Serialize};
use std::net::{IpAddr, SocketAddr};

#[derive(Serialize, Deserialize, Schema, Debug, PartialEq)]
pub enum Led {
    Off,
    Level(u8),
    Blink(u16, u16),
    Colour { rgb: [u8; 3] },
}

pub type Outcome = Result<Led, String>;
pub type Blob = Vec<u8>;

#[derive(Serialize, Deserialize, Schema)]
pub struct Sample {
    pub index: u32,
    pub x: f32,
}

#[derive(Serialize, Deserialize, Schema)]
pub struct Marker;

#[derive(Serialize, Deserialize, Schema)]
#[serde(transparent)]
pub struct Wrapped {
    pub inner: u16,
}

/// Everything that `derive(Schema)` describes in another way than serde sends it.
#[derive(Serialize, Deserialize, Schema)]
#[serde(rename_all = "camelCase")]
pub struct Quirks {
    pub two_words: Wrapped,
    pub r#type: uuid::Uuid,
    #[serde(skip)]
    pub cache: Option<u8>,
    #[serde(default, rename = "renamed")]
    pub first: core::marker::PhantomData<u8>,
    #[serde(alias = "x", rename = "missed")]
    pub second: (IpAddr, SocketAddr, core::time::Duration, core::ops::Range<u8>),
    #[serde(with = "postcard::fixint::le")]
    pub fixed: u32,
    pub rest:
        (heapless::String<4>, heapless::Vec<u8, 2>, std::collections::BTreeMap<i128, char>, Marker, postcard_rpc::Key),
}

endpoints! {
    list = ENDPOINTS;
    | EndpointTy | RequestTy | ResponseTy | Path        | Cfg                    |
    | ---------- | --------- | ---------- | ----        | ---                    |
    | SetLed     | Led       | Outcome    | "led/set"   |                        |
    // The answer comes after that many milliseconds.
    | Sleep      | u32       | u32        | "sleep"     |                        |
    | Echo       | Blob      | Blob       | "echo"      | cfg(feature = "radio") |
    | Scan       | ()        | u8         | "scan"      | cfg(feature = "lidar") |
    | Hangup     | ()        | ()         | "link/cut"  |                        |
}

topics! {
    list = TOPICS_IN;
    direction = TopicDirection::ToServer;
    | TopicTy | MessageTy | Path          |
    | ------- | --------- | ----          |
    | Burst   | u32       | "accel/burst" |
}

topics! {
    list = TOPICS_OUT;
    direction = TopicDirection::ToClient;
    | TopicTy | MessageTy | Path         |
    | ------- | --------- | ----         |
    | Accel   | Sample    | "accel/samples" |
}

endpoint!(Odd, Quirks, (u8, Option<Led>), "odd");
