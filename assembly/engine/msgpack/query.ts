// Finds the values at a path, and skips the rest. The tape gets an array of them.

import { Kind } from "../../msgpack/kind";
import { MessagePackReader } from "../../msgpack/reader";
import { Reader } from "../../wire/reader";
import { Status } from "../../wire/status";
import { Cause, Header, Register } from "../abi";
import { outOfMemory, refuse } from "../control";
import { get, header, reserve, set } from "../memory";
import { has } from "../program";
import { Format, Step, Tag } from "./abi";
import { decodeAny } from "./any-decoder";
import { Name } from "./names";
import { simpleSize, skip } from "./skip";

let matches: u32 = 0;

export function query(program: usize, op: usize, reader: MessagePackReader): Status {
  const array = get(Register.TapeEnd);
  set(Register.TapeEnd, array + 9);
  matches = 0;
  const status = search(program, op + 8, load<u32>(op, 4), header(program, Header.MaxDepth), reader);
  store<u8>(array, Tag.Array);
  store<u32>(array, matches, 1);
  store<usize>(array, get(Register.TapeEnd), 5);
  // The frames of a match would give only the end of a failure's path.
  set(Register.Count, 0);
  if (status === Status.Ok) set(Register.Cursor, reader.input.cursor);
  return status;
}

/** Goes through one value. It calls itself once for each step, and the host keeps those few. */
function search(program: usize, step: usize, steps: u32, levels: u32, reader: MessagePackReader): Status {
  if (!steps) return keep(program, levels, reader);
  const input = reader.input;
  const kind = reader.next();
  if (kind !== Kind.Array && kind !== Kind.Map) {
    if (kind >= Kind.String) reader.body();
    return verdict(reader);
  }
  set(Register.LevelsLeft, 0);
  if (!levels) input.fail(Status.TooDeep);
  const count = reader.items() >> u32(kind === Kind.Map);
  const name = Name.at(step + 12);

  for (let index: u32 = 0; index < count && input.status === Status.Ok; index++) {
    if (kind === Kind.Map && load<Step>(step) === Step.Name) index += passOthers(name, count - index - 1, input);
    let isMatch = load<Step>(step) === Step.Wildcard;
    if (kind === Kind.Map) isMatch = takeKey(step, name, levels - 1, reader) || isMatch;
    else if (load<Step>(step) === Step.Unsigned) isMatch = load<i64>(step, 4) === index;

    if (input.status !== Status.Ok) break;
    if (!isMatch) {
      skip(reader, levels - 1);
      continue;
    }
    const status = search(program, name.text + ((name.length + 3) & ~3), steps - 1, levels - 1, reader);
    if (status !== Status.Ok) return status;
  }
  return verdict(reader);
}

/** Steps over up to `most` entries that are simple and are plainly not the one named. Returns how many. */
function passOthers(name: Name, most: u32, input: Reader): u32 {
  const end = input.end;
  const namedSize = usize(name.length) + 1;
  let at = input.cursor;
  let passed: u32 = 0;
  for (; passed < most; passed++) {
    const keySize = inline.always(simpleSize(at, end));
    if (!keySize || (keySize === namedSize && name.isAt(at + 1))) break;
    const valueSize = inline.always(simpleSize(at + keySize, end));
    if (!valueSize) break;
    at += keySize + valueSize;
  }
  input.cursor = at;
  return passed;
}

/** Steps over a key, and returns whether the step names it. */
function takeKey(step: usize, name: Name, levels: u32, reader: MessagePackReader): bool {
  const input = reader.input;
  const kind = inline.always(reader.next());
  const argument = reader.argument;
  if (kind === Kind.String) {
    const start = input.cursor;
    return inline.always(input.skip(usize(argument))) && argument === name.length && name.isAt(start);
  }
  if (kind === Kind.Invalid) return false;
  input.cursor = reader.head;
  skip(reader, levels);
  const wanted = kind === Kind.Unsigned ? Step.Unsigned : Step.Negative;
  const isInteger = kind === Kind.Unsigned || kind === Kind.Negative;
  return isInteger && load<Step>(step) === wanted && argument === load<u64>(step, 4);
}

function keep(program: usize, levels: u32, reader: MessagePackReader): Status {
  matches++;
  if (!has(program, Format.RawMatches)) return decodeAny(program, reader, levels);
  const slot = get(Register.TapeEnd);
  if (!reserve(slot)) return outOfMemory();
  store<u8>(slot, Tag.Raw);
  store<usize>(slot, reader.input.cursor, 1);
  skip(reader, levels);
  store<usize>(slot, reader.input.cursor, 5);
  set(Register.TapeEnd, slot + 9);
  return verdict(reader);
}

function verdict(reader: MessagePackReader): Status {
  const status = reader.input.status;
  return status === Status.Ok ? status : refuse(status, Cause.Unmarked, reader.head);
}
