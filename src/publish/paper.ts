/** What the formats that have pages are told about them. */
export interface PaperSettings {
  /** As CSS names it: `A4`, `letter`, `6in 9in`. */
  readonly pageSize?: string;
}
