// This entry is one file, where the main one is two hundred, but it lacks types.
declare module "culori/require" {
  type Color = { readonly mode: string };
  const culori: {
    parse(text: string): Color | undefined;
    rgb(color: Color | undefined): { r?: number; g?: number; b?: number; alpha?: number } | undefined;
  };
  export default culori;
}
