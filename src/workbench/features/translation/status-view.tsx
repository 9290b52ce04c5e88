/** How far each file is translated, and the sentences that are not. */
import { type ReactNode, useState } from "react";
import type { FileStatus } from "../../../convert/index.ts";
import type { Place } from "../../../xml/index.ts";

const SENTENCES_SHOWN = 200;
const FILES_SHOWN = 500;

const number = (count: number): string => count.toLocaleString("en");

interface StatusProps {
  readonly files: readonly FileStatus[];
  readonly goTo: (place: Place) => void;
}

export function StatusView({ files, goTo }: StatusProps): ReactNode {
  const [opened, setOpened] = useState<string>();
  const total = (key: "translated" | "outOfDate" | "untranslated"): number =>
    files.reduce((sum, file) => sum + file[key], 0);
  const [translated, outOfDate, untranslated] = [
    total("translated"),
    total("outOfDate"),
    total("untranslated"),
  ];
  const unfinished = files
    .filter(({ pending }) => pending.length > 0)
    .sort((a, b) => b.outOfDate - a.outOfDate);
  return (
    <section className="translation-status" aria-label="Status">
      <progress
        aria-label="Translated so far"
        value={translated}
        max={translated + outOfDate + untranslated || 1}
      />
      <p>
        Sentences: {number(translated)} translated, {number(outOfDate)} out of date, {number(untranslated)}{" "}
        untranslated.
      </p>
      {unfinished.length > 0 && (
        <div className="translation-files">
          {unfinished.slice(0, FILES_SHOWN).map(({ path, pending, ...counts }) => (
            <details key={path} open={opened === path}>
              <summary
                onClick={(event) => (event.preventDefault(), setOpened(opened === path ? undefined : path))}
              >
                {path}
                <span>
                  {counts.outOfDate > 0 && <b>{number(counts.outOfDate)} out of date</b>}
                  {counts.untranslated > 0 && `${number(counts.untranslated)} untranslated`}
                </span>
              </summary>
              {opened === path &&
                pending.slice(0, SENTENCES_SHOWN).map((sentence, index) => (
                  <button key={index} type="button" onClick={() => goTo(sentence)}>
                    <span dir="auto">{sentence.text}</span>
                    {sentence.earlier && (
                      <small>
                        Was: <bdi>{sentence.earlier.source}</bdi> → <bdi>{sentence.earlier.target}</bdi>
                      </small>
                    )}
                  </button>
                ))}
              {opened === path && pending.length > SENTENCES_SHOWN && (
                <p>And {number(pending.length - SENTENCES_SHOWN)} more.</p>
              )}
            </details>
          ))}
          {unfinished.length > FILES_SHOWN && (
            <p>And {number(unfinished.length - FILES_SHOWN)} more files.</p>
          )}
        </div>
      )}
    </section>
  );
}
