use super::*;

#[derive(serde::Serialize)]
pub struct Cycle {
    pub soak: Duration,
    pub spins: u8,
}
