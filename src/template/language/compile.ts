/**
 * Turns a template into closures that append to a string. An element's markup is compiled first, and then each of its
 * directives wraps what there is so far, from the innermost to the outermost. What has no directive stays a string.
 */
import { cached } from "../../base/index.ts";
import { spend } from "../../query/index.ts";
import {
  type Attribute,
  childOf,
  escapeText,
  isBlank,
  isOfTemplate,
  type TreeElement,
  treeText,
  XMLNS_NAMESPACE,
} from "../../xml/index.ts";
import { placed, refuse, TemplateError } from "../errors.ts";
import { type Assets, isStylesheet } from "../pictures/assets.ts";
import { pictureOf } from "../pictures/picture.ts";
import { attributePiece, spelt } from "./attributes.ts";
import { optionalColumns, shownColumns, type Span } from "./columns.ts";
import { type Scope, Site } from "./expression.ts";
import { fieldStep, settingOf, withConventions } from "./fields.ts";
import { asSection, isLeftOffOnePage, pageAttributes, pageField } from "./pages.ts";
import { cellsOfRow, crossTab, eachTurn, type Turns, turnsOf } from "./repeats.ts";
import { NOTE, type Piece, type Run, type Step, stepOf, type Target } from "./run.ts";
import { elementsIn, type Source } from "./source.ts";
import { bindingsIn, checkDirectives, type Directives, directivesOf, isOurs } from "./syntax.ts";

const VOID = /^(area|base|br|col|embed|hr|img|input|link|meta|source|track|wbr)$/;
const RAW_TEXT = /^(script|style|xmp|iframe|noembed|noframes|plaintext)$/i;
/** Space between their children shows nowhere. */
const NO_TEXT = /^(table|thead|tbody|tfoot|tr|colgroup)$/;
const NOTED = [
  "value",
  "page-total",
  "carried-forward",
  "brought-forward",
  "width",
  "delimiter",
  "quote",
  "sheet",
  "field",
] as const;
const MOST_INCLUDE_DEPTH = 100;

export class Compiler {
  private readonly spans = new Map<TreeElement, Span>();
  private readonly included = new Map<TreeElement, Map<string, { step?: Step }>>();
  private readonly totals: ReadonlySet<string>;
  private readonly headHolder: TreeElement | undefined;
  private repeatDepth = 0;
  private hasBurst = false;

  constructor(
    private readonly source: Source,
    private readonly target: Target,
    private readonly assets: Assets,
    /** Markup for the start of an HTML page's head. */
    private readonly head: string,
  ) {
    const elements = source.roots.flatMap((root) => [...elementsIn(root)]);
    this.totals = new Set(
      elements.flatMap((each) => directivesOf(each)["page-add"]?.match(/[^\s,$]+?(?=\s*:=)/g) ?? []),
    );
    this.headHolder =
      childOf(source.root, "head") ?? (source.root.tag.localName === "html" ? source.root : undefined);
  }

  /** Throws a `TemplateError`. */
  compile(scope: Scope): Step {
    return stepOf([this.headHolder ? "" : this.head, ...this.element(this.source.root, scope)]);
  }

  private children(parent: TreeElement, scope: Scope): Piece[] {
    const isBare = this.source.isHtml && NO_TEXT.test(parent.tag.localName);
    let mayGoOn = false;
    return parent.children.flatMap((child) => {
      if (typeof child === "string") return isBare && isBlank(child) ? [] : escapeText(child);
      const directives = directivesOf(child);
      if (!mayGoOn && (directives.else ?? directives["else-if"]) !== undefined)
        throw new TemplateError("t:else and t:else-if must follow an element with t:if or t:for-each", child);
      mayGoOn = (directives.if ?? directives["else-if"] ?? directives["for-each"]) !== undefined;
      return this.element(child, scope);
    });
  }

  private element(element: TreeElement, scope: Scope): Piece[] {
    try {
      const directives = directivesOf(element);
      checkDirectives(directives, element === this.source.root);
      if (directives.define !== undefined || isOurs(element, "param") || isOurs(element, "query")) return [];
      if (isOurs(element) && !isOurs(element, "group"))
        refuse(`Templates have no element ${element.tag.name}`);
      if (this.target !== "paper" && isLeftOffOnePage(directives)) return [];
      if (
        element === this.source.root &&
        this.source.isWhole &&
        (directives["for-each"] ?? directives.if) !== undefined
      )
        refuse("The root element cannot repeat or be left out. Put that on an element inside it");
      return this.withFlow(directives, new Site(element, scope));
    } catch (error) {
      throw placed(error, element);
    }
  }

