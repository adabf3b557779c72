//! Types that a macro defines or rewrites.

use crate::sample;
use enum_dispatch::enum_dispatch;
use macro_rules_attribute::{apply, attribute_alias};
use modular_bitfield::specifiers::{B11, B4};
use serde::Serialize;

bitflags::bitflags! {
    /// Two sets in one call.
    #[derive(Serialize)]
    pub struct Latches: u16 {
        const TOP = 0x80;
    }

    #[derive(Serialize)]
    #[serde(transparent)]
    pub struct Pins: u8 {
        const LAST = 1 << 7;
    }
}

flags1::bitflags! {
    #[derive(Serialize)]
    pub struct Faults: u32 {
        const HOT = 0x80;
    }
}

#[bitfield_struct::bitfield(u16)]
#[derive(Serialize)]
pub struct Dial {
    #[bits(12)]
    pub step: u16,
    #[bits(4)]
    pub bank: u8,
}

#[bitbybit::bitfield(u32, default = 0)]
#[derive(Serialize)]
pub struct Register {
    #[bits(0..=15, rw)]
    low: u16,
}

#[modular_bitfield::bitfield]
#[derive(Serialize)]
pub struct Packed {
    pub on: bool,
    pub level: B11,
    pub bank: B4,
    pub spare: u8,
}

#[derive(Serialize)]
pub struct Bits(Latches, Pins, Faults, Dial, Register, Packed);

#[derive(Serialize)]
pub struct Fill(pub u16);
#[derive(Serialize)]
pub struct Drain;
#[enum_dispatch]
pub trait Job {}
impl Job for Fill {}
impl Job for Drain {}

#[enum_dispatch(Job)]
#[derive(Serialize)]
pub enum Order {
    Empty(Drain),
    Fill,
}

#[open_enum::open_enum]
#[derive(Serialize)]
#[repr(u8)]
pub enum Gear {
    Low = 1,
    High = 200,
}

macro_rules! records {
    ($( $(#[$meta:meta])* $vis:vis $name:ident $(<$param:ident>)? { $($field:ident: $type:ty),* $(,)? } )+) => {$(
        #[derive(Serialize)]
        $(#[$meta])*
        $vis struct $name $(<$param>)? { $(pub $field: $type),* }
    )+};
}

records! {
    /// A "quoted" comment.
    #[serde(rename_all = "camelCase")]
    pub Trip { first_leg: Vec<Vec<u16>>, rest: &'static [(u8, i16)], }
    pub(crate) Boxed<T> { inner: Option<T> }
}

/// An expression keeps its brackets, and a type that is handed on cannot be matched as a word again.
macro_rules! sized {
    (@pick $name:ident, u16, $length:expr) => { #[derive(Serialize)] pub struct $name(pub bool); };
    (@pick $name:ident, $item:ty, $length:expr) => { #[derive(Serialize)] pub struct $name(pub [$item; $length * 2]); };
    ($name:ident: $item:ty; $length:expr) => { sized!(@pick $name, $item, $length); };
}
sized!(Window: u16; 1 + 1);

mod defined_later {
    macro_rules! choices {
        ($name:ident [$($done:tt)*]) => { #[derive(serde::Serialize)] pub enum $name { $($done)* } };
        ($name:ident [$($done:tt)*] $next:ident $($rest:ident)*) => {
            $crate::macros::defined_later::choices!($name [$next, $($done)*] $($rest)*);
        };
    }
    pub(crate) use choices;
}
defined_later::choices!(Backwards [] One Two Three);

cfg_if::cfg_if! {
    if #[cfg(feature = "lidar")] {
        pub type Range = u8;
    } else if #[cfg(feature = "stamps")] {
        pub type Range = i16;
    } else {
        pub type Range = u32;
    }
}

attribute_alias! {
    #[apply(message)] = #[derive(Clone)] #[cfg_attr(feature = "wire", derive(serde::Serialize))];
}

#[apply(message)]
#[serde(rename_all = "lowercase")]
pub enum Applied {
    Off,
    On(Range),
}

#[derive(Serialize)]
pub struct Written(Trip, Boxed<u16>, Window, Backwards, Applied);

pub fn samples() -> Vec<serde_json::Value> {
    let bits = Bits(
        Latches::TOP,
        Pins::LAST,
        Faults::HOT,
        Dial::new().with_step(300).with_bank(1),
        Register::DEFAULT.with_low(300),
        Packed::new().with_on(true).with_spare(200),
    );
    let trip = Trip { first_leg: vec![vec![300]], rest: &[(200, -1)] };
    let written = Written(trip, Boxed { inner: Some(300) }, Window([1, 2, 3, 300]), Backwards::One, Applied::On(-300));
    vec![
        sample("Bits", bits, r#"[128,128,{"bits":128},4396,{"raw_value":300},{"bytes":[1,0,200]}]"#),
        sample("(Order, Gear)", (Order::from(Fill(300)), Gear::High), r#"[{"Fill":300},200]"#),
        sample(
            "Written",
            written,
            r#"[{"firstLeg":[[300]],"rest":[[200,-1]]},{"inner":300},[1,2,3,300],"One",{"on":-300}]"#,
        ),
    ]
}
