//! A device that sends readings as CRC-32 in COBS.
//!
//! `sender file COUNT` writes them to standard output. `sender line COUNT` prints the path of a
//! terminal, waits for a line of input, and sends them there with one in a hundred damaged. It hangs up
//! when its input ends.

use crc::{Crc, CRC_32_ISCSI};
use postcard::ser_flavors::{crc::CrcModifier, AllocVec, Cobs};
use std::io::Write;

mod firmware {
    include!("../../../../../examples/capture/firmware.rs");
}
use firmware::{Mode, Reading};

fn reading(id: u32) -> Reading {
    let wave = |step: u32| (f64::from(id * 4 + step) / 9.0).sin();
    Reading {
        id,
        celsius: 21.5 + (wave(0) * 8.0).round() as f32 / 4.0,
        mode: match id % 7 {
            0 | 1 => Mode::Idle,
            2..=4 => Mode::Run((1200.0 + 300.0 * wave(1)) as u16),
            5 => Mode::Move((wave(2) * 90.0) as i16, -(id as i16 % 45)),
            _ => Mode::Fault { code: id as u8 % 16 },
        },
        label: (id % 3 == 0).then(|| ["boiler", "Küche", "roof"][id as usize / 3 % 3].into()),
        samples: (0..id % 4).map(|step| (wave(step) * 2000.0) as i16).collect(),
    }
}

fn main() -> std::io::Result<()> {
    let arguments: Vec<String> = std::env::args().collect();
    let crc = Crc::<u32>::new(&CRC_32_ISCSI);
    let noisy = arguments[1] == "line";
    let port: Box<dyn Write> = if noisy { Box::new(peer::terminal::open()) } else { Box::new(std::io::stdout()) };
    let mut line = std::io::BufWriter::new(port);
    if noisy {
        std::io::stdin().read_line(&mut String::new())?;
    }
    for id in 0..arguments[2].parse().unwrap() {
        let flavor = CrcModifier::new(Cobs::try_new(AllocVec::new()).unwrap(), crc.digest());
        let mut frame: Vec<u8> = postcard::serialize_with_flavor(&reading(id), flavor).unwrap();
        if noisy && id % 100 == 37 {
            // The terminator is spared, since a frame without one takes the next frame with it.
            let at = id as usize / 100 % (frame.len() - 1);
            match id / 100 % 3 {
                0 => frame[at] = frame[at] % 255 + 1,
                1 => drop(frame.remove(at)),
                _ => frame.insert(at, 0x55),
            }
        }
        line.write_all(&frame)?;
    }
    line.flush()?;
    if noisy {
        std::io::stdin().lines().count();
    }
    Ok(())
}
