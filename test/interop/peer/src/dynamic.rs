//! A type that is chosen at run time. It makes the same calls to serde that a derived one would.
//! `test/random/model.ts` describes the JSON of types and values.

use crate::{from_hex, to_hex};
use serde::de::{self, DeserializeSeed, EnumAccess, MapAccess, SeqAccess, VariantAccess, Visitor};
use serde::ser::*;
use serde::{Deserialize, Deserializer};
use serde_json::{json, Value};
use std::cell::Cell;

thread_local! {
    /// The crate's entry points take a type and not a seed, so the schema travels beside them.
    static SCHEMA: Cell<&'static Value> = const { Cell::new(&Value::Null) };
    static STEPS_LEFT: Cell<u32> = const { Cell::new(0) };
}

/// The crate has no limits, and damaged bytes can ask for 2^60 units.
const MAX_STEPS: u32 = 50_000;
const MAX_DEPTH: u32 = 900;

pub fn use_schema(schema: Value) {
    SCHEMA.set(Box::leak(Box::new(schema)));
}

/// Whether the last value was too much to compare.
pub fn gave_up() -> bool {
    STEPS_LEFT.get() == 0
}

pub fn refuel() {
    STEPS_LEFT.set(MAX_STEPS);
}

type Type = &'static Value;

fn resolve(of: Type) -> (&'static str, Type) {
    match of["ref"].as_str() {
        Some(name) => resolve(&SCHEMA.get()["types"][name]),
        None => (of.as_str().or(of["kind"].as_str()).unwrap(), of),
    }
}

fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

#[derive(Clone, Copy, PartialEq)]
enum Form {
    Unit,
    Newtype,
    Tuple,
    Named,
}

fn body(of: Type) -> (Form, Vec<Type>) {
    if let Some(inner) = of.get("inner") {
        (Form::Newtype, vec![inner])
    } else if let Some(items) = of.get("items") {
        (Form::Tuple, list(items).iter().collect())
    } else if let Some(fields) = of.get("fields") {
        (Form::Named, list(fields).iter().map(|field| &field["type"]).collect())
    } else {
        (Form::Unit, vec![])
    }
}

fn members(kind: &str, of: Type) -> Vec<Type> {
    match kind {
        "array" => vec![&of["item"]; of["length"].as_u64().unwrap() as usize],
        _ => body(of).1,
    }
}

/// Formats only count the names that are given for reading.
fn names(count: usize) -> &'static [&'static str] {
    &[""; 1024][..count]
}

fn name(of: Type) -> &'static str {
    of["name"].as_str().unwrap()
}

fn is_none(of: Type, value: &Value) -> bool {
    match resolve(of) {
        ("option", _) => list(value).is_empty(),
        ("struct", of) => of.get("inner").is_some_and(|inner| is_none(inner, &value[0])),
        _ => false,
    }
}

/// The fields that are sent. A schema's `omitNone` stands for `skip_serializing_if` on each option.
fn fields<'a>(of: Type, value: &'a Value) -> Vec<(&'static str, Typed<'a>)> {
    let all = list(&of["fields"]).iter().zip(list(value));
    let sent = all.filter(|(field, value)| SCHEMA.get()["omitNone"] != true || !is_none(&field["type"], value));
    sent.map(|(field, value)| (name(field), Typed(&field["type"], value))).collect()
}

pub struct Typed<'a>(Type, &'a Value);

impl<'a> Typed<'a> {
    pub fn root(value: &'a Value) -> Self {
        Typed(&SCHEMA.get()["root"], value)
    }
}

macro_rules! write_all {
    ($open:expr, $types:expr, $values:expr, $method:ident) => {{
        let mut open = $open?;
        for (of, value) in $types.into_iter().zip(list($values)) {
            open.$method(&Typed(of, value))?;
        }
        open.end()
    }};
}

macro_rules! write_fields {
    ($open:expr, $fields:expr) => {{
        let mut open = $open?;
        $fields.iter().try_for_each(|(name, field)| open.serialize_field(name, field))?;
        open.end()
    }};
}

