// Chooses among the formats, by the headers of a message.

import Negotiator from "negotiator";
import { checkArgument } from "../../bindings/arguments.js";
import { quote } from "../../bindings/wording.js";
import type { BodyCodec } from "./decode-body.js";
import { HttpError } from "./http-error.js";
import { headerOf, isResponse, isWeb, itemsOf, type Message } from "./message.js";

export interface Format {
  type: string;
  codec: BodyCodec;
}

const MEDIA_TYPE = /^[\w!#$&^.+-]+\/[\w!#$&^.+-]+$/;
const PARAMETER = /;\s*([^\s;=]+)\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^\s;]*))/g;

/** `fetch` asks only for those of these that it can undo, and then leaves their header in place. */
const FETCH_CODINGS = ["gzip", "x-gzip", "deflate", "br", "zstd"];

export class Formats {
  /** The media types, as in an `Accept` header. */
  readonly list: string;
  readonly #formats: Format[];
  /** With a charset, each matches a range that names UTF-8 as well as one that names none. */
  readonly #offers: string[];

  constructor(codecs: Record<string, BodyCodec>) {
    const entries = typeof codecs === "object" ? Object.entries(codecs ?? {}) : [];
    checkArgument(entries.length > 0, "the formats", "an object with a codec for each media type", codecs);
    const seen = new Set<string>();
    this.#formats = entries.map(([key, codec]) => {
      const type = key.toLowerCase();
      const expected = 'a media type of its own with no parameters, such as "application/json"';
      checkArgument(MEDIA_TYPE.test(type) && !seen.has(type), "each key of the formats", expected, key);
      checkArgument(typeof codec?.take === "function", `the format ${quote(key)}`, "a codec", codec);
      seen.add(type);
      return { type, codec };
    });
    this.#offers = [...seen].map((type) => `${type};charset=utf-8`);
    this.list = [...seen].join(", ");
  }

  /** The format that the request likes best, if it accepts any. */
  acceptedBy(request: Message): Format | undefined {
    const accept = headerOf(request, "accept");
    if (!accept) return this.#formats[0];
    const offer = new Negotiator({ headers: { accept } }).mediaType(this.#offers);
    return offer === undefined ? undefined : this.#formats[this.#offers.indexOf(offer)];
  }

  /** The format of the message's body. Throws 415 if it has none of them. */
  of(message: Message): Format {
    const header = headerOf(message, "content-type");
    const type = header.split(";")[0].trim().toLowerCase();
    const format = this.#formats.find((each) => each.type === type);
    if (!format) throw this.#unsupported(`found ${header ? quote(header) : "none"}`);

    for (const [, name, quoted, plain] of header.matchAll(PARAMETER)) {
      const value = quoted ?? plain;
      if (name.toLowerCase() !== "charset" || /^utf-?8$/i.test(value)) continue;
      throw this.#unsupported(`found the charset ${quote(value)}; send UTF-8`);
    }

    // Only a response that was fetched has a URL.
    const undone = isWeb(message) && isResponse(message) && message.url ? FETCH_CODINGS : [];
    const codings = itemsOf(headerOf(message, "content-encoding"));
    const coding = codings.find((each) => each !== "identity" && !undone.includes(each));
    if (coding === undefined) return format;
    const found = `found the Content-Encoding ${quote(coding)}; send the body with none`;
    throw this.#unsupported(found, { "Accept-Encoding": "identity" });
  }

  #unsupported(found: string, headers?: Record<string, string>): HttpError {
    const message = `expected a body with a Content-Type among ${this.list}, ${found}`;
    return new HttpError(415, message, { headers: { Accept: this.list, ...headers } });
  }
}
