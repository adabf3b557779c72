//! The crate's flavors, stacked as a request's options say.

use crate::dynamic::Root;
use crc::{Algorithm, Crc};
use postcard::ser_flavors::{crc::CrcModifier, AllocVec, Cobs};
use postcard::{de_flavors, serialize_with_flavor, Result};
use serde::Serialize;
use serde_json::Value;

/// Runs `$body` with `$crc` as the algorithm that `$spec` names or spells out, and `$take` as its reader.
macro_rules! with_crc {
    ($spec:expr, |$crc:ident, $take:ident| $body:expr) => {{
        let spec: &Value = $spec;
        macro_rules! width {
            ($type:ty, $reader:ident, $constants:expr) => {{
                let word = |key: &str| spec[key].as_str().unwrap().parse::<$type>().unwrap();
                let constants: &'static [(&str, Algorithm<$type>)] = $constants;
                let algorithm = match spec["name"].as_str() {
                    Some(name) => &constants.iter().find(|known| known.0 == name).unwrap().1,
                    None => Box::leak(Box::new(Algorithm {
                        width: <$type>::BITS as u8,
                        poly: word("poly"),
                        init: word("init"),
                        refin: spec["refin"] == true,
                        refout: spec["refout"] == true,
                        xorout: word("xorout"),
                        check: 0,
                        residue: 0,
                    })),
                };
                let ($crc, $take) = (Crc::<$type>::new(algorithm), de_flavors::crc::$reader::<Root>);
                $body
            }};
        }
        match spec["width"].as_u64().unwrap() {
            8 => width!(u8, take_from_bytes_u8, named![CRC_8_SMBUS]),
            16 => width!(
                u16,
                take_from_bytes_u16,
                named![CRC_16_IBM_SDLC, CRC_16_MODBUS, CRC_16_USB, CRC_16_XMODEM, CRC_16_IBM_3740]
            ),
            32 => width!(u32, take_from_bytes_u32, named![CRC_32_ISCSI, CRC_32_ISO_HDLC]),
            _ => width!(u64, take_from_bytes_u64, named![CRC_64_ECMA_182, CRC_64_XZ]),
        }
    }};
}

macro_rules! named {
    ($($name:ident),*) => { &[$((stringify!($name), crc::$name)),*] };
}

pub fn encode(value: &impl Serialize, options: &Value) -> Result<Vec<u8>> {
    match (options.get("crc"), options["cobs"] == true) {
        (None, false) => postcard::to_allocvec(value),
        (None, true) => postcard::to_allocvec_cobs(value),
        (Some(spec), false) => {
            with_crc!(spec, |crc, _take| serialize_with_flavor(value, CrcModifier::new(AllocVec::new(), crc.digest())))
        }
        (Some(spec), true) => with_crc!(spec, |crc, _take| {
            serialize_with_flavor(value, CrcModifier::new(Cobs::try_new(AllocVec::new())?, crc.digest()))
        }),
    }
}

/// The value, and the number of bytes left over.
pub fn take(bytes: &[u8], options: &Value) -> Result<(Value, usize)> {
    let checked = |spec, bytes: &[u8]| {
        with_crc!(spec, |crc, take| take(bytes, crc.digest()).map(|(root, rest)| (root.0, rest.len())))
    };
    match (options.get("crc"), options["cobs"] == true) {
        (None, false) => postcard::take_from_bytes::<Root>(bytes).map(|(root, rest)| (root.0, rest.len())),
        (None, true) => {
            postcard::take_from_bytes_cobs::<Root>(&mut bytes.to_vec()).map(|(root, rest)| (root.0, rest.len()))
        }
        (Some(spec), false) => checked(spec, bytes),
        // The crate has no reader for the stack: one unstuffs, and then uses the CRC reader.
        (Some(spec), true) => {
            let rest = postcard::take_from_bytes_cobs::<()>(&mut bytes.to_vec())?.1.len();
            Ok((checked(spec, &payload(bytes, options))?.0, rest))
        }
    }
}

/// What the value is read from.
pub fn payload(bytes: &[u8], options: &Value) -> Vec<u8> {
    let mut payload = bytes.to_vec();
    if options["cobs"] == true {
        let length = cobs::decode_in_place(&mut payload).unwrap_or(0);
        payload.truncate(length);
    }
    payload
}

/// Whether a payload ends in the checksum of the rest of it.
pub fn ends_in_checksum(payload: &[u8], spec: &Value) -> bool {
    let size = spec["width"].as_u64().unwrap() as usize / 8;
    let Some(end) = payload.len().checked_sub(size) else { return false };
    with_crc!(spec, |crc, _take| crc.checksum(&payload[..end]).to_le_bytes()[..] == payload[end..])
}
