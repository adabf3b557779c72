import { init } from "postcard-wasm";

init({ eval: false });
