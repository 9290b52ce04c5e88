/** An action that a framework states as data: modes, each with a condition and an operation. */
import {
  type Action,
  InvalidEditException,
  type Outcome,
  outcomeOf,
  refuse,
  type TagwrightDocument,
} from "../../edit/index.ts";
import { type Arguments, type Operation, Site } from "../../oxygen/index.ts";
import type { ActionDefinition, ActionMode } from "../definition/definition.ts";
import { Interview } from "./interview.ts";
import { whyUnsupported } from "./unsupported.ts";
import { expandVariables, type VariableScope } from "./variables.ts";

type Operations = Readonly<Record<string, Operation>>;

/** Its argument `actionIDs` names the actions to run, as one step. */
export const SEQUENCE = "ExecuteMultipleActions";

export const XML_ARGUMENTS: readonly string[] = ["fragment", "element", "surroundFragment"];

export const actionsIn = ({ operation, arguments: args }: ActionMode): string[] =>
  operation === SEQUENCE ? (args?.actionIDs ?? "").split(/\s*[,\n]\s*/).flatMap((id) => id.trim() || []) : [];

class DeclaredAction implements Action {
  readonly id: string;
  readonly label: string;
  readonly description: string | undefined;
  readonly icon: string | undefined;
  readonly group: string | undefined;
  readonly shortcuts: readonly string[];
  readonly isActive: Action["isActive"];
  readonly unsupported: string | undefined;
  readonly standsFor: string | undefined;
  private readonly modes: readonly ActionMode[];

  constructor(
    { id, label, description, icon, group, shortcut, modes }: ActionDefinition,
    private readonly operations: Operations,
  ) {
    this.id = id;
    this.label = label;
    this.description = description;
    this.icon = icon;
    this.group = group;
    this.shortcuts = shortcut ? [shortcut] : [];
    this.modes = modes;
    this.unsupported = this.whyNoneRuns(modes);
    const [only, other] = new Set(modes.map((mode) => actionsIn(mode).join("\n")));
    this.standsFor = only && other === undefined && !only.includes("\n") ? only : undefined;
    const toggle = modes.length === 1 ? this.operationOf(modes[0]!)?.isActive : undefined;
    this.isActive = toggle && ((doc) => toggle(doc, modes[0]!.arguments ?? {}));
  }

  /** `answers` are for its questions, by their message. */
  run(doc: TagwrightDocument, answers?: Readonly<Record<string, unknown>>): Outcome | Promise<Outcome> {
    // Some actions are loaded only when they are run, and so cannot be steps of a sequence.
    if (this.standsFor && !doc.actions.has(this.standsFor))
      return this.refusal(doc) ?? doc.run(this.standsFor);
    const interview = new Interview(this.label, doc.ask, answers);
    return interview.conduct(() => this.perform(doc, this.modeAt(doc) ?? this.inapplicable(), interview, []));
  }

  refusal(doc: TagwrightDocument): Outcome {
    return outcomeOf(() => {
      for (const id of actionsIn(this.modeAt(doc) ?? this.inapplicable())) {
        const action = doc.actions.get(id);
        if (action instanceof DeclaredAction) action.checkSupported();
      }
    });
  }

  private inapplicable(): never {
    return refuse(`“${this.label}” does not apply here.`);
  }

  private operationOf({ operation }: ActionMode): Operation | undefined {
    return Object.hasOwn(this.operations, operation) ? this.operations[operation] : undefined;
  }

  private canRun(mode: ActionMode): boolean {
    return mode.operation === SEQUENCE || this.operationOf(mode) !== undefined;
  }

  private whyNoneRuns(modes: readonly ActionMode[]): string | undefined {
    return modes[0] && !modes.some((mode) => this.canRun(mode))
      ? whyUnsupported(modes[0].operation)
      : undefined;
  }

