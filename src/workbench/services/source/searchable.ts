import { isolateHistory } from "@codemirror/commands";
import { type ChangeDesc, type Extension, StateEffect, StateField, type Text } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView } from "@codemirror/view";
import type { Range } from "../../../edit/index.ts";
import { MovingRanges, Pattern, type Query, type Replaced } from "../../../features/find/index.ts";
import { type Hit, type Searchable, searchSource } from "../searchable.ts";

type Kind = Parameters<Searchable["highlight"]>[0];

const setHighlights = StateEffect.define<{ kind: Kind; ranges: readonly Range[] }>();

function highlightsOf(kind: Kind): StateField<DecorationSet> {
  const mark = Decoration.mark({ class: `cm-find-${kind}` });
  return StateField.define({
    create: () => Decoration.none,
    update(marks, { effects, changes }) {
      const ranges = effects.find((effect) => effect.is(setHighlights) && effect.value.kind === kind)?.value
        .ranges;
      return ranges
        ? Decoration.set(ranges.map(({ from, to }: Range) => mark.range(from, to)))
        : marks.map(changes);
    },
    provide: (field) => EditorView.decorations.from(field),
  });
}

/** Source text is searched as it stands, markup and all. */
export class SearchableSource implements Searchable {
  private readonly followers = new Set<MovingRanges>();
  readonly extension: Extension = [
    highlightsOf("current"),
    highlightsOf("matches"),
    EditorView.updateListener.of(({ docChanged, changes }) => docChanged && this.moved(changes)),
  ];

  constructor(private readonly view: () => EditorView) {}

  get version(): Text {
    return this.view().state.doc;
  }

  get selection(): Range {
    return this.view().state.selection.main;
  }

  textIn({ from, to }: Range): string {
    return this.version.sliceString(from, to);
  }

  placeOf(pos: number): string {
    return `line ${this.version.lineAt(pos).number}`;
  }

  search(query: Query): Iterable<Hit[]> {
    return searchSource(this.version.toString(), query);
  }

  texts(): string[] {
    return [this.version.toString()];
  }

  replace(query: Query, template: string, isChosen: (index: number) => boolean): Replaced {
    const pattern = new Pattern(query.text, query);
    const changes = [...this.search(query)]
      .flat()
      .filter((_, index) => isChosen(index))
      .map(({ from, to, found }) => ({ from, to, insert: pattern.expand(template, found) }));
    this.view().dispatch({ changes, annotations: isolateHistory.of("full") });
    return { count: changes.length, skipped: 0, refusal: undefined };
  }

  select({ from, to }: Range): void {
    const effects = EditorView.scrollIntoView(from, { yMargin: 60 });
    this.view().dispatch({ selection: { anchor: from, head: to }, effects });
  }

  highlight(kind: Kind, ranges: readonly Range[]): void {
    this.view().dispatch({ effects: setHighlights.of({ kind, ranges }) });
  }

  follow(ranges: readonly Range[], signal: AbortSignal): MovingRanges {
    const moving = new MovingRanges(ranges);
    this.followers.add(moving);
    signal.addEventListener("abort", () => this.followers.delete(moving));
    return moving;
  }

  private moved(changes: ChangeDesc): void {
    for (const follower of this.followers) follower.follow({ map: (pos, side) => changes.mapPos(pos, side) });
  }
}
