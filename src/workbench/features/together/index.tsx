/**
 * On a team's server every well-formed file is a live document: edits go to the others as they are made, and
 * there is nothing to save. `session.ts` has the connection, and `shared-file.ts` ties one tab to it. On any other
 * host nothing but this file is loaded.
 */
import type { ReactNode } from "react";
import { useStore } from "zustand";
import {
  defineStore,
  perWorkbench,
  TEAM_ROLE,
  useWorkbench,
  type WorkbenchFeature,
} from "../../services/index.ts";
import type { Session } from "./session.ts";

type Parts = typeof import("./parts.tsx");

const store = defineStore<{ readonly session?: Session; readonly parts?: Parts }>(() => ({}));

const sessionOf = perWorkbench(async (wb) => {
  const [{ Session }, parts] = await Promise.all([import("./session.ts"), import("./parts.tsx")]);
  const session = await Session.start(wb);
  store(wb).setState({ session, parts });
  return session;
});

/** Draws one of the parts once they have been loaded. */
function part<Props extends object>(
  choose: (parts: Parts) => (props: Props & { readonly session: Session }) => ReactNode,
): (props: Props) => ReactNode {
  return function Loaded(props) {
    const { session, parts } = useStore(store(useWorkbench()));
    const Part = parts && choose(parts);
    return session && Part && <Part {...props} session={session} />;
  };
}

export const feature: WorkbenchFeature = {
  name: "Working together",
  ...(TEAM_ROLE && {
    beforeReading: sessionOf,
    pathsToOpen: async (wb) => (await sessionOf(wb)).leftBehind.paths,
    unsentWork: (tab, wb) => store(wb).getState().session?.fileOf(tab)?.unsentWork,
    banners: part(({ Banners }) => Banners),
    fileMark: part(({ PeopleInFile }) => PeopleInFile),
    slots: { "status.end": part(({ Status }) => Status) },
  }),
};
