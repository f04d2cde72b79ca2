/** The build assembles WebAssembly text into its bytes. */
declare module "*.wat" {
  const bytes: Uint8Array;
  export default bytes;
}

/** As much of the standard API as is used. TypeScript has it only together with the DOM. */
declare namespace WebAssembly {
  class Module {
    constructor(bytes: Uint8Array);
  }
  class Instance {
    constructor(module: Module);
    readonly exports: unknown;
  }
}
