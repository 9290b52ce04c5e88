/** Content references that push: before, after or over an element of another topic or map. */
import {
  cached,
  type Fault,
  omissionAt,
  type SourceElement,
  SourceFile,
  type Substitute,
} from "tagwright/framework";
import type { Reader } from "./addresses.ts";
import { valueOf } from "./classes.ts";
import type { Environment } from "./environment.ts";
import { bindingOf } from "./keys.ts";
import { adapted, combined, reuseTarget, specifiedOn, wrongKind } from "./reuse.ts";

interface Push {
  readonly action: string;
  readonly element: SourceElement;
  /** It reaches the copies of its target that are used within this. */
  readonly reach: Environment | undefined;
}

const pushers = new WeakMap<SourceFile, boolean>();

export const mayPush = (file: unknown): file is SourceFile =>
  file instanceof SourceFile && cached(pushers, file, () => file.text.includes("conaction"));

export class Pushes {
  readonly faults: Fault[] = [];
  private readonly byTarget = new Map<SourceElement, Push[]>();
  private readonly marks = new Set<SourceElement>();

  /** `isUsedWithin` says whether a file has a copy of its own in an environment. */
  constructor(
    private readonly reader: Reader,
    private readonly isUsedWithin: (url: string, environment: Environment) => boolean = () => false,
  ) {}

  get isEmpty(): boolean {
    return this.byTarget.size === 0;
  }

  /** Notes what a file pushes when it is used in an environment. */
  async gather(file: SourceFile, outer: Environment): Promise<void> {
    for (const element of mayPush(file) ? file.root.subtree() : []) {
      const [action, environment] = [valueOf(element, "conaction"), outer.at(element)];
      if (action === "mark") this.marks.add(element);
      if (!action || action === "mark" || environment.hides(element)) continue;
      const pointer = action === "pushreplace" ? element : markFor(element, action);
      if (!pointer) {
        const side = action === "pushbefore" ? "after" : "before";
        this.faults.push({
          element,
          message: `"${action}" needs an element with conaction="mark" just ${side} it.`,
        });
      } else if (!environment.excludes(pointer)) await this.add(action, element, pointer, environment);
    }
  }

  /** What stands in the place of an element in the end, if not just itself. */
  substitutesFor(target: SourceElement, environment: Environment): Substitute[] | undefined {
    if (this.marks.has(target)) return [];
    const pushes = this.byTarget
      .get(target)
      ?.filter(
        ({ element, reach }) => (!reach || environment.isWithin(reach)) && !environment.excludes(element),
      );
    if (!pushes?.length) return undefined;
    const doing = (action: string): SourceElement[] => [
      ...new Set(pushes.flatMap((push) => (push.action === action ? push.element : []))),
    ];
    const beside = (element: SourceElement): Substitute => ({
      element,
      attributes: { ...adapted(element, target), conaction: undefined },
    });
    const replacement = environment.excludes(target) ? undefined : doing("pushreplace").at(-1);
    return [
      ...doing("pushbefore").map(beside),
      replacement ? replacing(target, replacement) : { element: target },
      ...doing("pushafter").map(beside),
    ];
  }

  private async add(
    action: string,
    element: SourceElement,
    pointer: SourceElement,
    environment: Environment,
  ): Promise<void> {
    const target = (await reuseTarget(pointer, environment, this.reader)).link?.element;
    if (!target) return;
    const [definition] = bindingOf(pointer, environment, valueOf(pointer, "conkeyref") ?? "").definitions;
    const reach = [environment, definition?.environment].find(
      (each) => each?.parent && this.isUsedWithin(target.file.url, each),
    );
    const pushes = this.byTarget.get(target) ?? [];
    const rival = pushes.find(
      (push) => push.action === action && push.element !== element && push.reach === reach,
    );
    const fault = wrongKind(target, element, element);
    if (fault) this.faults.push(fault);
    if (rival && action === "pushreplace") {
      const message = "Another element also replaces this target, so only one of them is published there.";
      this.faults.push(omissionAt(element, message));
    }
    this.byTarget.set(target, [...pushes, { action, element, reach }]);
  }
}

/** Several elements may be pushed by one mark. */
function markFor(element: SourceElement, action: string): SourceElement | undefined {
  const siblings = element.parent?.elements ?? [];
  const index = siblings.indexOf(element);
  const onward = action === "pushbefore" ? siblings.slice(index) : siblings.slice(0, index).reverse();
  const mark = onward.find((each) => valueOf(each, "conaction") !== action);
  return mark && valueOf(mark, "conaction") === "mark" ? mark : undefined;
}

/** A replacement keeps those of its target's attributes that it does not give, the id too. */
function replacing(target: SourceElement, pushed: SourceElement): Substitute {
  const element = combined(pushed, target, { place: pushed, content: pushed });
  const id = specifiedOn(pushed).find(({ name }) => name === "id")?.value ?? target.id;
  return { element, attributes: { ...adapted(pushed, target), id } };
}
