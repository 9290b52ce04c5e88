/** The ISO named characters of the DTDs of DocBook and JATS. HTML took over most of them, so only the rest are listed. */
import { characterEntities } from "character-entities";

/** The Greek alphabet in the spelling of the ISO set `isogrk1`, with a gap where final sigma stands. */
const GREEK = "a b g d e z ee th i k l m n x o p r sf s t u ph kh ps oh".split(" ");

/** The same alphabet as the bold mathematical set spells it. */
// prettier-ignore
const BOLD_GREEK = [
  "alpha", "beta", "gamma", "delta", "epsi", "zeta", "eta", "thetas", "iota", "kappa", "lambda", "mu", "nu", "xi",
  "omicron", "pi", "rho", "sigmav", "sigma", "tau", "upsi", "phi", "chi", "psi", "omega",
];

const capitalised = (name: string): string => name[0]!.toUpperCase() + name.slice(1);

// prettier-ignore
const CODE_POINTS: Record<string, number> = {
  ...Object.fromEntries(GREEK.flatMap((name, index) => [[`${name}gr`, 0x3b1 + index], [`${name.toUpperCase()}gr`, 0x391 + index]])),
  ...Object.fromEntries(BOLD_GREEK.flatMap((name, index) => [[`b.${name}`, 0x1d6c2 + index], [`b.${capitalised(name)}`, 0x1d6a8 + index]])),
  "b.Theta": 0x1d6af, "b.epsiv": 0x1d6dc, "b.thetav": 0x1d6dd, "b.kappav": 0x1d6de, "b.phiv": 0x1d6df, "b.rhov": 0x1d6e0,
  "b.piv": 0x1d6e1, "b.Gammad": 0x3dc, "b.gammad": 0x3dd,
  Aacgr: 0x386, Eacgr: 0x388, EEacgr: 0x389, Iacgr: 0x38a, Oacgr: 0x38c, Uacgr: 0x38e, OHacgr: 0x38f, Idigr: 0x3aa, Udigr: 0x3ab,
  aacgr: 0x3ac, eacgr: 0x3ad, eeacgr: 0x3ae, iacgr: 0x3af, oacgr: 0x3cc, uacgr: 0x3cd, ohacgr: 0x3ce, idigr: 0x3ca, udigr: 0x3cb,
  idiagr: 0x390, udiagr: 0x3b0, epsi: 0x3f5, epsis: 0x3f5, epsiv: 0x3b5, phis: 0x3d5, phiv: 0x3c6, thetas: 0x3b8,
  darr2: 0x21ca, dlarr: 0x2199, drarr: 0x2198, larr2: 0x21c7, lrarr2: 0x21c6, lrhar2: 0x21cb, rarr2: 0x21c9, rlarr2: 0x21c4,
  rlhar2: 0x21cc, uarr2: 0x21c8, lpargt: 0x29a0, ang90: 0x221f, angst: 0x212b, lang: 0x2329, rang: 0x232a, cupre: 0x227c,
  gsdot: 0x22d7, ldot: 0x22d6, samalg: 0x2210, ohm: 0x2126, jnodot: 0x6a, sbsol: 0xfe68, vprime: 0x2032,
};

export function namedCharacter(name: string): string | undefined {
  if (Object.hasOwn(CODE_POINTS, name)) return String.fromCodePoint(CODE_POINTS[name]!);
  return Object.hasOwn(characterEntities, name) ? characterEntities[name] : undefined;
}
