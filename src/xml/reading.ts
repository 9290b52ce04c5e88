import { illegalCharacterCause } from "./characters.ts";
import { Entities } from "./entities.ts";
import { Source } from "./errors.ts";
import type { NamespaceScope, StartTag, XmlSink } from "./events.ts";
import type { Problem } from "./problem.ts";

/** A scope, with the start tags met in it by their raw text. */
export interface Context {
  readonly scope: NamespaceScope;
  readonly tags: Map<string, InternedTag>;
}

export interface InternedTag {
  readonly tag: StartTag;
  readonly inside: Context;
  readonly endTag: string;
}

/** What a document's text and its entities share. */
export interface Reading {
  readonly source: Source;
  readonly sink: XmlSink;
  readonly entities: Entities;
  readonly problems: Problem[];
  readonly outermost: Context;
  readonly open: InternedTag[];
  /** The offset of each open element's start tag, in the text that holds it. */
  readonly openedAt: number[];
}

export function startReading(
  source: Source,
  sink: XmlSink,
  entities: Entities,
  scope: NamespaceScope,
): Reading {
  // saxes takes whatever follows a high surrogate for its other half.
  const lone = source.text.search(/[\uD800-\uDBFF](?![\uDC00-\uDFFF])/);
  if (lone >= 0) source.fail(illegalCharacterCause(source.text, lone), lone);
  return {
    source,
    sink,
    entities,
    problems: [],
    outermost: { scope, tags: new Map() },
    open: [],
    openedAt: [],
  };
}
