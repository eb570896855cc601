"""What the page sends, checked and turned into the arguments of `read_sheet` and `allocate`."""

import base64
import re
from dataclasses import dataclass
from typing import Any, Self, TypeVar

from werkzeug.exceptions import RequestEntityTooLarge

import efx
from efx.web.guard import MAX_FILE_BYTES, TOO_LARGE

_T = TypeVar("_T")
_TERMS = {"shares", "give", "seats", "fill", "min_goods"}


@dataclass(frozen=True)
class SubmittedTable:
    """A file's bytes, or those of pasted cells; what was typed over them; and how to read it."""

    name: str
    content: bytes
    is_upload: bool
    edits: dict[str, str]
    options: dict[str, Any]

    @classmethod
    def of(cls, body: object) -> Self:
        name, content, is_upload = _source(field(body, "source", dict))
        if len(content) > MAX_FILE_BYTES:
            raise RequestEntityTooLarge(TOO_LARGE)
        options: dict[str, Any] = {}
        for answer in field(body, "answers", list):
            try:
                options = efx.Answer("", answer).apply(options)
            except (TypeError, AttributeError) as error:
                raise _malformed("answers") from error
        if options.keys() & {"content", "name", "edits"}:  # parameters of read_sheet, no options
            raise _malformed("answers")
        edits = field(body, "edits", dict)
        texts = {cell: _encoded(field(edits, cell, str)).decode() for cell in edits}
        return cls(name, content, is_upload, texts, options)

    def read(self) -> efx.Sheet:
        return efx.read_sheet(self.content, self.name, edits=self.edits, **self.options)


@dataclass(frozen=True)
class Wishes:
    """The keywords of `allocate` that the page offers, and those of `Terms`."""

    options: dict[str, Any]
    terms: dict[str, Any]

    @classmethod
    def of(cls, body: object) -> Self:
        given, terms = field(body, "wishes", dict), field(body, "terms", dict)
        if terms.keys() - _TERMS:
            raise _malformed("terms")
        options = {
            "prefer": field(given, "prefer", str),
            **{name: _count(given, name) for name in ("max_goods", "time_limit")},
            **{name: field(given, name, bool) for name in ("payments", "weak", "leave_unwanted")},
        }
        return cls(options, terms)


def field(holder: object, name: str, kind: type[_T]) -> _T:
    value = holder.get(name) if isinstance(holder, dict) else None
    if not isinstance(value, kind) or type(value) is not kind:  # True is no number here
        raise _malformed(name)
    return value


def _count(holder: dict[str, Any], name: str) -> int | None:
    if holder.get(name) is None:
        return None
    if not 0 < (count := field(holder, name, int)) < 2**31:
        raise _malformed(name)
    return count


def _malformed(name: str) -> efx.InputError:
    return efx.InputError(f'the request has no proper "{name}"')


def _encoded(text: str) -> bytes:
    return text.encode(errors="replace")


def _source(source: dict[str, Any]) -> tuple[str, bytes, bool]:
    if "text" in source:
        return "table.txt", _encoded(field(source, "text", str)), False
    try:
        content = base64.b64decode(field(source, "base64", str), validate=True)
    except ValueError as error:
        raise _malformed("base64") from error
    # The name goes into a line that is meant to be pasted into a terminal.
    name = re.sub(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff]", "?", field(source, "name", str))
    return name, content, True
