use postcard_rpc::{endpoints, topics, TopicDirection};
use postcard_schema::Schema;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

#[derive(Serialize, Deserialize, Schema)]
pub struct Marker;

#[derive(Serialize, Deserialize, Schema)]
pub struct Id(pub u32);

#[derive(Serialize, Deserialize, Schema)]
pub enum Mode {
    Idle,
    Run(u16),
    Move(i16, i16),
    Fault { code: u8 },
}

/// Its key describes `two_words`, and serde sends `twoWords`.
#[derive(Serialize, Deserialize, Schema)]
#[serde(rename_all = "camelCase")]
pub struct Renamed {
    pub two_words: u8,
}

#[derive(Serialize, Deserialize, Schema)]
pub struct Reading {
    pub id: Id,
    pub marker: Marker,
    pub on: bool,
    pub letter: char,
    pub celsius: f32,
    pub wide: (i64, u128),
    #[serde(with = "postcard::fixint::be")]
    pub port: u16,
    pub mode: Mode,
    pub label: Option<heapless::String<8>>,
    pub data: Vec<u8>,
    pub axes: [i8; 2],
    pub samples: heapless::Vec<i16, 4>,
    pub counts: BTreeMap<u8, u16>,
    pub outcome: Result<u8, Renamed>,
}

#[derive(Serialize, Deserialize)]
pub struct Tree {
    pub value: u8,
    pub children: Vec<Tree>,
}

endpoints! {
    list = ENDPOINTS;
    | EndpointTy | RequestTy | ResponseTy | Path       |
    | ---------- | --------- | ---------- | ----       |
    | SetMode    | Mode      | Renamed    | "mode/set" |
}

topics! {
    list = TOPICS_OUT;
    direction = TopicDirection::ToClient;
    | TopicTy  | MessageTy | Path       |
    | -------  | --------- | ----       |
    | Readings | Reading   | "readings" |
}
