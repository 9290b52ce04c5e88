/** All that the index keeps of one file. It depends on nothing but that file's name and bytes. */
import { percentDecoded } from "../base/index.ts";
import { decodeXml, IGNORING_SINK, readDocument, XmlError } from "../xml/index.ts";
import { type Outgoing, OutgoingReferences } from "./outgoing.ts";
import { headingOf, type IndexedTarget, type IndexedTitle, Targets } from "./targets.ts";
import { nameParts, wordTable } from "./words.ts";

/** Each part is left out if the file must be read to know it. */
export interface Summary {
  readonly title?: IndexedTitle;
  /** Of its text, its attributes' values, its comments, its instructions and its DOCTYPE. */
  readonly words?: Uint8Array;
  readonly structure?: {
    readonly targets: readonly IndexedTarget[];
    readonly outgoing: Outgoing;
    /** Of all but its text. */
    readonly nameParts: string;
    /** A tracked change holds references under escapes of its own. */
    readonly hasFormerMarkup: boolean;
  };
}

/** A picture or the like: no search looks into it, and it refers to nothing. */
export const BINARY =
  /\.(a?png|avif|bmp|docx|eps|epub|gif|gz|ico|jar|jpe?g|mp[34]|otf|pdf|tiff?|ttf|web[mp]|woff2?|xlsx|zip)$/i;

/** An entity or a default may stand for anything, and may change while this file does not. */
const NEEDS_DTD = /&(?!#|(?:lt|gt|amp|quot|apos);)[^\s&;<>]+;|<!(?:ENTITY|ATTLIST)\s/;

const MARKDOWN = /\.(md|markdown|mdita)$/i;

const FORMER_MARKUP = /<\?oxy_(?:delete|attributes)\s/;

export function summaryOf(path: string, bytes: Uint8Array): Summary {
  const [targets, outgoing] = [new Targets(), new OutgoingReferences(encodeURI(path.toWellFormed()))];
  // Text runs on across tags and review marks, so all else is gathered apart from it.
  const [flow, others]: [string[], string[]] = [[], []];
  const addText = (text: string): void => void (flow.push(text), targets.text(text));
  const addOther = (text: string): void =>
    void (text.includes("%") ? others.push(text, percentDecoded(text)) : others.push(text));
  try {
    const { text, codec } = decodeXml(bytes);
    // A server and a browser differ in some characters of the East Asian encodings.
    if (!codec.isUnicode && text.length !== bytes.length) return {};
    // It is searched as it is written. What it refers to depends on the dialect that a map gives it.
    if (MARKDOWN.test(path)) return { title: headingOf(text), words: wordTable(text) };
    readDocument(text, {
      ...IGNORING_SINK,
      startElement(tag, _scope, at) {
        targets.start(tag, at);
        outgoing.add(tag);
        for (const { value } of tag.attributes) addOther(value);
      },
      endElement: () => targets.end(),
      text: addText,
      cdata: addText,
      character: addText,
      startEntity: () => targets.addUnknown(),
      comment: addOther,
      doctype: addOther,
      instruction: (target, _gap, data) => addOther(`${target} ${data}`),
    });
    const { title } = targets;
    if (NEEDS_DTD.test(text)) return { title };
    const structure = {
      targets: targets.found,
      outgoing: outgoing.found,
      nameParts: nameParts(others),
      hasFormerMarkup: FORMER_MARKUP.test(text),
    };
    return { title, words: wordTable(flow.join("") + others.join("")), structure };
  } catch (error) {
    if (error instanceof XmlError) return { title: targets.title };
    throw error;
  }
}
