import { resolve } from "node:path";
import { expect, test } from "vitest";
import { folderWith, postcard } from "../cli/run.js";

function generate(source) {
  const folder = folderWith({ "icd.rs": source });
  return { ...postcard("gen --schema icd.rs --target ts --out icd.ts", "", folder), file: resolve(folder, "icd.ts") };
}

test("a path may be a raw string or a constant, and a type may be the crate's own WireError", async () => {
  const { errors, file } = generate(`
    use postcard_rpc::standard_icd::WireError;
    mod paths { pub const TEMP: &str = "t/\\u{b0}"; }
    topic!(Temp, u8, paths::TEMP);
    topic!(Errors, WireError, "error");
    endpoint!(Plain, u8, u8);
    endpoints! {
      list = ALL;
      | EndpointTy | RequestTy | ResponseTy | Path     |
      | ---------- | --------- | ---------- | ----     |
      | Raw        | u8        | u8         | r"a\\b"   |
      | Hashed     | u8        | u8         | r#"c"d"# |
    }`);
  expect(errors).toBe("");
  const { Temp, Errors, Plain, Raw, Hashed } = await import(file);
  expect([Temp, Plain, Raw, Hashed].map(({ path }) => path)).toEqual(["t/°", "Plain", "a\\b", 'c"d']);
  // The crate's ERROR_KEY.
  expect(Buffer.from(Errors.key).toString("hex")).toBe("35b333d568af659b");
});

test("each row whose path or cfg cannot be told is reported with its line, and nothing is written", () => {
  const { status, errors } = generate(`
    topic!(Joined, u8, concat!("a", env!("B")));
    topic!(Foreign, u8, other::PATH);
    topics! {
      list = ALL;
      | TopicTy | MessageTy | Path | Cfg                      |
      | ------- | --------- | ---- | ---                      |
      | Hosted  | u8        | "h"  | cfg(target_os = "none") |
    }`);
  expect(status).toBe(1);
  expect(errors).toMatch(
    /Joined: .*icd.rs:2: the path .*\n.*Foreign: .*icd.rs:3: the path .*\n.*Hosted: .*icd.rs:4: .*--cfg/,
  );
});
