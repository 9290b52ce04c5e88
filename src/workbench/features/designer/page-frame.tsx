import { type ReactNode, useEffect, useRef } from "react";
import "./designer.css";

/** In pixels. A narrower frame shows the page smaller, and does not squeeze its tables. */
const PAGE_WIDTH = 520;

/** Shows a filled page, in which nothing runs or leads anywhere. A new one keeps the place that was scrolled to. */
export function PageFrame({ html }: { readonly html: string | undefined }): ReactNode {
  const frame = useRef<HTMLIFrameElement>(null);
  useEffect(() => {
    const iframe = frame.current!;
    const fit = (): void =>
      iframe.contentDocument?.documentElement?.style.setProperty(
        "zoom",
        String(Math.min(iframe.clientWidth / PAGE_WIDTH, 1)),
      );
    const show = (): void => {
      const [page, { scrollX, scrollY }] = [iframe.contentDocument!, iframe.contentWindow!];
      // It is still loading, and this is called again when it has.
      if (!page.documentElement) return;
      const { documentElement } = new DOMParser().parseFromString(html ?? "", "text/html");
      for (const active of documentElement.querySelectorAll("script, meta, base, iframe")) active.remove();
      page.documentElement.replaceWith(documentElement);
      page.documentElement.addEventListener("click", (event) => event.preventDefault());
      fit();
      iframe.contentWindow!.scrollTo(scrollX, scrollY);
    };
    const sizes = new ResizeObserver(fit);
    sizes.observe(iframe);
    iframe.addEventListener("load", show);
    show();
    return () => (sizes.disconnect(), iframe.removeEventListener("load", show));
  }, [html]);
  return (
    <iframe
      ref={frame}
      className="designer-page"
      title="The filled page"
      sandbox="allow-same-origin"
      srcDoc="<!doctype html>"
    />
  );
}
