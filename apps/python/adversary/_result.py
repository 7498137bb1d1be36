"""What a command hands back, and how a notebook shows it."""

from __future__ import annotations

import html
import textwrap
from typing import Any, Iterable, Iterator, Mapping

# A notebook keeps a copy of each page that it shows.
_MOST_LINES_SHOWN = 100_000


def _preformatted(text: str) -> str:
    return f'<pre style="white-space: pre; overflow-x: auto">{html.escape(text)}</pre>'


def _fitted(svg: str) -> str:
    return svg.replace("<svg ", '<svg style="max-width: 100%; height: auto" ')


def _framed(page: str) -> str:
    """Embed a page so that its style and script stay apart from the notebook's."""
    # Without the base, the page's links to its own parts would lead to the notebook's address.
    page = page.replace("<title>", '<base href="about:srcdoc"><title>', 1)
    return (
        f'<iframe title="adversary" sandbox="allow-scripts" srcdoc="{html.escape(page)}" '
        'style="width: 100%; height: 820px; border: 1px solid #8884; resize: vertical"></iframe>'
    )


class Witness(str):
    """The text of a witness file, which holds one execution. A notebook shows it in the viewer."""

    def __repr__(self) -> str:
        return f"<adversary.Witness of {self.count(chr(10)):,} lines>"

    def _repr_html_(self) -> str:
        from ._call import call

        if self.count("\n") > _MOST_LINES_SHOWN:
            return _preformatted(
                "This witness is too long to show here. "
                'adversary.view(witness, output="FILE.html") writes its page.'
            )
        return _framed(call("view", witness=self).files["page.html"])


class Result(Mapping[str, Any]):
    """The result of a command. Each of the command's JSON keys is an attribute, and an item.

    Printing it gives the text that the command prints.

    Attributes
    ----------
    command
        The command's name, such as "construct rmr".
    status
        The command's exit status: 0 if nothing is wrong, 1 for a finding, 2 if a part of the input
        was refused, and 3 if a limit cut the work short.
    data
        All the JSON keys, as a dictionary.
    files
        What the command made, by name: "witness.jsonl", "page.html", "chart.svg" and so on. An
        encoding is bytes, and the others are strings.
    """

    def __init__(
        self, command: str, status: int, data: dict[str, Any], text: str, files: dict[str, Any]
    ) -> None:
        self.command = command
        self.status = status
        self.data = data
        self.files = files
        self._text = text

    @property
    def outcome(self) -> str:
        """This is "ok", "limit", or a finding such as "exclusion-violated"."""
        return str(self.data["outcome"])

    @property
    def witness(self) -> Witness | None:
        """The verified execution, if the command made one."""
        witness: Witness | None = self.files.get("witness.jsonl")
        return witness

    def __getattr__(self, key: str) -> Any:
        data = self.__dict__.get("data", {})
        if key in data:
            return data[key]
        raise AttributeError(
            f"this result has no `{key}`; its keys are {', '.join(sorted(data))}, "
            "and str() gives its text"
        )

    def __getitem__(self, key: str) -> Any:
        return self.data[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self.data)

    def __len__(self) -> int:
        return len(self.data)

    def __dir__(self) -> Iterable[str]:
        return [*super().__dir__(), *self.data]

    def __str__(self) -> str:
        return self._text

    def __repr__(self) -> str:
        headlines = [
            "algorithm",
            "n",
            "memory",
            "maximum",
            "at_least",
            "states",
            "sets",
            "length",
            "rank",
            "events",
            "halted",
        ]
        parts = [self.outcome] + [
            f"{key}={self.data[key]!r}"
            for key in headlines
            if key in self.data and _is_short(self.data[key])
        ]
        if self.data.get("unbounded"):
            parts.insert(1, "unbounded")
        elif self.outcome == "ok" and "measure" in self.data:
            parts.insert(1, f"{self.measure}={self.cost[self.measure]}")
        elif "forced" in self.data:
            parts.insert(1, f"forced={self.forced}")
        if "rows" in self.data:
            parts.append(f"{len(self.data['rows'])} rows")
        return f"<adversary.Result of {self.command}: {textwrap.shorten(', '.join(parts), 200)}>"

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(self._text.rstrip("\n"))

    def _repr_html_(self) -> str | None:
        if "chart.svg" in self.files:
            # The text says which rows are missing from the chart, and why.
            state = "" if self.status == 0 else " open"
            rows = f"<summary>The rows, and their growth</summary>{_preformatted(self._text)}"
            return f"{_fitted(self.files['chart.svg'])}<details{state}>{rows}</details>"
        if "figure.svg" in self.files:
            return _fitted(self.files["figure.svg"])
        if "page.html" in self.files:
            return _framed(self.files["page.html"])
        if self.witness is not None:
            return _preformatted(self._text) + self.witness._repr_html_()
        return None


def _is_short(value: object) -> bool:
    return not isinstance(value, int) or value.bit_length() <= 256
