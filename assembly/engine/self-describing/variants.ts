// Finds which variant of an enum has come. Each function returns its index, or zero if it fails.

import { Kind } from "../../wire/kind";
import { Status } from "../../wire/status";
import { Problem } from "./abi";
import { indexOfKey, isName, Members, Name, takeKeyText } from "./names";
import { refuseAs } from "./problems";
import { skip } from "./skip";

/** A variant is its key alone, or a map from its key to its body. The last head is its first. */
export function takeVariant<In>(program: usize, members: Members, reader: In): u32 {
  const isWrapped = reader.kind === Kind.Map && reader.argument === 1;
  if (isWrapped) reader.nextHead();
  const index = inline.always(indexOfVariant<In>(program, members, reader));
  if (reader.input.status !== Status.Ok) return 0;
  const isRight = members.key(index).hasBody ? isWrapped : !isWrapped || reader.nextHead() === Kind.Nil;
  if (!isRight) refuseAs<In>(reader, Status.BadValue, Problem.VariantForm);
  return index;
}

/** For a `FindTag` op. The tag may stand anywhere in a map, so the reader goes back to the start afterwards. */
export function findTag<In>(program: usize, op: usize, reader: In): u32 {
  const input = reader.input;
  const start = input.cursor;
  const kind = reader.nextHead();
  if (kind !== Kind.Map && kind !== Kind.Array) return input.fail(Status.BadValue);
  const isMap = kind === Kind.Map;
  const count = reader.items() >> u32(isMap);
  const tag = Name.at(program + load<usize>(op, 8));

  for (let entry: u32 = 0; entry < count && input.status === Status.Ok; entry++) {
    if (isMap ? takeKey<In>(tag, reader) : entry === load<u32>(op, 12)) {
      reader.nextHead();
      const index = indexOfVariant<In>(program, Members.at(program + load<usize>(op, 4)), reader);
      if (input.status === Status.Ok) input.cursor = start;
      return index;
    }
    skip<In>(reader, u32.MAX_VALUE);
  }
  if (input.status === Status.Ok) reader.head = start;
  refuseAs<In>(reader, Status.BadValue, Problem.MissingTag);
  return 0;
}

/** Steps over a key, and returns whether it is this name. */
function takeKey<In>(name: Name, reader: In): bool {
  const start = reader.input.cursor;
  reader.nextHead();
  const text = takeKeyText<In>(reader);
  if (text || reader.input.status !== Status.Ok) return isName<In>(name, reader, text);
  reader.input.cursor = start;
  skip<In>(reader, u32.MAX_VALUE);
  return false;
}

function indexOfVariant<In>(program: usize, members: Members, reader: In): u32 {
  const index = indexOfKey<In>(program, members, reader);
  if (index < members.count) return index;
  const kind = reader.kind;
  const isKey = kind === Kind.String || kind === Kind.Unsigned;
  if ((isKey || kind === Kind.Bytes) && members.limit < members.count) return members.limit;
  return reader.input.fail(isKey ? Status.BadEnum : Status.BadValue);
}
