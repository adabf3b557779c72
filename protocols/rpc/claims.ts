// A short key may stand for several things: a call's response, a refusal of it, a topic's message. The crate's
// servers pick a width that tells their own keys apart, but leave out the key of `error`. Then only the body can tell.

import type { Codec } from "../../bindings/codec.js";
import { badSchema, type ErrorCode, PostcardError } from "../../bindings/errors.js";
import { quote } from "../../bindings/wording.js";
import type { Frame } from "./frame.js";
import { matches } from "./key.js";

/** One thing that a frame could be, and who would get it. */
export interface Claim {
  readonly kind: "response" | "refusal" | "topic";
  readonly path: string;
  /** All eight bytes. */
  readonly key: Uint8Array;
  codec(): Codec<unknown>;
  take(body: Uint8Array): void;
  fail(error: Error): void;
}

/** A standing claim on a topic's messages. */
export interface Listener extends Claim {
  /** The link has ended. */
  end(): void;
}

/** These come from this side's bounds, limits and transforms, so the bytes may still be of the type. */
const LOCAL_CODES: ErrorCode[] = ["TooLong", "TooDeep", "TooLarge", "BadValue"];

/**
 * Gives the frame to the claims that it belongs to, and returns whether any got it. Claims that cannot be told apart
 * fail.
 * `mayBeAnswer` is whether the frame's sequence number is that of a request that has had no answer.
 */
export function deliver(claims: Claim[], frame: Frame, mayBeAnswer: boolean): boolean {
  let winners = claims;
  if (rivalIn(claims)) {
    winners = claims.filter((claim) => fitsExactly(claim.codec(), frame.body));
    const topics = winners.filter(isTopic);
    if (topics.length && !mayBeAnswer) winners = topics;
    // A bad message of a topic is only counted, and must not end a call.
    if (!winners.length && claims.some(isTopic)) return false;

    const tied = winners.length ? winners : claims;
    const rival = rivalIn(tied);
    if (rival) {
      const error = collision(tied[0], rival, frame.keyBytes, winners.length ? "both types" : "neither type");
      for (const claim of tied) claim.fail(error);
      return true;
    }
  }
  for (const claim of winners) claim.take(frame.body);
  return winners.length > 0;
}

function isTopic({ kind }: Claim): boolean {
  return kind === "topic";
}

/** One that stands for something else than the first does. */
function rivalIn(claims: Claim[]): Claim | undefined {
  return claims.length > 1 ? claims.find(({ key }) => !matches(key, claims[0].key)) : undefined;
}

function fitsExactly(codec: Codec<unknown>, body: Uint8Array): boolean {
  try {
    return !codec.take(body).rest.length;
  } catch (error) {
    return !(error instanceof PostcardError) || LOCAL_CODES.includes(error.code);
  }
}

function collision(one: Claim, other: Claim, keyBytes: number, fits: string): PostcardError {
  const name = ({ kind, path }: Claim): string =>
    ({ response: "the response of ", refusal: "the device's ", topic: "the topic " })[kind] + quote(path);
  const enough = [2, 4].find((width) => !matches(one.key, other.key, width)) ?? 8;
  return badSchema(
    `${name(one)} and ${name(other)} collide: they share a ${keyBytes}-byte key, and a frame's body fits ${fits}; ` +
      `rename ${quote(one.path)}, or have the device send ${enough}-byte keys (VarKeyKind::Key${enough} in Server::new)`,
  );
}
