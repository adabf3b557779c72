//! postcard-rpc's server for a microcontroller's UART, on a pseudo-terminal.
//!
//! `firmware` prints the terminal's path, and serves. With `small`, its buffers have 256 bytes. With `banner` or
//! `deaf`, the first byte that it gets starts a boot, in which it prints text, or hears nothing for 500 ms.

mod icd;

use embassy_sync::blocking_mutex::raw::NoopRawMutex;
use icd::*;
use postcard_rpc::define_dispatch;
use postcard_rpc::header::{VarHeader, VarSeq};
use postcard_rpc::server::impls::embedded_io_async_v0_6::{EioWireTx, WireStorage};
use postcard_rpc::server::{Dispatch, Sender, Server, WireSpawn};
use std::convert::Infallible;
use std::fs::File;
use std::io::{Read, Write};
use std::time::{Duration, Instant};

const DEAF_TIME: Duration = Duration::from_millis(500);

fn is_given(word: &str) -> bool {
    std::env::args().any(|argument| argument == word)
}

/// It blocks, which does no harm where the server is the only task.
pub struct Uart {
    port: File,
    booted: Option<Instant>,
}

impl embedded_io_async::ErrorType for Uart {
    type Error = Infallible;
}

impl embedded_io_async::Read for Uart {
    async fn read(&mut self, buffer: &mut [u8]) -> Result<usize, Infallible> {
        loop {
            let count = self.port.read(buffer).unwrap();
            if self.booted.is_none() && is_given("banner") {
                self.port.write_all(b"rst:0x1 (POWERON_RESET)\r\nboot: ok\r\n").unwrap();
            }
            if self.booted.get_or_insert_with(Instant::now).elapsed() > DEAF_TIME || !is_given("deaf") {
                return Ok(count);
            }
        }
    }
}

impl embedded_io_async::Write for Uart {
    async fn write(&mut self, bytes: &[u8]) -> Result<usize, Infallible> {
        Ok(self.port.write(bytes).unwrap())
    }
}

/// No handler is spawned, so there is no executor.
#[derive(Clone)]
pub struct NoSpawn;

impl WireSpawn for NoSpawn {
    type Error = Infallible;
    type Info = ();
    fn info(&self) -> &() {
        &()
    }
}

type Tx = EioWireTx<NoopRawMutex, Uart>;

define_dispatch! {
    app: Device;
    spawn_fn: unused;
    tx_impl: Tx;
    spawn_impl: NoSpawn;
    context: ();
    endpoints: {
        list: ENDPOINTS;
        | EndpointTy | kind     | handler    |
        | ---------- | ----     | -------    |
        | SetLed     | blocking | set_led    |
        | Echo       | blocking | echo       |
        | GetHealth  | blocking | get_health |
    };
    topics_in: {
        list: TOPICS_IN;
        | TopicTy | kind  | handler |
        | ------- | ----  | ------- |
        | Burst   | async | burst   |
    };
    topics_out: {
        list: TOPICS_OUT;
    };
}

fn set_led(_: &mut (), _: VarHeader, led: Led) -> bool {
    matches!(led, Led::Level(_))
}

fn echo(_: &mut (), _: VarHeader, text: Text) -> Text {
    text
}

fn get_health(_: &mut (), _: VarHeader, _: ()) -> Health {
    Health { supply_millivolts: 3300, ..Health::default() }
}

async fn burst(_: &mut (), _: VarHeader, count: u32, out: &Sender<Tx>) {
    for second in 0..count {
        let health = Health { seconds_since_boot: second, ..Health::default() };
        out.publish::<Reports>(VarSeq::Seq1(0), &health).await.ok();
    }
}

async fn serve<const SIZE: usize>() {
    let port = peer::terminal::open();
    let uart = || Uart { port: port.try_clone().unwrap(), booted: None };
    let storage = Box::leak(Box::new(WireStorage::<Uart, Uart, NoopRawMutex, SIZE, SIZE>::new()));
    let (rx, tx) = storage.init(uart(), uart()).unwrap();
    let device = Device::new((), NoSpawn);
    let key_kind = device.min_key_len();
    Server::new(tx, rx, vec![0; SIZE], device, key_kind).run().await;
}

#[tokio::main(flavor = "current_thread")]
async fn main() {
    if is_given("small") {
        serve::<256>().await
    } else {
        serve::<4096>().await
    }
}
