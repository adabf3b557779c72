//! Types that use serde's attributes for change. The tests read this file, and ask the real crates about it.

use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::time::Duration;

#[derive(Serialize, Deserialize)]
pub enum Tool {
    #[serde(alias = "Blade", alias = "Cutter")]
    Saw,
    Drill(u8),
    #[serde(other)]
    Unknown,
}

#[derive(Serialize, Deserialize)]
pub struct Shed(pub Vec<Tool>);

#[derive(Serialize, Deserialize)]
pub struct Aliased {
    pub id: u8,
    #[serde(alias = "name")]
    pub title: Option<String>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Closed {
    pub id: u8,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all(deserialize = "camelCase"))]
pub struct Split {
    pub max_speed: u8,
    #[serde(rename(serialize = "out", deserialize = "in"))]
    pub way: Option<u8>,
    #[serde(rename(serialize = "sent"))]
    #[serde(rename(deserialize = "taken"))]
    pub twice: Option<u8>,
    pub kind: Kind,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all(serialize = "snake_case", deserialize = "SCREAMING_SNAKE_CASE"), rename_all_fields = "PascalCase")]
pub enum Kind {
    PlainOne,
    #[serde(rename_all(deserialize = "UPPERCASE"))]
    WithField {
        a_b: u8,
    },
}

const LIMIT: u16 = 3 * 100;
const NAME: &str = "pompe à eau";

fn five() -> Option<u8> {
    Some(5)
}
fn limit() -> u16 {
    LIMIT
}
fn name() -> String {
    NAME.to_string()
}
fn yes() -> bool {
    return true;
}

mod presets {
    pub fn levels() -> Vec<i16> {
        vec![-1, 300]
    }
    pub fn nested() -> Option<Option<char>> {
        Some(Some('é'))
    }
    pub fn pause() -> core::time::Duration {
        core::time::Duration::from_millis(1500)
    }
    pub fn label() -> heapless::String<8> {
        heapless::String::from("fan")
    }
    pub fn run() -> super::Mode {
        super::Mode::Run { rpm: 9, curve: [1.5; 2] }
    }
}

#[derive(Serialize, Deserialize, Default)]
#[serde(rename_all = "lowercase")]
pub enum Mode {
    Run {
        rpm: u64,
        curve: [f32; 2],
    },
    #[default]
    Idle,
}

#[derive(serde_repr::Serialize_repr, serde_repr::Deserialize_repr, Default)]
#[repr(u8)]
pub enum Level {
    Low = 3,
    #[default]
    High = 9,
}

#[derive(Serialize, Deserialize)]
pub struct Gain(pub f64);

impl Gain {
    const UNITY: Self = Gain(-1e0);
}

impl Default for Gain {
    fn default() -> Self {
        Self::UNITY
    }
}

#[derive(Serialize, Deserialize, Default)]
pub struct Derived {
    #[serde(rename = "g")]
    pub gain: Gain,
    #[serde(skip)]
    pub cache: u8,
    pub pair: (bool, i128),
}

#[derive(Serialize, Deserialize)]
pub struct Filled {
    pub id: u8,
    #[serde(default)]
    pub retries: u8,
    #[serde(default = "five")]
    pub tries: Option<u8>,
    #[serde(default = "limit")]
    pub limit: u16,
    #[serde(default = "name")]
    pub name: String,
    #[serde(default = "yes")]
    pub on: bool,
    #[serde(default = "presets::levels")]
    pub levels: Vec<i16>,
    #[serde(default = "presets::nested")]
    pub nested: Option<Option<char>>,
    #[serde(default = "presets::pause")]
    pub pause: Duration,
    #[serde(default = "presets::label")]
    pub label: heapless::String<8>,
    #[serde(default = "presets::run")]
    pub run: Mode,
    #[serde(default)]
    pub mode: Mode,
    #[serde(default)]
    pub level: Level,
    #[serde(default)]
    pub derived: Box<Derived>,
    #[serde(default)]
    pub table: BTreeMap<String, u8>,
    #[serde(default, with = "serde_bytes")]
    pub key: [u8; 3],
    #[serde(default = "Vec::new")]
    pub list: Vec<String>,
}

#[derive(Serialize, Deserialize)]
#[serde(default)]
pub struct Config {
    pub baud: u32,
    pub parity: Option<bool>,
    #[serde(default)]
    pub own: u8,
    pub name: String,
}

impl Config {
    fn base() -> Self {
        Config { baud: 1, parity: None, own: 1, name: "uart".into() }
    }
}

impl Default for Config {
    fn default() -> Self {
        Self { baud: 115_200, parity: Some(true), own: 7, ..Self::base() }
    }
}

#[derive(Serialize, Deserialize)]
pub struct Pair(pub u8, #[serde(default = "limit")] pub u16);

#[derive(Serialize, Deserialize)]
pub struct Point {
    pub x: i16,
    #[serde(default)]
    pub y: i16,
}

#[derive(Serialize, Deserialize)]
pub struct Nothing;

#[derive(Serialize, Deserialize)]
#[serde(tag = "type")]
pub enum Inside {
    Move {
        x: i16,
    },
    #[serde(alias = "Stop")]
    Halt,
    At(Point),
    Empty(Nothing),
    Deeper(Inner),
    Group {
        items: Vec<Inside>,
    },
    #[serde(other)]
    Unknown,
}

#[derive(Serialize, Deserialize)]
#[serde(tag = "kind")]
pub enum Inner {
    One { on: bool },
    Two,
}

#[derive(Serialize, Deserialize)]
#[serde(tag = "t", content = "c")]
pub enum Beside {
    Move { x: i16 },
    Halt,
    Turn(Option<u8>),
    Both(u8, String),
    Again(Box<Beside>),
}

#[derive(Serialize, Deserialize)]
pub struct Noted {
    pub id: u8,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub note: Option<String>,
}

#[derive(Serialize, Deserialize)]
pub struct Sparse {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub a: Option<u8>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub b: Option<u8>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub tags: Vec<String>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub on: bool,
}

#[derive(Serialize, Deserialize)]
pub struct Loose {
    pub id: u8,
    #[serde(default)]
    pub extra: serde_json::Value,
}