  private checkSupported(modes = this.modes): void {
    const reason = this.whyNoneRuns(modes);
    if (reason) refuse(`“${this.label}” cannot run. ${reason}`);
  }

  private modeAt(doc: TagwrightDocument): ActionMode | undefined {
    this.checkSupported();
    const site = new Site(doc.editor);
    const mode = this.modes.find((each) => blaming(each, () => !each.when || site.holds(each.when)));
    if (mode) this.checkSupported([mode]);
    return mode;
  }

  private perform(doc: TagwrightDocument, mode: ActionMode, interview: Interview, callers: Action[]): void {
    if (callers.includes(this)) refuse(placed(mode, `“${this.label}” runs itself.`));
    if (mode.operation === SEQUENCE)
      return this.performAll(doc, actionsIn(mode), interview, [...callers, this]);
    blaming(mode, () => {
      const args = expandArguments(mode, doc, interview);
      const named = this.operationOf(mode)!;
      const operation = named.load ? interview.awaited(named, named.load) : named;
      const missing = named.requires?.find((name) => args[name] === undefined);
      if (missing) refuse(`The argument \`${missing}\` is missing.`, "bad-argument");
      const prepared =
        operation.prepare &&
        interview.awaited(mode, () => operation.prepare!(doc, { ...args, scriptBase: mode.place.url }));
      const refusal = operation.run(doc, { ...args, ...prepared });
      if (refusal) refuse(refusal);
    });
  }

  /** One that does not apply when its turn comes is passed over. One that is refused takes all back. */
  private performAll(doc: TagwrightDocument, ids: string[], interview: Interview, callers: Action[]): void {
    doc.editor.beginCompound();
    try {
      for (const action of ids.map((id) => actionOf(doc, id))) {
        if (action instanceof DeclaredAction) {
          const mode = action.modeAt(doc);
          if (mode) action.perform(doc, mode, interview, callers);
        } else {
          const outcome = doc.perform(action);
          if (outcome) refuse(outcome);
        }
      }
    } catch (error) {
      doc.editor.cancelCompound();
      throw error;
    } finally {
      doc.editor.endCompound();
    }
  }
}

export const declaredAction = (definition: ActionDefinition, operations: Operations): Action =>
  new DeclaredAction(definition, operations);

function actionOf(doc: TagwrightDocument, id: string): Action {
  return doc.actions.get(id) ?? refuse(`This kind of document has no action \`${id}\`.`);
}

export function scopeOf(doc: TagwrightDocument, interview: Interview): VariableScope {
  const site = new Site(doc.editor);
  return {
    url: doc.url,
    interview,
    selection: (as) => (site.selection.from === site.selection.to ? "" : (doc.copy()[as] ?? "")),
    // It may be built on an answer that is still to come.
    evaluate(xpath) {
      try {
        return site.text(xpath);
      } catch (error) {
        if (error instanceof InvalidEditException && interview.isWaiting) return "";
        throw error;
      }
    },
  };
}

function expandArguments(mode: ActionMode, doc: TagwrightDocument, interview: Interview): Arguments {
  const scope = scopeOf(doc, interview);
  const expanded = Object.entries(mode.arguments ?? {}).map(([name, value]) => [
    name,
    // A script's result is searched for the caret, as the script itself can hold no such character.
    name === "script" ? value : expandVariables(value, scope, XML_ARGUMENTS.includes(name)),
  ]);
  interview.requireAnswers();
  return Object.fromEntries(expanded);
}

const placed = ({ place }: ActionMode, message: string): string =>
  `${decodeURIComponent(place.url.replace(/.*\//, ""))}:${place.line}: ${message}`;

/** A refusal with a code is for the framework's author to mend, and not for the writer, so it names its place. */
function blaming<Result>(mode: ActionMode, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    const isFault = error instanceof InvalidEditException && error.code !== undefined;
    throw isFault ? new InvalidEditException(placed(mode, error.message)) : error;
  }
}
