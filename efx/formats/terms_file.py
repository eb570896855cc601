"""Terms in a TOML file, whose keys are the fields of `Terms`."""

import tomllib
from dataclasses import fields
from typing import Any

from efx.errors import InputError
from efx.files import StrPath
from efx.formats.cells.text import decode, errors_in, load
from efx.formats.names import clean_name
from efx.formats.remarks import Remarks
from efx.model import Terms
from efx.phrases import quoted

_NAMING = ("give", "forbid", "together", "fill", "clashes", "goods")


def read_terms(path: StrPath) -> Terms:
    """Read `Terms` from a TOML file, in time linear in its size.

    Args:
        path: The file, or "-" for standard input. Its keys are the attributes of `Terms`.

    Raises:
        InputError: The file is not TOML, a key is unknown, or a term has the wrong form.

    Examples:
        >>> import pathlib, tempfile
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     path = pathlib.Path(folder, "terms.toml")
        ...     _ = path.write_text('seats = 3\\ngive = { ring = "Bo" }')
        ...     read_terms(path)
        Terms(give={'ring': ['Bo']}, seats=3)
    """
    with errors_in(path):
        # A wrong guess at an encoding needs no warning here: it ends in an unknown name.
        text = decode(load(path), None, Remarks())
        try:
            document = _cleaned(tomllib.loads(text), naming=False)
        except RecursionError:
            raise InputError("the TOML is nested too deeply to be read") from None
        except InputError:
            raise
        except ValueError as error:
            raise InputError(
                f"not valid TOML ({error}); put names in double quotes, and plain terms such as "
                "seats = 3 above any [table]"
            ) from None
        known = [each.name for each in fields(Terms)]
        terms = {key.replace("-", "_"): term for key, term in document.items()}
        if len(terms) < len(document):
            raise InputError("a term is there twice, once with - and once with _; keep one")
        for key in terms:
            if key not in known:
                raise InputError(f"{quoted(key)} is no term; the terms are {', '.join(known)}")
        return Terms(**terms)


def _cleaned(thing: Any, naming: bool, depth: int = 0) -> Any:
    """Write names as the readers of valuations do, also one that is given as a number."""
    if isinstance(thing, dict):
        cleaned = {
            clean_name(key): _cleaned(
                entry, naming or (key in _NAMING and (not depth or isinstance(entry, list))), 1
            )
            for key, entry in thing.items()
        }
        if len(cleaned) < len(thing):
            raise InputError("a name is there twice, with different spaces or accents; keep one")
        return cleaned
    if isinstance(thing, list):
        return [_cleaned(entry, naming, 1) for entry in thing]
    is_name = isinstance(thing, str) or (naming and type(thing) is int)
    return clean_name(str(thing)) if is_name else thing
