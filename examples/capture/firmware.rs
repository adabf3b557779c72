use serde::{Deserialize, Serialize};

/// What the motor is doing.
#[derive(Serialize, Deserialize)]
pub enum Mode {
    Idle,
    /// Revolutions per minute.
    Run(u16),
    Move(i16, i16),
    Fault { code: u8 },
}

/// One report from the device.
#[derive(Serialize, Deserialize)]
pub struct Reading {
    pub id: u32,
    pub celsius: f32,
    pub mode: Mode,
    /// Where it is installed, if it has been told.
    pub label: Option<String>,
    pub samples: Vec<i16>,
}
