//! The ten message types of a battery-powered sensor node.

use heapless::{String, Vec};
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize)]
pub struct Hello {
    pub serial: u64,
    pub name: String<16>,
    pub firmware: (u8, u8, u16),
    pub hardware: Option<String<8>>,
}

#[derive(Serialize, Deserialize)]
pub struct Vector {
    pub x: f32,
    pub y: f32,
    pub z: f32,
}

#[derive(Serialize, Deserialize)]
pub struct Reading {
    pub time: u64,
    pub temperature: f32,
    pub humidity: Option<u8>,
    pub acceleration: Vector,
}

#[derive(Serialize, Deserialize)]
pub struct Batch {
    pub sequence: u32,
    pub readings: Vec<Reading, 4>,
}

#[derive(Serialize, Deserialize)]
pub struct Config {
    pub interval: u32,
    pub threshold: Option<f32>,
    pub on: Option<bool>,
    pub offsets: Vec<i16, 8>,
}

#[derive(Serialize, Deserialize)]
pub enum Command {
    Ping,
    Led { red: u8, green: u8, blue: u8 },
    Configure(Config),
    Rename(String<16>),
    Sleep(u32),
    Reboot,
}

#[derive(Serialize, Deserialize)]
pub enum Fault {
    Busy,
    LowBattery { millivolts: u16 },
    Sensor(i32),
    Other(String<32>),
}

#[derive(Serialize, Deserialize)]
pub struct Status {
    pub uptime: u64,
    pub battery: u8,
    pub charging: bool,
    pub fault: Option<Fault>,
}

#[derive(Serialize, Deserialize)]
pub struct Chunk {
    pub offset: u32,
    pub data: Vec<u8, 64>,
    pub last: bool,
}

#[derive(Serialize, Deserialize)]
pub enum Reply {
    Done,
    Hello(Hello),
    Status(Status),
    Batch(Batch),
    Failed(Fault),
}
