// What makes the lexers work hardest. A lead with an invisible character brings them in.
const ODD = "a\u200bb ";

// prettier-ignore
export default {
  "Nested templates": ["`${", ODD, "a.js"],
  "Slashes that may begin patterns": ["(/[", ODD, "a.js"],
  "Tags that may be JSX": ["(<a ", ODD, "a.jsx"],
  "Strings with invisible characters": ['"a\u200bb",', "", "a.js"],
  "Guards in one comment": ["*\u200b/", "/*", "a.js"],
  "Nested comments": ["/*", ODD, "a.rs"],
  "Raw strings": ['R"a(', ODD, "a.cpp"],
  "Nested format strings": ['f"{', ODD, "a.py"],
  "Here-documents": ["cat <<A ", ODD, "a.sh"],
  "Nested substitutions": ['"$(', ODD, "a.sh"],
  "Block scalars": ["a: |\n b\n", ODD, "a.yml"],
  "Scripts in a page": ["<script>a</script>", ODD, "a.html"],
  "Code blocks": ["```sh\na\u00a0b\n```\n", "", "a.md"],
  "Escaped line breaks in Java": ["// \\u000a a ", "", "A.java"],
};
