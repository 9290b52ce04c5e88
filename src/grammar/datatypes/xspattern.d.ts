// The package has types, but its "exports" map hides them from the compiler.
declare module "xspattern" {
  export function compile(
    pattern: string,
    options?: { language: "xsd" | "xpath" },
  ): (text: string) => boolean;
}
