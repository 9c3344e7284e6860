"""Fits to a web page what the package lays out for `help()`."""

import re
from itertools import takewhile
from typing import Any

import griffe

EXAMPLE = re.compile(r"^>>> .*(?:\n.+)*", re.MULTILINE)
RULED_TABLE = re.compile(r"^=+ +=[= ]*(?:\n.+)*", re.MULTILINE)


class ForTheSite(griffe.Extension):
    def on_instance(self, *, obj: griffe.Object, **_: Any) -> None:
        """Puts examples and tables in Markdown's fences."""
        if obj.docstring:
            text = EXAMPLE.sub("```pycon\n\\g<0>\n```", obj.docstring.value)
            obj.docstring.value = RULED_TABLE.sub("```text\n\\g<0>\n```", text)

    def on_attribute_instance(self, *, attr: griffe.Attribute, **_: Any) -> None:
        """Takes a comment that starts with `#:` as the docstring of the attribute below it."""
        if attr.lineno and not attr.docstring:
            above = attr.module.lines[: attr.lineno - 1]
            comments = takewhile(lambda line: line.lstrip().startswith("#: "), reversed(above))
            if text := " ".join(line.lstrip()[3:] for line in reversed(list(comments))):
                attr.docstring = griffe.Docstring(text, parent=attr)

    def on_function(self, *, func: griffe.Function, **_: Any) -> None:
        """Shows the value of a default that the source gives by a private name."""
        for parameter in func.parameters:
            if isinstance(parameter.default, griffe.ExprName):
                path = parameter.default.canonical_path
                if path.startswith("pswf._"):
                    parameter.default = func.modules_collection[path].value
