/**
 * Decides what becomes of each entity reference. An entity's content belongs to its declaration or its own file, and
 * other places share it, so a change inside it is never made by quietly writing that content out.
 */
import { CLOSE, isMark, type Reference, signatureOf } from "./flat-document.ts";
import type { Matching } from "./matching.ts";
import { type Note, PatchError } from "./notes.ts";

/** A stretch of the result that is written as a reference. */
export interface KeptReference {
  readonly end: number;
  readonly name: string;
  /** The result says something else there than the entity does. */
  readonly isOverruled?: boolean;
}

/** By their position in the result. Throws a `PatchError` if another file's content would be copied into this one. */
export function keepReferences(matching: Matching, notes: Note[]): Map<number, KeptReference> {
  const { old, next, targets } = matching;
  const kept = new Map<number, KeptReference>(next.references.map((written) => [written.pos, written]));
  for (const reference of old.references) {
    const { pos, end, name, at, parent } = reference;
    if (isIntact(matching, reference)) {
      kept.set(targets[pos]!, { name, end: targets[end - 1]! + 1 });
      continue;
    }
    const entity = `\`&${name};\``;
    const file = old.source.dtd.entities.get(name)?.systemId;
    const survivors = targets
      .slice(pos, end)
      .filter((target) => target >= 0)
      .sort();
    const [from, to] = [survivors[0]!, survivors.at(-1)! + 1];
    if (survivors.every((target) => !next.units[target]!.trim())) {
      if (matching.partners.has(parent))
        notes.push({ at, message: `The reference ${entity} was removed or replaced.` });
    } else if (isOnePiece(matching, reference, from, to)) {
      kept.set(from, { name, end: to, isOverruled: true });
      const remedy = file ? `Transform ${file} too.` : "Change its declaration.";
      notes.push({
        at,
        message: `The content of ${entity} was left as it is, since it is not in this text. ${remedy}`,
      });
    } else if (file) {
      throw new PatchError(
        `The result takes apart the content of ${entity}, which is in ${file}. Transform that file instead.`,
        at,
      );
    } else {
      notes.push({
        at,
        message: `The content of ${entity} was changed, so it is written out here and no longer follows the entity.`,
      });
    }
  }
  return kept;
}

function isIntact({ old, next, targets }: Matching, { pos, end }: Reference): boolean {
  const shift = targets[pos]! - pos;
  for (let each = pos; each < end; each++) {
    if (targets[each]! < 0 || targets[each] !== each + shift) return false;
    if (!isMark(old.units[each])) continue;
    if (signatureOf(old.items.get(each)!) !== signatureOf(next.items.get(each + shift)!)) return false;
  }
  return true;
}

/** Whether an entity made of elements still begins and ends with its own, as siblings with nothing foreign between. */
function isOnePiece(matching: Matching, { pos, end }: Reference, from: number, to: number): boolean {
  const { old, next, origins } = matching;
  const content = old.units.slice(pos, end);
  const edges = [end - content.trimStart().length, pos + content.trimEnd().length - 1];
  if (!edges.every((edge) => isMark(old.units[edge]) && matching.survives(edge))) return false;
  for (let each = from; each < to; each++) {
    if (!matching.isNew(each) && (origins[each]! < pos || origins[each]! >= end)) return false;
    const item = isMark(next.units[each]) ? next.items.get(each)! : undefined;
    if (item && (next.units[each] === CLOSE ? item.pos < from : item.end > to)) return false;
  }
  return true;
}
