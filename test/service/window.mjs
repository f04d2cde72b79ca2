// An editor's window without the editor: real files, real services in their thread, and the real scheduling.
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";

function uriOf(file, scheme = "file") {
  const slashed = decodeURIComponent(pathToFileURL(file).pathname);
  return {
    scheme,
    authority: "",
    path: slashed,
    fsPath: path.resolve(file),
    with: (change) => uriOf(process.platform === "win32" ? change.path.slice(1) : change.path, scheme),
    toString: () => `${scheme}://${slashed}`,
  };
}

/** The settings of `plainsight.`, with `offFor` for the folders and endings that have `enable` off. */
const DEFAULTS = {
  minSeverity: "LOW",
  noInlineIgnore: false,
  cacheMode: "auto",
  scanOnStartup: "agentFiles",
  offFor: [],
};

/** Only test files are compiled with the sources, so each hands these two in. */
export const windowWith = (Clients, Scheduler) =>
  class Window {
    documents = new Map();
    log = [];

    /** @param scheme Any other than `file` makes virtual folders of the roots. */
    constructor(t, roots, settings = {}, scheme = "file") {
      Object.assign(this, { roots, scheme, settings: { ...DEFAULTS, ...settings } });
      const note = (message) => this.log.push(message);
      const folders = () => this.roots.map((root) => ({ uri: this.uri(root), name: path.basename(root) }));
      const editor = {
        log: {
          info: note,
          warn: note,
          background: (what, work) => work.then(undefined, (it) => note(`${what}: ${it}`)),
        },
        folders,
        folderOf: (file) =>
          folders()
            .map(({ uri }) => uri)
            .filter((uri) => file.scheme === uri.scheme && `${file.path}/`.startsWith(`${uri.path}/`))
            .sort((a, b) => b.path.length - a.path.length)[0],
        fileUri: uriOf,
        settings: () => {
          const { minSeverity, noInlineIgnore, cacheMode } = this.settings;
          return { trusted: true, cacheModeSource: "a setting", minSeverity, noInlineIgnore, cacheMode };
        },
        userSettings: () => ({ trusted: false, cacheMode: "none", minSeverity: "LOW", noInlineIgnore: true }),
        isEnabled: (folder) => !this.settings.offFor.includes(folder?.fsPath),
        startupScope: () => this.settings.scanOnStartup,
        readFile: (uri) => fs.promises.readFile(uri.fsPath),
        listFiles: async ({ fsPath: root }, relPath) =>
          fs
            .readdirSync(root, { recursive: true })
            .map((it) => it.replaceAll(path.sep, "/"))
            .filter((it) => `${it}/`.startsWith(relPath && `${relPath}/`) && fs.statSync(path.join(root, it)).isFile())
            .map((it) => [it]),
      };
      this.clients = new Clients(editor);
      this.scheduler = new Scheduler(editor, this.clients);
      this.clients.start();
      t.after(() => this.stop());
    }

    stop = () => (this.stopped ??= this.clients.close());
    uri = (file) => uriOf(file, this.scheme);

    configure(settings) {
      Object.assign(this.settings, settings);
      this.clients.configureAll();
    }

    setFolders(roots) {
      this.roots = roots;
      this.clients.followFolders();
    }

    open(file, encoding = "utf8") {
      if (this.documents.has(file)) return;
      const uri = this.uri(file);
      const document = {
        ...{ uri, encoding, version: 1, length: 0, ending: "", isDirty: false, isUntitled: false },
        text: fs.readFileSync(file, encoding === "utf8" ? "utf8" : "latin1"),
        isEnabled: () =>
          [path.extname(file), this.clients.folderOf(uri)?.uri.fsPath].every(
            (it) => !this.settings.offFor.includes(it),
          ),
        scansOnType: () => true,
        read: async () => ({ content: document.text }),
      };
      this.documents.set(file, document);
      this.scheduler.open.open(document);
    }

    edit(file, text, isDirty = true) {
      const document = this.documents.get(file);
      Object.assign(document, { text, isDirty, version: document.version + 1 });
      this.scheduler.open.edited(document.uri);
    }

    save(file) {
      const document = this.documents.get(file);
      fs.mkdirSync(path.dirname(file), { recursive: true });
      fs.writeFileSync(file, document.text, document.encoding === "utf8" ? "utf8" : "latin1");
      document.isDirty = false;
      void this.scheduler.open.scan(document.uri);
      this.scheduler.changes.changed(document.uri, true);
    }

    close(file) {
      this.documents.delete(file);
      this.scheduler.open.close(this.uri(file));
    }

    /** Another program writes a file, or deletes it. The editor's watcher tells, and a document without edits is reloaded. */
    write(file, text) {
      const existed = fs.existsSync(file);
      fs.mkdirSync(path.dirname(file), { recursive: true });
      if (text === undefined) fs.rmSync(file, { force: true });
      else fs.writeFileSync(file, text);
      this.scheduler.changes.changed(this.uri(file), !existed || text === undefined);
      const document = this.documents.get(file);
      if (document?.isDirty === false && text !== undefined)
        this.edit(file, Buffer.from(text).toString(document.encoding === "utf8" ? "utf8" : "latin1"), false);
    }

    /** The rules of a file's findings, or what the view of agent files says of one that has none. */
    says(file) {
      const { verdicts, lists, own } = this.scheduler;
      const uri = this.uri(file);
      const { result, untilSaved } = verdicts.get(uri) ?? {};
      if (result?.threats.length > 0) return result.threats.map(({ ruleId }) => ruleId).join();
      const all = [...own.lists.flatMap(({ files }) => files), ...this.clients.all.flatMap((it) => lists.of(it) ?? [])];
      const listed = all.find((it) => it.uri.toString() === uri.toString());
      const why = listed && this.scheduler.whyNotChecked(listed);
      return !listed ? "nothing" : why ? `not checked: ${why}` : untilSaved ? "not saved" : "clean";
    }
  };
