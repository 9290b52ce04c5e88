/** What a tab has to say above its content. */
import { X } from "lucide-react";
import type { ReactNode } from "react";
import { IconButton } from "../controls/icon-button.tsx";
import { Message } from "../controls/message.tsx";
import { focusEditor } from "../files/tabs.ts";
import { updateTab } from "../store.ts";
import type { Tab } from "../tab.ts";
import { Banner } from "./banner.tsx";
import { SafetyBanners } from "./safety-banners.tsx";

export function Banners({ tab }: { readonly tab: Tab }): ReactNode {
  const { notices } = tab;
  return (
    <>
      <SafetyBanners tab={tab} />
      {notices.length > 0 && <NoticeBanner tab={tab} />}
    </>
  );
}

const NOTICES_SHOWN = 50;

function NoticeBanner({ tab: { file, notices } }: { readonly tab: Tab }): ReactNode {
  const dismiss = (): void => {
    updateTab(file, { notices: [] });
    focusEditor();
  };
  return (
    <Banner tone="notice" label="Notices" actions={<IconButton icon={X} label="Dismiss" onPress={dismiss} />}>
      <ul>
        {notices.slice(0, NOTICES_SHOWN).map((notice) => (
          <li key={notice}>
            <Message text={notice} />
          </li>
        ))}
        {notices.length > NOTICES_SHOWN && <li>And {notices.length - NOTICES_SHOWN} more.</li>}
      </ul>
    </Banner>
  );
}
