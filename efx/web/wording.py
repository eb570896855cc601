"""The readers' messages for someone who has buttons in place of flags."""

import re

# The control that does what each flag does. The page takes its labels from here.
CONTROLS = {
    "--prefer envy-free": "No envy, where possible",
    "--prefer welfare": "Best for the group",
    "--max-goods": "At most so many each",
    "--min-goods": "Everyone gets something",
    "--payments": "Even it out with cash",
    "--weak": "Waste nothing",
    "--leave-unwanted": "Leave over what nobody wants",
    "--time-limit": "Search for longer",
    "--shares": "Unequal shares",
    "--give": "Promised things",
    "--seats": "Places for several people",
    "--fill": "Fill every place",
    "--chores": "These are chores",
}

_QUOTED = r'"[^"]*"'  # the user's own text, which stays as it is
_FLAG = re.compile(r"(?<![\w-])--[a-z]")
_PLAINER = (
    (r"--[a-z-]+ says so", "you said so"),
    (r"--keep selects others", "you chose others"),
    (r"allow more with --time-limit", f"allow more time with “{CONTROLS['--time-limit']}”"),
    (r"--[a-z]+ names another", "you named another"),
    (r"--ignore leaves", "what you set aside leaves"),
    (r"--form long needs", "a row for each value needs"),
    (r"--limits found", "there are"),
    (r"mark of --decimal", "mark that you chose"),
    (r"By --words, ", "As you said, "),
    (r"^--words: ", ""),
    (r"Not honoured without --limits", "Not honoured so far"),
    (r"\ban agent\b", "a person"),
    (r"\bagents\b", "people"),
    (r"\bagent\b", "person"),
    (r"\bgood(s?)\b", r"thing\1"),
)


def plainly(message: str) -> str:
    """Leave out the clauses that name a flag, unless nothing else is said.

    >>> plainly('The agents include "agent; --x". If it is not an agent, add --ignore "row 4".')
    'The people include "agent; --x".'
    >>> plainly('row 3: "Ann" is there twice; rename one, or add --ignore "row 3"')
    'Row 3: "Ann" is there twice; rename one.'
    """
    quotes = re.findall(_QUOTED, message)
    numbers = iter(range(len(quotes)))
    text = re.sub(_QUOTED, lambda _: f'"{next(numbers)}"', message)
    for term, plain in _PLAINER:
        text = re.sub(term, plain, text)
    sentences = []
    for sentence in re.split(r"(?<=[.?]) (?=[A-Z-])", text):
        clauses = re.split(r"(?=; |, or add |, or leave out |, unless --)", sentence)
        first_flag = next((i for i, each in enumerate(clauses) if _FLAG.search(each)), len(clauses))
        sentences.append("".join(clauses[:first_flag]))
    kept = " ".join(map(_as_sentence, filter(None, sentences))) or _as_sentence(text)
    return re.sub(r'"(\d+)"', lambda match: quotes[int(match[1])], kept)


def plain_label(label: str) -> str:
    """
    >>> plain_label("Each row is a good")
    'Each row is a thing'
    """
    return plainly(label).removesuffix(".")


def _as_sentence(text: str) -> str:
    return text[:1].upper() + text[1:] + "." * (not text.endswith((".", "?")))
