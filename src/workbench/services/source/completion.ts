import {
  autocompletion,
  type Completion,
  type CompletionContext,
  type CompletionResult,
  snippet,
  startCompletion,
} from "@codemirror/autocomplete";
import type { Extension } from "@codemirror/state";
import type { TagwrightDocument } from "../../../edit/index.ts";
import { completeSource, type SourceCompletion } from "../../../features/source/index.ts";

/** A tag is seldom longer. It spares reading the whole text for a key that is typed outside one. */
const LOOK_BACK = 2000;

/** Offers what the grammar allows. `grammarFor` gives a document that is read as the text would be. */
export function schemaCompletion(
  grammarFor: (text: string) => Promise<TagwrightDocument | undefined>,
): Extension {
  async function complete({ state, pos }: CompletionContext): Promise<CompletionResult | null> {
    if (!/<[^<>]*$/.test(state.sliceDoc(Math.max(pos - LOOK_BACK, 0), pos))) return null;
    const doc = await grammarFor(state.doc.toString());
    const found = doc && completeSource(doc, state.sliceDoc(0, pos));
    if (!found) return null;
    const rest = state.sliceDoc(pos, pos + LOOK_BACK);
    const options = found.proposals.map((proposal) => optionFor(found.kind, proposal, rest));
    return { from: pos - found.typed, options, validFor: /^[^\s<>="'/]*$/ };
  }
  return autocompletion({ override: [complete], icons: false });
}

/** `rest` is the text after the caret. Where the tag or the attribute is already there, only the name is put in. */
function optionFor(
  kind: SourceCompletion["kind"],
  proposal: SourceCompletion["proposals"][number],
  rest: string,
): Completion {
  const { label, description, isRequired, attributes = [] } = proposal;
  const option = { label, detail: description, boost: isRequired ? 1 : 0 };
  const isInTag = /^[^<]*>/.test(rest);
  if (kind === "endTag" && !isInTag) return { ...option, apply: `${label}>` };
  if (kind === "element" && !isInTag && attributes.length > 0)
    return {
      ...option,
      apply: snippet(`${label}${attributes.map((name) => ` ${name}="\${}"`).join("")}\${}`),
    };
  if (kind !== "attribute" || /^\s*=/.test(rest)) return option;
  return {
    ...option,
    apply(view, _option, from, to) {
      const insert = `${label}=""`;
      view.dispatch({
        changes: { from, to, insert },
        selection: { anchor: from + insert.length - 1 },
        userEvent: "input.complete",
      });
      startCompletion(view);
    },
  };
}
