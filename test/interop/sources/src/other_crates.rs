//! Every line of `tooling/rust/other-crates.ts`, and the forms of `EnumSet`.

use crate::sample;
use enumset::{EnumSet, EnumSetType};
use fixed::types::{extra::U3, I16F16, U4F4};
use glam::*;
use serde::Serialize;

#[derive(Serialize)]
pub struct Containers(
    bytes::Bytes,
    bytes::BytesMut,
    smallvec::SmallVec<[u16; 1]>,
    arrayvec::ArrayVec<u16, 2>,
    arrayvec::ArrayString<2>,
    indexmap::IndexMap<u8, u16>,
    indexmap::IndexSet<u16>,
    serde_big_array::Array<u16, 2>,
    serde_bytes::ByteBuf,
    serde_bytes::ByteArray<2>,
    [either::Either<u8, u16>; 2],
);

#[derive(Serialize)]
pub struct Matrices(
    na::Vector3<u16>,
    na::RowVector2<u8>,
    na::Point2<i16>,
    na::Translation2<u8>,
    na::SVector<u8, 7>,
    na::Point<u8, 1>,
    na::Matrix2<u8>,
    na::Matrix2x3<u8>,
    na::SMatrix<u8, 1, 2>,
    na::Rotation2<f32>,
    na::Quaternion<u8>,
    na::UnitQuaternion<f32>,
    na::Unit<na::Vector2<f32>>,
    na::UnitVector2<f64>,
);

#[derive(Serialize)]
pub struct Graphics(Vec3, Vec3A, DVec2, IVec2, UVec4, BVec2, I16Vec2, U64Vec2, Quat, DQuat, Mat2, Mat3A, DMat2);

#[derive(Serialize)]
pub struct Numbers(half::f16, half::bf16, I16F16, U4F4, fixed::FixedU16<U3>);

#[derive(Serialize)]
pub struct Times(chrono::TimeDelta, chrono::NaiveDate, time::Duration, time::Date);

#[derive(Serialize)]
pub struct Peer(iroh_base::PublicKey, iroh_base::EndpointId, iroh_base::RelayUrl);

#[derive(Serialize)]
pub struct Line<'a>(core::fmt::Arguments<'a>);

#[derive(EnumSetType)]
pub enum Eight {
    First,
    Last = 7,
}

#[derive(EnumSetType)]
pub enum Nine {
    Seventh = 7,
    Last,
}

#[derive(EnumSetType)]
pub enum Wide {
    Last = 130,
}

#[derive(EnumSetType)]
#[enumset(serialize_repr = "u32")]
pub enum Stated {
    Last = 7,
}

#[derive(EnumSetType)]
#[enumset(repr = "u32")]
pub enum Stored {
    Last = 7,
}

#[derive(EnumSetType, Serialize, serde::Deserialize)]
#[enumset(serialize_repr = "list")]
pub enum Listed {
    First,
    Last = 7,
}

#[derive(EnumSetType, Serialize, serde::Deserialize)]
#[enumset(serialize_repr = "map")]
pub enum Mapped {
    First,
    Last,
}

#[derive(EnumSetType)]
#[enumset(map = "mask")]
pub enum Masked {
    First = 1,
    Last = 0x80,
}

#[derive(EnumSetType)]
#[enumset(map = "compact")]
pub enum Compact {
    A,
    B,
    C,
    D,
    E,
    F,
    G,
    Last = 100,
}

#[derive(EnumSetType)]
#[enumset(map = "msb", repr = "u16")]
pub enum Reversed {
    Last = 8,
    After,
}

#[derive(Serialize)]
pub struct Sets(
    EnumSet<Eight>,
    EnumSet<Nine>,
    EnumSet<Wide>,
    EnumSet<Stated>,
    EnumSet<Stored>,
    EnumSet<Listed>,
    EnumSet<Mapped>,
    EnumSet<Masked>,
    EnumSet<Compact>,
    EnumSet<Reversed>,
);

