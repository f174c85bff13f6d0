"""Turn the bytes of a text file into text, however an editor or a spreadsheet saved it."""

import re

_WIDE = ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be")  # UTF-32 first: it can pass for UTF-16
# What other code pages look like when read as Western European: runs of accents, or signs inside words.
_GARBLED = re.compile(r"[À-ÿ]{4}|[£¥³¹¼½¾¯±ƒˆ‰†‡„][^\W\d]|[^\W\d][£¥¹¼½¾¯ƒˆ‰†‡„]|[ÃÂ][\xa1-\xbf]")


def unicode_encoding(data: bytes) -> str | None:
    """The form of Unicode that `data` is in, or None if it must be in a code page."""
    for form in (*_WIDE, "utf-8"):
        if data.startswith("\ufeff".encode(form)):  # the byte-order mark
            return form
    head = data[:4096]
    if head.count(0) > len(head) / 16:  # a wide form: the one that shows most digits, letters and separators
        return max(_WIDE, key=lambda form: len(re.findall("[\t-~]", head.decode(form, "ignore"))))
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        return None
    return "utf-8"


def decode(data: bytes, source: str, encoding: str | None = None, *, has_option: bool = True) -> str:
    """The text in `data`, without a byte-order mark. What is not Unicode is in `encoding`, or else cp1252.

    An error calls the file `source`, and suggests an encoding if the reader `has_option` to give one.

    >>> decode(b"Malm\\xf6", "towns.csv")
    'Malmö'
    """
    try:
        "a".encode(encoding or "utf-8")
    except (LookupError, TypeError, UnicodeError):
        raise ValueError(f"encoding is {encoding!r}; it must name an encoding, such as 'cp1250'") from None
    known = unicode_encoding(data)
    used = known or encoding or "cp1252"
    advice = "save it as UTF-8"
    if has_option and not known:
        advice += ", or give its encoding, such as 'cp1250'"
    try:
        text = data.decode(used).lstrip("\ufeff")
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(used, "replace").count("\n") + 1
        raise ValueError(f"{source}, line {line}: this is not {used} text; {advice}") from None
    if "\0" in text:
        raise ValueError(f"{source} is not a text file: it holds zero bytes")
    if not (known or encoding) and (garbled := _GARBLED.search(text)):
        line = text.count("\n", 0, garbled.start()) + 1
        raise ValueError(f"{source}, line {line}: {garbled[0]!r} looks like another code page; {advice}")
    return text
