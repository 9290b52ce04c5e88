/** The bytes of the images that pasted HTML only names. */

export function fileOfDataUrl(url: string): File | undefined {
  const [, type, data] = /^data:(image\/\w+);base64,(.*)$/i.exec(url) ?? [];
  try {
    return type
      ? new File([Uint8Array.from(atob(decodeURIComponent(data!)), (each) => each.charCodeAt(0))], "", {
          type,
        })
      : undefined;
  } catch {
    return undefined;
  }
}

const SIGNATURES = { png: "89504e47", jpeg: "ffd8ff" };

/** Word's HTML names temporary files that a page may not read. Its RTF has the same pictures, in order, as hexadecimal. */
export function filesInRtf(rtf: string): File[] {
  return [...rtf.matchAll(/\\(png|jpeg)blip/g)].flatMap(({ 1: type, index }) => {
    const start = rtf.indexOf(SIGNATURES[type as keyof typeof SIGNATURES], index);
    if (start < 0) return [];
    const hex = rtf.slice(start, rtf.indexOf("}", start)).replace(/\s/g, "");
    const bytes = Uint8Array.from({ length: hex.length >> 1 }, (_, byte) =>
      parseInt(hex.slice(2 * byte, 2 * byte + 2), 16),
    );
    return new File([bytes], "", { type: `image/${type}` });
  });
}
