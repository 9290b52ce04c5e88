import { atOnce } from "../base/index.ts";
import { parsePairs } from "../review/index.ts";
import {
  IGNORING_SINK,
  type NamespaceScope,
  readDocumentInSlices,
  readFragment,
  type StartTag,
  XmlError,
  type XmlSink,
} from "../xml/index.ts";
import { SourceElement, type SourceFile } from "./source.ts";

/**
 * Reads the elements that tracked changes hold, to bring them back if they are rejected. A deletion keeps its
 * content, and an attribute's change the old value, inside a review instruction. Such content may hold further
 * instructions, so a value is escaped once for each one around it. Each level is read with its escapes undone, and
 * knows the way from an offset in its own text back to the file's.
 */
/** A stretch of a file, with its escapes undone. */
interface Unescaped {
  readonly text: string;
  /** Of the values that it lies in, the innermost first. */
  readonly quotes: readonly string[];
  offsetInFile(offset: number): number;
}

type Values = ReadonlyMap<string, Unescaped>;

export interface FormerElement {
  readonly element: SourceElement;
  /** By attribute, the values that only an instruction holds. */
  readonly values: Values;
}

const PAIR = /([^\s="'<>]+)\s*=\s*(["'])([^]*?)\2/dg;
const ESCAPE = /&#?\w+;/g;
const HOLDS_FORMER = /<\?oxy_(delete|attributes)\s/;

const unescape = (escape: string): string => parsePairs(` value="${escape}"`).get("value")!;

/** The values in a tag or an instruction that stands at an offset of `outer`. */
function valuesIn(outer: Unescaped, raw = outer.text, at = 0): Values {
  const values = new Map<string, Unescaped>();
  for (const { 1: name, 2: quote, 3: written = "", indices } of raw.matchAll(PAIR)) {
    values.set(name!, {
      text: written.replace(ESCAPE, unescape),
      quotes: [quote!, ...outer.quotes],
      offsetInFile(offset) {
        let inWritten = offset;
        for (const { 0: escape, index } of written.matchAll(ESCAPE))
          if (index < inWritten) inWritten += escape.length - unescape(escape).length;
        return outer.offsetInFile(at + indices![3]![0] + inWritten);
      },
    });
  }
  return values;
}

/** Each spelling of an attribute's earlier values, in a `<change/>` and in those under it. */
function oldValues(name: string, change: Unescaped | undefined): Unescaped[] {
  if (!change) return [];
  const pairs = valuesIn(change);
  const source = pairs.get("tw_source");
  const spellings = [pairs.get("oldValue"), source && valuesIn(source).get(name)];
  return [...spellings.flatMap((each) => each ?? []), ...oldValues(name, pairs.get("tw_earlier"))];
}

function withValue(tag: StartTag, name: string, value: string, scope: NamespaceScope): StartTag {
  const [localName = name, prefix = ""] = name.split(":").reverse();
  const attribute = { name, prefix, localName, namespace: (prefix && scope[prefix]) || "", value };
  return { ...tag, attributes: [...tag.attributes.filter((each) => each.name !== name), attribute] };
}

interface Around {
  readonly element?: SourceElement;
  readonly scope?: NamespaceScope;
}

export function formerElements(file: SourceFile): FormerElement[] {
  if (file.converted || !HOLDS_FORMER.test(file.text)) return [];
  const { dtd, namespaces } = file.type;
  const present = new Map(
    file.root.subtree().flatMap((each) => (each.origin === file ? [[each.at, each]] : [])),
  );
  const found: FormerElement[] = [];

  function finder(within: Unescaped, outer: Around): XmlSink {
    const open = [outer];
    let changes: Values | undefined;
    return {
      ...IGNORING_SINK,
      startElement(tag, scope, at) {
        const [parent, offset] = [open.at(-1)!.element, within.offsetInFile(at)];
        const elementOf = (tag: StartTag): SourceElement =>
          new SourceElement(file, parent, tag, file, offset);
        const element = present.get(offset) ?? elementOf(tag);
        if (within.quotes.length > 0 && within.text.startsWith(tag.raw, at))
          found.push({ element, values: valuesIn(within, tag.raw, at) });
        for (const [name, change] of changes ?? []) {
          for (const value of oldValues(name, change))
            found.push({
              element: elementOf(withValue(tag, name, value.text, scope)),
              values: new Map([[name, value]]),
            });
        }
        changes = undefined;
        open.push({ element, scope });
      },
      endElement: () => void open.pop(),
      instruction(target, gap, data, at) {
        const raw = `<?${target}${gap}${data}?>`;
        if (!within.text.startsWith(raw, at)) return;
        if (target === "oxy_attributes") changes = valuesIn(within, raw, at);
        if (target !== "oxy_delete") return;
        const pairs = valuesIn(within, raw, at);
        for (const name of ["content", "tw_source"]) readDeleted(pairs.get(name), open.at(-1)!);
      },
    };
  }

  function readDeleted(content: Unescaped | undefined, around: Around): void {
    if (!content?.text.includes("<")) return;
    try {
      readFragment(content.text, finder(content, around), { dtd, scope: around.scope });
    } catch (error) {
      // What is ill-formed cannot come back as elements.
      if (!(error instanceof XmlError)) throw error;
    }
  }

  const whole: Unescaped = { text: file.text, quotes: [], offsetInFile: (offset) => offset };
  atOnce(readDocumentInSlices(file.text, finder(whole, {}), { url: file.url, dtd, namespaces }));
  return found;
}
