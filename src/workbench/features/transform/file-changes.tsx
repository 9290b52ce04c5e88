/** Shows what one file would become: the lines that change, or a new file's text, and what was said on the way. */
import "./transform.css";

import { diffWordsWithSpace } from "diff";
import { type ReactNode, useMemo, useState } from "react";
import { LineIndex } from "../../../base/index.ts";
import {
  type Message as ScriptMessage,
  type Output,
  type Transformed,
  splicesBetween,
} from "../../../patch/index.ts";
import { displayUrl, nameOf } from "../../services/index.ts";
import { counted, Message, SeverityIcon } from "../../ui/index.ts";

/** So many changes, or messages, are drawn at a time. */
const PAGE = 20;
const LONGEST_TEXT = 20_000;
/** Of what stays the same, so many characters are shown on each side of a change. */
const CONTEXT = 120;

type Visit = (message: ScriptMessage) => void;

export function FileChanges({
  file,
  visit,
}: {
  readonly file: Transformed;
  readonly visit?: Visit;
}): ReactNode {
  const { url, source = "", result, further, messages } = file;
  return (
    <>
      <Messages messages={messages} visit={visit} />
      {result?.url === url ? (
        <Lines old={source} next={result.text} />
      ) : (
        result && <NewFile output={result} />
      )}
      {further.map((output) => (
        <NewFile key={output.url} output={output} />
      ))}
    </>
  );
}

function usePages<Item>(items: readonly Item[], noun: string): [shown: readonly Item[], more: ReactNode] {
  const [count, setCount] = useState(PAGE);
  const more = items.length > count && (
    <button type="button" className="wb-button" onClick={() => setCount(count * 5)}>
      {`Show more (${counted(items.length - count, noun)} left)`}
    </button>
  );
  return [items.slice(0, count), more];
}

export function Messages({
  messages,
  visit,
}: {
  readonly messages: readonly ScriptMessage[];
  readonly visit?: Visit;
}): ReactNode {
  const [shown, more] = usePages(messages, "message");
  if (messages.length === 0) return null;
  return (
    <>
      <ul className="wb-script-messages" aria-label="Messages">
        {shown.map((each, index) => (
          <li key={index}>
            {each.severity !== "info" && <SeverityIcon severity={each.severity} />}
            <span>
              <Message text={each.message} />
            </span>
            {visit && (
              <button type="button" onClick={() => visit(each)}>
                {`${nameOf(displayUrl(each.url))}:${each.line}`}
              </button>
            )}
          </li>
        ))}
      </ul>
      {more}
    </>
  );
}

function Lines({ old, next }: { readonly old: string; readonly next: string }): ReactNode {
  const [splices, lines] = useMemo(
    () => [splicesBetween(old, next), new LineIndex(old)] as const,
    [old, next],
  );
  const [shown, more] = usePages(splices, "change");
  if (splices.length === 0) return null;
  return (
    <>
      <div className="wb-changed-lines">
        {shown.map(({ from, to, insert }) => (
          <div key={from}>
            <small>{lines.locate(from).line}</small>
            <Words old={old.slice(from, to).trimEnd()} next={insert.trimEnd()} />
          </div>
        ))}
      </div>
      {more}
    </>
  );
}

const shortened = (text: string, most: number): string =>
  text.length > 2 * most ? `${text.slice(0, most)} … ${text.slice(-most)}` : text;

function Words({ old, next }: { readonly old: string; readonly next: string }): ReactNode {
  const parts = useMemo(
    () =>
      diffWordsWithSpace(old, next, { maxEditLength: 500 }) ?? [
        { value: old, removed: true, added: false },
        { value: next, removed: false, added: true },
      ],
    [old, next],
  );
  return (
    <samp>
      {parts.map(({ value, added, removed }, index) => {
        const Tag = added ? "ins" : removed ? "del" : "span";
        return <Tag key={index}>{shortened(value, Tag === "span" ? CONTEXT : LONGEST_TEXT)}</Tag>;
      })}
    </samp>
  );
}

/** A page of HTML is drawn with no scripts, and can load nothing. */
function NewFile({ output: { url, text } }: { readonly output: Output }): ReactNode {
  const name = displayUrl(url);
  const policy = `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">`;
  return (
    <figure className="wb-new-file">
      <figcaption>{`Writes ${name}`}</figcaption>
      {/\.x?html?$/i.test(url) ? (
        <iframe title={name} sandbox="" srcDoc={policy + text} />
      ) : (
        <pre tabIndex={0}>{shortened(text, LONGEST_TEXT)}</pre>
      )}
    </figure>
  );
}