impl Serialize for Typed<'_> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let (kind, of) = resolve(self.0);
        let value = self.1;
        let text = value.as_str().unwrap_or_default();
        macro_rules! integer {
            ($type:ty) => {{
                let number: $type = text.parse().unwrap();
                match of["order"].as_str() {
                    Some("le") => postcard::fixint::le::serialize(&number, out),
                    Some(_) => postcard::fixint::be::serialize(&number, out),
                    None => number.serialize(out),
                }
            }};
        }
        match kind {
            "unit" => ().serialize(out),
            "bool" => value.as_bool().unwrap().serialize(out),
            "char" => text.parse::<char>().unwrap().serialize(out),
            "string" => text.serialize(out),
            "bytes" => out.serialize_bytes(&from_hex(text)),
            "f32" => f32::from_bits(text.parse().unwrap()).serialize(out),
            "f64" => f64::from_bits(text.parse().unwrap()).serialize(out),
            "u8" => text.parse::<u8>().unwrap().serialize(out),
            "i8" => text.parse::<i8>().unwrap().serialize(out),
            "usize" => text.parse::<usize>().unwrap().serialize(out),
            "isize" => text.parse::<isize>().unwrap().serialize(out),
            "u16" => integer!(u16),
            "i16" => integer!(i16),
            "u32" => integer!(u32),
            "i32" => integer!(i32),
            "u64" => integer!(u64),
            "i64" => integer!(i64),
            "u128" => integer!(u128),
            "i128" => integer!(i128),
            "option" => value.get(0).map(|inner| Typed(&of["inner"], inner)).serialize(out),
            "seq" => out.collect_seq(list(value).iter().map(|item| Typed(&of["item"], item))),
            "map" => {
                let pair = |pair| (Typed(&of["key"], &list(pair)[0]), Typed(&of["value"], &list(pair)[1]));
                out.collect_map(list(value).iter().map(pair))
            }
            "array" | "tuple" => {
                write_all!(out.serialize_tuple(list(value).len()), members(kind, of), value, serialize_element)
            }
            "struct" => match body(of) {
                (Form::Unit, _) => out.serialize_unit_struct(""),
                (Form::Newtype, types) => out.serialize_newtype_struct("", &Typed(types[0], &value[0])),
                (Form::Tuple, types) => {
                    write_all!(out.serialize_tuple_struct("", types.len()), types, value, serialize_field)
                }
                (Form::Named, _) => write_fields!(out.serialize_struct("", fields(of, value).len()), fields(of, value)),
            },
            "enum" => {
                let (index, value) = (value[0].as_u64().unwrap() as u32, &value[1]);
                let of = &of["variants"][index as usize];
                match body(of) {
                    (Form::Unit, _) => out.serialize_unit_variant("", index, name(of)),
                    (Form::Newtype, types) => {
                        out.serialize_newtype_variant("", index, name(of), &Typed(types[0], &value[0]))
                    }
                    (Form::Tuple, types) => {
                        write_all!(
                            out.serialize_tuple_variant("", index, name(of), types.len()),
                            types,
                            value,
                            serialize_field
                        )
                    }
                    (Form::Named, _) => {
                        let fields = fields(of, value);
                        write_fields!(out.serialize_struct_variant("", index, name(of), fields.len()), fields)
                    }
                }
            }
            _ => panic!("no such kind: {kind}"),
        }
    }
}

/// A value of the current schema.
pub struct Root(pub Value);

impl<'de> Deserialize<'de> for Root {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        Seed(&SCHEMA.get()["root"], 0).deserialize(input).map(Root)
    }
}

#[derive(Clone, Copy)]
struct Seed(Type, u32);

impl Seed {
    fn part(self, of: Type) -> Seed {
        Seed(of, self.1 + 1)
    }
}

impl<'de> DeserializeSeed<'de> for Seed {
    type Value = Value;

    fn deserialize<D: Deserializer<'de>>(self, input: D) -> Result<Value, D::Error> {
        STEPS_LEFT.set(if self.1 > MAX_DEPTH { 0 } else { STEPS_LEFT.get() - 1 });
        if gave_up() {
            return Err(de::Error::custom("too much"));
        }
        let (kind, of) = resolve(self.0);
        let seed = Seed(of, self.1);
        macro_rules! integer {
            ($type:ty) => {
                json!(match of["order"].as_str() {
                    Some("le") => postcard::fixint::le::deserialize(input)?,
                    Some(_) => postcard::fixint::be::deserialize(input)?,
                    None => <$type>::deserialize(input)?,
                }
                .to_string())
            };
        }
        Ok(match kind {
            "unit" => json!(<()>::deserialize(input)?),
            "bool" => json!(bool::deserialize(input)?),
            "char" => json!(char::deserialize(input)?),
            "string" => json!(String::deserialize(input)?),
            "bytes" => input.deserialize_bytes(seed)?,
            "f32" => json!(f32::deserialize(input)?.to_bits().to_string()),
            "f64" => json!(f64::deserialize(input)?.to_bits().to_string()),
            "u8" => json!(u8::deserialize(input)?.to_string()),
            "i8" => json!(i8::deserialize(input)?.to_string()),
            "usize" => json!(usize::deserialize(input)?.to_string()),
            "isize" => json!(isize::deserialize(input)?.to_string()),
            "u16" => integer!(u16),
            "i16" => integer!(i16),
            "u32" => integer!(u32),
            "i32" => integer!(i32),
            "u64" => integer!(u64),
            "i64" => integer!(i64),
            "u128" => integer!(u128),
            "i128" => integer!(i128),
            "option" => input.deserialize_option(seed)?,
            "seq" => input.deserialize_seq(seed)?,
            "map" => input.deserialize_map(seed)?,
            "array" | "tuple" => input.deserialize_tuple(members(kind, of).len(), seed)?,
            "struct" => match body(of) {
                (Form::Unit, _) => input.deserialize_unit_struct("", seed)?,
                (Form::Newtype, _) => input.deserialize_newtype_struct("", seed)?,
                (Form::Tuple, types) => input.deserialize_tuple_struct("", types.len(), seed)?,
                (Form::Named, types) => input.deserialize_struct("", names(types.len()), seed)?,
            },
            "enum" => input.deserialize_enum("", names(list(&of["variants"]).len()), seed)?,
            _ => panic!("no such kind: {kind}"),
        })
    }
}

