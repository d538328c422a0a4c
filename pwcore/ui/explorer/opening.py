"""Opening an uploaded election file, and opening it again with reading options."""

from __future__ import annotations

import csv
import io
import re
from contextlib import suppress
from dataclasses import replace

from streamlit.runtime.uploaded_file_manager import UploadedFile

from pwcore.errors import InputError
from pwcore.files.formats.elections import read_election
from pwcore.ui.history import Document
from pwcore.ui.session import OpenedFile, Session

OPTIONS = {  # each field's label, and what a blank means
    "issues": ("Issues", "All; or names with commas between"),
    "sheet": ("Sheet", "The first with data"),
    "encoding": ("Encoding", "Detected; or cp1252, cp850, …"),
    "decimal": ("Decimal mark", "Detected; or point, or comma"),
}


def open_file(session: Session, file: UploadedFile) -> None:
    _read(session, OpenedFile(file.name, file.getvalue(), {}))


def option(session: Session, name: str) -> str:
    return session.upload.options.get(name, "") if session.upload else ""


def set_option(session: Session, name: str, typed: str) -> None:
    if session.upload:
        _read(session, replace(session.upload, options=session.upload.options | {name: typed.strip()}))


def _read(session: Session, upload: OpenedFile) -> None:
    session.upload, stream = upload, io.BytesIO(upload.content)
    stream.name = upload.name
    issues, sheet, encoding, decimal = (upload.options.get(name) or None for name in OPTIONS)
    chosen = next(csv.reader([issues], skipinitialspace=True)) if issues else None
    notes: list[str] = []
    try:
        election = read_election(
            stream, issues=chosen, sheet=sheet, encoding=encoding, decimal=decimal, on_note=notes.append
        )
    except InputError as fault:
        raise InputError(_worded(str(fault))) from None
    document = Document.of(election, upload.name)
    with suppress(InputError):  # the rule stays, unless it does not fit the new number of candidates
        document = document.with_rule(session.setup.rule)
    session.commit(document)
    session.notice = _worded(" ".join(notes))


def _worded(message: str) -> str:
    """The reader's message, with this page's fields in place of the terminal's flags."""
    message = message.replace("`pwcore survey`", "the page “Import a survey”")
    return re.sub(rf"--({'|'.join(OPTIONS)})\b", lambda flag: f"Open → “{OPTIONS[flag[1]][0]}”", message)
