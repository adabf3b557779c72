// The worker that one writes first: it decodes, and posts the objects.

import { asObjects } from "./capture.js";

self.onmessage = ({ data }: MessageEvent<Uint8Array>) => postMessage(asObjects.decode(data));
