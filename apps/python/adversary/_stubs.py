"""Writes __init__.pyi beside this file, from the table of commands. The build runs this."""

import inspect
import re
import textwrap
from pathlib import Path

import adversary

from ._functions import FUNCTIONS, Function

_HEAD = """\
from datetime import timedelta
from os import PathLike
from threading import Event
from typing import Callable, Iterable, Literal, Mapping, SupportsIndex
"""


def stub_of(function: Function) -> str:
    lines = []
    has_star = False
    for one in function.parameters():
        if one.kind == inspect.Parameter.KEYWORD_ONLY and not has_star:
            lines.append("*")
        has_star = one.kind >= inspect.Parameter.VAR_POSITIONAL
        star = "*" if one.kind == inspect.Parameter.VAR_POSITIONAL else ""
        default = "" if one.default is inspect.Parameter.empty else f" = {one.default!r}"
        lines.append(f"{star}{one.name}: {one.annotation}{default}")
        if one.kind == inspect.Parameter.POSITIONAL_ONLY:
            lines.append("/")
    parameters = "".join(f"    {line},\n" for line in lines)
    docstring = textwrap.indent(f'r"""{function.docstring()}"""', "    ")
    return f"def {function.name}(\n{parameters}) -> Result:\n{docstring}\n"


if __name__ == "__main__":
    source = Path(adversary.__file__).read_text(encoding="utf-8")
    imports = "".join(re.findall(r"^from \._.*\n", source, re.MULTILINE))
    head = f"{_HEAD}\n{imports}\n__version__: str\n__all__ = {adversary.__all__!r}\n"
    parts = [head, *map(stub_of, FUNCTIONS)]
    Path(__file__).with_name("__init__.pyi").write_text("\n\n".join(parts), encoding="utf-8")
