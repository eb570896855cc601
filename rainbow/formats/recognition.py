"""Telling the format of a file by its content, and naming one that is not read."""

import re
from typing import Any, NoReturn

from rainbow.errors import InputError
from rainbow.formats import pair_lists
from rainbow.formats.document import FORMAT

SUFFIXES = {
    **{f".{name}": name for name in ("json", "csv", "graphml", "gexf", "gml", "digraph6")},
    ".d6": "digraph6",
}
_READ = "JSON, GraphML, GEXF, GML, a CSV edge list or digraph6"
_START = 1 << 16

_COMMENTS = r"(?:\s|#[^\r\n]*+)*+"
_C_COMMENTS = r"(?:\s|(?:#|//)[^\r\n]*+|/\*.*?\*/)*+"
_OPENINGS = {
    "json": r"\s*[{\[]\s*[\"'{}\[\]]",
    "a list of pairs": pair_lists.OPENING,
    "gml": rf'(?:{_COMMENTS}\w+\s+(?:"[^"]*"|[\d.]+\s))*+{_COMMENTS}graph\s*\[',
    "digraph6": rf"\s*(>>digraph6<<|&[?-~]+\s*$|#\s*{FORMAT} version \S+ sizes)",
}
_XML_ROOT = re.compile(r"(?:\s|<\?.*?\?>|<!--.*?-->|<![^>]*>)*+<(?:[\w.-]+:)?([\w.-]+)", re.DOTALL)
_FOREIGN_ROOTS = {
    "graph": "XGMML",
    "gxl": "GXL",
    "svg": "an SVG picture",
    "html": "an HTML page",
    "mxfile": "a draw.io diagram",
    "directedgraph": "DGML",
    "rdf": "RDF",
}
_FOREIGN_BYTES = {
    b"PK\x03\x04": "a zip archive or a workbook, and not a text file",
    b"\xd0\xcf\x11\xe0": "an Excel workbook",
    b"\x1f\x8b": "a gzip archive inside another",
    b"BZh91AY": "a bzip2 archive",
    b"\xfd7zXZ": "an xz archive",
    b"\x93NUMPY": "a numpy array",
    b"\x80\x04\x95": "a Python pickle",
    b"\x80\x05\x95": "a Python pickle",
    b"PAR1\x15": "a Parquet table",
    b"MATLAB 5": "a MATLAB file",
    b"\x89HDF": "an HDF5 file",
    b"\x89PNG": "a PNG picture",
    b"%PDF-": "a PDF document",
    b"\xe2\x9b\xbe gt": "a graph-tool file",
}
_FOREIGN_OPENINGS = {
    "Graphviz DOT": rf"(?is){_C_COMMENTS}(strict\s+)?(di)?graph\b[^{{,;]{{0,200}}\{{",
    "Matrix Market": r"(?i)\s*%%MatrixMarket",
    "Pajek": r"(?i)(?:\s|%[^\r\n]*+)*+\*(vertices|network)\b",
    "DIMACS": r"(?:\s|c\b[^\r\n]*+)*+p\s+\w+\s+\d+\s+\d+",
    "LEDA": rf"{_COMMENTS}LEDA\.GRAPH",
    "UCINET DL": r"(?i)\s*dl[\s,]+n\s*=",
    "Tulip": r"\s*\(tlp\b",
    "GDF": r"\s*nodedef>",
    "Mermaid": r"\s*(graph|flowchart)\s+(TD|TB|BT|LR|RL)\b",
    "sparse6": r"\s*(>>sparse6<<|:[?-~]+\s*?(\n|$))",
    "graph6": r"\s*>>graph6<<",
}
_FOREIGN_SUFFIXES = {
    ".dot": "Graphviz DOT",
    ".gv": "Graphviz DOT",
    ".net": "Pajek",
    ".g6": "graph6",
    ".s6": "sparse6",
    ".tgf": "Trivial Graph Format",
    ".sif": "Cytoscape's SIF",
    ".ncol": "NCOL",
    ".lgl": "LGL",
    ".adjlist": "an adjacency list",
    ".yaml": "YAML",
    ".yml": "YAML",
}


def format_in(text: str, suffix: str) -> str:
    start = text[:_START]
    if root := _XML_ROOT.match(start):
        if root[1] in ("graphml", "gexf"):
            return root[1]
        if root[1].lower() in _FOREIGN_ROOTS:
            _refuse(_FOREIGN_ROOTS[root[1].lower()])
    if re.match(r"\s*<(\?xml|!)", start):
        return "gexf" if "<gexf" in start else "graphml"
    for name, opening in _OPENINGS.items():
        if re.match(opening, start, re.MULTILINE):
            return name
    return SUFFIXES.get(suffix.lower(), "csv")


def promised_by(suffix: str) -> str | None:
    """The format that people would expect in a file with this suffix."""
    return {**SUFFIXES, **_FOREIGN_SUFFIXES, ".gz": "gzip"}.get(suffix.lower())


def refuse_foreign_bytes(data: bytes) -> None:
    for mark, name in _FOREIGN_BYTES.items():
        if data.startswith(mark):
            _refuse(name)


def refuse_foreign_text(text: str, suffix: str) -> None:
    for name, opening in _FOREIGN_OPENINGS.items():
        if re.match(opening, text[:_START]):
            _refuse(name)
    # Any word is made of graph6's letters, so the length must fit the first of them.
    if code := re.match(r"\s*([@-}])([?-~]*)[ \t]*(\r|\n|$)", text[:_START]):
        count = ord(code[1]) - 63
        if len(code[2]) == (count * (count - 1) // 2 + 5) // 6:
            _refuse("graph6")
    if suffix.lower() in _FOREIGN_SUFFIXES and format_in(text, suffix) == "csv":
        _refuse(_FOREIGN_SUFFIXES[suffix.lower()])


def is_node_link(document: Any) -> bool:
    """Whether parsed JSON is node-link data, and not our own document."""
    if not isinstance(document, dict) or "parts" in document or document.get("format") == FORMAT:
        return False
    if "elements" in document:
        _refuse("Cytoscape JSON")
    if "adjacency" in document:
        _refuse("networkx's adjacency JSON")
    inner = document.get("graph")
    if "graphs" in document or ("nodes" not in document and isinstance(inner, dict)):
        _refuse("JSON Graph Format")
    return "nodes" in document or "links" in document


def _refuse(name: str) -> NoReturn:
    raise InputError(f"this looks like {name}, which is not read; save the graph as {_READ}")
