/** A DTD, entity, schema, stylesheet or image, as a document names it. */
export interface ResourceRequest {
  /** The system identifier or URI as written. */
  readonly href: string;
  /** The URL of the file that holds the reference. */
  readonly base: string;
  readonly publicId?: string;
}

export interface Resource {
  /** Where it was found, after catalogs; the base for references inside it. */
  readonly url: string;
  readonly bytes: Uint8Array;
}

/** Applies catalogs and the host's rules of trust. Rejects with a `ResourceError`. */
export type LoadResource = (request: ResourceRequest) => Promise<Resource>;

export class ResourceError extends Error {
  override readonly name = "ResourceError";

  /** `refused`: outside the project root, on the network, or past a limit. */
  constructor(
    readonly kind: "missing" | "refused" | "unreadable",
    message: string,
  ) {
    super(message);
  }
}
