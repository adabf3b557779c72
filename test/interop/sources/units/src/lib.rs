//! A dependency by path. Three crates' manifests decide its features.

mod heat {
    #[derive(postcard_schema::Schema)]
    #[cfg_attr(feature = "wire", derive(serde::Serialize))]
    pub enum Heat {
        #[cfg(feature = "imperial")]
        Fahrenheit(u8),
        #[cfg(feature = "kelvin")]
        Kelvin(u8),
        #[cfg(feature = "relayed")]
        Relayed,
        Watts(u16),
    }
}

pub use heat::Heat;

pub const SLOTS: usize = 2;
pub type Raw = u32;

/// A glob from another crate does not bring this in.
#[allow(dead_code)]
pub(crate) struct Duration(u8);

#[macro_export]
macro_rules! counter {
    ($name:ident) => {
        #[derive(serde::Serialize)]
        pub struct $name(pub $crate::Raw);
    };
}
