use serde::{Deserialize, Serialize};

macro_rules! styles {
    ($($style:literal),*) => {
        /// For each style, the names that serde gives a variant and its field.
        pub fn renamed() -> Vec<(&'static str, String)> {
            vec![$({
                #[derive(Serialize)]
                #[serde(rename_all = $style, rename_all_fields = $style)]
                enum Sample { HTTPError2Go { _max_len_2x: u8 } }
                ($style, serde_json::to_string(&Sample::HTTPError2Go { _max_len_2x: 0 }).unwrap())
            }),*]
        }
    };
}
styles!(
    "lowercase",
    "UPPERCASE",
    "PascalCase",
    "camelCase",
    "snake_case",
    "SCREAMING_SNAKE_CASE",
    "kebab-case",
    "SCREAMING-KEBAB-CASE"
);

#[derive(Serialize, Deserialize, Default)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct Renamed {
    pub max_speed: u8,
    #[serde(rename = "a \"b\"\n\u{e9}", alias = "ab", default)]
    pub odd: u8,
    #[serde(skip)]
    pub cache: Option<std::fs::File>,
    #[serde(rename(serialize = r#"out"#, deserialize = "in"))]
    pub way: Wrapper,
    pub pair: Pair,
}

#[derive(Serialize, Deserialize, Default)]
#[serde(transparent)]
pub struct Wrapper {
    pub inner: u32,
    pub marker: core::marker::PhantomData<u8>,
}

#[derive(Serialize, Deserialize, Default)]
pub struct Pair(#[serde(skip)] pub u8, pub u16);

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Variants {
    #[serde(skip_serializing)]
    NeverSent,
    #[serde(rename_all = "PascalCase")]
    TwoWords {
        first_one: u8,
    },
    Hollow(#[serde(skip)] u8),
    #[serde(other)]
    Unknown,
}

#[derive(serde_repr::Serialize_repr, serde_repr::Deserialize_repr)]
#[repr(i16)]
pub enum Level {
    Low = -300,
    High = 300,
}

#[derive(Serialize, Deserialize, Clone)]
#[serde(from = "(u8, u8)", into = "(u8, u8)")]
pub struct Proxied(pub u16);

impl From<(u8, u8)> for Proxied {
    fn from((high, low): (u8, u8)) -> Self {
        Self(u16::from_be_bytes([high, low]))
    }
}

impl From<Proxied> for (u8, u8) {
    fn from(Proxied(word): Proxied) -> Self {
        word.to_be_bytes().into()
    }
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "core::cmp::Ordering")]
enum OrderingDef {
    Less,
    Equal,
    Greater,
}

#[derive(Serialize, Deserialize)]
pub struct Remote(#[serde(with = "OrderingDef")] pub core::cmp::Ordering, pub Level, pub Proxied);
