/** Runs the modules of a user's framework, and only once they are trusted. */
import { fileNameOf } from "../../base/index.ts";
import { type Action, InvalidEditException, outcomeOf, refuse } from "../../edit/index.ts";
import type { Operation } from "../../oxygen/index.ts";
import { decodeText, type LoadResource } from "../../xml/index.ts";
import { declaredAction } from "../actions/declared-action.ts";
import { isBuiltIn } from "../built-in.ts";
import { mergeActions } from "../definition/definition.ts";
import { mergeEditing } from "../definition/own-format.ts";
import type { Framework } from "../framework.ts";
import type { AuthorOperation, ExtensionsBundle } from "./bundle.ts";
import { urlOfScript, withApiLinked } from "./link-api.ts";

export interface FrameworkModule {
  readonly frameworkName: string;
  readonly url: string;
  /** The SHA-256 of its text, in hexadecimal. Trust that is kept under this lapses when the file changes. */
  readonly digest: string;
}

export type TrustsModule = (module: FrameworkModule) => boolean | Promise<boolean>;

export interface NamedBundle {
  readonly name: string;
  readonly bundle: ExtensionsBundle;
}

export interface Extended {
  readonly framework: Framework;
  readonly bundles: readonly NamedBundle[];
  /** Why a module did not run. */
  readonly notices: readonly string[];
}

export async function withUserModules(
  framework: Framework,
  load: LoadResource,
  trusts: TrustsModule | undefined,
): Promise<Extended> {
  const bundles: NamedBundle[] = [];
  const notices: string[] = [];
  for (const url of framework.definition.extensions.filter((each) => !isBuiltIn(each))) {
    const name = fileNameOf(url);
    try {
      const { bytes } = await load({ href: url, base: url });
      const module = { frameworkName: framework.definition.name, url, digest: await digestOf(bytes) };
      if (await trusts?.(module)) bundles.push({ name, bundle: await run(decodeText(bytes).text, name) });
      else
        notices.push(`${name} was not run, because the framework “${module.frameworkName}” is not trusted.`);
    } catch (error) {
      notices.push(describeFault(error, name));
    }
  }
  return { framework: bundles.reduce(extendedBy, framework), bundles, notices };
}

async function digestOf(bytes: Uint8Array): Promise<string> {
  const digest = await crypto.subtle.digest("SHA-256", bytes as Uint8Array<ArrayBuffer>);
  return Array.from(new Uint8Array(digest), (byte) => byte.toString(16).padStart(2, "0")).join("");
}

/** The very text that was trusted runs, not the file. */
async function run(source: string, name: string): Promise<ExtensionsBundle> {
  const url = urlOfScript(`${await withApiLinked(source)}\n//# sourceURL=${encodeURIComponent(name)}`);
  const { default: exported } = await import(/* @vite-ignore */ url);
  const bundle = typeof exported === "function" ? await exported(await import("../public.ts")) : exported;
  if (typeof bundle !== "object" || bundle === null)
    throw new Error("Its default export must be an object, or a function that returns one.");
  return bundle;
}

function extendedBy(framework: Framework, { name, bundle }: NamedBundle): Framework {
  const guard = new Guard(name, () => {});
  const own = Object.entries(bundle.operations ?? {}).map(([id, each]) => [
    id,
    asOperation(guard.refusing(each)),
  ]);
  const operations = { ...framework.operations, ...Object.fromEntries(own) };
  const declared = framework.definition.actions
    .filter(({ id }) => framework.actions.some((action) => action.id === id))
    .map((action) => declaredAction(action, operations));
  return {
    ...framework,
    references: bundle.references ?? framework.references,
    editingRules: { ...framework.editingRules, ...mergeEditing(framework.editingRules, bundle.editingRules) },
    operations,
    actions: mergeActions(
      framework.actions,
      (bundle.actions ?? []).map((action) => asAction(action, guard)),
      declared,
    ),
  };
}

function asOperation(operation: Operation | AuthorOperation): Operation {
  const { doOperation, run, requires } = operation as Partial<Operation & AuthorOperation>;
  return {
    requires,
    run: (doc, args) =>
      doc.editor.atomically(() => {
        const refusal = doOperation
          ? void doOperation(doc.access, args as Record<string, string>)
          : run!(doc, args);
        if (refusal) refuse(refusal);
      }),
  };
}

function asAction(action: Action, guard: Guard): Action {
  return {
    ...action,
    isActive: guard.quiet(action).isActive,
    run(doc, args) {
      let result: ReturnType<Action["run"]>;
      return (
        outcomeOf(() => doc.editor.atomically(() => void (result = guard.refusing(action).run(doc, args)))) ??
        result
      );
    },
  };
}

/** With the line, if the stack names the module. */
function describeFault(error: unknown, moduleName: string): string {
  const stack = error instanceof Error ? (error.stack ?? "") : "";
  const line = /^:(\d+)/.exec(stack.split(moduleName)[1] ?? "")?.[1];
  return `${moduleName}${line ? `:${line}` : ""}: ${error instanceof Error ? error.message : String(error)}`;
}

/** Keeps an extension's faults from the editor: each is reported with its place, and the call is as if it were not made. */
export class Guard {
  private readonly reported = new Set<string>();

  constructor(
    private readonly moduleName: string,
    private readonly report: (message: string) => void,
  ) {}

  /** For what is asked while drawing or proposing: a method that throws gives nothing, and is reported once. */
  quiet<Extension extends object>(extension: Extension): Extension {
    return catching(extension, (error) => {
      const message = describeFault(error, this.moduleName);
      if (!this.reported.has(message)) this.report(message);
      this.reported.add(message);
    });
  }

  /** For what runs within an edit: a method that throws refuses the edit, which takes back its changes. */
  refusing<Extension extends object>(extension: Extension): Extension {
    return catching(extension, (error) => {
      throw error instanceof InvalidEditException
        ? error
        : new InvalidEditException(describeFault(error, this.moduleName));
    });
  }
}

function catching<Extension extends object>(
  extension: Extension,
  onError: (error: unknown) => void,
): Extension {
  return new Proxy({} as Extension, {
    get(_, name) {
      const member: unknown = Reflect.get(extension, name);
      if (typeof member !== "function") return member;
      return (...args: unknown[]) => {
        try {
          return member.apply(extension, args);
        } catch (error) {
          return onError(error);
        }
      };
    },
  });
}
