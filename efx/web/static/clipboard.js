// Cells as spreadsheets copy them: tabs between cells, and a line break between rows.

// They quote a cell that holds a line break. Any other is copied as it stands, even "Big" Al.
const QUOTED = /"((?:[^"\t]|"")*)"(?=[\t\n]|$)/y;
const PLAIN = /[^\t\n]*/y;

export function cellsOf(copied) {
  const text = copied.replace(/\r\n?/g, "\n").replace(/\n$/, "");
  const rows = [[]];
  for (let at = 0; at <= text.length; at++) {
    QUOTED.lastIndex = PLAIN.lastIndex = at;
    const quoted = QUOTED.exec(text);
    const isQuoted = quoted && /["\n]/.test(quoted[1]);
    const [whole] = isQuoted ? quoted : PLAIN.exec(text);
    rows.at(-1).push(isQuoted ? quoted[1].replaceAll('""', '"') : whole);
    at += whole.length;
    if (text[at] === "\n") rows.push([]);
  }
  return rows;
}

// The same cells as a text file, in which every quotation mark is escaped.
export function asText(rows) {
  const escaped = (cell) => (/["\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);
  return rows.map((row) => row.map(escaped).join("\t")).join("\n");
}
