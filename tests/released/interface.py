"""All that pwcore offers to programs, as JSON. To record a release, run this file in its checkout."""

import argparse
import dataclasses
import inspect
import json
from importlib import import_module
from pathlib import Path

import pwcore
import pwcore.theory
from pwcore.cli import _COMMANDS

ROOT = Path(pwcore.__file__).parent.parent


def parameters(function):
    """Each as its name, its kind, and its default if it has one."""
    return [
        [name, each.kind.name, *([] if each.default is each.empty else [repr(each.default)])]
        for name, each in inspect.signature(function).parameters.items()
    ]


def described(offered):
    if not inspect.isclass(offered):
        return {"parameters": parameters(offered)}
    bases = [base.__name__ for base in offered.__mro__[1:-1] if not base.__module__.startswith("pwcore")]
    if issubclass(offered, Exception):
        return {"bases": bases}
    fields = [field.name for field in dataclasses.fields(offered)] if dataclasses.is_dataclass(offered) else []
    public = sorted({name for name in [*dir(offered), *fields] if not name.startswith("_") or name == "__getitem__"})
    own = [name for name in public if inspect.isfunction(getattr(offered, name, None))]
    methods = {name: parameters(getattr(offered, name)) for name in own}
    return {"parameters": parameters(offered), "bases": bases, "attributes": public, "methods": methods}


def flags(command):
    parser = argparse.ArgumentParser()
    import_module(f"pwcore.cli.{command}").add_arguments(parser)
    return {
        flag: {"values": action.nargs, "required": action.required, "choices": list(action.choices or ())}
        for action in parser._actions
        for flag in action.option_strings or [action.dest]
    }


def interface():
    modules = pwcore, pwcore.theory
    return {
        "names": {
            f"{each.__name__}.{name}": described(getattr(each, name)) for each in modules for name in each.__all__
        },
        "commands": {command: flags(command) for command in _COMMANDS},
        "pages": sorted(page.stem for page in (ROOT / "pages").glob("*.py")),
        "samples": sorted(sample.stem for sample in (ROOT / "sample_elections").glob("*.csv")),
    }


if __name__ == "__main__":
    entries = (
        f"{json.dumps(part)}: " + json.dumps(found).replace('}, "', '},\n"') for part, found in interface().items()
    )
    print("{" + ",\n".join(entries) + "}")