pub fn samples() -> Vec<serde_json::Value> {
    let key = iroh_base::SecretKey::from_bytes(&[7; 32]).public();
    let containers = Containers(
        vec![7, 8].into(),
        [9u8].as_slice().into(),
        vec![1, 300].into(),
        [2, 300].into(),
        "é".try_into().unwrap(),
        [(9, 300), (1, 2)].into(),
        [300, 1].into(),
        serde_big_array::Array([3, 300]),
        vec![200].into(),
        [4, 200].into(),
        [either::Left(200), either::Right(300)],
    );
    let matrices = Matrices(
        [1, 2, 300].into(),
        na::RowVector2::new(1, 2),
        [-1, 300].into(),
        [3, 4].into(),
        [5; 7].into(),
        [6].into(),
        na::Matrix2::new(1, 2, 3, 4),
        na::Matrix2x3::new(1, 2, 3, 4, 5, 6),
        na::SMatrix::<u8, 1, 2>::new(7, 8),
        na::Rotation2::identity(),
        na::Quaternion::new(9, 1, 2, 3),
        na::UnitQuaternion::identity(),
        na::Vector2::y_axis(),
        na::Vector2::x_axis(),
    );
    let graphics = Graphics(
        Vec3::X,
        Vec3A::Z,
        DVec2::Y,
        ivec2(-1, 300),
        uvec4(1, 2, 3, 300),
        BVec2::new(true, false),
        i16vec2(-2, 300),
        u64vec2(1 << 60, 1),
        Quat::IDENTITY,
        DQuat::IDENTITY,
        Mat2::from_cols(vec2(1.0, 2.0), vec2(3.0, 4.0)),
        Mat3A::IDENTITY,
        DMat2::IDENTITY,
    );
    let numbers = Numbers(
        half::f16::ONE,
        half::bf16::ONE,
        I16F16::from_num(1.5),
        U4F4::from_num(8.5),
        fixed::FixedU16::from_num(20),
    );
    let times = Times(
        chrono::TimeDelta::new(-5, 300).unwrap(),
        "2026-01-02".parse().unwrap(),
        time::Duration::new(-5, -300),
        time::Date::from_ordinal_date(2026, 300).unwrap(),
    );
    let sets = Sets(
        Eight::Last.into(),
        Nine::Seventh.into(),
        Wide::Last.into(),
        Stated::Last.into(),
        Stored::Last.into(),
        Listed::Last.into(),
        Mapped::Last.into(),
        Masked::Last.into(),
        Compact::Last.into(),
        Reversed::Last.into(),
    );
    vec![
        sample(
            "Containers",
            containers,
            r#"[[7,8],[9],[1,300],[2,300],"é",{"9":300,"1":2},[300,1],[3,300],[200],[4,200],[{"Left":200},{"Right":300}]]"#,
        ),
        sample(
            "Matrices",
            matrices,
            "[[1,2,300],[1,2],[-1,300],[3,4],[5,5,5,5,5,5,5],[6],[1,3,2,4],[1,4,2,5,3,6],[7,8],[1.0,0.0,0.0,1.0],[1,2,3,9],\
             [0.0,0.0,0.0,1.0],[0.0,1.0],[1.0,0.0]]",
        ),
        sample(
            "Graphics",
            graphics,
            "[[1.0,0.0,0.0],[0.0,0.0,1.0],[0.0,1.0],[-1,300],[1,2,3,300],[true,false],[-2,300],[1152921504606846976,1],\
             [0.0,0.0,0.0,1.0],[0.0,0.0,0.0,1.0],[1.0,2.0,3.0,4.0],[1.0,0.0,0.0,0.0,1.0,0.0,0.0,0.0,1.0],[1.0,0.0,0.0,1.0]]",
        ),
        sample("Numbers", numbers, "[15360,16256,98304,136,160]"),
        sample("Times", times, r#"[[-5,300],"2026-01-02",[-5,-300],[2026,300]]"#),
        sample(
            "Peer",
            Peer(key, key, "https://relay.example/".parse().unwrap()),
            &format!(r#"[{0:?},{0:?},"https://relay.example/"]"#, key.as_bytes()).replace(' ', ""),
        ),
        sample("Line", Line(format_args!("{} rpm", 300)), r#""300 rpm""#),
        sample("Sets", sets, r#"[128,128,[0,0,4],128,128,["Last"],{"Last":true},128,128,128]"#),
    ]
}
