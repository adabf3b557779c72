//! Prints what old releases make of a number and of a key.

#[derive(serde::Serialize)]
pub struct Fan {
    pub rpm: u16,
}

fn main() {
    let bytes = postcard::to_stdvec(&Fan { rpm: 300 }).unwrap();
    let keys =
        [rpc7::Key::for_path::<Option<u16>>("fan").to_bytes(), rpc8::Key::for_path::<Option<u16>>("fan").to_bytes()];
    println!("[{bytes:?}, {keys:?}]");
}
