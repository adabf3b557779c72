export { LinkError } from "../link/link-error.js";
export { type Peer, type PeerOptions, peer } from "./peer.js";
export { RemoteError } from "./remote-error.js";
