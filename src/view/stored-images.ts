/**
 * Images for a storage that has no addresses. The view needs a URL at once, so it gets one that fails
 * without touching the network, and the real image takes its place when it has been read.
 */
import type { LoadResource } from "../xml/index.ts";

const PENDING = "data:,?";

/** Returns the function that gives the URL of an image in `container`. */
export function imagesThrough(
  load: LoadResource,
  container: Node = document,
): (href: string, base: string) => string {
  const loaded = new Map<string, string>();
  const failures = new WeakSet<Event>();

  async function read(pending: string): Promise<string> {
    const { searchParams } = new URL(pending);
    const { url, bytes } = await load({ href: searchParams.get("href")!, base: searchParams.get("base")! });
    const blob = new Blob([bytes as Uint8Array<ArrayBuffer>], { type: await imageType(url) });
    // An SVG at a blob URL would run its scripts as this page, if it were opened in a tab.
    const shown = blob.type.endsWith("+xml") ? await dataUrlOf(blob) : URL.createObjectURL(blob);
    loaded.set(pending, shown);
    return shown;
  }

  function onError(event: Event): void {
    const image = event.target;
    if (!(image instanceof HTMLImageElement) || !image.src.startsWith(PENDING) || failures.has(event)) return;
    event.stopPropagation();
    const pending = image.src;
    read(pending).then(
      (url) => image.src === pending && (image.src = url),
      () => {
        const failure = new Event("error");
        failures.add(failure);
        image.dispatchEvent(failure);
      },
    );
  }

  container.addEventListener("error", onError, { capture: true });
  return (href, base) => {
    const pending = PENDING + new URLSearchParams({ href, base });
    return loaded.get(pending) ?? pending;
  };
}

async function imageType(url: string): Promise<string> {
  const type = (await import("mrmime")).lookup(url);
  return type?.startsWith("image/") ? type : "application/octet-stream";
}

function dataUrlOf(blob: Blob): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result as string);
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(blob);
  });
}
