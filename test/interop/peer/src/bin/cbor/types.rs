use serde::{Deserialize, Serialize};

/// Each way to hold bytes. They are all alike in postcard, and not in CBOR.
#[derive(Serialize, Deserialize)]
pub struct Blobs {
    pub plain: Vec<u8>,
    pub boxed: Box<[u8]>,
    pub bounded: heapless::Vec<u8, 4>,
    pub maybe: Option<Vec<u8>>,
    #[serde(with = "serde_bytes")]
    pub marked: Vec<u8>,
    #[serde(with = "serde_bytes")]
    pub maybe_marked: Option<Vec<u8>>,
    pub buffer: serde_bytes::ByteBuf,
    pub text: std::ffi::CString,
    pub by_hand: Written,
}

#[derive(Deserialize)]
pub struct Written(#[serde(with = "serde_bytes")] Vec<u8>);

impl Serialize for Written {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_bytes(&self.0)
    }
}
