import { decodeText, ResourceError, XmlError } from "../../xml/index.ts";

/** In the encoding that the include names. Throws a `ResourceError` on bytes that do not fit. */
export function includedText(bytes: Uint8Array, encoding: string | undefined, name: string): string {
  try {
    return decodeText(bytes, { encoding }).text;
  } catch (error) {
    if (!(error instanceof XmlError)) throw error;
    const { line, message } = error.problem;
    const advice = "Or name its encoding in the `encoding` attribute.";
    throw new ResourceError("unreadable", `Cannot read "${name}", line ${line}: ${message} ${advice}`);
  }
}
