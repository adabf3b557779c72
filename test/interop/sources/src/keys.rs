//! Rows whose types are not described as they are sent.

use postcard_rpc::{topic, Topic};
use postcard_schema::{schema::*, Schema};
use serde::Serialize;

#[derive(Schema)]
pub struct Slot {
    pub rack: u8,
    pub shelf: u8,
}
impl Serialize for Slot {
    fn serialize<S: serde::Serializer>(&self, s: S) -> Result<S::Ok, S::Error> {
        s.serialize_u16(u16::from_be_bytes([self.rack, self.shelf]))
    }
}

#[derive(Serialize)]
pub struct Ticket<T>(pub T);
const WORD: &NamedType = &NamedType { name: "word", ty: &DataModelType::U32 };
impl<T: Schema> Schema for Ticket<T> {
    const SCHEMA: &'static NamedType = &NamedType {
        name: "Ticket",
        ty: &DataModelType::Enum(&[
            &NamedVariant { name: "Unit", ty: &DataModelVariant::UnitVariant },
            &NamedVariant { name: "One", ty: &DataModelVariant::NewtypeVariant(T::SCHEMA) },
            &NamedVariant { name: "Many", ty: &DataModelVariant::TupleVariant(&[WORD; 3]) },
            &NamedVariant {
                name: stringify!(Named),
                ty: &DataModelVariant::StructVariant(&[
                    &NamedValue { name: "list", ty: <Vec<()> as Schema>::SCHEMA },
                    &NamedValue { name: "maybe", ty: Option::<Slot>::SCHEMA },
                    &NamedValue {
                        name: "map",
                        ty: &NamedType { name: "", ty: &DataModelType::Map { key: WORD, val: <[u8; 2]>::SCHEMA } },
                    },
                ]),
            },
        ]),
    };
}

/// A derive could not describe it, since it holds itself.
#[derive(Serialize)]
pub struct Tree(pub Vec<Tree>);
impl Schema for Tree {
    const SCHEMA: &'static NamedType = &NamedType { name: "Tree", ty: u32::SCHEMA.ty };
}

flags1::bitflags! {
    #[derive(Serialize, Schema)]
    pub struct Alarms: u8 {
        const FIRE = 1;
    }
}

#[bitfield_struct::bitfield(u8)]
#[derive(Serialize, Schema)]
pub struct Nibbles {
    #[bits(4)]
    pub low: u8,
    #[bits(4)]
    pub high: u8,
}

type Tickets = Option<Ticket<i16>>;
type Foreign = (na::Matrix2x3<f32>, na::UnitQuaternion<f32>, fixed::types::I16F16, measures::Heat);
type Rewritten = (Alarms, Nibbles);

macro_rules! rows {
    ($($name:ident: $type:ty = $path:literal,)*) => {
        $(topic!($name, $type, $path);)*

        pub fn keys() -> serde_json::Value {
            serde_json::json!({ $(stringify!($name): crate::to_hex(&$name::TOPIC_KEY.to_bytes())),* })
        }
    };
}

rows! {
    Moved: Slot = "moved",
    Redeemed: Tickets = "redeemed",
    Grown: Tree = "grown",
    Posed: Foreign = "posed",
    Raised: Rewritten = "raised",
}
