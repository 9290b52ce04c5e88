/**
 * A limited link reads what its publication uses. So its holder must not make the publication use anything more, as
 * by suggesting an image whose address is that of a secret file. Any tag that may refer to something counts, whatever
 * it would mean in this place, because the next edit can change its namespace or its surroundings.
 */
import type { Node } from "prosemirror-model";
import type { Vocabulary } from "../../../assembly/index.ts";
import { resolveUrl } from "../../../base/index.ts";
import { kindOf, prologOf, tagOf } from "../../../model/index.ts";
import type { Attribute, StartTag } from "../../../xml/index.ts";

const REFUSAL = "Your link is limited, so it cannot add a reference to anything outside the publication.";

const ADDRESS_NAME = /(ref|src|url|base|location)$/i;
const LIKE_A_FILE = /\.\p{L}|[/\\%]/u;
const LEADS_NOWHERE_NEW = /^(#|https?:\/\/|mailto:|$)/i;

export interface Surroundings {
  readonly url: string;
  readonly vocabulary: Pick<Vocabulary, "refers">;
  /** Whether a reference to it brings nothing more into the publication. */
  isHarmless(url: string): boolean;
  /** Gathers the references that the person's edits have touched. An undo or a paste may bring those back. */
  readonly touched: Set<string>;
}

/** The reason to refuse an edit, if there is one. */
export function newReferenceIn(
  before: Node,
  after: Node,
  { url, vocabulary, isHarmless, touched }: Surroundings,
): string | undefined {
  if (prologOf(before).doctype !== prologOf(after).doctype) return REFUSAL;
  const from = before.content.findDiffStart(after.content);
  if (from === null) return undefined;
  const ends = before.content.findDiffEnd(after.content)!;
  const start = Math.max(from - 1, 0);
  // Where text repeats, the common end may reach back past the common start.
  const overlap = Math.max(from - Math.min(ends.a, ends.b), 0);

  function pointsAway(tag: StartTag, attribute: Attribute): boolean {
    const { name, localName, value } = attribute;
    if (name === "xml:base") return true;
    if (/^(class$|xmlns)/.test(name) || (LEADS_NOWHERE_NEW.test(value) && !/\s/.test(value))) return false;
    const mayPoint =
      ADDRESS_NAME.test(localName) ||
      LIKE_A_FILE.test(value) ||
      vocabulary.refers({ ...tag, attributes: [attribute] });
    return mayPoint && !isHarmless(resolveUrl(value, url) ?? "");
  }
  /** The same for two nodes only if they refer to the same. Undefined if it refers only to what is harmless. */
  function signatureOf(node: Node): string | undefined {
    const kind = kindOf(node);
    if (kind === "reference") return `&${tagOf(node).name}`;
    if (kind === "instruction") return `?${tagOf(node).name} ${node.textContent}`;
    if (kind !== "element") return undefined;
    const tag = tagOf(node);
    if (!tag.attributes.some((attribute) => pointsAway(tag, attribute))) return undefined;
    const attributes = tag.attributes.filter(({ localName }) => localName !== "id");
    return JSON.stringify([tag.name, tag.namespace, attributes.map(({ name, value }) => [name, value])]);
  }

  function changedIn(doc: Node, end: number): string[] {
    const found: string[] = [];
    doc.nodesBetween(start, Math.min(end + overlap + 1, doc.content.size), (node) => {
      const signature = signatureOf(node);
      if (signature !== undefined) found.push(signature);
    });
    return found;
  }

  for (const signature of changedIn(before, ends.a)) touched.add(signature);
  const added = new Set<string | undefined>(changedIn(after, ends.b).filter((each) => !touched.has(each)));
  if (added.size > 0) before.descendants((node) => (added.delete(signatureOf(node)), added.size > 0));
  return added.size > 0 ? REFUSAL : undefined;
}
