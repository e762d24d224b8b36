"""Records what a release promises, once, when it is made.

    python -m tests.compatibility.record tests/compatibility/release_N

The folder holds the release's models, and an ``outputs.json`` whose keys are the calls to record.
"""

import contextlib
import inspect
import io
import json
import shlex
import sys
from pathlib import Path

import rbd
from rbd.cli import commands, run


def arguments_of(function):
    return [str(item.replace(annotation=item.empty)) for item in inspect.signature(function).parameters.values()]


def attributes_of(kind):
    names = {*dir(kind), *getattr(kind, "__dataclass_fields__", ())}
    return sorted(name for name in names if not name.startswith("_"))


def interface():
    """Of a class, only the attributes that the manual names are promised."""
    public = {name: getattr(rbd, name) for name in rbd.__all__}
    classes = {name: item for name, item in public.items() if inspect.isclass(item)}
    manual = (Path(rbd.__file__).parents[1] / "docs" / "python.md").read_text(encoding="utf-8")
    documented = {
        name: [it for it in attributes_of(kind) if any(f"{mark}{it}{end}" in manual for mark in "`." for end in "`(")]
        for name, kind in classes.items()
    }
    members = {f"{name}.{it}": getattr(classes[name], it, None) for name in classes for it in documented[name]}
    return {
        "commands": {
            name: [option for item in command.params for option in item.opts if option.startswith("-")]
            for name, command in commands.commands.items()
        },
        "functions": {name: arguments_of(it) for name, it in (public | members).items() if inspect.isfunction(it)},
        "classes": documented,
    }


def output(call):
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        run([*shlex.split(call), "--json"])
    return json.loads(printed.getvalue())


def one_entry_a_line(entries, indent=" "):
    return "{\n" + ",\n".join(f"{indent}{json.dumps(key)}: {json.dumps(it)}" for key, it in entries.items()) + "\n}"


if __name__ == "__main__":
    with contextlib.chdir(sys.argv[1]):
        outputs = Path("outputs.json")
        calls = json.loads(outputs.read_text(encoding="utf-8"))
        outputs.write_text(one_entry_a_line({call: output(call) for call in calls}) + "\n", encoding="utf-8")
        parts = (f' "{name}": {one_entry_a_line(part, "  ")}' for name, part in interface().items())
        Path("interface.json").write_text("{\n" + ",\n".join(parts) + "\n}\n", encoding="utf-8")
