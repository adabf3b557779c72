// Finds the values at a path, and skips the rest. The tape gets an array of them.

import { hasBytes } from "../../wire/head-reader";
import { Kind } from "../../wire/kind";
import { Status } from "../../wire/status";
import { Header, Register } from "../abi";
import { outOfMemory } from "../control";
import { get, header, reserve, set } from "../memory";
import { has } from "../program";
import { FormatFlag, Step, Tag } from "./abi";
import { decodeAny } from "./any-decoder";
import { endOf, startOf } from "./heads";
import { Name } from "./names";
import { refuseUnmarked } from "./problems";
import { skip } from "./skip";

let matches: u32 = 0;

export function query<In>(program: usize, op: usize, reader: In): Status {
  const array = get(Register.TapeEnd);
  set(Register.TapeEnd, array + 9);
  matches = 0;
  const status = search<In>(program, op + 8, load<u32>(op, 4), header(program, Header.MaxDepth), reader);
  store<u8>(array, Tag.Array);
  store<u32>(array, matches, 1);
  store<usize>(array, get(Register.TapeEnd), 5);
  // The frames of a match would give only the end of a failure's path.
  set(Register.Count, 0);
  if (status === Status.Ok) set(Register.Cursor, endOf<In>(reader, get(Register.Payload)));
  return status;
}

/** Goes through one value. It calls itself once for each step, and the host keeps those few. */
function search<In>(program: usize, step: usize, steps: u32, levels: u32, reader: In): Status {
  if (!steps) return keep<In>(program, levels, reader);
  const input = reader.input;
  const kind = reader.nextHead();
  if (kind !== Kind.Array && kind !== Kind.Map) {
    if (hasBytes(kind)) reader.span();
    return statusOf<In>(reader);
  }
  set(Register.LevelsLeft, 0);
  if (!levels) input.fail(Status.TooDeep);
  const count = reader.items() >> u32(kind === Kind.Map);
  const name = Name.at(step + 12);

  for (let index: u32 = 0; index < count && input.status === Status.Ok; index++) {
    if (kind === Kind.Map && load<Step>(step) === Step.Name) index += passOthers<In>(name, count - index - 1, reader);
    let isMatch = load<Step>(step) === Step.Wildcard;
    if (kind === Kind.Map) isMatch = takeKey<In>(step, name, levels - 1, reader) || isMatch;
    else if (load<Step>(step) === Step.Unsigned) isMatch = load<i64>(step, 4) === index;

    if (input.status !== Status.Ok) break;
    if (!isMatch) {
      skip<In>(reader, levels - 1);
      continue;
    }
    const status = search<In>(program, name.text + ((name.length + 3) & ~3), steps - 1, levels - 1, reader);
    if (status !== Status.Ok) return status;
  }
  return statusOf<In>(reader);
}

/** Steps over up to `most` entries that are simple and are plainly not the one named. Returns how many. */
function passOthers<In>(name: Name, most: u32, reader: In): u32 {
  const input = reader.input;
  const end = input.end;
  let at = input.cursor;
  let passed: u32 = 0;
  for (; passed < most; passed++) {
    const keySize = inline.always(reader.simpleSize(at, end));
    if (!keySize || (keySize > usize(name.length) && name.isAt(at + keySize - name.length))) break;
    const valueSize = inline.always(reader.simpleSize(at + keySize, end));
    if (!valueSize) break;
    at += keySize + valueSize;
  }
  input.cursor = at;
  return passed;
}

/** Steps over a key, and returns whether the step names it. */
function takeKey<In>(step: usize, name: Name, levels: u32, reader: In): bool {
  const input = reader.input;
  const kind = inline.always(reader.nextHead());
  const argument = reader.argument;
  if (kind === Kind.String) {
    const start = inline.always(reader.span());
    return start !== 0 && argument === name.length && name.isAt(start);
  }
  if (kind === Kind.Invalid) return false;
  input.cursor = reader.head;
  skip<In>(reader, levels);
  const wanted = kind === Kind.Unsigned ? Step.Unsigned : Step.Negative;
  const isInteger = kind === Kind.Unsigned || kind === Kind.Negative;
  return isInteger && load<Step>(step) === wanted && argument === load<u64>(step, 4);
}

function keep<In>(program: usize, levels: u32, reader: In): Status {
  matches++;
  if (!has(program, FormatFlag.RawMatches)) return decodeAny<In>(program, reader, levels);
  const slot = get(Register.TapeEnd);
  if (!reserve(slot)) return outOfMemory();
  store<u8>(slot, Tag.Raw);
  const start = startOf<In>(reader);
  store<usize>(slot, start, 1);
  skip<In>(reader, levels);
  store<usize>(slot, endOf<In>(reader, start), 5);
  set(Register.TapeEnd, slot + 9);
  return statusOf<In>(reader);
}

function statusOf<In>(reader: In): Status {
  return reader.input.status === Status.Ok ? Status.Ok : refuseUnmarked<In>(reader);
}
