use serde::{Deserialize, Serialize};
use serde_repr::{Deserialize_repr, Serialize_repr};

/// The most samples in a reading.
pub const MAX_SAMPLES: usize = 3;
pub const GREETING: &str = "é\"\\??/\n1";
pub const LOWEST: i64 = i64::MIN;
pub const HIGHEST: u64 = u64::MAX;

/// A comment /* with another inside */ and a trigraph ??/
/// and a backslash \
#[derive(Serialize, Deserialize)]
pub struct Config {
    /// In decibels.
    pub gain: i8,
}

#[derive(Serialize_repr, Deserialize_repr)]
#[repr(u8)]
pub enum Level {
    Low = 1,
    High = 5,
}

#[derive(Serialize, Deserialize)]
pub enum Command {
    /// Stops the motor.
    Stop,
    Config(Config),
    Level(Level),
    Upload(Vec<u16>),
    Rename(Vec<heapless::String<4>>),
    Count(u64),
    #[serde(other)]
    Unknown,
}

#[derive(Serialize, Deserialize)]
pub struct Reading {
    pub config: Config,
    pub label: heapless::String<4>,
    pub samples: heapless::Vec<i16, MAX_SAMPLES>,
    pub mark: char,
}

#[derive(Serialize, Deserialize)]
pub struct Note<'a> {
    pub text: &'a str,
    pub grid: Vec<[(u8, bool); 2]>,
}

#[derive(Serialize, Deserialize)]
pub struct Ping;

#[derive(Serialize, Deserialize)]
pub enum Never {}
