// What Cargo.toml and Cargo.lock mean for the reading of a crate, and what `gen` makes of one.

import { existsSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { afterEach, describe, expect, test, vi } from "vitest";
import { folderWith, postcard } from "./run.js";

const SERDE = "#[derive(serde::Serialize)]";
const FAN = `${SERDE} pub struct Fan { pub rpm: u16 }`;
const manifest = (name, rest = "") => `[package]\nname = "${name}"\nversion = "0.1.0"\n${rest}`;
const needing = (dependencies) => manifest("app", `[dependencies]\n${dependencies}`);
const REGISTRY = "registry+https://github.com/rust-lang/crates.io-index";
const lock = (...packages) =>
  packages
    .map(
      ([name, version, source = REGISTRY]) =>
        `[[package]]\nname = "${name}"\nversion = "${version}"\nsource = "${source}"\n`,
    )
    .join("");

function run(files, args, input) {
  const folder = folderWith(files);
  vi.stubEnv("CARGO_HOME", resolve(folder, "home"));
  return postcard(args, input, folder);
}
afterEach(() => vi.unstubAllEnvs());

describe("postcard before 1.0", () => {
  const MEMBERS = '[workspace]\nmembers = ["app", "boards/*"]\n';

  test.for([
    ["as a dependency", { "app/Cargo.toml": needing('postcard = "0.7"') }],
    ["renamed", { "app/Cargo.toml": needing('wire = { package = "postcard", version = ">=0.5, <1" }') }],
    ["for one target", { "app/Cargo.toml": manifest("app", "[target.'cfg(unix)'.dependencies]\npostcard = \"~0.5\"") }],
    [
      "from the workspace",
      {
        "Cargo.toml": `${MEMBERS}[workspace.dependencies]\npostcard = "0.7.3"`,
        "app/Cargo.toml": needing("postcard.workspace = true"),
      },
    ],
    [
      "in another member",
      {
        "Cargo.toml": MEMBERS,
        "app/Cargo.toml": manifest("app"),
        "boards/a/Cargo.toml": manifest("a", '[dependencies]\npostcard = "0.7"'),
      },
    ],
    [
      "by the lock file",
      { "app/Cargo.toml": needing('postcard = "*"'), "app/Cargo.lock": lock(["postcard", "0.7.3"]) },
    ],
    ["by a git tag", { "app/Cargo.toml": needing('postcard = { git = "https://example.com/p", tag = "v0.7.3" }') }],
    [
      "in a dependency by path",
      {
        "app/Cargo.toml": needing('link = { path = "../link" }'),
        "link/Cargo.toml": manifest("link", '[dependencies]\npostcard = "0.7"'),
      },
    ],
    ["in the lock file alone", { "app/Cargo.toml": manifest("app"), "app/Cargo.lock": lock(["postcard", "0.7.3"]) }],
  ])("is refused %s, unless the user vouches for a later one", ([, files]) => {
    const all = { ...files, "app/src/lib.rs": FAN };
    expect(run(all, "encode -s app --hex", '{"rpm":300}')).toMatchObject({
      status: 1,
      out: "",
      errors: expect.stringMatching(/Cargo\.(toml|lock): postcard .* wire format.*--assume postcard=1\n$/),
    });
    expect(run(all, "encode -s app --hex --assume postcard=1", '{"rpm":300}')).toMatchObject({
      out: "ac 02\n",
      errors: "",
    });
  });

  test("does not count where the crate has a later one, or where no postcard is read or written", () => {
    const files = {
      "Cargo.toml": needing('postcard = "1"'),
      "Cargo.lock": lock(["postcard", "0.7.3"]),
      "src/lib.rs": FAN,
    };
    expect(run(files, "size -s .")).toMatchObject({ status: 0, errors: "" });
    const old = { ...files, "Cargo.toml": needing('postcard = "0.7"') };
    expect(run(old, "convert -s . --from json --to msgpack --hex", '{"rpm":1}')).toMatchObject({
      status: 0,
      errors: "",
    });
  });

  test("beside a later one is a warning", () => {
    const files = {
      "Cargo.toml": manifest("app"),
      "Cargo.lock": lock(["postcard", "0.7.3"], ["postcard", "1.1.3"]),
      "src/lib.rs": FAN,
    };
    expect(run(files, "size -s .")).toMatchObject({
      status: 0,
      errors: expect.stringMatching(/warning: .*postcard 0.7.3/),
    });
  });
});

test("an old postcard-rpc refuses the rows, and not the types", () => {
  const files = { "Cargo.toml": needing('postcard-rpc = "0.5"'), "src/lib.rs": `${FAN} topic!(Spun, Fan, "spun");` };
  const { status, out, errors } = run(files, "gen -s . --target ts");
  expect([status, errors]).toEqual([1, expect.stringMatching(/Spun: .*postcard-rpc 0.5 has other keys/)]);
  expect([out.includes("const Fan"), out.includes("Spun")]).toEqual([true, false]);
});

test("a key has no serde rename in it before postcard-derive 0.2.2", () => {
  const files = (version) => ({
    "Cargo.toml": manifest("app"),
    "Cargo.lock": lock(["postcard-schema", "0.2.1"], ["postcard-derive", version]),
    "src/lib.rs": `${SERDE} pub struct Fan { #[serde(rename = "speed")] rpm: u16 } topic!(Spun, Fan, "spun");`,
  });
  expect(run(files("0.2.1"), "gen -s . --target ts").out).toMatch(/describedAs.*"name":"rpm"/);
  expect(run(files("0.2.2"), "gen -s . --target ts").out).toContain('rpc.topic("spun", Fan)');
});

test("a feature that the crate lacks is wrong usage, and the error lists those that it has", () => {
  const files = {
    "Cargo.toml": needing('defmt = { version = "1", optional = true }\n[features]\nradio = []'),
    "src/lib.rs": FAN,
  };
  expect(run(files, "size -s . --features raido")).toMatchObject({
    status: 2,
    errors: expect.stringContaining("choose from radio, defmt"),
  });
  expect(run(files, "size -s . --features radio,defmt,defmt/alloc,default")).toMatchObject({ status: 0, errors: "" });
});

describe("a dependency", () => {
  const APP = { "src/lib.rs": `${SERDE} pub struct Oven(units::Heat);` };
  const units = (folder, version = "1.2.0") => ({
    [`${folder}/Cargo.toml`]: `[package]\nname = "units"\nversion = "${version}"\n[features]\nwide = []`,
    [`${folder}/src/lib.rs`]: `#[cfg(feature = "wide")] pub type Heat = [u8; 4]; #[cfg(not(feature = "wide"))] pub type Heat = [u8; ${version === "1.2.0" ? 2 : 9}];`,
  });
  const LOCKED = { "Cargo.toml": needing('units = "1"'), "Cargo.lock": lock(["units", "1.2.0"]) };

  test.for([
    [
      "in the registry's cache, at the locked version",
      { ...LOCKED, ...units("home/registry/src/a/units-1.3.0", "1.3.0"), ...units("home/registry/src/a/units-1.2.0") },
    ],
    [
      "in a vendor folder",
      { ...LOCKED, ".cargo/config.toml": '[source.copy]\ndirectory = "third"', ...units("third/units") },
    ],
    [
      "in a git checkout, at the locked commit",
      {
        ...LOCKED,
        "Cargo.lock": lock(["units", "1.2.0", "git+https://example.com/all#abcdef0123"]),
        ...units("home/git/checkouts/all-1/1234567/units", "1.3.0"),
        ...units("home/git/checkouts/all-1/abcdef0/crates/units"),
      },
    ],
    [
      "that is patched",
      { "Cargo.toml": needing('units = "1"\n[patch.crates-io]\nunits = { path = "mine" }'), ...units("mine") },
    ],
  ])("is found %s", ([, files]) => {
    expect(run({ ...APP, ...files }, "size -s .")).toMatchObject({ out: "2\n", errors: "" });
  });

  test("that is not on disk at that version is refused", () => {
    const { status, errors } = run(
      { ...APP, ...LOCKED, ...units("home/registry/src/a/units-1.3.0", "1.3.0") },
      "size -s .",
    );
    expect([status, errors]).toEqual([1, expect.stringMatching(/`units::Heat` is not known; have `cargo fetch`/)]);
  });

  test("has a feature that one target turns on only once that is settled", () => {
    const entries = `units = { path = "u" }\n[target.'cfg(unix)'.dependencies]\nunits = { path = "u", features = ["wide"] }`;
    const files = { ...APP, "Cargo.toml": needing(entries), ...units("u") };
    expect(run(files, "size -s .").errors).toMatch(/`wide` is on for some targets only.*--cfg.*--features units\/wide/);
    const sizes = ["--cfg unix=false", "--cfg unix", "--features units/wide"].map(
      (flag) => run(files, `size -s . ${flag}`).out,
    );
    expect(sizes).toEqual(["2\n", "4\n", "4\n"]);
  });

  test("of the user's own is not taken for a known crate of its name", () => {
    const files = {
      "Cargo.toml": needing('time = { path = "time" }'),
      "src/lib.rs": `${SERDE} pub struct Wait(time::Duration);`,
      "time/Cargo.toml": manifest("time"),
      "time/src/lib.rs": `${SERDE} pub struct Duration(u8);`,
    };
    expect(run(files, "size -s .").out).toBe("1\n");
  });

  test("is refused at a version that has other bytes", () => {
    const files = {
      "Cargo.toml": needing('nalgebra = "0.31"'),
      "src/lib.rs": `${SERDE} pub struct At(nalgebra::Vector3<u8>);`,
    };
    expect(run(files, "size -s .").errors).toMatch(/nalgebra 0.31 are not those of later versions.*--assume/);
  });

  test("that is another package for each target is read only once the target is known", () => {
    const entry = (os, name) =>
      `[target.'cfg(target_os = "${os}")'.dependencies]\nhal = { package = "${name}", path = "${name}" }\n`;
    const files = {
      "Cargo.toml": manifest("app", entry("linux", "host") + entry("none", "board")),
      "src/lib.rs": `${SERDE} pub struct T(hal::Pin);`,
      "host/Cargo.toml": manifest("host"),
      "host/src/lib.rs": "pub type Pin = u8;",
      "board/Cargo.toml": manifest("board"),
      "board/src/lib.rs": "pub type Pin = i16;",
    };
    expect(run(files, "encode -s . --hex 5")).toMatchObject({
      status: 1,
      errors: expect.stringContaining("--cfg target_os="),
    });
    expect(run(files, "encode -s . --hex --cfg target_os=none 5").out).toBe("0a\n");
  });

  test("has the features that a patched crate turns on", () => {
    const files = {
      "Cargo.toml": `${needing('icd = { path = "icd" }\nlink = "0.1"')}\n[patch.crates-io]\nlink = { path = "link" }`,
      "src/lib.rs": `${SERDE} pub struct T(icd::Mode);`,
      "link/Cargo.toml": manifest("link", '[dependencies]\nicd = { path = "../icd", features = ["air"] }'),
      "icd/Cargo.toml": manifest("icd", "[features]\nair = []"),
      "icd/src/lib.rs": `${SERDE} pub enum Mode { #[cfg(feature = "air")] Air, Wire }`,
    };
    expect(run(files, "encode -s . --hex", '"Wire"').out).toBe("01\n");
  });

  test("may be the package's own library", () => {
    const files = {
      "Cargo.toml": manifest("my-app"),
      "src/lib.rs": FAN,
      "src/main.rs": `${SERDE} struct Up(my_app::Fan);`,
    };
    expect(run(files, "size -s src/main.rs").out).toBe("3\n");
  });
});

test("to name a file turns on the feature that brings it in", () => {
  const files = {
    "Cargo.toml": manifest("app", "[features]\nwash = []"),
    "src/lib.rs": `${SERDE} pub struct Duration(u8); #[cfg(feature = "wash")] mod wash;`,
    "src/wash.rs": `use crate::*; ${SERDE} pub struct Cycle(Duration);`,
  };
  expect(run(files, "size -s src/wash.rs")).toMatchObject({ out: "1\n", errors: "" });
});

test("a feature that only a comment names is not one of the crate's", () => {
  const files = { "Cargo.toml": manifest("app"), "src/lib.rs": `// Was under feature = "raido".\n${FAN}` };
  expect(run(files, "size -s . --features raido").status).toBe(2);
});

test("--cfg may give one name several values", () => {
  const files = { "a.rs": `${SERDE} struct T(#[cfg(atomic = "8")] u8, #[cfg(atomic = "32")] bool);` };
  expect(run(files, "encode -s a.rs --hex --cfg atomic=8 --cfg atomic=32 [5,true]").out).toBe("05 01\n");
});

test("a row's path that is not in the source can be assumed", () => {
  const files = { "a.rs": "postcard_rpc::topic!(Told, u8, other::PATH);" };
  expect(run(files, "gen -s a.rs --target ts").errors).toContain("--assume other::PATH=TEXT");
  expect(run(files, "gen -s a.rs --target ts --assume other::PATH=fan/rpm")).toMatchObject({
    out: expect.stringContaining('"fan/rpm"'),
    errors: "",
  });
});

describe("gen", () => {
  const folder = folderWith({
    "app/Cargo.toml": manifest("app", "[features]\nradio = []"),
    "app/src/lib.rs": `/// In bytes.
      pub const LIMIT: usize = 4 * 8; pub const EPOCH: u64 = 5; pub const NAME: &str = "fan"; const OWN: u8 = 1; pub const GAIN: f32 = 1.0;
      ${SERDE} pub enum Link { #[cfg(feature = "radio")] Air, Wire }
      ${SERDE} pub struct Other(toml::Table);
      endpoint!(Ask, Link, bool, "ask"); topic!(Told, Link, "told"); topic!(Timed, embassy_time::Instant, "timed");`,
  });
  const gen = (flags) => postcard(`gen -s app --target ts ${flags}`, "", folder);

  test("names the --skip flags that let it write, and then writes", () => {
    const skips = /add (--skip .*), or/.exec(gen("-o types.ts").errors)?.[1];
    expect([skips, existsSync(`${folder}/types.ts`)]).toEqual(["--skip Other --skip Timed", false]);
    expect(gen(`-o types.ts ${skips}`)).toMatchObject({
      status: 0,
      errors: expect.stringMatching(/^postcard: warning: app.src.lib.rs:3: .*\n$/),
    });
    expect(readFileSync(`${folder}/types.ts`, "utf8").split("\n").slice(1, 13)).toEqual([
      "// Source: src/lib.rs of the crate app",
      "// Flags: --target ts --skip Other --skip Timed",
      "// Warning: the variant `Link::Air` is left out, since the feature `radio` is off; if the firmware has it, add --features radio",
      "",
      'import * as p from "postcard-wasm";',
      'import * as rpc from "postcard-wasm/rpc";',
      "",
      "/** In bytes. */",
      "export const LIMIT = 32;",
      "export const EPOCH = 5n;",
      'export const NAME = "fan";',
      "",
    ]);
    const elsewhere = `gen -s ${resolve(folder, "app")} --skip Timed --skip Other --target ts -o ${folder}/types.ts --check`;
    expect(postcard(elsewhere).status).toBe(0);
  });

  test("--type names a row, and --skip must name something", () => {
    expect(gen("-t Ask").out.match(/const \w+(?= = (rpc|p)\.)/g)).toEqual(["const Link", "const Ask"]);
    expect(gen("--skip Ohter")).toMatchObject({
      status: 2,
      errors: expect.stringContaining("choose from Link, Other, Ask"),
    });
    expect(postcard("decode -s app -t Told --hex 00", "", folder).out).toBe('"Wire"\n');
  });

  test("a stand-in gives no key", () => {
    expect(gen("-t Timed --assume Instant=u64")).toMatchObject({
      status: 1,
      out: "",
      errors: expect.stringContaining("never its key"),
    });
  });

  test("a second --schema gets a warning", () => {
    expect(postcard("size -s other.rs -s app -t bool", "", folder).errors).toMatch(
      /^postcard: warning: --schema app replaces --schema other.rs/,
    );
  });
});
