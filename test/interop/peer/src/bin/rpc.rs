//! postcard-rpc's own server and client, over COBS on TCP or a terminal.
//!
//! `rpc server KEY_BYTES tcp|pty` prints its port or path, and serves. `rpc client PORT|pty` tries a
//! server and prints what it saw. `rpc rate PORT CALLS` prints calls a second. `rpc keys` prints keys.

use peer::{icd::*, terminal, to_hex};
use postcard_rpc::header::{VarHeader, VarKeyKind, VarSeq, VarSeqKind};
use postcard_rpc::host_client::{test_channels::new_from_channels, HostClient};
use postcard_rpc::server::impls::test_channels::dispatch_impl::*;
use postcard_rpc::server::impls::test_channels::{ChannelWireRx, ChannelWireSpawn, ChannelWireTx};
use postcard_rpc::server::{Sender, SpawnContext};
use postcard_rpc::standard_icd::{PingEndpoint, WireError};
use postcard_rpc::{define_dispatch, Endpoint, Topic};
use serde_json::json;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::time::{Duration, Instant};
use tokio::sync::mpsc;

type Frames = (mpsc::Sender<Vec<u8>>, mpsc::Receiver<Vec<u8>>);

/// Frames that are ready together go out in one write, so that both ends are at their best.
fn bridge(input: impl Read + Send + 'static, mut output: impl Write + Send + 'static) -> Frames {
    let (incoming, received) = mpsc::channel(256);
    let (sent, mut outgoing) = mpsc::channel::<Vec<u8>>(256);
    std::thread::spawn(move || {
        let frames = BufReader::new(input).split(0).map_while(Result::ok);
        frames.filter_map(|frame| cobs::decode_vec(&frame).ok()).try_for_each(|frame| incoming.blocking_send(frame))
    });
    std::thread::spawn(move || {
        let mut batch = vec![];
        while outgoing.blocking_recv_many(&mut batch, 256) > 0 {
            let stuffed = batch.drain(..).flat_map(|frame| cobs::encode_vec(&frame).into_iter().chain([0]));
            if output.write_all(&stuffed.collect::<Vec<_>>()).is_err() {
                break;
            }
        }
    });
    (sent, received)
}

fn over_tcp(stream: TcpStream) -> Frames {
    stream.set_nodelay(true).unwrap();
    bridge(stream.try_clone().unwrap(), stream)
}

fn over_terminal() -> Frames {
    let port = terminal::open();
    bridge(port.try_clone().unwrap(), port)
}

pub struct Context;

impl SpawnContext for Context {
    type SpawnCtxt = ();
    fn spawn_ctxt(&mut self) {}
}

