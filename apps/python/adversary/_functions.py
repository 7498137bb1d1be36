"""Makes a function, with a signature and a docstring, for each command of the library's table."""

from __future__ import annotations

import inspect
import itertools
import textwrap
from dataclasses import dataclass
from typing import Any, Callable

from . import _core
from ._call import COMMANDS, run_command
from ._core import Kind, Type
from ._errors import ArgumentError
from ._result import Result

_PATH = "str | PathLike[str]"
_ANNOTATIONS = {
    Type.number: "SupportsIndex | float | str",
    Type.processes: "SupportsIndex | float | str",
    Type.amount: "float | str | timedelta",
    Type.range: "SupportsIndex | str | range",
    Type.text: "str",
    Type.param: "Mapping[str, int | bool | str] | str",
    Type.lock: f"{_PATH} | Lock | File | Result",
    Type.input: f"{_PATH} | bytes | File | Result | Iterable[str] | None",
    Type.output: _PATH,
}


@dataclass(frozen=True)
class Parameter:
    name: str
    annotation: str
    help: str
    kind: inspect._ParameterKind = inspect.Parameter.KEYWORD_ONLY
    default: object = None


# These steer the call, and are no options of the command.
_CONTROLS = [
    Parameter(
        "progress",
        "bool | Callable[[str], object] | None",
        "A function that takes each line of progress, or whether to show them (default: at a "
        "terminal and in a notebook)",
    ),
    Parameter("stop", "Event | None", "Once this is set, the work stops and returns what it has"),
    Parameter(
        "files",
        "bool",
        "False leaves out the witness and the other files, which saves memory",
        default=True,
    ),
]


def _annotation_of(option: _core.Option) -> str:
    if option.kind == Kind.flag:
        return "bool"
    one = _ANNOTATIONS[option.type]
    if option.choices:
        one = f"Literal[{', '.join(map(repr, option.choices))}] | str"
    takes_several = option.is_list or option.kind == Kind.repeated and option.type != Type.param
    return (
        f"{one} | Iterable[{one if option.choices or option.type != Type.text else 'int | str'}]"
        if takes_several
        else one
    )


@dataclass(frozen=True)
class Function:
    """One command, or a group such as `construct`, whose first argument picks the command."""

    word: str
    commands: list[_core.Command]

    @property
    def name(self) -> str:
        return self.word.replace("-", "_")

    @property
    def members(self) -> list[str]:
        return [command.name.partition(" ")[2] for command in self.commands if " " in command.name]

    def _parameter_of(self, keyword: str) -> Parameter:
        uses = [
            (command.name.partition(" ")[2], option)
            for command in self.commands
            for option in command.options
            if option.keyword == keyword
        ]
        option = uses[0][1]
        helps: dict[str, list[str]] = {}
        for member, use in uses:
            helps.setdefault(use.help, []).append(member)
        is_common = len(helps) == 1 and len(uses) == len(self.commands)
        text = "\n".join(
            help if is_common else f"For {', '.join(members)}: {help}"
            for help, members in helps.items()
        )
        annotation = _annotation_of(option)
        if option.is_positional and option.kind == Kind.repeated:
            return Parameter(
                keyword, annotation, text, inspect.Parameter.VAR_POSITIONAL, inspect.Parameter.empty
            )
        if option.is_positional and option.kind == Kind.required:
            return Parameter(
                keyword,
                annotation,
                text,
                inspect.Parameter.POSITIONAL_OR_KEYWORD,
                inspect.Parameter.empty,
            )
        if option.kind == Kind.flag:
            return Parameter(keyword, annotation, text, default=False)
        kind = (
            inspect.Parameter.POSITIONAL_OR_KEYWORD
            if option.is_positional
            else inspect.Parameter.KEYWORD_ONLY
        )
        return Parameter(keyword, annotation.removesuffix(" | None") + " | None", text, kind)

    def parameters(self) -> list[Parameter]:
        keywords = dict.fromkeys(
            option.keyword for command in self.commands for option in command.options
        )
        own = sorted(map(self._parameter_of, keywords), key=lambda one: one.kind)
        if self.members:
            summaries = [
                f"{member}: {command.summary}"
                for member, command in zip(self.members, self.commands)
            ]
            own.insert(
                0,
                Parameter(
                    "name",
                    f"Literal[{', '.join(map(repr, self.members))}] | str",
                    "\n".join(summaries),
                    inspect.Parameter.POSITIONAL_ONLY,
                    inspect.Parameter.empty,
                ),
            )
        return own + _CONTROLS

    def docstring(self) -> str:
        summary = _core.group_summary(self.word) if self.members else self.commands[0].summary
        lines = [
            summary + ".",
            "",
            "The result has the command's JSON keys as attributes. It holds the files that the",
            "command makes, so `output` has no default. Lists and ranges may be Python's, and",
            "`param` a dictionary. On the command line:",
            "",
            "    adversary " + self.commands[0].example,
            "",
            "Parameters",
            "----------",
        ]
        for parameter in self.parameters():
            lines.append(parameter.name)
            lines += [
                textwrap.fill(
                    line + ".",
                    92,
                    initial_indent="    ",
                    subsequent_indent="    ",
                    break_on_hyphens=False,
                )
                for line in parameter.help.split("\n")
            ]
        return "\n".join(lines) + "\n"

    def _bind(
        self, positional: list[Parameter], values: tuple[Any, ...], keywords: dict[str, Any]
    ) -> str:
        """Move the positional values into the keywords, and return the command's name."""
        command = self.word
        if self.members:
            if not values:
                raise ArgumentError(f"`{self.name}` first takes one of {', '.join(self.members)}")
            command, values = f"{command} {values[0]}", values[1:]
        if positional and positional[-1].kind == inspect.Parameter.VAR_POSITIONAL:
            single = len(positional) - 1
            values = (
                (*values[:single], values[single:]) if len(values) > len(positional) else values
            )
        if len(values) > len(positional):
            raise ArgumentError(
                f"`{self.name}` has too many positional arguments; "
                "its options are keywords, as in n=4"
            )
        for parameter, value in zip(positional, values):
            if keywords.setdefault(parameter.name, value) is not value:
                raise ArgumentError(f"`{parameter.name}` is given twice")
        return command

    def implementation(self) -> Callable[..., Result]:
        parameters = self.parameters()
        positional = [
            one
            for one in parameters
            if one.kind
            in (inspect.Parameter.POSITIONAL_OR_KEYWORD, inspect.Parameter.VAR_POSITIONAL)
        ]
        flags = [one.name for one in parameters if one.default is False]

        def function(*values: Any, **keywords: Any) -> Result:
            command = self._bind(positional, values, keywords)
            controls = {one.name: keywords.pop(one.name, one.default) for one in _CONTROLS}
            # A flag may be switched off even for a command of the group that lacks it.
            options = {
                name: value
                for name, value in keywords.items()
                if not (name in flags and value is False)
            }
            return run_command(command, options, **controls)

        function.__name__ = function.__qualname__ = self.name
        function.__module__ = "adversary"
        function.__doc__ = self.docstring()
        setattr(
            function,
            "__signature__",
            inspect.Signature(
                [inspect.Parameter(one.name, one.kind, default=one.default) for one in parameters]
            ),
        )
        return function


FUNCTIONS = [
    Function(word, list(group))
    for word, group in itertools.groupby(
        COMMANDS.values(), key=lambda command: command.name.partition(" ")[0]
    )
]
