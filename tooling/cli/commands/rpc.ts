import type { Bytes } from "../../../bindings/bytes.js";
import { codecOf } from "../../../bindings/codec.js";
import { postcardPlan } from "../../../bindings/postcard/plan.js";
import { nodeOf } from "../../../bindings/schema/node.js";
import { shapeOf } from "../../../bindings/schema/shape.js";
import type { Schema } from "../../../bindings/schema/types.js";
import { plural, printable, quote, showNames } from "../../../bindings/wording.js";
import type { Client } from "../../../protocols/rpc/client.js";
import { codecFor, codecs } from "../../../protocols/rpc/definitions.js";
import { describe } from "../../../protocols/rpc/description.js";
import { InputError } from "../../input/input-error.js";
import { JsonReader } from "../../input/json.js";
import { fromJson, jsonNode } from "../../json/plans.js";
import { jsonAt } from "../../json/printer.js";
import { type Connection, connect, type LinkFlags, linksIn } from "../rpc/connect.js";
import { askForListing, discover, pingUntilAnswered, USE_SCHEMA } from "../rpc/handshake.js";
import { LiveOutput } from "../rpc/live-output.js";
import { checkedAgainst, type Definitions, openDefinitions } from "../rpc/local-definitions.js";
import { showType } from "../rpc/show-type.js";
import type { SchemaFlags } from "../schema-file.js";
import { complain, print, remark, UsageError } from "../terminal.js";

type Choice = Definitions["endpoints" | "topics"][number];

const DIRECTIONS = { ToClient: "out", ToServer: "in " };

/** Escapes control characters, so that a device cannot send commands to the terminal. Escaped JSON is still valid. */
function printLine(text: string): Promise<void> {
  return print(`${printable(text)}\n`);
}

export interface RpcFlags extends LinkFlags, Omit<SchemaFlags, "schema"> {
  schema?: string;
}

async function withDevice(
  flags: RpcFlags,
  use: (link: Connection, found: Definitions) => Promise<void>,
): Promise<void> {
  const { schema, timeout } = flags;
  const local = schema && (await openDefinitions({ ...flags, schema }));
  const connection = await connect(flags);
  const { client } = connection;
  try {
    await pingUntilAnswered(client, flags);
    const found = local
      ? checkedAgainst(await askForListing(client, timeout), local, schema)
      : await discoverDefinitions(client);
    await use(connection, found);
  } finally {
    await client.close();
  }
}

async function discoverDefinitions(client: Client): Promise<Definitions> {
  const { endpoints, topics, unusable, unsent } = await discover(client);
  if (unsent)
    remark(`the device could not send ${unsent} of its types and paths; its buffer may be too small, so ${USE_SCHEMA}`);
  const advice = unsent ? "" : `; ${USE_SCHEMA}`;
  return { endpoints, topics, unusable: unusable.map(({ path, reason }) => ({ path, reason: reason + advice })) };
}

export async function list(flags: RpcFlags): Promise<void> {
  const { schema } = flags;
  if (schema && !linksIn(flags).length) await printDefinitions(await openDefinitions({ ...flags, schema }));
  else await withDevice(flags, (_, found) => printDefinitions(found));
}

async function printDefinitions({ endpoints, topics, unusable }: Definitions): Promise<void> {
  const show = (schema: Schema): string => showType(describe(nodeOf(schema, "a type")));
  for (const { path, request, response } of endpoints)
    await printLine(`endpoint   ${path}  ${show(request)} -> ${show(response)}`);
  for (const { path, message, direction } of topics)
    await printLine(`topic ${direction ? DIRECTIONS[direction] : "   "}  ${path}  ${show(message)}`);
  for (const { path, reason } of unusable) complain(`${path}: ${reason}`);
}

export function call(path: string, json: string | undefined, flags: RpcFlags): Promise<void> {
  const reader = new JsonReader();
  const [request, extra] = [...reader.read(json ?? "null"), ...reader.read()];
  if (!request || request instanceof InputError || extra) {
    const cause =
      request instanceof InputError ? `the request, ${request.message}` : "the request is not one JSON value";
    throw new UsageError(`${cause}; quote it for the shell, as in '"Off"'`);
  }
  return withDevice(flags, async ({ client }, found) => {
    const target = choose(
      "endpoint or incoming topic",
      [...found.endpoints, ...found.topics.filter(({ direction }) => direction !== "ToClient")],
      path,
      found,
      flags.schema,
    );
    useJsonCodecs(...("key" in target ? [target.message] : [target.request, target.response]));
    if ("key" in target) await client.publish(target, request.tree);
    else await printLine((await client.call(target, request.tree)) as string);
  });
}

export function watch(path: string, flags: RpcFlags): Promise<void> {
  return withDevice(flags, async ({ client, transport }, found) => {
    const topic = choose(
      "outgoing topic",
      found.topics.filter(({ direction }) => direction !== "ToServer"),
      path,
      found,
      flags.schema,
    );
    useJsonCodecs(topic.message);
    const codec = codecFor(topic.message);
    // The client counts a bad message and says nothing, so the codec reports it.
    const decode = (body: Bytes): unknown => {
      try {
        return codec.decode(body);
      } catch (error) {
        complain((error as Error).message);
        throw error;
      }
    };
    codecs.set(topic.message, { ...codec, decode });
    const output = new LiveOutput((count) =>
      remark(`missed ${plural(count, "message")}, since the output is slower than the device`),
    );
    let { lastLoss } = transport;
    const noteLoss = (): void => {
      if (transport.lastLoss !== lastLoss) remark(`a message may be missing: ${transport.lastLoss?.reason}`);
      lastLoss = transport.lastLoss;
    };
    try {
      // This loop never waits for the output, so the subscription holds no more than one read of the link gave.
      for await (const text of client.subscribe(topic, { capacity: Infinity })) {
        noteLoss();
        output.add(printable(text as string));
      }
      noteLoss();
    } finally {
      await output.flushed();
    }
    complain(client.reason?.cause ? client.reason.message : "the device closed the link");
  });
}

function choose<T extends Choice>(kind: string, choices: T[], path: string, found: Definitions, file?: string): T {
  const [chosen, ...others] = choices.filter((choice) => choice.path === path);
  const broken = found.unusable.find((entry) => entry.path === path);
  if (!chosen && broken) throw new Error(`${path}: ${broken.reason}`);
  if (!chosen) {
    const paths = showNames(choices.map((choice) => choice.path));
    throw new UsageError(`${file ?? "the device"} has no ${kind} ${quote(path)}; choose from ${paths}`);
  }
  if (others.length && "key" in chosen && !chosen.direction) {
    const remedy = "the device does not say which way each goes, so give a file that has only one";
    throw new UsageError(`${file} has several topics ${quote(path)}; ${remedy}`);
  }
  return chosen;
}

/** From here on, these types encode from parsed JSON and decode to its text. */
function useJsonCodecs(...schemas: Schema[]): void {
  for (const schema of schemas) {
    const plan = fromJson(postcardPlan(shapeOf(jsonNode(schema)), {}));
    plan.materialize = (tape) => jsonAt(tape, plan.shape);
    codecs.set(schema, codecOf(plan));
  }
}
