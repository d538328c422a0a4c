"""`pwcore app`: start Streamlit on this machine alone."""

from __future__ import annotations

import argparse
import json
import os
import runpy
import socket
import sys
import tomllib
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from pwcore.cli.terminal import note
from pwcore.errors import InputError
from pwcore.files.formats.elections import read_election
from pwcore.files.samples import app_folder


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "examples:\n  pwcore app\n  pwcore app election.csv --port 8600 --no-browser"
    parser.add_argument("file", nargs="?", metavar="FILE", help="an election to open (default: a sample)")
    parser.add_argument("--port", type=int, metavar="N", help="the port to serve on (default: 8501, or the next free)")
    parser.add_argument("--no-browser", action="store_true", help="print the address, and open no browser")


def run(arguments: argparse.Namespace) -> int:
    flags = streamlit_flags(arguments.port, arguments.no_browser)
    if arguments.file is not None:
        if arguments.file == "-":
            raise InputError("The app cannot read standard input. Save the election, and give the file's name.")
        read_election(arguments.file, on_note=note)  # a faulty file is reported here, where it was named
        os.environ["PWCORE_FILE"] = str(Path(arguments.file).resolve())
    sys.argv = ["streamlit", "run", str(app_folder() / "app.py"), *flags]
    runpy.run_module("streamlit", run_name="__main__")  # in this process, so that stopping it stops the server
    return 0


def streamlit_flags(port: int | None, no_browser: bool) -> list[str]:
    """The app's settings as flags, since Streamlit looks for its settings file in the user's folders."""
    settings = tomllib.loads((app_folder() / ".streamlit" / "config.toml").read_text(encoding="utf-8"))
    if port is not None:
        _check_port(settings["server"]["address"], port)
        settings["server"]["port"] = port
    if no_browser:
        settings["server"]["headless"] = True
    return list(_flags(settings, "--"))


def _flags(settings: Mapping[str, Any], prefix: str) -> Iterator[str]:
    for name, value in settings.items():
        if isinstance(value, dict):
            yield from _flags(value, f"{prefix}{name}.")
        else:
            yield f"{prefix}{name}={value if isinstance(value, str) else json.dumps(value)}"


def _check_port(address: str, port: int) -> None:
    if not 1 <= port <= 65535:
        raise InputError(f"--port {port} is no port. Give a number from 1 to 65535.")
    try:
        socket.create_server((address, port)).close()
    except OSError:
        raise InputError(f"Port {port} is in use or not allowed. Choose another with --port.") from None
