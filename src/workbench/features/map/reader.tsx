/** The whole map as one page. A topic is read and drawn when it comes near the screen. */
import { type MouseEvent, type ReactNode, useEffect, useRef } from "react";
import type { OutlineEntry, Publication, SourceElement } from "../../../assembly/index.ts";
import { fileNameOf } from "../../../base/index.ts";
import { create, expandedAround } from "../../../view/index.ts";
import {
  contextStore,
  goTo,
  goToElement,
  openOutside,
  pathOfUrl,
  useWorkbench,
  type Workbench,
} from "../../services/index.ts";
import { type Close, Dialog, DialogButtons, messageOf, showDialog } from "../../ui/index.ts";
import { drawExpanded } from "../links/index.tsx";
import "./map.css";

interface Section {
  readonly entry: OutlineEntry;
  /** Such as "2.1". */
  readonly number: string;
}

/** Submaps and groups add no level of their own. */
function sectionsOf(entries: readonly OutlineEntry[], prefix = "", counter = { last: 0 }): Section[] {
  return entries.flatMap((entry) => {
    if (entry.kind === "resource") return [];
    if (entry.kind === "map" || entry.kind === "group") return sectionsOf(entry.children, prefix, counter);
    const number = prefix + ++counter.last;
    return [{ entry, number }, ...sectionsOf(entry.children, `${number}.`)];
  });
}

type Exit = SourceElement | string;

export async function readMap(wb: Workbench): Promise<string | undefined> {
  const { root, conditions } = contextStore(wb).getState();
  wb.references.refresh();
  const publication = root === undefined ? undefined : await wb.references.publication(root, conditions);
  if (!publication) return "Open a map first, or choose one in the Map panel.";
  if (!publication.vocabulary.markup.map) return goTo(wb, publication.root);
  const sections = sectionsOf(publication.outline);
  const title = fileNameOf(publication.root.url) + (conditions ? `, with ${conditions.name}` : "");
  const exit = await showDialog<Exit>(wb, (close) => <Reader {...{ title, publication, sections, close }} />);
  return typeof exit === "string" ? goTo(wb, { url: exit }) : exit && goToElement(wb, exit);
}

const isInProject = (url: string | undefined): url is string =>
  url !== undefined && pathOfUrl(url) !== undefined;

async function drawSection(
  wb: Workbench,
  { entry }: Section,
  publication: Publication,
): Promise<HTMLElement | string> {
  const problem = await entry.problem();
  const file = !problem && isInProject(entry.url) ? await wb.references.read(entry.url) : undefined;
  const [topic] = typeof file === "object" ? (await publication.expand(file.url, entry.scope)).content : [];
  if (typeof topic === "object") return drawExpanded(wb, topic, publication);
  const textContent = problem ?? (await entry.title()) ?? entry.label;
  return create(problem ? "p" : "h3", { textContent });
}

interface ReaderProps {
  readonly title: string;
  readonly publication: Publication;
  readonly sections: readonly Section[];
  readonly close: Close<Exit>;
}

function Reader({ title, publication, sections, close }: ReaderProps): ReactNode {
  const wb = useWorkbench();
  const page = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const bodies = new Map(
      [...page.current!.querySelectorAll(".map-reader-body")].map((body, index) => [body, sections[index]!]),
    );
    const observer = new IntersectionObserver(
      (changes) => {
        for (const { target } of changes.filter(({ isIntersecting }) => isIntersecting)) {
          observer.unobserve(target);
          void drawSection(wb, bodies.get(target)!, publication)
            .catch(messageOf)
            .then((content) => target.replaceChildren(content));
        }
      },
      { root: page.current, rootMargin: "1200px 0px" },
    );
    for (const body of bodies.keys()) observer.observe(body);
    page.current!.focus();
    return () => observer.disconnect();
  }, [wb, publication, sections]);

  function followLink({ target }: MouseEvent): void {
    const link = expandedAround(target as Element).find(({ link, source }) => link && source.parent)?.link;
    if (link?.isExternal) openOutside(link.url);
    else if (link)
      page.current!.children[sections.findIndex(({ entry }) => entry.url === link.url)]?.scrollIntoView();
  }

  function edit({ target }: MouseEvent): void {
    const [element] = expandedAround(target as Element);
    if (element) close(element.source);
  }

  const actions = (
    <>
      <span className="map-reader-hint">Double-click anything to edit it at its source.</span>
      <DialogButtons close={close} />
    </>
  );
  return (
    <Dialog title={title} size="large" actions={actions}>
      <div
        ref={page}
        className="map-reader"
        role="document"
        aria-label={title}
        tabIndex={0}
        onClick={followLink}
        onDoubleClick={edit}
      >
        {sections.map(({ entry: { url }, number }, index) => (
          <section key={index}>
            <header>
              <span>{number}</span>
              {isInProject(url) && (
                <button type="button" onClick={() => close(url)}>
                  Edit {fileNameOf(url)}
                </button>
              )}
            </header>
            <div className="map-reader-body" />
          </section>
        ))}
      </div>
    </Dialog>
  );
}