  /** From the outside in: the choice, the repeat, the variables, the condition. */
  private withFlow(directives: Directives, outer: Site): Piece[] {
    const turns = repeatOf(directives, outer);
    const bindings = [];
    let site = outer;
    for (const [name, source] of directives.let === undefined ? [] : bindingsIn(directives.let)) {
      bindings.push({ name, value: site.compile(source) });
      site = site.with(name);
    }
    if (directives.burst !== undefined) {
      if (this.hasBurst || this.repeatDepth > 0)
        refuse("t:burst can stand once, and not inside another repeat");
      this.hasBurst = true;
    }
    if (turns) this.repeatDepth++;
    let pieces = this.withSettings(directives, site);
    if (turns) this.repeatDepth--;
    const wrap = (around: (inner: Step) => Step): void => void (pieces = [around(stepOf(pieces))]);

    if (directives.burst !== undefined) wrap((inner) => asBurst(directives, site, inner));
    const test = directives.if ?? directives["else-if"];
    if (test !== undefined || turns) {
      const condition = test === undefined ? undefined : site.compile(test);
      wrap((inner) => (run) => {
        if (condition?.holds(run) === false) return;
        inner(run);
        run.hasChosen = true;
      });
    }
    for (const { name, value } of bindings.reverse())
      wrap((inner) => (run) => {
        const shadowed = run.variables.get(name);
        run.variables.set(name, value.value(run));
        inner(run);
        if (shadowed) run.variables.set(name, shadowed);
      });
    if (turns) wrap((inner) => (run) => outer.at(run, () => eachTurn(run, run.allow(turns(run)), inner)));
    if ((directives.else ?? directives["else-if"]) !== undefined)
      wrap((inner) => (run) => void (run.hasChosen || inner(run)));
    else if (test !== undefined || turns) pieces.unshift((run) => void (run.hasChosen = false));
    return pieces;
  }

  /** What holds for all that is in the element. */
  private withSettings(directives: Directives, site: Site): Piece[] {
    const columns = optionalColumns(site);
    for (const [cell, span] of columns?.spans ?? []) this.spans.set(cell, span);
    const span = this.spans.get(site.element);
    if (directives["column-if"] !== undefined && !span) refuse("t:column-if belongs on a cell of a table");
    let pieces = this.markup(directives, site);
    const wrap = (around: (inner: Step) => Step | undefined): void => {
      const step = around(stepOf(pieces));
      if (step) pieces = [step];
    };
    if (columns) wrap(columns.around);
    if (directives.columns !== undefined) wrap((inner) => crossTab(site, directives, inner));
    if (directives["first-page"] !== undefined) wrap(asSection);
    wrap((inner) => withConventions(directives, site, inner, site.element === this.source.root));
    if (span) wrap((inner) => (run) => void (shownColumns(span, run) > 0 && inner(run)));
    return pieces;
  }

  private markup(directives: Directives, site: Site): Piece[] {
    const { element } = site;
    const { name, localName } = element.tag;
    const isHtml = this.target === "html";
    if (this.source.isHtml && this.target !== "xml" && (isStylesheet(element) || namesCharset(element)))
      return [];
    const isNoted = this.target === "cells" && NOTED.some((each) => directives[each] !== undefined);
    const content = this.content(directives, site, isNoted);
    const added = [
      ...pageAttributes(directives, site, this.target),
      ...(isNoted ? [noteStep(directives, site)] : []),
    ];
    if (isOurs(element)) {
      const holder = directives.value === undefined ? "div" : "span";
      return added.length > 0 ? [`<${holder}`, ...added, ">", ...content, `</${holder}>`] : content;
    }

    const picture = pictureOf(directives, site, this.target === "cells" ? undefined : this.assets);
    const attributes = element.tag.attributes.filter(
      (each) => !isOfTemplate(each) && each.name !== picture?.attribute,
    );
    const start = [`<${name}`, ...attributes.map((each) => this.attribute(each, site)), ...added];
    const isEmpty = isHtml ? VOID.test(localName) : content.length === 0;
    if (isHtml && isEmpty && directives.value !== undefined)
      refuse(`<${name}> has no text. Put the field in an attribute, in braces`);
    // HTML drops a line end at the start of a <pre>.
    const lead = !isHtml ? "" : element === this.headHolder ? this.head : localName === "pre" ? "\n" : "";
    const rest = isEmpty ? [isHtml ? ">" : "/>"] : [">", lead, ...content, `</${name}>`];
    return picture ? [picture.step(stepOf(start), stepOf(rest))] : [...start, ...rest];
  }

