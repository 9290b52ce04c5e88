/** The user's stylesheets as the output carries them: with their imports inside, and their files attached. */
import type { ReferenceProblem } from "../assembly/index.ts";
import { isRemote, LineIndex, splitFragment } from "../base/index.ts";
import { decodeCss, referencesIn } from "../style/index.ts";
import { type LoadResource, type Resource, ResourceError, XmlError } from "../xml/index.ts";
import type { Attachment, Attachments, PlaceAttachment } from "./attachments.ts";
import { cssString } from "./html.ts";

/** Text, and the places where the address of a file belongs. */
export type UserCss = readonly (string | { readonly attachment: Attachment; readonly fragment: string })[];

/** As in the cascade. */
const MOST_IMPORTS = 500;

export function spellCss(css: UserCss, place: PlaceAttachment): string {
  return css
    .map((piece) =>
      typeof piece === "string" ? piece : `url(${cssString(place(piece.attachment) + piece.fragment)})`,
    )
    .join("");
}

/** Rejects with a `ResourceError` or an `XmlError` if one of `urls` itself cannot be read. */
export async function readUserCss(
  urls: readonly string[],
  load: LoadResource,
  attachments: Attachments,
): Promise<{ css: UserCss; problems: ReferenceProblem[] }> {
  const css: UserCss[number][] = [];
  const problems: ReferenceProblem[] = [];
  let imports = 0;

  /** Each of these gives the reason if it fails. */
  async function addImport(
    href: string,
    media: string,
    importers: readonly string[],
  ): Promise<string | void> {
    if (++imports > MOST_IMPORTS)
      return `The stylesheet "${href}" is past the limit of ${MOST_IMPORTS} imports.`;
    css.push(media && `@media ${media} {\n`);
    try {
      const sheet = await load({ href, base: importers.at(-1)! });
      if (!importers.includes(sheet.url)) await addSheet(sheet, importers);
    } catch (error) {
      if (!(error instanceof ResourceError || error instanceof XmlError)) throw error;
      return `The stylesheet "${href}" cannot be read: ${error.message}`;
    } finally {
      css.push(media && "}");
    }
  }

  async function addFile(href: string, base: string): Promise<string | void> {
    const [, fragment] = splitFragment(href);
    const attachment = isRemote(href)
      ? `${href} is on the web, and a publication fetches nothing. Name a local copy.`
      : await attachments.read(href, base);
    css.push(
      typeof attachment === "string" ? 'url("")' : { attachment, fragment: fragment ? `#${fragment}` : "" },
    );
    if (typeof attachment === "string") return attachment;
  }

  async function addSheet(sheet: Resource, importers: readonly string[]): Promise<void> {
    const [{ url }, text] = [sheet, decodeCss(sheet)];
    let copied = /^@charset[^;]*;/.exec(text)?.[0].length ?? 0;
    for (const { start, end, href, media } of referencesIn(text)) {
      if (/^(data:|#|$)/i.test(href)) continue;
      css.push(text.slice(copied, start));
      copied = end;
      const message = await (media === undefined
        ? addFile(href, url)
        : addImport(href, media, [...importers, url]));
      if (message)
        problems.push({
          url,
          ...new LineIndex(text).locate(start),
          severity: "error",
          source: "reference",
          code: "bad-stylesheet",
          message,
        });
    }
    css.push(text.slice(copied), "\n");
  }

  for (const href of urls) await addSheet(await load({ href, base: href }), []);
  return { css, problems };
}
