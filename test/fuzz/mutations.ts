/** Ways to spoil a sample. Each takes it and a seeded source of chance. */
import { parseXmlDocument, serializeToWellFormedString } from "slimdom";

const SIGNS = [..."<>&%;\"'()[]{}|,?*+=#:\\/$-~ \n09", "é", "😀", "&#0;", "]]>", "--", "\\x{", "../"];

/** Values at the edges of what a number, a name or an address can be. */
export const VALUES = [
  ..."0 -1 1 2 7 0.5 65536 999999999 1e309 -1e21 99999999999999999999 x true . / # * % %zz a:b { } ( -- ?> é 😀".split(
    " ",
  ),
  ..."__proto__ constructor toString 2024-02-30 0000-00-00 9999-12-31T24:00:00Z XFD1048576 A1:XFD1048576".split(
    " ",
  ),
  ...["", " ", "a b", "\n", "http://[", "\u202e", "x".repeat(3000)],
];

const times = (random, change) => {
  for (let count = 1 + random.below(3); count > 0; count--) change();
};

export function mutatedText(text, random) {
  times(random, () => {
    const [at, other, length] = [random.below(text.length), random.below(text.length), random.below(12)];
    const piece = text.slice(other, other + length);
    const added = random.chance(0.02)
      ? text.slice(at, at + 1 + random.below(4)).repeat(3000)
      : random.pick(["", random.pick(SIGNS), random.pick(VALUES), piece]);
    text = text.slice(0, at) + added + text.slice(at + random.pick([0, 1, length]));
  });
  return text.toWellFormed();
}

export function mutatedBytes(bytes, random) {
  const copy = Uint8Array.from(random.chance(0.1) ? bytes.subarray(0, random.below(bytes.length)) : bytes);
  times(random, () => (copy[random.below(copy.length)] = random.pick([0, 255, random.below(256)])));
  return copy;
}

/** It stays well-formed, and so gets past the XML reader to the one behind it. */
export function mutatedXml(xml, random) {
  const document = parseXmlDocument(xml);
  times(random, () => {
    const all = [...document.getElementsByTagName("*")];
    const [one, other] = [random.pick(all.slice(1)) ?? all[0], random.pick(all)];
    const own = (element) => element.attributes.filter(({ name }) => !name.startsWith("xmlns"));
    const [attribute, foreign] = [random.pick(all.flatMap(own)), random.pick(all.flatMap(own))];
    const valueFor = (old) =>
      random.pick([random.pick(VALUES), random.pick(VALUES), foreign?.value ?? "", mutatedText(old, random)]);
    const ofValues = [
      () => attribute && (attribute.value = valueFor(attribute.value)),
      () => attribute?.ownerElement.removeAttributeNode(attribute),
      () => foreign && one.setAttributeNS(foreign.namespaceURI, foreign.name, foreign.value),
      () => one.children.length === 0 && (one.textContent = valueFor(one.textContent)),
    ];
    const ofElements = [
      () => one.remove(),
      () => one.replaceWith(...one.childNodes),
      () => one.replaceChildren(),
      () => one.after(one.cloneNode(true)),
      () => other.insertBefore(one.cloneNode(true), random.pick(other.childNodes) ?? null),
      () =>
        one.contains(other) ||
        other.insertBefore(one, random.pick(other.childNodes.filter((each) => each !== one)) ?? null),
      () => wrap(one, other, random.chance(0.1) ? 200 : 1),
    ];
    random.pick(one === all[0] ? ofValues : [ofValues[0], ofValues[0], ...ofValues, ...ofElements])();
  });
  return serializeToWellFormedString(document);
}

function wrap(element, like, depth) {
  for (; depth > 0; depth--) {
    const wrapper = like.cloneNode(false);
    element.replaceWith(wrapper);
    wrapper.append(element);
  }
}

const JSON_VALUES = [null, true, 0, -1, 1, 0.5, 1e9, 1e300, [], {}, [[]], [null], { "": 1 }, ...VALUES];

/** It stays JSON. */
export function mutatedJson(json, random) {
  const top = { value: JSON.parse(json) };
  const slotsIn = (holder) =>
    Object.entries(holder).flatMap(([key, value]) => [
      [holder, key],
      ...(typeof value === "object" && value ? slotsIn(value) : []),
    ]);
  times(random, () => {
    const [[holder, key], [donor, donorKey]] = [random.pick(slotsIn(top)), random.pick(slotsIn(top))];
    const old = holder[key];
    const near =
      typeof old === "number"
        ? old + random.below(9) - 4
        : typeof old === "string"
          ? mutatedText(old, random)
          : [old];
    const value = structuredClone(
      random.pick([near, near, random.pick(JSON_VALUES), donor[donorKey], undefined]),
    );
    const name = random.chance(0.1) && holder !== top ? random.pick([donorKey, ...VALUES.slice(10)]) : key;
    Object.defineProperty(holder, Array.isArray(holder) ? key : name, {
      value,
      enumerable: true,
      writable: true,
      configurable: true,
    });
  });
  return JSON.stringify(top.value) ?? "";
}

/** Mostly by its structure, and now and then by its characters. */
export const either = (mutated) => (text, random) =>
  (random.chance(0.85) ? mutated : mutatedText)(text, random);

/** One part of a package, of those that are XML. */
export function mutatedParts(parts, random) {
  const names = Object.keys(parts).filter((name) => typeof parts[name] === "string");
  const longest = names.toSorted((a, b) => parts[b].length - parts[a].length)[0];
  const name = random.chance(0.6) ? longest : random.pick(names);
  const { [name]: part, ...others } = parts;
  return random.chance(0.03) ? others : { ...others, [name]: either(mutatedXml)(part, random) };
}
