/** A sentence as the translator has it: text, with numbered codes in the place of its markup. */
import { escapeText, expandCharacters, findIllegalCharacter } from "../../xml/index.ts";

export interface Tag {
  readonly kind: "open" | "close" | "empty";
  /** The code's number in its sentence, from "1". In a file from outside it may be anything. */
  readonly id: string;
}

export type Passage = readonly (string | Tag)[];

export const isText = (piece: string | Tag): piece is string => typeof piece === "string";

export const textOf = (passage: Passage): string => passage.filter(isText).join("");

/** A figure counts if another language would read it as another: `1,000` or `01/02/2024`. */
export const hasWords = (text: string): boolean =>
  /\p{L}|(?<![\d.,])[1-9]\d{0,2}[.,]\d{3}(?![\d.,]?\d)|\d\/\d\d?\/\d\d/u.test(text);

/** With neighbouring texts joined, and no space at its ends. Unless it `keepsSpace`, each run of spaces is one. */
export function tidied(passage: Passage, keepsSpace: boolean): Passage {
  const joined: (string | Tag)[] = [""];
  for (const piece of passage) {
    if (isText(piece)) joined.push((joined.pop() as string) + piece);
    else joined.push(piece, "");
  }
  return joined.flatMap((piece, index): Passage => {
    if (!isText(piece)) return [piece];
    let text = keepsSpace ? piece : piece.replace(/[ \t\r\n]+/g, " ");
    if (index === 0) text = text.replace(/^[ \t\r\n]+/, "");
    if (index === joined.length - 1) text = text.replace(/(?<![ \t\r\n])[ \t\r\n]+$/, "");
    return text ? [text] : [];
  });
}

/** As the memory stores it: `Press <1>Start</1> on the <2/>.` */
export function spell(passage: Passage): string {
  const spellTag = ({ kind, id }: Tag): string =>
    kind === "open" ? `<${id}>` : kind === "close" ? `</${id}>` : `<${id}/>`;
  return passage.map((piece) => (isText(piece) ? escapeText(piece) : spellTag(piece))).join("");
}

export function parsePassage(spelt: string): Passage {
  return spelt.split(/(<\/?\d+\/?>)/).flatMap((piece, index): Passage => {
    if (index % 2 === 0) return piece ? [expandCharacters(piece)] : [];
    const kind = piece[1] === "/" ? "close" : piece.endsWith("/>") ? "empty" : "open";
    return [{ kind, id: piece.replace(/\D/g, "") }];
  });
}

/**
 * A target with our codes, from a tool that gave them ids of its own or split a pair in two. It did the same to the
 * source, which it `returned` with the codes in their order.
 */
export function renumbered(target: Passage, returned: Passage, source: Passage): Passage {
  const tagsIn = (passage: Passage): Tag[] => passage.flatMap((piece) => (isText(piece) ? [] : piece));
  const keyOf = ({ kind, id }: Tag): string => `${kind} ${id}`;
  const [theirs, ours] = [tagsIn(returned), tagsIn(source)];
  const meant = new Map(theirs.map((tag, index) => [keyOf(tag), ours[index]]));
  const canBePaired = theirs.length === ours.length && meant.size === ours.length;
  if (!canBePaired || ours.every((tag) => meant.has(keyOf(tag)))) return target;
  return target.map((piece) =>
    isText(piece) ? piece : (meant.get(keyOf(piece)) ?? { ...piece, id: `"${piece.id}"` }),
  );
}

interface Placed {
  readonly isPair: boolean;
  readonly parent: string | undefined;
  hasContent: boolean;
}

/** Each code with the pair around it, or else what is wrong with the codes. */
function placesIn(passage: Passage, nameOf: (id: string) => string): Map<string, Placed> | string {
  const places = new Map<string, Placed>();
  const open: string[] = [];
  for (const piece of passage) {
    if (!isText(piece) && piece.kind === "close") {
      if (open.pop() !== piece.id) return `${nameOf(piece.id)} ends in the wrong place`;
      continue;
    }
    const parent = open.at(-1);
    if (parent && (!isText(piece) || piece.trim())) places.get(parent)!.hasContent = true;
    if (isText(piece)) continue;
    if (places.has(piece.id)) return `${nameOf(piece.id)} is there twice`;
    places.set(piece.id, { isPair: piece.kind === "open", parent, hasContent: false });
    if (piece.kind === "open") open.push(piece.id);
  }
  return open[0] === undefined ? places : `${nameOf(open[0])} has no end`;
}

/**
 * Why a translation cannot take its source's place, as a clause. Codes may change their order. Each must stay in the
 * pair that held it, which keeps the file valid, and a pair must keep some content, or its condition or link is lost.
 */
export function damageIn(
  target: Passage,
  source: Passage,
  nameOf: (id: string) => string,
): string | undefined {
  const [was, is] = [textOf(source), textOf(target)];
  if (findIllegalCharacter(is, "1.0") >= 0) return "it has a character that XML does not allow";
  if (is.includes("\ufffd") && !was.includes("\ufffd"))
    return "it has a character that was lost in a change of encoding";
  // An article or an "and" beside a code may have no word in another language.
  if (/(\p{L}\P{L}*){4}/u.test(was) && !/[\p{L}\p{N}\p{S}]/u.test(is)) return "it has no words";
  const [expected, found] = [placesIn(source, nameOf) as Map<string, Placed>, placesIn(target, nameOf)];
  if (typeof found === "string") return found;
  for (const id of found.keys()) if (!expected.has(id)) return `${nameOf(id)} is not in the source`;
  for (const [id, { isPair, parent, hasContent }] of expected) {
    const place = found.get(id);
    if (!place) return `${nameOf(id)} is missing`;
    if (hasContent && !place.hasContent) return `${nameOf(id)} has lost its text`;
    if (place.isPair !== isPair) return `${nameOf(id)} must ${isPair ? "" : "not "}be a pair`;
    if (place.parent !== parent)
      return `${nameOf(id)} was moved ${parent ? `out of ${nameOf(parent)}` : `into ${nameOf(place.parent!)}`}`;
  }
  return undefined;
}

const [PLAIN, ACCENTED] = ["aceinorsuyzACEINORSUYZ", "àçéîñöřšûýžÅÇÉÎÑÖŘŠÛÝŽ"];

/** Still readable, but accented, a third longer, and in brackets that show where it is cut off. */
export function pseudoTranslated(passage: Passage): Passage {
  const stretched = (letter: string): string =>
    (ACCENTED[PLAIN.indexOf(letter)] ?? letter).repeat(/[aeiou]/.test(letter) ? 2 : 1);
  return ["[", ...passage.map((piece) => (isText(piece) ? piece.replace(/[a-z]/gi, stretched) : piece)), "]"];
}