  private attribute(attribute: Attribute, site: Site): Piece {
    const span = this.spans.get(site.element);
    if (span && attribute.name === "colspan" && span.end - span.start > 1)
      return (run) => void (run.out += spelt("colspan", shownColumns(span, run)));
    return attribute.namespace === XMLNS_NAMESPACE
      ? spelt(attribute.name, attribute.value)
      : attributePiece(attribute, site);
  }

  private content(directives: Directives, site: Site, isNoted: boolean): Piece[] {
    const { element, scope } = site;
    if (RAW_TEXT.test(element.tag.localName) && this.source.isHtml) {
      if (directives.value !== undefined || element.children.some((child) => typeof child !== "string"))
        refuse(`Data cannot go into <${element.tag.name}>, where it would not stay text`);
      return [
        this.target === "html" ? treeText(element).replaceAll("</", "<\\/") : escapeText(treeText(element)),
      ];
    }
    if (directives.value !== undefined) return [fieldStep(directives, site, isNoted)];
    if (directives.include !== undefined) return [this.include(site)];
    return pageField(directives, site, this.target, this.totals) ?? this.children(element, scope);
  }

  /** A sub-template sees the variables of its caller, so it is compiled once for each set of them. It may call itself. */
  private include(site: Site): Step {
    const called = this.source.includedBy(site.element);
    const versions = cached(this.included, called, () => new Map());
    const key = [...site.scope.variables].sort().join(" ");
    const isNew = !versions.has(key);
    const version = cached(versions, key, () => ({}));
    if (isNew) version.step = stepOf(this.children(called, site.scope));
    const call: Step = (run) => {
      if (++run.includeDepth > MOST_INCLUDE_DEPTH)
        refuse(`Sub-templates call each other past the limit of ${MOST_INCLUDE_DEPTH} levels`);
      spend();
      const { repeat } = run;
      run.repeat = cached((repeat.calls ??= new Map()), call, () => ({}));
      version.step!(run);
      run.repeat = repeat;
      run.includeDepth--;
      run.flushIfLong();
    };
    return (run) => site.at(run, call);
  }
}

/** The output is UTF-8, whatever the template is. */
const namesCharset = ({ tag }: TreeElement): boolean => tag.localName === "meta" && /charset/i.test(tag.raw);

function repeatOf(directives: Directives, site: Site): Turns | undefined {
  const select = directives["for-each"];
  if (select !== undefined) return turnsOf(site, select, directives["group-by"], directives.sort);
  return directives["for-each-column"] === undefined ? undefined : cellsOfRow;
}

/** No total or variable runs on from one file into the next. */
function asBurst(directives: Directives, site: Site, inner: Step): Step {
  const name = site.compile(directives.burst!);
  const recipient =
    directives["deliver-to"] === undefined ? undefined : site.compile(directives["deliver-to"]);
  return (run) => {
    const { stored, record, isBursting } = run;
    if (!isBursting) return inner(run);
    const start = run.flush();
    run.stored = new Map(stored);
    run.pageTotals = new Map();
    inner(run);
    run.stored = stored;
    run.repeat = {};
    run.bursts.push({
      name: name.text(run),
      recipient: recipient?.text(run),
      place: site.element,
      record,
      pageTotals: run.pageTotals,
      start,
      end: run.flush(),
    });
  };
}

function noteStep(directives: Directives, site: Site): Step {
  const sheetIn = directives.sheet === undefined ? undefined : settingOf(directives.sheet, site);
  return (run: Run) => {
    const own = sheetIn ? { ...directives, sheet: sheetIn(run) } : directives;
    const { record, formats } = run;
    run.out += spelt(NOTE, run.notes.push({ directives: own, place: site.element, record, formats }) - 1);
  };
}
