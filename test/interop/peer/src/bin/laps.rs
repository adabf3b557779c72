//! The native crate as a lane of the benchmark.
//!
//! A line `[cell, direction, messages]` sets the task, and is answered with the number of messages. Each
//! line after it is a number of milliseconds, and is answered with the nanoseconds for one call.

use serde::{de::DeserializeOwned, Deserialize, Serialize};
use std::hint::black_box;
use std::time::{Duration, Instant};

#[derive(Serialize, Deserialize)]
struct Telemetry {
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

#[derive(Serialize, Deserialize)]
struct Log {
    address: [u8; 4],
    identity: String,
    user: String,
    date: String,
    request: String,
    code: u16,
    size: u32,
}

#[derive(Serialize, Deserialize)]
enum Event {
    Idle,
    Button(u8),
    Boot { version: (u8, u8, u16), reason: Option<u8> },
    Motion { accel: [i16; 3], gyro: Option<[i16; 3]> },
    Levels(Vec<u16>),
    Fault { code: u32, retry: Option<u16>, trace: Vec<u32> },
}

/// Goes once through every message.
type Task = Box<dyn FnMut()>;

fn task<T: Serialize + DeserializeOwned + 'static>(direction: &str, messages: Vec<Vec<u8>>) -> Task {
    let mut values: Vec<T> = messages.iter().map(|bytes| postcard::from_bytes(bytes).unwrap()).collect();
    let mut target = vec![0; 8 << 20];
    for (value, bytes) in values.iter().zip(&messages) {
        assert_eq!(postcard::to_slice(value, &mut target).unwrap(), bytes);
    }
    if direction == "decode" {
        Box::new(move || {
            for (kept, bytes) in values.iter_mut().zip(&messages) {
                *kept = postcard::from_bytes(black_box(bytes)).unwrap();
                black_box(kept);
            }
        })
    } else {
        Box::new(move || {
            for value in &values {
                black_box(postcard::to_slice(black_box(value), &mut target).unwrap());
            }
        })
    }
}

fn main() {
    let mut run: Task = Box::new(|| ());
    let mut count = 0;
    for line in std::io::stdin().lines().map(Result::unwrap) {
        if let Ok(milliseconds) = line.parse() {
            let (start, mut calls) = (Instant::now(), 0);
            while start.elapsed() < Duration::from_millis(milliseconds) {
                run();
                calls += count;
            }
            println!("{}", start.elapsed().as_nanos() as f64 / calls as f64);
            continue;
        }
        let (cell, direction, messages): (String, String, Vec<Vec<u8>>) = serde_json::from_str(&line).unwrap();
        count = messages.len();
        let make = match cell.split_once(", ").unwrap() {
            ("telemetry", "one") => task::<Telemetry>,
            ("telemetry", _) => task::<Vec<Telemetry>>,
            ("log", "one") => task::<Log>,
            ("log", _) => task::<Vec<Log>>,
            ("events", "one") => task::<Event>,
            ("events", _) => task::<Vec<Event>>,
            ("samples", _) => task::<Vec<i32>>,
            _ => panic!("no type for {cell}"),
        };
        run = make(&direction, messages);
        println!("{count}");
    }
}
