/**
 * The page that a link for review opens: the publication as clean pages, its contents and the review margin. It is
 * a workbench with few features and a frame of its own, and is fetched only for those who get it.
 */
import type { ComponentType } from "react";
import { TEAM_ROLE, type WorkbenchFeature } from "../../services/index.ts";

const asked = new URLSearchParams(location.search);

/** The address can ask for either page. */
export const IS_REVIEW_PAGE =
  TEAM_ROLE !== undefined &&
  (asked.has("review") || (!asked.has("workbench") && (TEAM_ROLE === "reviewer" || TEAM_ROLE === "reader")));

export interface ReviewPage {
  readonly features: readonly WorkbenchFeature[];
  /** `opening` ends when the file that the address or the last visit names is open. */
  readonly Frame: ComponentType<{ readonly opening: Promise<unknown> }>;
}

export async function loadReviewPage(featureNamed: (name: string) => WorkbenchFeature): Promise<ReviewPage> {
  const { Frame, featuresFrom } = await import("./frame.tsx");
  return { features: featuresFrom(featureNamed), Frame };
}
