use chrono::{DateTime, Utc};
use core::{num::*, ops::*, time::Duration};
use serde::{Deserialize, Serialize};
use std::net::{self, IpAddr, SocketAddr};
use std::{collections::VecDeque, ffi::CString, path::PathBuf, rc::Rc, sync::Arc, time::SystemTime};
use uuid::Uuid;

#[derive(Serialize, Deserialize)]
pub struct Standard {
    pub times: (Duration, SystemTime),
    pub ranges: (Range<u8>, RangeInclusive<i16>, RangeFrom<u8>, RangeTo<u8>, [Bound<u8>; 3]),
    pub wrappers: (NonZeroU32, Wrapping<i8>, Box<[u8]>, Rc<u16>, Arc<str>, core::cell::Cell<u8>),
    pub texts: (CString, PathBuf),
    pub queue: VecDeque<u8>,
}

#[derive(Serialize, Deserialize)]
pub struct Addresses(pub net::Ipv4Addr, pub Vec<net::Ipv6Addr>, pub Vec<IpAddr>, pub Vec<SocketAddr>);

#[derive(Serialize, Deserialize)]
pub struct Crates {
    pub id: Uuid,
    #[serde(with = "uuid::serde::compact")]
    pub compact: Uuid,
    pub by_id: heapless::LinearMap<Uuid, u8, 2>,
    pub indexed: heapless::FnvIndexMap<u8, u8, 4>,
    pub at: DateTime<Utc>,
    #[serde(with = "chrono::serde::ts_milliseconds")]
    pub millis: DateTime<Utc>,
    #[serde(with = "chrono::serde::ts_seconds_option")]
    pub seconds: Option<DateTime<Utc>>,
    pub buffer: serde_bytes::ByteBuf,
    #[serde(with = "serde_bytes")]
    pub array: [u8; 2],
    #[serde(with = "serde_bytes")]
    pub maybe: Option<Vec<u8>>,
}

#[derive(Serialize, Deserialize)]
pub struct Fixed {
    #[serde(with = "postcard::fixint::le")]
    pub little: i16,
    #[serde(serialize_with = "fixint::be::serialize", deserialize_with = "fixint::be::deserialize")]
    pub big: u128,
}
use postcard::fixint;
