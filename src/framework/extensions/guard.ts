/** Keeps an extension's faults from the editor: each is reported with its place, and the call is as if it were not made. */
import { InvalidEditException } from "../../edit/index.ts";

/** With the line, if the stack names the module. */
export function describeFault(error: unknown, moduleName: string): string {
  const stack = error instanceof Error ? (error.stack ?? "") : "";
  const line = /^:(\d+)/.exec(stack.split(moduleName)[1] ?? "")?.[1];
  return `${moduleName}${line ? `:${line}` : ""}: ${error instanceof Error ? error.message : String(error)}`;
}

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
