// The .proto parser of pbf's compiler, which ships no types. `pbf/resolve` wraps it, but reads files, and a page cannot.
declare module "protocol-buffers-schema" {
  export default function parse(text: string): import("pbf/compile").ProtoSchema;
}
