//! Hand-written impls and `with` functions that only hand on one value.

use crate::sample;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

pub struct Code(pub u32);
impl Serialize for Code {
    fn serialize<S: Serializer>(&self, s: S) -> Result<S::Ok, S::Error> {
        if s.is_human_readable() {
            s.collect_str(&self.0)
        } else {
            self.0.serialize(s)
        }
    }
}
impl<'de> Deserialize<'de> for Code {
    fn deserialize<D: Deserializer<'de>>(d: D) -> Result<Self, D::Error> {
        if d.is_human_readable() {
            return String::deserialize(d)?.parse().map(Self).map_err(serde::de::Error::custom);
        }
        Deserialize::deserialize(d).map(Self)
    }
}

pub struct Label<const N: usize>(pub heapless::String<N>);
impl<const M: usize> Serialize for Label<M> {
    fn serialize<S: Serializer>(&self, s: S) -> Result<S::Ok, S::Error> {
        s.serialize_str(&self.0)
    }
}

pub struct Address {
    pub net: u8,
    pub node: u8,
}
impl Address {
    fn word(&self) -> i32 {
        i32::from(self.net) << 8 | i32::from(self.node)
    }
}
impl Serialize for Address {
    fn serialize<S: Serializer>(&self, s: S) -> Result<S::Ok, S::Error> {
        let word = self.net;
        let _ = word;
        let word = self.word();
        word.serialize(s)
    }
}

pub struct Pair<T>(pub T, pub u16);
impl Serialize for Pair<u8> {
    fn serialize<S: Serializer>(&self, s: S) -> Result<S::Ok, S::Error> {
        (&self.0, self.1.to_be_bytes()).serialize(s)
    }
}
impl Serialize for Pair<i8> {
    fn serialize<S: Serializer>(&self, s: S) -> Result<S::Ok, S::Error> {
        Serialize::serialize(&i64::from(self.0), s)
    }
}

pub struct Mac(pub [u8; 2]);
impl Serialize for Mac {
    fn serialize<S: Serializer>(&self, s: S) -> Result<S::Ok, S::Error> {
        self.0[..].serialize(s)
    }
}

pub struct Tick(pub u32);
impl Serialize for Tick {
    fn serialize<S: Serializer>(&self, s: S) -> Result<S::Ok, S::Error> {
        postcard::fixint::be::serialize(&self.0, s)
    }
}

macro_rules! sent_as_byte {
    ($type:ty) => {
        impl serde::Serialize for $type {
            fn serialize<S: serde::Serializer>(&self, s: S) -> Result<S::Ok, S::Error> {
                s.serialize_u8(*self as u8)
            }
        }
    };
}

#[derive(Clone, Copy)]
pub enum Tone {
    Soft = 1,
    Loud,
    Siren = 200,
}
sent_as_byte!(Tone);

#[derive(serde_repr::Serialize_repr)]
#[repr(i16)]
pub enum Level {
    Low = -300,
    Next,
}

/// Its derive and its impl agree.
#[derive(Serialize)]
pub struct Percent(pub u16);
impl<'de> Deserialize<'de> for Percent {
    fn deserialize<D: Deserializer<'de>>(d: D) -> Result<Self, D::Error> {
        let value: u16 = Deserialize::deserialize(d)?;
        Ok(Self(value.min(300)))
    }
}

mod flat {
    pub fn serialize<S: serde::Serializer>(value: &[u8; 2], s: S) -> Result<S::Ok, S::Error> {
        serde::Serialize::serialize(value, s)
    }
}

fn as_millis<S: Serializer>(time: &std::time::Duration, s: S) -> Result<S::Ok, S::Error> {
    (time.as_millis() as u32).serialize(s)
}

fn as_it_is<T: Serialize, S: Serializer>(value: &T, s: S) -> Result<S::Ok, S::Error> {
    value.serialize(s)
}

#[derive(Serialize)]
pub struct Sealed {
    #[serde(with = "flat")]
    pub mac: [u8; 2],
    #[serde(serialize_with = "as_millis")]
    pub age: std::time::Duration,
    #[serde(serialize_with = "as_it_is")]
    pub code: Code,
}

#[derive(Serialize)]
pub enum Sent {
    Go,
    #[serde(skip)]
    Local(std::time::Instant),
    Done,
}

#[derive(Serialize)]
pub struct Delegating(Code, Label<4>, Label<9>, Address, Pair<u8>, Pair<i8>, Mac, Tick, Percent, Sealed, Sent);

pub fn samples() -> Vec<serde_json::Value> {
    let delegating = Delegating(
        Code(300),
        Label("a".try_into().unwrap()),
        Label("longer".try_into().unwrap()),
        Address { net: 1, node: 44 },
        Pair(200, 300),
        Pair(-100, 0),
        Mac([1, 200]),
        Tick(300),
        Percent(300),
        Sealed { mac: [1, 200], age: std::time::Duration::from_millis(300), code: Code(1) },
        Sent::Done,
    );
    vec![
        sample(
            "Delegating",
            delegating,
            r#"[300,"a","longer",300,[200,[1,44]],-100,[1,200],300,300,{"mac":[1,200],"age":300,"code":1},"Done"]"#,
        ),
        sample("(Tone, Tone, Level)", (Tone::Loud, Tone::Siren, Level::Next), "[2,200,-299]"),
    ]
}

/// Each looks as if it could be read, and does not have the bytes that it seems to.
pub mod refused {
    use super::*;

    pub struct Long(pub [u8; 33]);
    impl Serialize for Long {
        fn serialize<S: Serializer>(&self, s: S) -> Result<S::Ok, S::Error> {
            self.0.serialize(s)
        }
    }

    pub struct Short<const N: usize>(pub [u8; N]);
    impl<const N: usize> Serialize for Short<N> {
        fn serialize<S: Serializer>(&self, s: S) -> Result<S::Ok, S::Error> {
            self.0.serialize(s)
        }
    }

    #[derive(Debug, Serialize, Deserialize)]
    pub enum Step {
        Go,
        #[serde(skip)]
        Local,
        Done,
        Last,
    }

    pub fn observed() -> serde_json::Value {
        let done = postcard::to_stdvec(&Step::Done).unwrap();
        serde_json::json!({
            "long": postcard::to_stdvec(&Long([0; 33])).unwrap().len(),
            "short": postcard::to_stdvec(&Short([0; 2])).unwrap().len(),
            "done": format!("{:?}", postcard::from_bytes::<Step>(&done).unwrap()),
        })
    }
}
