import type { LoadResource, Resource, ResourceRequest } from "../xml/index.ts";
import { parseStylesheet, type Place, type SheetFile, type Stylesheet } from "./stylesheet.ts";

/** A few files that each import the next twice would otherwise multiply without end. */
const MAX_SHEETS = 500;

/** Reads a stylesheet with all that it imports. Never rejects: what went wrong is in `problems`. */
export function loadStylesheet(request: ResourceRequest, load: LoadResource): Promise<Stylesheet> {
  return withImports(request, async (target) => {
    const resource = await load(target);
    return parseStylesheet(decode(resource), resource.url);
  });
}

/** As `loadStylesheet`, for files that have been read before. */
export function withImports(
  request: ResourceRequest,
  read: (request: ResourceRequest) => Promise<SheetFile>,
): Promise<Stylesheet> {
  let sheetCount = 0;

  async function follow(target: ResourceRequest, place: Place, importers: string[]): Promise<Stylesheet> {
    const failure = (cause: string): Stylesheet => ({
      url: target.href,
      rules: [],
      problems: [{ ...place, message: `The stylesheet "${target.href}" ${cause}` }],
    });
    if (++sheetCount > MAX_SHEETS) return failure(`is past the limit of ${MAX_SHEETS} imports.`);
    let sheet: SheetFile;
    try {
      sheet = await read(target);
    } catch (error) {
      return failure(`cannot be read: ${error instanceof Error ? error.message : String(error)}`);
    }
    const { url } = sheet;
    if (importers.includes(url)) return failure("imports itself.");
    const imported = await Promise.all(
      sheet.imports.map(({ href, place }) => follow({ href, base: url }, place, [...importers, url])),
    );
    const parts = [...imported, sheet];
    return {
      url,
      rules: parts.flatMap(({ rules }) => rules),
      problems: parts.flatMap(({ problems }) => problems),
    };
  }

  return follow(request, { url: request.base, line: 1, column: 1 }, []);
}

function decode({ bytes }: Resource): string {
  return new TextDecoder(encodingOf(bytes)).decode(bytes);
}

function encodingOf(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const declared = /^@charset "([\w-]+)";/.exec(String.fromCharCode(...bytes.subarray(0, 64)))?.[1];
  // A declaration that can be read as ASCII is not in UTF-16, whatever it says.
  return declared === undefined || /^utf-16/i.test(declared) ? "utf-8" : declared;
}