impl<'de> Visitor<'de> for Seed {
    type Value = Value;

    fn expecting(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(formatter, "{}", self.0)
    }

    fn visit_bytes<E: de::Error>(self, bytes: &[u8]) -> Result<Value, E> {
        if self.0 != "bytes" && self.0["kind"] != "bytes" {
            return Err(de::Error::custom("not bytes"));
        }
        Ok(json!(to_hex(bytes)))
    }

    fn visit_unit<E: de::Error>(self) -> Result<Value, E> {
        if self.0["kind"] != "struct" || body(self.0).0 != Form::Unit {
            return Err(de::Error::custom("not a unit struct"));
        }
        Ok(json!([]))
    }

    fn visit_none<E>(self) -> Result<Value, E> {
        Ok(json!([]))
    }

    fn visit_some<D: Deserializer<'de>>(self, input: D) -> Result<Value, D::Error> {
        Ok(Value::Array(vec![self.part(&self.0["inner"]).deserialize(input)?]))
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, input: D) -> Result<Value, D::Error> {
        if self.0["kind"] != "struct" || body(self.0).0 != Form::Newtype {
            return Err(de::Error::custom("not a newtype"));
        }
        self.visit_some(input)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut input: A) -> Result<Value, A::Error> {
        let mut items = vec![];
        if self.0 == "bytes" {
            let bytes: Result<Vec<u8>, _> = std::iter::from_fn(|| input.next_element().transpose()).collect();
            return Ok(json!(to_hex(&bytes?)));
        } else if self.0["kind"] == "map" {
            return Err(de::Error::custom("not a seq"));
        } else if self.0["kind"] == "seq" {
            while let Some(item) = input.next_element_seed(self.part(&self.0["item"]))? {
                items.push(item);
            }
        } else {
            for of in members(self.0["kind"].as_str().unwrap_or_default(), self.0) {
                items.push(input.next_element_seed(self.part(of))?.ok_or(de::Error::custom("too few items"))?);
            }
        }
        Ok(Value::Array(items))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut input: A) -> Result<Value, A::Error> {
        if self.0["kind"] != "map" {
            let fields = self.0.get("fields").ok_or(de::Error::custom("not a struct"))?;
            let mut found = vec![None; list(fields).len()];
            while let Some(index) = input.next_key_seed(Identifier(fields))? {
                match found.get_mut(index) {
                    Some(Some(_)) => return Err(de::Error::custom("duplicate field")),
                    Some(slot) => *slot = Some(input.next_value_seed(self.part(&fields[index]["type"]))?),
                    None => drop(input.next_value::<de::IgnoredAny>()?),
                }
            }
            let fill = |(value, field): (Option<Value>, Type)| {
                value.or_else(|| none_of(&field["type"])).ok_or(de::Error::custom("missing field"))
            };
            return found.into_iter().zip(list(fields)).map(fill).collect();
        }
        let mut pairs = vec![];
        while let Some((key, value)) = input.next_entry_seed(self.part(&self.0["key"]), self.part(&self.0["value"]))? {
            pairs.push(Value::Array(vec![key, value]));
        }
        Ok(Value::Array(pairs))
    }

    fn visit_enum<A: EnumAccess<'de>>(self, input: A) -> Result<Value, A::Error> {
        let (index, input) = input.variant_seed(Identifier(&self.0["variants"]))?;
        let of = self.0["variants"].get(index).ok_or(de::Error::custom("no such variant"))?;
        let members = match body(of) {
            (Form::Unit, _) => input.unit_variant().map(|()| json!([]))?,
            (Form::Newtype, types) => Value::Array(vec![input.newtype_variant_seed(self.part(types[0]))?]),
            (Form::Tuple, types) => input.tuple_variant(types.len(), self.part(of))?,
            (Form::Named, types) => input.struct_variant(names(types.len()), self.part(of))?,
        };
        Ok(Value::Array(vec![json!(index), members]))
    }
}

fn none_of(of: Type) -> Option<Value> {
    match resolve(of) {
        ("option", _) => Some(json!([])),
        ("struct", of) => Some(json!([none_of(of.get("inner")?)?])),
        _ => None,
    }
}

/// The index of a field or a variant among these. An unknown name gives their count.
struct Identifier(Type);

impl<'de> DeserializeSeed<'de> for Identifier {
    type Value = usize;

    fn deserialize<D: Deserializer<'de>>(self, input: D) -> Result<usize, D::Error> {
        input.deserialize_identifier(self)
    }
}

impl Visitor<'_> for Identifier {
    type Value = usize;

    fn expecting(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(formatter, "a name or an index")
    }

    fn visit_u64<E>(self, index: u64) -> Result<usize, E> {
        Ok(index as usize)
    }

    fn visit_str<E>(self, text: &str) -> Result<usize, E> {
        Ok(list(self.0).iter().position(|of| name(of) == text).unwrap_or(list(self.0).len()))
    }
}
