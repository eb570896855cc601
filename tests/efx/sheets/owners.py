"""What a sheet's owner would do: take the answers that it offers, until it is read as meant."""

from collections import deque

import efx


def answered(content, options, is_meant, words=None, most=60):
    """The fewest answers that make the sheet read as meant, or None. `words` gives values."""
    queue, seen = deque([(options, 0)]), set()
    while queue and len(seen) < most:
        options, count = queue.popleft()
        sheet = efx.read_sheet(content, **options)
        if sheet.flags in seen:
            continue
        seen.add(sheet.flags)
        if sheet.reading and is_meant(sheet.reading.instance):
            return count
        for doubt in sheet.doubts:
            answers = list(doubt.answers)
            if known := {word: words[word] for word in doubt.words if word in (words or {})}:
                answers.insert(0, efx.Answer("", {"words": known}))
            queue += [(answer.apply(options), count + 1) for answer in answers]
    return None
