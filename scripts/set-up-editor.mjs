// Gets VS Code and the VSIX ready for the editor's tests. It is a program, so that other stages can run meanwhile.
import { installEditor } from "./lib/editor-server.mjs";
import { packageExtension } from "./package.mjs";

if (process.platform === "linux") installEditor({ browser: true });
packageExtension();
