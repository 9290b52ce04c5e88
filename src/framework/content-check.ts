import { tableCheck } from "../features/tables/index.ts";
import { isAboutRootName, isMissingId, Validator } from "../grammar/index.ts";
import { DocumentCheck, finished } from "../rules/index.ts";
import type { Problem, StartTag, XmlSink } from "../xml/index.ts";
import { attributeDefaults } from "./defaults.ts";
import { readableFiles } from "./readable-files.ts";
import type { Resolved, ResolveOptions } from "./resolve.ts";

type Found = Omit<Problem, "line" | "column"> & { readonly at: number };

/** All that a document's schemas and its framework check, over one stream of events. */
export interface ContentCheck {
  readonly hasSchemas: boolean;
  readonly sink: XmlSink;
  /** Some content of the open element is unknown. */
  noteGap(): void;
  finish(): Promise<Found[]>;
}

export async function contentCheck(
  resolved: Resolved,
  options: ResolveOptions,
  watchers: readonly XmlSink[] = [],
): Promise<ContentCheck> {
  const { dtd, grammar, furtherGrammars, schematron } = resolved;
  const grammars = grammar && !resolved.lacksOwnGrammar ? [grammar, ...furtherGrammars] : [];
  const validators = grammars.map((each) => new Validator(each));
  const defaults = attributeDefaults(dtd, grammar);
  const tables = resolved.association?.framework.editingRules.tables;
  const ofTables: Found[] = [];
  const vocabulary = await resolved.association?.framework.references?.();
  const isReplaced = (tag: StartTag): boolean => vocabulary?.replaces(tag) ?? false;
  const others = tables
    ? [
        outside(
          isReplaced,
          tableCheck(tables, defaults, (problem) => ofTables.push(problem)),
        ),
      ]
    : [];
  const files = schematron.length > 0 ? readableFiles(options) : undefined;
  const context = { url: options.url, dtd, attributeDefaults: defaults, files };
  const check = new DocumentCheck(validators, schematron, context, [...others, ...watchers]);
  // Only its book can say where an entity's content may stand, and which ids there are.
  const isKnown = (problem: Found): boolean =>
    !resolved.holder || !(isAboutRootName(problem) || isMissingId(problem));
  return {
    hasSchemas: grammars.length + schematron.length > 0,
    sink: check.sink,
    noteGap: () => validators.forEach((validator) => validator.noteGap()),
    finish: async () => [...(await finished(check.finish())), ...ofTables].filter(isKnown),
  };
}

/** Hides from a sink the elements in one that reused content replaces. They only hold its place. */
function outside(isReplaced: (tag: StartTag) => boolean, sink: XmlSink): XmlSink {
  let depth = 0;
  return {
    ...sink,
    startElement(tag, scope, at) {
      if (depth === 0) sink.startElement(tag, scope, at);
      if (depth > 0 || isReplaced(tag)) depth++;
    },
    endElement(raw, at) {
      if (depth > 0) depth--;
      if (depth === 0) sink.endElement(raw, at);
    },
  };
}
