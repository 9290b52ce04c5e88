/** The page, from 1, of each id that is linked to. This reads the plain objects that Chromium writes, and not PDFs at large. */
export function pagesOfDestinations(pdf: Uint8Array): Map<string, number> {
  const text = Buffer.from(pdf.buffer, pdf.byteOffset, pdf.length).toString("latin1");
  const starts = new Map(
    Array.from(text.matchAll(/\n(\d+) 0 obj\n/g), ({ 1: number, index }) => [number!, index]),
  );
  const objectOf = (number = ""): string =>
    text.slice(starts.get(number) ?? text.length, text.indexOf("endobj", starts.get(number)));
  const catalog = objectOf(/\/Root (\d+) 0 R/.exec(text.slice(text.lastIndexOf("trailer")))?.[1]);
  const entryOf = (name: string): string | undefined => new RegExp(`/${name} (\\d+) 0 R`).exec(catalog)?.[1];

  const leavesOf = (number: string): string[] => {
    const kids = /\/Kids \[([^\]]*)\]/.exec(objectOf(number))?.[1];
    return kids === undefined
      ? [number]
      : Array.from(kids.matchAll(/(\d+) 0 R/g), ([, kid]) => leavesOf(kid!)).flat();
  };
  const pages = new Map(leavesOf(entryOf("Pages") ?? "").map((number, index) => [number, index + 1]));
  const destinations = objectOf(entryOf("Dests")).matchAll(/\/([\w-]+) \[(\d+) 0 R/g);
  return new Map(Array.from(destinations, ([, id, page]) => [id!, pages.get(page!)!]));
}
