"""Packs values and unpacks bytes with Python's msgpack, a line of JSON for each request.

test/random/any.ts describes the JSON of values.
"""

import json
import struct
import sys

import msgpack


def pack(packer, value):
    if isinstance(value, list):
        return packer.pack_array_header(len(value)) + b"".join(pack(packer, item) for item in value)
    if not isinstance(value, dict):
        return packer.pack(value)
    [(kind, body)] = value.items()
    if kind == "map":
        return packer.pack_map_header(len(body)) + b"".join(pack(packer, part) for pair in body for part in pair)
    make = {
        "int": int,
        "float": lambda text: struct.unpack(">d", bytes.fromhex(text))[0],
        "bin": bytes.fromhex,
        "ext": lambda pair: msgpack.ExtType(pair[0], bytes.fromhex(pair[1])),
        "time": lambda pair: msgpack.Timestamp(int(pair[0]), pair[1]),
    }
    return packer.pack(make[kind](body))


def describe(value):
    if value is None or isinstance(value, (bool, str, dict)):
        return value
    if isinstance(value, list):
        return [describe(item) for item in value]
    if isinstance(value, int):
        return {"int": str(value)}
    if isinstance(value, float):
        return {"float": struct.pack(">d", value).hex()}
    if isinstance(value, bytes):
        return {"bin": value.hex()}
    return {"time": [str(value.seconds), value.nanoseconds]}


def unpack(data):
    unpacker = msgpack.Unpacker(
        strict_map_key=False,
        max_buffer_size=len(data) + 1,
        object_pairs_hook=lambda pairs: {"map": [[describe(key), describe(item)] for key, item in pairs]},
        ext_hook=lambda code, body: {"ext": [code, body.hex()]},
    )
    unpacker.feed(data)
    try:
        return {"value": describe(unpacker.unpack()), "rest": len(data) - unpacker.tell()}
    except (ValueError, msgpack.OutOfData) as error:
        return {"error": type(error).__name__}


for line in sys.stdin:
    request = json.loads(line)
    answer = {
        "encoded": pack(msgpack.Packer(), request["value"]).hex(),
        "old": pack(msgpack.Packer(use_bin_type=False), request["value"]).hex(),
        "decoded": [unpack(bytes.fromhex(text)) for text in request.get("inputs", [])],
    }
    print(json.dumps(answer))
