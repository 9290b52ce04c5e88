/**
 * Headers, breaks, page numbers and page totals. Only the typesetter knows the pages, so on paper these become
 * attributes that `filled.css` hands on to it. Every other output is one long page.
 */
import { escapeText } from "../../xml/index.ts";
import { Decimal } from "../../query/index.ts";
import { quoted, refuse } from "../errors.ts";
import { spelt } from "./attributes.ts";
import type { Site } from "./expression.ts";
import { formatOf } from "./fields.ts";
import { totalOf } from "./functions.ts";
import { NOTE, type Piece, type Step, type Target } from "./run.ts";
import { bindingsIn, type Directives, oneOf } from "./syntax.ts";

const TOTALS = ["page-total", "brought-forward", "carried-forward"] as const;

const pagesOf = ({ pages }: Directives): string | undefined =>
  pages === undefined ? pages : oneOf("t:pages", pages, ["first", "not-first", "last", "not-last"]);

export const isLeftOffOnePage = (directives: Directives): boolean =>
  !!pagesOf(directives)?.startsWith("not-");

const totalsAdded = ({ "page-add": amounts }: Directives): (readonly [name: string, source: string])[] =>
  amounts === undefined ? [] : bindingsIn(amounts);

/** Page totals start again with the numbering. */
export const asSection =
  (inner: Step): Step =>
  (run) => {
    run.pageTotals = new Map();
    inner(run);
  };

/** What follows an element's own attributes. */
export function pageAttributes(directives: Directives, site: Site, target: Target): Piece[] {
  const { running, page, "first-page": firstPage } = directives;
  const pieces: Piece[] = [];
  const ofPaper = (name: string, value: string | undefined): string =>
    target === "paper" ? spelt(`data-tw-${name}`, value) : "";
  if (running !== undefined)
    pieces.push(ofPaper("running", oneOf("t:running", running, ["header", "footer"])));
  if (page !== undefined)
    pieces.push(ofPaper("field", oneOf("t:page", page, ["number", "count"]) === "count" ? "pages" : "page"));
  pieces.push(ofPaper("pages", pagesOf(directives)));

  const isRepeated = directives["for-each"] !== undefined;
  if ((directives["page-break"] ?? firstPage) !== undefined && (target === "paper" || target === "html"))
    pieces.push((run) => {
      if (!isRepeated || (run.repeat.hasBroken && !(run.isBursting && directives.burst)))
        run.out += ' data-tw-break=""';
      if (isRepeated) run.repeat.hasBroken = true;
    });
  if (firstPage !== undefined) {
    const start = site.compile(firstPage);
    const checked = (text: string): string =>
      /^\d{1,9}$/.test(text) ? text : refuse(`${quoted(text)} is not a page number`);
    pieces.push((run) => {
      const number = site.at(run, () => checked(start.text(run).trim() || "1"));
      run.out += ofPaper("first-page", number);
    });
  }

  const amounts = totalsAdded(directives).map(([name, source]) => ({ name, amount: site.compile(source) }));
  if (amounts.length > 0)
    pieces.push((run) => {
      const values = amounts.map(({ name, amount }) => {
        const value = site.at(run, () => totalOf(amount.atoms(run)));
        run.pageTotals.set(name, value.plus(run.pageTotals.get(name) ?? 0));
        return `${name}=${value.toFixed()}`;
      });
      run.out += ofPaper("amount", values.join(" "));
    });

  const kind = TOTALS.find((each) => directives[each] !== undefined);
  if (kind && target === "paper") {
    const formatIn = formatOf(directives, site);
    pieces.push(ofPaper("field", kind), ofPaper("total", directives[kind]), (run) => {
      const note = {
        directives,
        place: site.element,
        record: run.record,
        formats: run.formats,
        format: site.at(run, formatIn),
      };
      run.out += spelt(NOTE, run.notes.push(note) - 1);
    });
  }
  return pieces.filter((piece) => piece !== "");
}

/** The content of an element that shows something of its page, if it does. `known` are the template's totals. */
export function pageField(
  directives: Directives,
  site: Site,
  target: Target,
  known: ReadonlySet<string>,
): Piece[] | undefined {
  if (directives.page !== undefined) return ["1"];
  const kind = TOTALS.find((each) => directives[each] !== undefined);
  if (!kind) return undefined;
  const name = directives[kind]!;
  if (!known.has(name)) refuse(`No t:page-add adds to the total ${quoted(name)}`);
  if (target === "paper") return ["0"];
  const formatIn = formatOf(directives, site);
  return [
    (run) => {
      const [{ pageTotals }, format] = [run, site.at(run, formatIn)];
      const note = target === "cells" ? run.notes.at(-1) : undefined;
      run.defer((around) => {
        const total =
          (kind !== "brought-forward" && (around?.pageTotals ?? pageTotals).get(name)) || new Decimal(0);
        if (note && !around) Object.assign(note, { value: [total], format });
        return escapeText(format?.spell(total.toFixed()) ?? total.toFixed());
      });
    },
  ];
}
