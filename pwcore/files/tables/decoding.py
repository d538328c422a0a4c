"""From a text file's bytes, in whatever encoding, to UTF-8."""

from __future__ import annotations

import codecs
import re
from collections.abc import Collection
from itertools import islice

from pwcore.errors import InputError
from pwcore.files.tables.table import Notes, key, shown

_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
# The commonest first: of two that fit equally well, the earlier is taken.
_LATIN = ("cp1252", "cp1250", "cp850", "mac_roman", "cp1254", "cp1257", "cp852")
_OTHER = ("cp1251", "gbk", "cp932", "cp949", "big5", "cp1253", "cp1255", "cp1256", "koi8_r", "cp866", "euc_jp", "cp874")
_ALPHABETS = (
    "àâæçéèêëîïôœùûü", "äöüßé", "áéíñóúüªº", "áâãàçéêíóôõúªº", "àèéìòóùíïçü", "åäöéü", "æøåé", "áðéíóúýþæö",
    "ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "áéíóöőúüű", "čćđšž", "ăâîşţ", "çğıi̇öşüâ",
    "ąčęėįšųūž", "āčēģīķļņšūž", "äöõüšž",
)  # fmt: skip
# The two-byte codes of each East Asian code page's everyday characters. Korean's lie within those of gbk.
_EVERYDAY = {
    "cp932": rb"[\x81-\x83\x88-\x98].",
    "cp949": rb"[\xa1\xb0-\xc8][\xa1-\xfe]",
    "gbk": rb"[\xa1\xa3\xb0-\xd7][\xa1-\xfe]",
    "euc_jp": rb"[\xa1\xa4\xa5\xb0-\xcf][\xa1-\xfe]",
    "big5": rb"[\xa1\xa4-\xc6].",
}
_PUNCTUATION = "\xa0–—‘’“”„«»…€£§°¿¡±½"
_WORD = re.compile(rb"[A-Za-z\x80-\xff]+")
_HIGH = re.compile(rb"[\x80-\xff]")
_MOST_WORDS = 2000


def to_utf8(
    data: bytes | str, encoding: str | None, code_page: str | None, expected: Collection[str], note: Notes
) -> tuple[bytes, str]:
    """The text as UTF-8 without a byte-order mark, and the code page if one had to be guessed.

    `expected` holds names that the text should contain. They tell code pages apart better than statistics do.
    """
    if isinstance(data, str):
        return data.removeprefix("\ufeff").encode(errors="replace"), ""
    known = encoding or next((name for mark, name in _BYTE_ORDER_MARKS.items() if data.startswith(mark)), None)
    if not known and (wide := _unmarked_utf16(data)):
        note(f"Guessed the encoding {wide}. If that is wrong, set --encoding.")
        known = wide
    if known:
        return _recode(data, known), ""
    if data.isascii() or _decodes(data, "utf-8"):
        return data, ""
    if code_page and not code_page.lower().startswith("utf"):
        return _recode(data, code_page), ""
    words = _foreign_words(data)
    if _partly_utf8(words):
        return _recode(data, "utf-8"), ""  # raises, and names the place
    guess = _guess(words, data, expected)
    example = shown(max(words[:10], key=len).decode(guess, errors="replace"))
    note(f"Guessed the encoding {guess}, in which a word reads {example}. If that is wrong, set --encoding.")
    return _recode(data, guess), guess


def _recode(data: bytes, encoding: str) -> bytes:
    try:
        return data.decode(encoding).removeprefix("\ufeff").encode()
    except UnicodeDecodeError as fault:
        before = data[: fault.start].decode(encoding, errors="replace")
        row = 1 + max(before.count("\n"), before.count("\r"))
        place = f"after {shown(before[-20:].splitlines()[-1])}" if before[-1:].strip() else "near its start"
        raise InputError(
            f"Row {row}, {place}, is not in the encoding {encoding}. Retype that character, save the file as UTF-8, "
            "or name its encoding with --encoding, such as cp1252."
        ) from None
    except (LookupError, ValueError):
        raise InputError(
            f"The encoding {encoding!r} is unknown. Give --encoding one such as utf-8 or cp1252."
        ) from None


