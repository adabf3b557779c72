// Serves a fixed set of files to this machine. No request reaches the disk.

import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { extname } from "node:path";
import { UsageError } from "./terminal.js";

const TYPES: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".css": "text/css",
};

const HEADERS = {
  "cache-control": "no-store",
  "cross-origin-resource-policy": "same-origin",
  "x-content-type-options": "nosniff",
  "x-frame-options": "DENY",
};

/** Another site can point a name of its own at 127.0.0.1, and its pages could then read ours. */
const OWN_HOST = /^(localhost|127\.0\.0\.1|\[::1\])(:\d+)?$/i;

/** `files` are by their paths, without the first slash. Returns the page's address. */
export async function servePage(files: Map<string, Uint8Array>, port = 0): Promise<string> {
  const server = createServer(({ method, url = "", headers }, response) => {
    const path = url.replace(/\?.*/s, "").slice(1) || "index.html";
    const body = files.get(path);
    if (!OWN_HOST.test(headers.host ?? "")) response.writeHead(403).end();
    else if (method !== "GET" && method !== "HEAD") response.writeHead(405, { allow: "GET, HEAD" }).end();
    else if (!body) response.writeHead(404).end();
    else
      response
        .writeHead(200, { ...HEADERS, "content-type": TYPES[extname(path)] ?? "application/octet-stream" })
        .end(body);
  });
  try {
    await once(server.listen(port, "127.0.0.1"), "listening");
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw new UsageError(
      `cannot listen on port ${port}: ${code === "EADDRINUSE" ? "it is in use" : message}; give another --port`,
    );
  }
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
}
