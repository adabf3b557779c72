// Sends a telemetry record as a COBS frame. `./telemetry` is what `postcard gen` writes for bench/telemetry.rs.

import { Telemetry } from "./telemetry";

const FRAME = memory.data(Telemetry.MAX_SIZE);

/** Where the host finds the frame. */
export function frame(): usize {
  return FRAME;
}

/** Returns the frame's size, or a negated `Status`. */
export function report(id: u32, time: u32, x: f32, y: f32, z: f32, temperature: i32, battery: u32, fault: i32): i32 {
  const record = Telemetry.create();
  record.id = id;
  record.time = time;
  record.x = x;
  record.y = y;
  record.z = z;
  record.temperature = i16(temperature);
  record.battery = u8(battery);
  record.charging = battery < 100;
  record.fault.some = fault >= 0;
  record.fault.value = u16(fault);
  return record.encode(FRAME, Telemetry.MAX_SIZE);
}
