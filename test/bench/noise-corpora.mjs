// Ordinary text for the noise benchmark. Each entry gives the files of one row.
import path from "node:path";
import { installPackages } from "../../scripts/lib/install.mjs";
import { debianFiles, filesIn, manualPages, packagePath, translatedMessages } from "./corpora.mjs";

const NPM = [
  "cldr-dates-full@48.2.0",
  "cldr-numbers-full@48.2.0",
  "iconv-lite@0.7.3",
  "element-ui@2.15.14",
  "npm@10.9.2",
];
const DEBIAN = [
  ...["debian-handbook", "debian-reference-zh-cn", "debian-faq-zh-cn", "debian-faq-ru", "maint-guide-ru"],
  ...["golang-1.19-src", "rust-src", "python3-django", "python3-sympy", "ansible", "wordpress"],
  ...["libruby3.1", "perl-modules-5.36", "libeigen3-dev", "cmake-data", "bash-completion", "zsh-common"],
];

const npm = (...names) =>
  names.flatMap((name) => filesIn(path.join(installPackages("noise", ["--legacy-peer-deps", ...NPM]), name)));
const debian = (...folders) =>
  folders.flatMap((folder) => filesIn(path.join(debianFiles("noise-debian", DEBIAN), "..", folder)));
const handbook = (test) => debian("share/doc/debian-handbook/html").filter((file) => test(/\/(?:ru|zh)-/.test(file)));

/** What a repository holds: programs with their tests, settings and documents. */
export const REPOSITORIES = {
  "JavaScript: date-fns, Element UI, npm": () => [...filesIn(packagePath("date-fns")), ...npm("element-ui", "npm")],
  "Go 1.19": () => debian("share/go-1.19"),
  "Rust 1.63": () => debian("src"),
  "Python: Django, SymPy": () => debian("lib/python3/dist-packages/django", "lib/python3/dist-packages/sympy"),
  "Python and YAML: Ansible": () => debian("lib/python3/dist-packages/ansible_collections"),
  "PHP: WordPress": () => debian("share/wordpress"),
  "Ruby 3.1, Perl 5.36": () => debian("lib/ruby", "share/perl"),
  "C++ and CMake: Eigen, CMake": () => debian("include", "share/cmake-3.25"),
  "Shell: bash-completion, zsh": () => debian("share/bash-completion", "share/zsh"),
};

/** Text that is dense in what the rules look at. */
export const LANGUAGES = {
  "CLDR 48, dates and numbers": () => npm("cldr-dates-full", "cldr-numbers-full"),
  "iconv-lite": () => npm("iconv-lite"),
  "emojibase-data, emoji-test.txt": () => [
    ...filesIn(packagePath("emojibase-data")),
    path.join(debianFiles(), "unicode/emoji/emoji-test.txt"),
  ],
  "TypeScript's translated messages": translatedMessages,
  "Debian's guides in Russian and Chinese": () => [
    ...handbook((russianOrChinese) => russianOrChinese),
    ...debian("share/debian-reference", "share/doc/debian/FAQ", "share/doc/maint-guide-ru"),
  ],
  "Debian's handbook in other languages": () => handbook((russianOrChinese) => !russianOrChinese),
  "Manual pages (de, el, ja, ru, uk, zh)": () => filesIn(manualPages()),
};
