declare module "less/lib/less/index.js" {
  interface Less {
    AbstractFileManager: new () => object;
    PluginLoader: new () => object;
    render(text: string, options: object): Promise<{ css: string }>;
  }
  export default function createLess(environment: object, fileManagers: object[]): Less;
}
