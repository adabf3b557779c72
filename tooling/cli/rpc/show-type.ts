import { typesIn } from "../../../protocols/rpc/description.js";
import type { NamedType } from "../../../protocols/rpc/named-type.js";

/** A type on one line, much as Rust would write it. */
export function showType({ name, ty }: NamedType): string {
  const parts = typesIn(ty).map(showType);
  const list = parts.join(", ");
  if (name.startsWith("Result<") && parts.length === 2) return `Result<${list}>`;
  if (ty.tag === "Enum") return `${name} { ${(ty.value as NamedType[]).map(showType).join(", ")} }`;
  if (ty.tag.startsWith("Struct")) {
    const fields = (ty.value as { name: string; ty: NamedType }[]).map(
      (field) => `${field.name}: ${showType(field.ty)}`,
    );
    return `${name} { ${fields.join(", ")} }`;
  }
  if (/.(Struct|Variant)$/.test(ty.tag)) return ty.value ? `${name}(${list})` : name;
  // A description has no arrays, so a long tuple of one type is shown as one.
  if (ty.tag === "Tuple")
    return parts.length > 2 && new Set(parts).size === 1 ? `[${parts[0]}; ${parts.length}]` : `(${list})`;
  if (ty.value) return `${ty.tag === "Seq" ? "Vec" : ty.tag}<${list}>`;
  return ty.tag === "Unit" ? "()" : /^(String|ByteArray|Schema)$/.test(ty.tag) ? ty.tag : ty.tag.toLowerCase();
}
