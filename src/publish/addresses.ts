/** Where a link leads that has no target in the publication. */
import { isWebAddress } from "./html.ts";
import type { Part } from "./part.ts";

export interface Addresses {
  /** Undefined, and noted as an omission, if a reader could not follow it. */
  addressOf(link: Part): string | undefined;
}

export function addresses(): Addresses {
  return {
    addressOf(part) {
      const url = part.composed.link?.url;
      if (url === undefined || isWebAddress(url)) return url;
      return void part.omit(`The link's target, ${url.replace(/.*\//, "")}, is not in the publication.`);
    },
  };
}
