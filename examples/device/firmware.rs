use serde::{Deserialize, Serialize};

/// What the heater is doing.
#[derive(Serialize, Deserialize)]
pub enum Heater {
    Off,
    On { target: f32 },
}

/// The device sends one of these ten times a second.
#[derive(Serialize, Deserialize)]
pub struct Reading {
    pub uptime_ms: u64,
    pub celsius: f32,
    pub heater: Heater,
}

/// What the device can be told to do.
#[derive(Serialize, Deserialize)]
pub enum Command {
    Stop,
    /// Degrees Celsius.
    HeatTo(f32),
}
