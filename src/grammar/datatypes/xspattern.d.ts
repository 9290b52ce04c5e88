// The package has types, but its "exports" map hides them from the compiler.
declare module "xspattern" {
  export function compile(pattern: string): (text: string) => boolean;
}
