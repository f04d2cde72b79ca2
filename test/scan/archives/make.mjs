// Writes archives byte by byte, so that they can lie.
import { crc32, deflateRawSync, gzipSync } from "node:zlib";

function record(signature, ...fields) {
  const bytes = Buffer.alloc(4 + fields.reduce((sum, [width]) => sum + width, 0));
  let at = bytes.writeUInt32LE(signature);
  for (const [width, value] of fields) at = bytes.writeUIntLE(value, at, width);
  return bytes;
}

const listOf = (members) => (Array.isArray(members) ? members : Object.entries(members));

/**
 * Each member is `[name, content, lies]`. A lie replaces `size`, `crc`, `flags`, `method`, `mode`, `offset` or `data`;
 * `local` has those for its own header alone, with `name`; and `unlisted` leaves it out of the directory.
 */
export function zip(members, comment = "") {
  const [body, directory] = [[], []];
  let [offset, count] = [0, 0];
  for (const [name, content = "", lies = {}] of listOf(members)) {
    const raw = Buffer.from(content);
    const data = lies.data ?? (lies.method === 0 ? raw : deflateRawSync(raw));
    const facts = { name, size: raw.length, crc: crc32(raw), flags: 0, method: 8, mode: 0o100644, offset, ...lies };
    const shared = (it) =>
      [20, it.flags, it.method, 0, 0x21, it.crc, data.length, it.size, Buffer.byteLength(it.name), 0].map(
        (value, i) => [i >= 5 && i <= 7 ? 4 : 2, value],
      );
    const local = { ...facts, ...lies.local };
    const entry = Buffer.concat([record(0x04034b50, ...shared(local)), Buffer.from(local.name), data]);
    body.push(entry);
    offset += entry.length;
    if (lies.unlisted) continue;
    const rest = [
      [6, 0],
      [4, facts.mode * 0x10000],
      [4, facts.offset],
    ];
    directory.push(record(0x02014b50, [2, 0x314], ...shared(facts), ...rest), Buffer.from(name));
    count++;
  }
  const [listing, note] = [Buffer.concat(directory), Buffer.from(comment)];
  const end = record(0x06054b50, [4, 0], [2, count], [2, count], [4, listing.length], [4, offset], [2, note.length]);
  return Buffer.concat([...body, listing, end, note]);
}

/** Each member is `[name, content, { type, target, size }]`. */
export function tar(members) {
  const blocks = listOf(members).flatMap(([name, content = "", { type = "0", target = "", size } = {}]) => {
    const data = Buffer.from(content);
    const header = Buffer.alloc(512);
    header.write(name);
    header.write((size ?? data.length).toString(8).padStart(11, "0"), 124);
    header.write(`        ${type}${target}`, 148);
    header.write("ustar\u000000", 257);
    header.write(
      `${header
        .reduce((sum, byte) => sum + byte)
        .toString(8)
        .padStart(6, "0")}\0`,
      148,
    );
    return [header, data, Buffer.alloc(-data.length & 511)];
  });
  return Buffer.concat([...blocks, Buffer.alloc(1024)]);
}

export const tgz = (members) => gzipSync(tar(members), { level: 1 });

const NAMESPACE = 'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"';
export const wordPart = (root, xml) => `<?xml version="1.0"?><w:${root} ${NAMESPACE}>${xml}</w:${root}>`;

export function docx(body, styles = "", others = {}) {
  return zip({
    "[Content_Types].xml": '<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types"/>',
    "word/document.xml": wordPart("document", `<w:body>${body}</w:body>`),
    "word/styles.xml": wordPart("styles", styles),
    ...others,
  });
}
