/**
 * 64 bits as hexadecimal digits: two lanes of multiplying and shifting. It names a sentence and tells versions of a
 * file apart, and guards against no attacker. Web Crypto is missing from a page that is served without TLS.
 */
export function digestOf(content: string | Uint8Array): string {
  let [high, low] = [0x811c9dc5, 0x1b873593];
  for (const byte of typeof content === "string" ? new TextEncoder().encode(content) : content) {
    high = Math.imul(high ^ byte, 0x01000193);
    low = Math.imul(low ^ byte, 0x5bd1e995);
    low ^= low >>> 15;
  }
  return [high, low].map((lane) => (lane >>> 0).toString(16).padStart(8, "0")).join("");
}
