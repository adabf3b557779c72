//! A wide set of types. The tests read this very source, and `bin/types.rs` says what serde makes of it.

#[path = "serde_attributes.rs"]
pub mod attributes;
pub mod foreign;

use self::limits::{Count as Tally, *};
use postcard::experimental::max_size::MaxSize;
use serde::{Deserialize, Serialize};
use std::{collections::BTreeMap as Tree, marker::PhantomData};

pub mod limits {
    pub type Count = u16;
    pub const CHANNELS: usize = 1 + (super::SHIFT << 1) as usize * 2 - 0x_0Ausize % 3;
}
const SHIFT: u8 = u8::MAX / 0b111_1111 - 1;

#[derive(Serialize, Deserialize, MaxSize, Default)]
pub struct Numbers {
    pub small: (u8, i8, u16, i16, u32, i32),
    pub wide: (u64, i64, u128, i128),
    pub sizes: (usize, isize),
    pub floats: (f32, f64),
    pub r#type: (bool, char, ()),
}

#[derive(Serialize, Deserialize, MaxSize)]
pub struct Unit;

#[derive(Serialize, Deserialize, MaxSize)]
pub struct Meters(pub f32);

#[derive(Serialize, Deserialize, MaxSize)]
pub struct Forms(pub Unit, pub Meters, pub (Tally,), pub [Tally; CHANNELS], pub Empty);

#[derive(Serialize, Deserialize, MaxSize)]
pub struct Empty {}

#[derive(Serialize, Deserialize, MaxSize)]
#[repr(u8)]
pub enum Command {
    Stop = 5,
    Turn(i16),
    Move(Meters, Option<Meters>),
    Say { word: heapless::String<12>, levels: heapless::Vec<u16, { 2 * CHANNELS }> },
    Check(Result<u32, ()>),
    Nothing(),
    Nowhere {},
}

pub struct NotSerde;

#[derive(Serialize, Deserialize)]
#[serde(bound = "T: Serialize + serde::de::DeserializeOwned")]
pub struct Packet<T, Marker = NotSerde, const N: usize = 2> {
    pub items: heapless::Vec<T, N>,
    pub marker: PhantomData<Marker>,
}

pub type Bytes<const N: usize> = Packet<u8, NotSerde, N>;

#[derive(Serialize, Deserialize)]
pub struct Generics(pub Bytes<{ Generics::ROOM }>, pub Packet<Option<Meters>>);

impl Generics {
    pub const ROOM: usize = 3;
}

#[derive(Serialize)]
pub struct Borrowed<'a> {
    pub text: &'a str,
    pub bytes: &'a [u8],
    pub words: &'a [u16],
    pub cow: std::borrow::Cow<'a, str>,
}

#[derive(Serialize, Deserialize)]
pub enum Expression {
    Number(i64),
    Negate(Box<Self>),
    Block(Vec<Statement>),
}

#[derive(Serialize, Deserialize)]
pub struct Statement {
    pub label: Option<String>,
    pub value: Expression,
}

#[derive(Serialize, Deserialize, PartialEq, Eq, PartialOrd, Ord)]
pub enum Side {
    Left,
    Right,
    #[serde(skip)]
    Inside,
}

#[derive(Serialize, Deserialize)]
pub struct Maps {
    pub by_name: Tree<String, u8>,
    pub by_number: Tree<i128, bool>,
    pub by_flag: Tree<bool, char>,
    pub by_side: Tree<Side, ()>,
    pub set: std::collections::BTreeSet<u8>,
}

#[cfg_attr(feature = "radio", derive(Serialize, Deserialize), serde(rename_all = "UPPERCASE"))]
pub struct Configured {
    #[cfg(all(feature = "radio", not(test)))]
    pub rssi: i8,
    #[cfg(feature = "lidar")]
    pub range: u32,
    pub id: u16,
}
