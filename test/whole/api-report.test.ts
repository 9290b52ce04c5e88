/** Programs depend on what `api-report.txt` lists. After adding to the API, renew it with `npx vitest run api-report -u`. */
import ts from "typescript";
import { expect, test } from "vitest";

const ENTRIES = {
  tagwright: "src/index.ts",
  "tagwright/element": "src/embed/element.ts",
  "tagwright/react": "src/embed/react.ts",
};
const FORMAT = ts.TypeFormatFlags.NoTruncation | ts.TypeFormatFlags.UseAliasDefinedOutsideCurrentScope;

function isPublic({ name, declarations = [] }) {
  const [declaration] = declarations;
  return (
    declaration !== undefined &&
    !/^(#|__@)/.test(name) &&
    !declaration.getSourceFile().fileName.includes("node_modules") &&
    !(ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.NonPublicAccessibilityModifier)
  );
}

function linesFor(exported, checker) {
  const { name } = exported;
  const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
  const spelt = (type, flags = 0) => checker.typeToString(type, undefined, FORMAT | flags);
  const members = (type, prefix) =>
    checker
      .getPropertiesOfType(type)
      .filter(isPublic)
      .map((member) => `${name}${prefix}${member.name}: ${spelt(checker.getTypeOfSymbol(member))}`);
  const [value, declared] = [checker.getTypeOfSymbol(symbol), checker.getDeclaredTypeOfSymbol(symbol)];
  if (symbol.flags & ts.SymbolFlags.Class)
    return [`${name} is a class`, ...members(value, "."), ...members(declared, "#")];
  if (symbol.flags & ts.SymbolFlags.Interface) return [`${name} is an interface`, ...members(declared, "#")];
  if (symbol.flags & ts.SymbolFlags.Value) return [`${name}: ${spelt(value)}`];
  // The compiler lists a union's members in the order in which it happened to meet them.
  const parts = spelt(declared, ts.TypeFormatFlags.InTypeAlias);
  return [`${name} = ${/[({<]/.test(parts) ? parts : parts.split(" | ").sort().join(" | ")}`];
}

test("the public API is as reported", async () => {
  const { options } = ts.parseJsonConfigFileContent(
    ts.readConfigFile("tsconfig.json", ts.sys.readFile).config,
    ts.sys,
    ".",
  );
  const program = ts.createProgram(Object.values(ENTRIES), options);
  const checker = program.getTypeChecker();
  const report = Object.entries(ENTRIES).map(([entry, path]) => {
    const exports = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(path)));
    const lines = exports.flatMap((exported) => linesFor(exported, checker)).sort();
    return `# ${entry}\n\n${lines.join("\n")}\n`;
  });
  await expect(report.join("\n")).toMatchFileSnapshot("api-report.txt");
});
