// Messages as their hosts declare them. Checked by tsc and never run.

import { createServer } from "node:http";
import * as http2 from "node:http2";
import * as p from "postcard-wasm";
import { negotiate } from "postcard-wasm/http";
import * as json from "postcard-wasm/json";

const File = p.struct({ id: p.u64, data: p.bytes });
const body = negotiate({ "application/json": json.codec(File), "application/x-postcard": p.codec(File) });
declare const request: Request;

createServer(async (incoming, response) => body.send(incoming, response, await body.read(incoming)));
http2.createServer(async (incoming, response) => body.send(incoming, response, await body.read(incoming)));
const file = await body.read(request);
export const id: bigint = (await body.read(body.respond(request, file, { status: 201 }))).id;

// @ts-expect-error: a field is missing
body.respond(request, { id: 1n });
// @ts-expect-error: the formats are of two types
negotiate({ "application/json": json.codec(File), "application/x-postcard": p.codec(p.u8) });
