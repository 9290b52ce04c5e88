/** Whether a text has `@` before someone's whole name, or before its first word. Case does not matter. */
export function mentions(text: string, name: string): boolean {
  const plain = (words: string): string => words.normalize().toLowerCase().replace(/\s+/g, " ");
  const names = [plain(name), plain(name).split(" ")[0]!];
  const goesOn = /^-?[\p{L}\p{N}]/u;
  // A letter before it makes it part of a mail address.
  const calls = plain(text)
    .split(/(?<![\p{Script=Latin}\p{N}])@/u)
    .slice(1);
  // Chinese and Japanese put no space after a name.
  const endsHere = (rest: string): boolean =>
    !goesOn.test(rest) || /^[\p{Script=Han}\p{Script=Hiragana}]/u.test(rest);
  return calls.some((call) =>
    names.some((each) => call.startsWith(each) && endsHere(call.slice(each.length))),
  );
}
