/** Random expressions and masks. They are mostly of the right types, so that they get past the checks to the work. */
import { VALUES } from "./mutations.ts";

const list = (text) => text.trim().split(/\s+/);

/**
 * By the type of the result: a number, a date, a span of time, a string, or anything. Each `$` and letter stands for
 * an expression of that type. `$N`, `$D` and `$P` are a mask for a number, one for a date, and XPath's picture.
 */
const FORMS = {
  n: list(`running-total($n) to_number($s) to_number($s,$s) instr($s,$s,$n,$n) greatest($n,$n) power($n,$n) trunc($n,$n) round($n,$n)
    round-half-to-even($n,$n) sum($x) avg(($n,$n)) max($x) floor($n) number($x) math:pow($n,$n) math:sqrt($n) xs:decimal($n) xs:integer($n)
    xs:float($n) days-from-duration($t) year-from-date($d) compare($s,$s,$s) ($n+$n) ($n*$n) ($n~div~$n) ($n~idiv~$n) ($n~mod~$n) ($t~div~$t)`),
  d: list(`to_date($s,$D) to_date(format($d,$D),$D) trunc($d) least($d,$d) ($d+$t) ($d~-~$t) xs:date($d) xs:dateTime($d) xs:time($d) xs:gYear($d)
    adjust-dateTime-to-timezone(xs:dateTime($d),$t) parse-ietf-date($s) xs:date($s)`),
  t: list("($t*$n) ($t~div~$n) ($t+$t) ($d~-~$d) xs:duration($s) xs:dayTimeDuration($t)"),
  s: list(`format($n,$N) format($d,$D,$s) to_char($x) lpad($s,$n) rpad($s,$n,$s) substr($s,$n,$n) upper($s) replace-text($s,$s,$s) substring($s,$n,$n)
    translate($s,$s,$s) replace($s,$s,$s) codepoints-to-string($n) normalize-unicode($s,$s) resolve-uri($s,$s) encode-for-uri($s) format-number($n,$N)
    format-integer(xs:integer($n),$P) format-dateTime(xs:dateTime($d),$P) format-date(xs:date($d),$P,$s,$s,$s) xml-to-json(json-to-xml($s))
    serialize($x) serialize($x,map{'method':'json'}) string($x) xs:hexBinary($s) xs:base64Binary($s) QName($s,$s) ($s||$x)`),
  x: list(`$n $d $t $s ($x,$x) decode($x,$x,$x,$x) nvl($x,$x) set-variable($s,$x) subsequence($x,$n,$n) remove($x,$n) insert-before($x,$n,$x) sort($x)
    distinct-values($x) deep-equal($x,$x) tokenize($s,$s) matches($s,$s,$s) analyze-string($s,$s) parse-json($s) parse-xml($s) path($x) id($s)
    apply(concat#2,[$x,$x]) fold-left($x,$x,concat#2) map{$x:$x} [$x]?($n) array:subarray([$x],$n,$n) ($x<$x) ($x~eq~$x) ($x)[$x] ($x)/($x) ($x)($x)`),
};

const ATOMS = {
  n: list(
    "0 1 -1 2 7 0.5 -0.0049 1e21 1e308 1e-320 999999999999 12345678901234567890.5 amount () xs:double('NaN') xs:double('-INF')",
  ),
  d: list(`day sysdate() xs:date('2024-02-29') xs:date('-0044-03-15') xs:date('99999-01-01') xs:date('0001-01-01+14:00')
    xs:dateTime('9999-12-31T23:59:59.999-14:00') xs:time('24:00:00') '10-NOV-03'`),
  t: list(
    "xs:dayTimeDuration('P999999999D') xs:dayTimeDuration('-PT0.001S') xs:dayTimeDuration('PT1H') xs:yearMonthDuration('P1M')",
  ),
  s: list(
    `name @id 'de' 'a' 'i' '1,5' '2024-02-29' '(a*)*b' '\\p{Lu}|$1' '{"a":[1e999]}' '<a/>' 'P1Y' 'NFD' 'Asia/Tokyo'`,
  ),
  x: list(". .. //* //amount true() (1,2) [1,(2,3)] map{'a':1} abs#1"),
};

const MASK_PIECES = {
  n: [
    list(`0 0 # # #,##0 . .00 , ; - % E+0 ¤ ¤¤ ( ) '' "a"`),
    list("9 999 0 D G L C S MI PR PT V EEEE FM , ."),
  ],
  d: [
    list("d dd dddd M MMM MMMM yy yyyy gg h HH mm ss fffffff tt zzz / :"),
    list("D DD DDD DAY DY MM MON MONTH Y YYYY RR HH24 MI FF9 TZR TZH WW W Q CC AD AM DL DS E EE X - ,"),
    list("SHORT LONG_TIME_TZ MEDIUM_TIME"),
  ],
  p: [
    list(
      "[Y] [Y,2-2] [D1o] [MNn,*-3] [f,*-9] [ZN] [Z0t] [YI] [Dw] [FNn] [W] [E] [[ [H,999] 1 #,##0 w Ww I a ;o",
    ),
  ],
};

export function mask(random, type) {
  const pieces = random.pick(MASK_PIECES[type]);
  const piece = () =>
    random.pick(random.chance(0.03) ? VALUES : pieces).repeat(random.chance(0.02) ? 400 : 1);
  return Array.from({ length: 1 + random.below(3) }, piece).join(type === "d" ? " " : "");
}

const literal = (text) => `'${text.replaceAll("'", "''")}'`;

export function expression(random, wanted = "x", depth = 1 + random.below(2)) {
  if (/[NDP]/.test(wanted)) return literal(mask(random, wanted.toLowerCase()));
  const type = wanted === "x" || random.chance(0.05) ? random.pick([..."ndtsx"]) : wanted;
  if (depth === 0)
    return type === "s" && random.chance(0.4) ? literal(random.pick(VALUES)) : random.pick(ATOMS[type]);
  return random
    .pick(FORMS[type])
    .replaceAll("~", " ")
    .replace(/\$(\w)/g, (_, inner) => expression(random, inner, random.below(depth)));
}