define_dispatch! {
    app: Device;
    spawn_fn: spawn_fn;
    tx_impl: WireTxImpl;
    spawn_impl: WireSpawnImpl;
    context: Context;
    endpoints: {
        list: ENDPOINTS;
        | EndpointTy | kind     | handler |
        | ---------- | ----     | ------- |
        | SetLed     | blocking | set_led |
        | Sleep      | spawn    | sleep   |
        | Echo       | blocking | echo    |
        | Hangup     | blocking | hang_up |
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

fn set_led(_: &mut Context, _: VarHeader, led: Led) -> Outcome {
    if led == Led::Off {
        Err("already off".into())
    } else {
        Ok(led)
    }
}

async fn sleep(_: (), header: VarHeader, milliseconds: u32, out: Sender<ChannelWireTx>) {
    tokio::time::sleep(Duration::from_millis(milliseconds.into())).await;
    out.reply::<Sleep>(header.seq_no, &milliseconds).await.ok();
}

fn echo(_: &mut Context, _: VarHeader, blob: Blob) -> Blob {
    blob
}

fn hang_up(_: &mut Context, _: VarHeader, _: ()) {
    std::process::exit(0)
}

async fn burst(_: &mut Context, _: VarHeader, count: u32, out: &Sender<ChannelWireTx>) {
    for index in 0..count {
        out.publish::<Accel>(VarSeq::Seq1(index as u8), &Sample { index, x: 0.1 }).await.ok();
    }
    out.log_str("sent").await.ok();
}

async fn serve((tx, rx): Frames, kkind: VarKeyKind) {
    let settings = Settings { tx: ChannelWireTx::new(tx), rx: ChannelWireRx::new(rx), buf: 1 << 16, kkind };
    new_server(Device::new(Context, ChannelWireSpawn {}), settings).run().await;
}

fn connect(address: &str) -> HostClient<WireError> {
    let (tx, rx) = match address.parse::<u16>() {
        Ok(port) => over_tcp(TcpStream::connect(("127.0.0.1", port)).unwrap()),
        Err(_) => {
            let frames = over_terminal();
            std::io::stdin().read_line(&mut String::new()).unwrap();
            frames
        }
    };
    new_from_channels(tx, rx, VarSeqKind::Seq4)
}

async fn try_server(client: HostClient<WireError>) {
    let report = client.get_schema_report().await.unwrap();
    let mut samples = client.subscribe_multi::<Accel>(16).await.unwrap();
    client.publish::<Burst>(VarSeq::Seq2(7), &2).await.unwrap();
    let seen = json!({
        "endpoints": report.endpoints.iter().map(|found| &found.path).collect::<Vec<_>>(),
        "topicsIn": report.topics_in.iter().map(|found| &found.path).collect::<Vec<_>>(),
        "topicsOut": report.topics_out.iter().map(|found| &found.path).collect::<Vec<_>>(),
        "samples": [samples.recv().await.unwrap().index, samples.recv().await.unwrap().index],
        "ping": client.send_resp::<PingEndpoint>(&42).await.unwrap(),
        "led": client.send_resp::<SetLed>(&Led::Colour { rgb: [1, 2, 3] }).await.unwrap(),
        "echo": client.send_resp::<Echo>(&vec![7; 600]).await.unwrap() == vec![7; 600],
        "unknown": format!("{:?}", client.send_resp::<Sleep>(&1).await),
        "cut": tokio::time::timeout(Duration::from_secs(1), client.send_resp::<Hangup>(&())).await.is_ok_and(|reply| reply.is_ok()),
    });
    println!("{seen}");
}

async fn rate(client: HostClient<WireError>, calls: u32) {
    let start = Instant::now();
    let lane = |_| {
        let client = client.clone();
        tokio::spawn(async move {
            for value in 0..calls / 64 {
                assert_eq!(client.send_resp::<PingEndpoint>(&value).await.unwrap(), value);
            }
        })
    };
    for task in (0..64).map(lane).collect::<Vec<_>>() {
        task.await.unwrap();
    }
    println!("{}", f64::from(calls) / start.elapsed().as_secs_f64());
}

#[tokio::main(flavor = "current_thread")]
async fn main() {
    let arguments: Vec<String> = std::env::args().collect();
    match arguments[1].as_str() {
        "server" => {
            let widths = [VarKeyKind::Key1, VarKeyKind::Key2, VarKeyKind::Key4, VarKeyKind::Key8];
            let kkind = widths[arguments[2].parse::<u8>().unwrap().ilog2() as usize];
            if arguments[3] == "pty" {
                return serve(over_terminal(), kkind).await;
            }
            let listener = TcpListener::bind("127.0.0.1:0").unwrap();
            println!("{}", listener.local_addr().unwrap().port());
            let runtime = tokio::runtime::Handle::current();
            let accept = move || {
                listener.incoming().for_each(|stream| drop(runtime.spawn(serve(over_tcp(stream.unwrap()), kkind))))
            };
            tokio::task::spawn_blocking(accept).await.unwrap();
        }
        "client" => try_server(connect(&arguments[2])).await,
        "rate" => rate(connect(&arguments[2]), arguments[3].parse().unwrap()).await,
        _ => {
            let hex = |key: postcard_rpc::Key| to_hex(&key.to_bytes());
            macro_rules! keys {
                ($($name:ident),*) => { json!({ $(stringify!($name): [hex($name::REQ_KEY), hex($name::RESP_KEY)]),* }) };
            }
            let topics = json!({ "Burst": hex(Burst::TOPIC_KEY), "Accel": hex(Accel::TOPIC_KEY) });
            println!("{}", json!({ "endpoints": keys!(SetLed, Sleep, Echo, Hangup, Odd), "topics": topics }));
        }
    }
}
