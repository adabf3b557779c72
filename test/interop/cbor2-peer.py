"""Encodes values and decodes bytes with Python's cbor2, a line of JSON for each request.

test/random/any.ts describes the JSON of values.
"""

import datetime
import io
import json
import struct
import sys

import cbor2

EPOCH = datetime.datetime(1970, 1, 1, tzinfo=datetime.timezone.utc)


def write(encoder, value):
    if isinstance(value, list):
        encoder.encode_length(4, len(value))
        for item in value:
            write(encoder, item)
        return
    if not isinstance(value, dict):
        encoder.encode(value)
        return
    [(kind, body)] = value.items()
    if kind == "map":
        encoder.encode_length(5, len(body))
        for key, item in body:
            write(encoder, key)
            write(encoder, item)
    elif kind == "tag":
        encoder.encode_length(6, int(body[0]))
        write(encoder, body[1])
    elif kind == "time":
        encoder.encode(EPOCH + datetime.timedelta(seconds=int(body[0]), microseconds=body[1] // 1000))
    elif kind == "simple":
        encoder.encode(cbor2.undefined if body == 23 else cbor2.CBORSimpleValue(body))
    elif kind == "float":
        encoder.encode(struct.unpack(">d", bytes.fromhex(body))[0])
    else:
        encoder.encode(int(body) if kind == "int" else bytes.fromhex(body))


def encode(value, **options):
    output = io.BytesIO()
    write(cbor2.CBOREncoder(output, **options), value)
    return output.getvalue().hex()


def describe(value):
    if value is None or isinstance(value, (bool, str)):
        return value
    if value is cbor2.undefined:
        return {"simple": 23}
    if isinstance(value, cbor2.CBORSimpleValue):
        return {"simple": value.value}
    if isinstance(value, (list, tuple)):
        return [describe(item) for item in value]
    if isinstance(value, int):
        return {"int": str(value)}
    if isinstance(value, float):
        return {"float": struct.pack(">d", value).hex()}
    if isinstance(value, bytes):
        return {"bin": value.hex()}
    if isinstance(value, cbor2.CBORTag):
        return {"tag": [str(value.tag), describe(value.value)]}
    if isinstance(value, datetime.datetime):
        since = value - EPOCH
        return {"time": [str(since.days * 86400 + since.seconds), since.microseconds * 1000]}
    return {"map": [[describe(key), describe(item)] for key, item in value.items()]}


for line in sys.stdin:
    request = json.loads(line)
    answer = {
        "encoded": encode(request["value"], datetime_as_timestamp=True),
        "withText": encode(request["value"], canonical=True),
        "read": describe(cbor2.loads(bytes.fromhex(request["ours"]))),
    }
    print(json.dumps(answer))
