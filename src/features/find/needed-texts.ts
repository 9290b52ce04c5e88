/**
 * The texts that a file must hold for a search to find anything in it, which is what the project's index can rule on.
 * They are the runs of plain characters in the pattern, outside whatever may be left out of a match. Anything else in
 * it asks for nothing, so too little is asked and never too much.
 */
import { patternTokens } from "../../base/index.ts";
import { OBJECT } from "./passages.ts";
import type { Pattern } from "./pattern.ts";

/** A match holds all the texts of one of these. */
type Ways = string[][];

const ANYTHING: Ways = [[]];
const MOST_WAYS = 32;
const MOST_TEXTS = 32;
const LONGEST_TEXT = 40;

const QUANTIFIER = /^[*+?{]/;
const OPTIONAL = /^([*?]|\{0+\D)/;
const PLAIN_GROUP = /^\((\?:|\?<[^=!].*)?$/;

function characterOf(token: string): string | undefined {
  if (/^\\x..$/.test(token)) return String.fromCharCode(parseInt(token.slice(2), 16));
  return token === OBJECT ? undefined : /^(?:\\([^\w])|([^\\.^$[]))$/u.exec(token)?.slice(1).join("");
}

export function neededTexts({ expression }: Pattern): Ways {
  const tokens = patternTokens(expression);
  let next = 0;

  function choice(): Ways {
    const ways = sequence();
    while (tokens[next] === "|" && ++next) ways.push(...sequence());
    return ways.length <= MOST_WAYS ? ways : ANYTHING;
  }

  function sequence(): Ways {
    let [ways, run] = [ANYTHING, ""];
    const need = (more: Ways): void => {
      if (ways.length * more.length <= MOST_WAYS)
        ways = ways.flatMap((way) => more.map((each) => [...way, ...each]));
    };
    const endRun = (): void => {
      if (run) need([[[...run].slice(0, LONGEST_TEXT).join("")]]);
      run = "";
    };
    while (next < tokens.length && !/^[|)]$/.test(tokens[next]!)) {
      const token = tokens[next++]!;
      const inner = token[0] === "(" ? group(token) : undefined;
      const quantifier = QUANTIFIER.test(tokens[next] ?? "") ? tokens[next++]! : "";
      const character = inner || OPTIONAL.test(quantifier) ? undefined : characterOf(token);
      run += character ?? "";
      if (character === undefined || quantifier) endRun();
      if (inner && !OPTIONAL.test(quantifier)) need(inner);
    }
    endRun();
    return ways.map((way) => way.slice(0, MOST_TEXTS));
  }

  function group(opening: string): Ways {
    // A question mark here sets flags.
    const isPlain = PLAIN_GROUP.test(opening) && tokens[next] !== "?";
    const ways = choice();
    next++;
    return isPlain ? ways : ANYTHING;
  }

  return choice();
}