def _decodes(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True


def _unmarked_utf16(data: bytes) -> str | None:
    head = data[:4096]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > max(len(head) // 8, 4 * min(even, odd)):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _foreign_words(data: bytes) -> list[bytes]:
    """The first different words that hold bytes outside ASCII."""
    words: dict[bytes, None] = {}
    start = 0
    for _ in range(_MOST_WORDS):
        if not (found := _HIGH.search(data, start)):
            break
        near = _WORD.finditer(data, max(start, found.start() - 30), found.start() + 200)
        word = next(word for word in islice(near, 31) if word.end() > found.start())
        words[word[0]] = None
        start = word.end()
    return list(words)


def _partly_utf8(words: list[bytes]) -> bool:
    """Whether the file is UTF-8 with some stray bytes. Any code page would garble the rest of it."""
    sound = sum(_decodes(word, "utf-8") for word in words)
    accented = any(re.search(rb"[a-z]\xc3[\x80-\xbf]|\xc3[\x80-\xbf][a-z]", word) for word in words)
    return 2 * sound > len(words) or (accented and _mostly_latin(words))


def _mostly_latin(words: list[bytes]) -> bool:
    letters = b"".join(word for word in words if len(word) > 1)
    return 2 * len(_HIGH.findall(letters)) <= len(letters) and not _looks_japanese(words)


def _looks_japanese(words: list[bytes]) -> bool:
    """In cp932 every second byte of a word may be an ASCII letter."""
    return bool(re.search("[ぁ-ヿ]{3}", b" ".join(words).decode("cp932", errors="replace")))


def _guess(words: list[bytes], data: bytes, expected: Collection[str]) -> str:
    sample = b" ".join(words)
    pages = [page for page in _LATIN + _OTHER if _decodes(data[: 2**22].rpartition(b"\n")[0] or data, page)]
    wanted = [key(name) for name in expected if not name.isascii()]
    if wanted:
        heads = {page: key(data[: 2**16].decode(page, errors="replace")) for page in pages}
        found = {page: sum(name in head for name in wanted) for page, head in heads.items()}
        pages = [page for page in pages if found[page] == max(found.values())]
    latin, other = [page for page in pages if page in _LATIN], [page for page in pages if page in _OTHER]
    if other and not (latin and _mostly_latin(words)):
        if everyday := [page for page in _EVERYDAY if page in other and _in_everyday_characters(data, page)]:
            return everyday[0]
        from charset_normalizer import from_bytes

        fits = from_bytes(sample, cp_isolation=other, threshold=1.0, enable_fallback=False)
        ranked = [
            page for fit in fits for page in other if codecs.lookup(page).name in _names(fit.could_be_from_charset)
        ]
        return (ranked or other)[0]
    # charset-normalizer needs more text than a table's few accented names give.
    return min(latin, key=lambda page: _oddity(sample.decode(page, errors="replace")))


def _in_everyday_characters(data: bytes, page: str) -> bool:
    start = found.start() if (found := _HIGH.search(data)) else 0
    pairs = re.findall(rb"[\x80-\xff].", data[start : start + 2**16])
    return len(pairs) >= 4 and sum(bool(re.match(_EVERYDAY[page], pair)) for pair in pairs) >= 0.9 * len(pairs)


def _names(encodings: list[str]) -> set[str]:
    return {codecs.lookup(encoding).name for encoding in encodings}


def _oddity(text: str) -> int:
    """How unlike words of European languages the text is."""
    foreign = [letter for letter in text.lower() if not letter.isascii()]
    letters = [letter for letter in foreign if letter not in _PUNCTUATION]
    strays = min(sum(letter not in alphabet for letter in letters) for alphabet in _ALPHABETS)
    unknown = sum(not any(letter in alphabet for alphabet in _ALPHABETS) for letter in letters)
    shape = "".join("a" if c.islower() else "A" if c.isupper() else " " if c in " \xa0’–" else "?" for c in text)
    misplaced = len(re.findall(r"(?=aA|AAa|[aA]\?+[aA])", shape))
    return strays + 2 * unknown + 3 * misplaced + shape.count("?")
