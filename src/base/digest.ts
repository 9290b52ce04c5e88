/**
 * 64 bits as hexadecimal digits: two lanes of multiplying and shifting. It names content and tells versions apart, and
 * guards against no attacker. Web Crypto is missing from a page that is served without TLS. Translation memories
 * store these, so the algorithm is fixed.
 */
export function digestOf(content: string | Uint8Array): string {
  let [high, low] = [0x811c9dc5, 0x1b873593];
  const bytes = typeof content === "string" ? new TextEncoder().encode(content) : content;
  for (let index = 0; index < bytes.length; index++) {
    const byte = bytes[index]!;
    high = Math.imul(high ^ byte, 0x01000193);
    low = Math.imul(low ^ byte, 0x5bd1e995);
    low ^= low >>> 15;
  }
  return [high, low].map((lane) => (lane >>> 0).toString(16).padStart(8, "0")).join("");
}
