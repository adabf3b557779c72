//! Names that mean something else than they seem to, features, and constants.

use crate::sample;
use serde::Serialize;

pub mod wash;

#[derive(Serialize)]
pub struct Duration(pub u16);

pub mod old {
    #[derive(serde::Serialize)]
    pub struct Lamps(pub u8);
}

pub mod new {
    #[allow(unused_imports)]
    use super::old::*;

    bitflags::bitflags! { #[derive(serde::Serialize)] pub struct Lamps: u16 { const FOG = 0x80; } }

    #[derive(serde::Serialize)]
    pub struct Panel(pub Lamps, pub u8);
}

pub mod leases {
    use chrono::*;

    #[derive(::serde::Serialize)]
    pub struct Lease(pub Duration);
}

pub mod waits {
    use chrono::prelude::*;
    use core::time::*;

    #[derive(serde::Serialize)]
    pub struct Wait(pub Duration, pub NaiveTime);
}

#[cfg_attr(feature = "wire", derive(Serialize))]
pub enum Note {
    #[cfg(feature = "stamps")]
    Tick(u8),
    Warm(u8),
}

#[allow(non_camel_case_types)]
#[derive(Serialize)]
pub struct r#await(pub u16);

const ROOM: usize = core::mem::size_of::<u64>() * 4;

#[derive(Serialize)]
pub struct Blob(pub heapless::Vec<u8, ROOM>);

pub const MASK: u8 = !0x0f;
pub const SHIFTED: u16 = (0xff_u8 << 4) as u16 + b'A' as u16;
pub const LOWEST: i32 = 1 << 31;
pub const WIDE: u64 = u64::MAX - 1;
pub const SIREN: usize = crate::by_hand::Tone::Siren as usize * measures::SLOTS;
pub const NAME: &str = concat!("fan\t", r#""é""#);

pub fn constants() -> serde_json::Value {
    let all = [MASK.to_string(), SHIFTED.to_string(), LOWEST.to_string(), WIDE.to_string(), SIREN.to_string()];
    serde_json::json!({ "MASK": all[0], "SHIFTED": all[1], "LOWEST": all[2], "WIDE": all[3], "SIREN": all[4], "NAME": NAME })
}

pub fn samples() -> Vec<serde_json::Value> {
    let wait = waits::Wait(core::time::Duration::from_secs(5), "03:04:05".parse().unwrap());
    let values = (new::Panel(new::Lamps::FOG, 3), leases::Lease(chrono::Duration::seconds(5)), wait, r#await(300));
    vec![
        sample("(Panel, Lease, Wait, await)", values, r#"[[128,3],[5,0],[{"secs":5,"nanos":0},"03:04:05"],300]"#),
        sample("Cycle", wash::Cycle { soak: Duration(300), spins: 2 }, r#"{"soak":300,"spins":2}"#),
        sample("Note", Note::Warm(4), r#"{"Warm":4}"#),
        sample("Blob", Blob([200].as_slice().try_into().unwrap()), "[200]"),
    ]
}
