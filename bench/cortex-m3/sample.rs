#[derive(Serialize, Deserialize)]
pub enum Mode {
    Idle,
    Run,
    Fault,
}

#[derive(Serialize, Deserialize)]
pub struct Sample {
    id: u32,
    time: u64,
    temperature: i16,
    voltage: f32,
    charging: bool,
    mode: Mode,
    fault: Option<u16>,
    label: heapless::String<16>,
}
