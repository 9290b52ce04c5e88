/** Text in columns, as one strip that splits at the foot of each page and is balanced on the last. */
import { cut, FREE, gathered, heightOf, type Pane, restOf, type Strip } from "./strips.ts";

/** In points, by which balanced columns grow until they hold everything. */
const STEP = 4;

export function columnsOf(
  strips: readonly Strip[],
  lefts: readonly number[],
  width: number,
  pageHeight: number,
): Strip {
  function fill(height: number, mustTake: boolean): [Strip, rest: readonly Strip[]] {
    let rest = strips;
    const panes = lefts.map((x): Pane => {
      const column = cut(rest, 0, height, { mustTake, isContinued: true });
      rest = restOf(rest, column);
      return { x, y: 0, width, height: heightOf(column.taken), inset: [0, 0], strips: column.taken };
    });
    const tallest = Math.max(...panes.map((pane) => pane.height));
    return [
      {
        height: tallest,
        gap: 0,
        penalty: FREE,
        frame: undefined,
        panes,
        ...gathered(panes.flatMap((pane) => pane.strips)),
      },
      rest,
    ];
  }

  function split(room: number, mustTake: boolean): [Strip, Strip] | undefined {
    const [top, rest] = fill(room, mustTake);
    return top.height > 0 ? [top, columnsOf(rest, lefts, width, pageHeight)] : undefined;
  }

  // What is longer than a page is sure to be split, so its columns need not be evened out.
  let height = heightOf(strips) / lefts.length;
  const isLong = height > 2 * pageHeight;
  let [whole, rest] = fill(isLong ? Infinity : height, true);
  const partsWhatIsKept = (): boolean =>
    height < pageHeight && whole.panes!.slice(1).some(({ strips }) => (strips[0]?.penalty ?? FREE) > FREE);
  while (rest.length > 0 || partsWhatIsKept()) [whole, rest] = fill((height += STEP), true);
  return { ...whole, notes: isLong ? undefined : whole.notes, split };
}
