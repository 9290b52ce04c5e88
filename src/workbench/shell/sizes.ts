/** In pixels. The first page keeps the same room free that the frame will take. */

/** Narrow on a small screen, where the page needs the room. */
export const SIDEBAR_WIDTH = Math.round(Math.min(Math.max(innerWidth * 0.18, 212), 290));

export const LEAST_SIDEBAR_WIDTH = 170;
export const LEAST_MIDDLE_WIDTH = 380;
export const PROBLEMS_HEIGHT = 110;
