//! `hosts wamr|wasmi MODULE` runs a module under a small interpreter.
//!
//! Each line of input is a list of steps, and gets a line with the result of each. A step is
//! `["poke", address, hex]`, `["peek", address, length]`, `["memory"]`, or an export's name and its
//! arguments. Those are decimal strings, of the bits in the case of a float. A call that traps gives null,
//! and on WAMR so does every call after it.

use serde_json::{json, Value};

trait Host {
    fn with_memory(&mut self, visit: &mut dyn FnMut(&mut [u8]) -> Value) -> Value;
    fn call(&mut self, name: &str, args: &[i64]) -> Option<i32>;
}

macro_rules! arguments {
    ($crate_name:ident, $types:expr, $args:expr) => {{
        use $crate_name::{Val, ValType};
        let typed = |(kind, &bits): (&ValType, &i64)| match kind {
            ValType::I32 => Val::I32(bits as i32),
            ValType::I64 => Val::I64(bits),
            ValType::F32 => Val::F32(f32::from_bits(bits as u32).into()),
            _ => Val::F64(f64::from_bits(bits as u64).into()),
        };
        $types.params().iter().zip($args).map(typed).collect::<Vec<_>>()
    }};
}

impl Host for wamrx::Instance {
    fn with_memory(&mut self, visit: &mut dyn FnMut(&mut [u8]) -> Value) -> Value {
        visit(self.get_memory("memory").unwrap().data_mut())
    }

    fn call(&mut self, name: &str, args: &[i64]) -> Option<i32> {
        let function = self.get_func(name).unwrap();
        let mut result = [wamrx::Val::I32(0)];
        function.call(&arguments!(wamrx, function.ty(), args), &mut result).ok()?;
        let [wamrx::Val::I32(result)] = result else { panic!("{name} gives no i32") };
        Some(result)
    }
}

impl Host for (wasmi::Store<()>, wasmi::Instance) {
    fn with_memory(&mut self, visit: &mut dyn FnMut(&mut [u8]) -> Value) -> Value {
        visit(self.1.get_memory(&self.0, "memory").unwrap().data_mut(&mut self.0))
    }

    fn call(&mut self, name: &str, args: &[i64]) -> Option<i32> {
        let function = self.1.get_func(&self.0, name).unwrap();
        let (args, mut result) = (arguments!(wasmi, function.ty(&self.0), args), [wasmi::Val::I32(0)]);
        function.call(&mut self.0, &args, &mut result).ok()?;
        Some(result[0].i32().unwrap())
    }
}

fn run(host: &mut dyn Host, step: &Value) -> Value {
    let number = |index: usize| step[index].as_u64().unwrap() as usize;
    match step[0].as_str().unwrap() {
        "memory" => host.with_memory(&mut |memory| json!(memory.len())),
        "peek" => host.with_memory(&mut |memory| {
            json!(memory[number(1)..][..number(2)].iter().map(|byte| format!("{byte:02x}")).collect::<String>())
        }),
        "poke" => host.with_memory(&mut |memory| {
            for (index, pair) in step[2].as_str().unwrap().as_bytes().chunks(2).enumerate() {
                memory[number(1) + index] = u8::from_str_radix(std::str::from_utf8(pair).unwrap(), 16).unwrap();
            }
            Value::Null
        }),
        name => {
            let parse = |text: &Value| text.as_str().unwrap().parse::<i128>().unwrap() as i64;
            json!(host.call(name, &step.as_array().unwrap()[1..].iter().map(parse).collect::<Vec<_>>()))
        }
    }
}

fn main() {
    let arguments: Vec<String> = std::env::args().collect();
    let bytes = std::fs::read(&arguments[2]).unwrap();
    let mut host: Box<dyn Host> = if arguments[1] == "wamr" {
        let engine = wamrx::Engine::new().unwrap();
        let mut config = wamrx::InstanceConfig::new();
        config.heap_size(0);
        let module = wamrx::Module::new(&engine, &bytes).unwrap();
        Box::new(wamrx::Linker::new(&engine).instantiate_with(module, &config).unwrap())
    } else {
        let mut store = wasmi::Store::default();
        let module = wasmi::Module::new(store.engine(), &bytes).unwrap();
        let instance = wasmi::Instance::new(&mut store, &module, &[]).unwrap();
        Box::new((store, instance))
    };
    for line in std::io::stdin().lines() {
        let steps: Vec<Value> = serde_json::from_str(&line.unwrap()).unwrap();
        println!("{}", Value::Array(steps.iter().map(|step| run(&mut *host, step)).collect()));
    }
}
