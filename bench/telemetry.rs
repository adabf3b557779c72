#[derive(Serialize, Deserialize)]
pub struct Telemetry {
    id: u32,
    time: u32,
    x: f32,
    y: f32,
    z: f32,
    temperature: i16,
    battery: u8,
    charging: bool,
    fault: Option<u16>,
}
