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

const REFUSAL = "Your link is limited, so it cannot add a reference to anything that it does not share.";

const ADDRESS_NAME = /(ref|src|url|base|location)$/i;
const LIKE_A_FILE = /\.\p{L}|[/\\%]/u;
const LEADS_NOWHERE_NEW = /^(#|https?:\/\/|mailto:|$)/i;

export interface Surroundings {
  readonly url: string;
  readonly vocabulary: Pick<Vocabulary, "refers">;
  isShared(url: string): boolean;
}

/** The reason to refuse an edit, if there is one. */
export function newReferenceIn(
  before: Node,
  after: Node,
  { url, vocabulary, isShared }: Surroundings,
): string | undefined {
  if (prologOf(before).doctype !== prologOf(after).doctype) return REFUSAL;
  const from = before.content.findDiffStart(after.content);
  if (from === null) return undefined;
  const to = Math.min(Math.max(before.content.findDiffEnd(after.content)!.b, from) + 1, after.content.size);

  function pointsAway(tag: StartTag, attribute: Attribute): boolean {
    const { name, localName, value } = attribute;
    if (name === "xml:base") return true;
    if (/^(class$|xmlns)/.test(name) || (LEADS_NOWHERE_NEW.test(value) && !/\s/.test(value))) return false;
    const mayPoint =
      ADDRESS_NAME.test(localName) ||
      LIKE_A_FILE.test(value) ||
      vocabulary.refers({ ...tag, attributes: [attribute] });
    return mayPoint && !isShared(resolveUrl(value, url) ?? "");
  }
  /** The same for two nodes only if they refer to the same. Undefined if it refers to nothing that is not shared. */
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

  const added = new Set<string | undefined>();
  after.nodesBetween(Math.max(from - 1, 0), to, (node) => void added.add(signatureOf(node)));
  added.delete(undefined);
  const strike = (node: Node): boolean => (added.delete(signatureOf(node)), added.size > 0);
  // Most are the elements around the edit, which are quick to find.
  before.nodesBetween(Math.max(from - 1, 0), Math.min(to, before.content.size), strike);
  if (added.size > 0) before.descendants(strike);
  return added.size > 0 ? REFUSAL : undefined;
}
