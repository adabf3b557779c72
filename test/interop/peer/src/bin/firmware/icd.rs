//! What the serial device offers. The tests and the docs read this source too.

use postcard_rpc::{endpoints, topics, TopicDirection};
use postcard_schema::Schema;
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize, Schema)]
pub enum Led {
    Off,
    Level(u8),
}

/// Its description takes more than 256 bytes, though a value takes few.
#[derive(Serialize, Deserialize, Schema, Default)]
pub struct Health {
    pub supply_millivolts: u16,
    pub battery_millivolts: u16,
    pub board_centidegrees: i16,
    pub seconds_since_boot: u32,
    pub watchdog_resets: u8,
    pub brownout_resets: u8,
    pub receive_overruns: u16,
    pub transmit_timeouts: u16,
    pub flash_erase_cycles: u32,
    pub lowest_free_stack: u16,
    pub calibration_is_valid: bool,
}

pub type Text = String;

endpoints! {
    list = ENDPOINTS;
    | EndpointTy | RequestTy | ResponseTy | Path         |
    | ---------- | --------- | ---------- | ----         |
    | SetLed     | Led       | bool       | "led/set"    |
    | Echo       | Text      | Text       | "echo"       |
    | GetHealth  | ()        | Health     | "health/get" |
}

topics! {
    list = TOPICS_IN;
    direction = TopicDirection::ToServer;
    | TopicTy | MessageTy | Path           |
    | ------- | --------- | ----           |
    | Burst   | u32       | "health/burst" |
}

topics! {
    list = TOPICS_OUT;
    direction = TopicDirection::ToClient;
    | TopicTy | MessageTy | Path          |
    | ------- | --------- | ----          |
    | Reports | Health    | "health/feed" |
}
