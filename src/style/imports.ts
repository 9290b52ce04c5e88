import { EncodingError, type Place, type ResourceRequest } from "../xml/index.ts";
import type { SheetFile, Stylesheet } from "./stylesheet.ts";

/** A few files that each import the next twice would otherwise multiply without end. */
const MAX_SHEETS = 500;

/** Joins a stylesheet with all that it imports. Never rejects: what went wrong is in `problems`. */
export function withImports(
  request: ResourceRequest,
  read: (request: ResourceRequest) => Promise<SheetFile>,
): Promise<Stylesheet> {
  let sheetCount = 0;

  async function follow(target: ResourceRequest, place: Place, importers: string[]): Promise<Stylesheet> {
    const failure = (cause: string, isUndecodable?: boolean): Stylesheet => ({
      url: target.href,
      rules: [],
      problems: [{ ...place, message: `The stylesheet "${target.href}" ${cause}`, isUndecodable }],
    });
    if (++sheetCount > MAX_SHEETS) return failure(`is past the limit of ${MAX_SHEETS} imports.`);
    let sheet: SheetFile;
    try {
      sheet = await read(target);
    } catch (error) {
      return failure(
        `cannot be read: ${error instanceof Error ? error.message : String(error)}`,
        error instanceof EncodingError || undefined,
      );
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
      atRules: parts.flatMap(({ atRules = [] }) => atRules),
      problems: parts.flatMap(({ problems }) => problems),
    };
  }

  return follow(request, { url: request.base, line: 1, column: 1 }, []);
}
