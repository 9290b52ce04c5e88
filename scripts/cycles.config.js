// For dependency-cruiser: no two files may need each other in order to load.
// It tells of only one cycle through each import, and a harmless one could hide a real one. So this is a run of its
// own, on the compiled code and without `import()`, where every cycle is real.
import layers from "./layers.config.js";

export default {
  forbidden: [{ name: "no-cycle", severity: "error", from: {}, to: { circular: true } }],
  options: { ...layers.options, tsPreCompilationDeps: false, exclude: { dynamic: true } },
};
