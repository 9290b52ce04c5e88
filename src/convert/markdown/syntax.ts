/**
 * CommonMark, with GitHub's tables, footnotes and struck text, and the marks that DITA-OT adds: `!!! note`, `: ` before
 * a definition, `#.` before an item, `{#id .class name=value}` and `^raised^`. Each of ours is recognised by a pattern,
 * which looks ahead in the text where micromark itself goes a character at a time.
 */
import type { Literal, Parent, Root } from "mdast";
import { type Extension as TreeExtension, fromMarkdown } from "mdast-util-from-markdown";
import { gfmFootnoteFromMarkdown } from "mdast-util-gfm-footnote";
import { gfmStrikethroughFromMarkdown } from "mdast-util-gfm-strikethrough";
import { gfmTableFromMarkdown } from "mdast-util-gfm-table";
import { gfmFootnote } from "micromark-extension-gfm-footnote";
import { gfmStrikethrough } from "micromark-extension-gfm-strikethrough";
import { gfmTable } from "micromark-extension-gfm-table";
import type { Construct, Effects, State, TokenizeContext } from "micromark-util-types";

type ContainerType = "admonition" | "description" | "countedItem";
type LeafType = "attributeList" | "superscript" | "formula";

declare module "micromark-util-types" {
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type
  interface TokenTypeMap extends Record<ContainerType | LeafType | "matched", string> {}
}

declare module "mdast" {
  interface RootContentMap {
    container: Parent & { type: ContainerType };
    leaf: Literal & { type: LeafType };
  }
}

export const ADMONITION = /(?:!!!|\?\?\?\+?) +([\w-]+)(?: +"([^\r\n]*)")?[ \t]*(?=[\r\n]|$)/y;
export const ATTRIBUTE =
  /([#.])([\p{L}_][\p{L}\p{N}_.:-]*)|([a-zA-Z][\w:.-]*)=(?:"([^"\r\n]*)"|'([^'\r\n]*)'|([^\s"'{}]+))/gu;
export const ATTRIBUTE_LIST = new RegExp(String.raw`\{:? *(?:(?:${ATTRIBUTE.source})(?: +|(?=\})))+\}`, "yu");
/** As pandoc has it, so that two prices in a line make no formula. */
const FORMULA = /\$\$[^$]{1,4000}\$\$|\$(?![\s$])(?:[^$\\\r\n]|\\.){1,1000}(?<!\s)\$(?!\d)/y;
const BLANK = /[ \t]*(?:[\r\n]|$)/y;
const TAB_SIZE = 4;

export function matchAt(pattern: RegExp, text: string, offset: number): RegExpExecArray | null {
  pattern.lastIndex = offset;
  return pattern.exec(text);
}

const isLineEnd = (code: number): boolean => code < -2;
const isSpace = (code: number | null): boolean => code === 32 || code === -1 || code === -2;

/** Consumes up to an offset, and fails if the block ends first. */
function consuming(context: TokenizeContext, effects: Effects, end: number, ok: State, nok: State): State {
  const step: State = (code) => {
    if (context.now().offset >= end) return ok(code);
    if (code === null) return nok(code);
    if (isLineEnd(code)) effects.enter("lineEnding");
    effects.consume(code);
    if (isLineEnd(code)) effects.exit("lineEnding");
    return step;
  };
  return step;
}

function leaf(type: LeafType, pattern: RegExp, text: string): Construct {
  return {
    tokenize(effects, ok, nok) {
      const { offset } = this.now();
      const match = matchAt(pattern, text, offset);
      if (!match) return nok;
      effects.enter(type);
      return consuming(
        this,
        effects,
        offset + match[0].length,
        (code) => (effects.exit(type), ok(code)),
        nok,
      );
    },
  };
}

/** It goes on over blank lines, and those that are indented as far as its first line's content, or by a tab. */
function container(type: ContainerType, pattern: RegExp, text: string): Construct {
  return {
    tokenize(effects, ok, nok) {
      const { offset } = this.now();
      const marker = matchAt(pattern, text, offset)?.[0];
      if (!marker) return nok;
      this.containerState!.size = marker.endsWith("\t") ? TAB_SIZE : Math.min(marker.length, TAB_SIZE);
      effects.enter(type, { _container: true });
      effects.enter("matched");
      return consuming(
        this,
        effects,
        offset + marker.length,
        (code) => (effects.exit("matched"), ok(code)),
        nok,
      );
    },
    continuation: {
      tokenize(effects, ok, nok) {
        if (matchAt(BLANK, text, this.now().offset)) return ok;
        let left = this.containerState!.size!;
        const indent: State = (code) => {
          if (left-- === 0) return (effects.exit("matched"), ok(code));
          if (!isSpace(code)) return nok(code);
          effects.consume(code);
          return indent;
        };
        effects.enter("matched");
        return indent;
      },
    },
    exit: (effects) => void effects.exit(type),
  };
}

const CONTAINERS: readonly ContainerType[] = ["admonition", "description", "countedItem"];
const LEAVES: readonly LeafType[] = ["attributeList", "superscript", "formula"];

const TREE: TreeExtension = { enter: {}, exit: {} };
for (const type of CONTAINERS)
  TREE.enter![type] = function (token) {
    this.enter({ type, children: [] }, token);
  };
for (const type of LEAVES)
  TREE.enter![type] = function (token) {
    this.enter({ type, value: this.sliceSerialize(token) }, token);
  };
for (const type of [...CONTAINERS, ...LEAVES])
  TREE.exit![type] = function (token) {
    this.exit(token);
  };

export function syntaxTreeOf(text: string, readsFormulas: boolean): Root {
  const codeOf = (character: string): number => character.charCodeAt(0);
  const admonition = container("admonition", ADMONITION, text);
  const own = {
    document: {
      [codeOf("!")]: admonition,
      [codeOf("?")]: admonition,
      [codeOf(":")]: container("description", /:(?: {1,3}|\t)/y, text),
      [codeOf("#")]: container("countedItem", /#\.(?: {1,2}|\t)/y, text),
    },
    text: {
      [codeOf("{")]: leaf("attributeList", ATTRIBUTE_LIST, text),
      [codeOf("^")]: leaf("superscript", /\^[^\s^[\]`*]{1,40}\^/y, text),
      [codeOf("$")]: readsFormulas ? leaf("formula", FORMULA, text) : undefined,
    },
  };
  return fromMarkdown(text, {
    extensions: [gfmTable(), gfmFootnote(), gfmStrikethrough(), own],
    mdastExtensions: [
      gfmTableFromMarkdown(),
      gfmFootnoteFromMarkdown(),
      gfmStrikethroughFromMarkdown(),
      TREE,
    ],
  });
}
