"""Every public name has an example, and every example runs: in docstrings and in the manual."""

import doctest
import inspect
import os
import re

import numpy as np
import pswf
import pytest
from support import ROOT

PAGES = [
    page
    for pattern in ("README.md", "crates/*/README.md", "docs/**/*.md")
    for page in sorted(ROOT.glob(pattern))
]
BLOCK = re.compile(r"^( *)```python\n(.*?)^\1```", re.MULTILINE | re.DOTALL)


def public(name, value):
    yield name, value
    if inspect.ismodule(value):
        for member in value.__all__:
            yield from public(f"{name}.{member}", getattr(value, member))
    elif inspect.isclass(value) and not issubclass(value, Warning):
        for member, item in inspect.getmembers(value):
            if (member == "__call__" and inspect.isfunction(item)) or (
                not member.startswith("_") and not member.isupper()
            ):
                yield f"{name}.{member}", item


PUBLIC = dict(public("pswf", pswf))


@pytest.mark.parametrize("name", PUBLIC)
def test_the_example_of(name):
    text, names = inspect.getdoc(PUBLIC[name]), {"np": np, "pswf": pswf}
    test = doctest.DocTestParser().get_doctest(text, names, name, None, None)
    failed, attempted = doctest.DocTestRunner(verbose=False).run(test)
    assert attempted > 0
    assert failed == 0


def each_page_with(language):
    pages = [page for page in PAGES if f"```{language}" in page.read_text(encoding="utf-8")]
    ids = [page.relative_to(ROOT).as_posix() for page in pages]
    return pytest.mark.parametrize("page", pages, ids=ids)


@each_page_with("rust")
def test_cargo_runs_the_examples_on(page):
    """A page must be named in xtask/src/manual.rs, unless it opens its crate's documentation."""
    included = {
        (source.parent / name).resolve()
        for source in [ROOT / "xtask/src/manual.rs", *ROOT.glob("crates/*/src/lib.rs")]
        for name in re.findall(r'include_str!\("(.*)"\)', source.read_text(encoding="utf-8"))
    }
    assert page in included


@each_page_with("python")
def test_the_examples_on(page, tmp_path, monkeypatch):
    """The blocks of a page run in order, as one program. PSWF_PLOTS names a folder to run in."""
    monkeypatch.chdir(os.environ.get("PSWF_PLOTS", tmp_path))
    monkeypatch.setenv("MPLBACKEND", "agg")
    text, names = page.read_text(encoding="utf-8"), {"__name__": "example"}
    blocks = list(BLOCK.finditer(text))
    assert len(blocks) == text.count("```python")
    for block in blocks:
        # Blank lines in front give a traceback the page's line numbers.
        source = re.sub(f"(?m)^{block[1]}", "", block[2])
        exec(compile("\n" * text.count("\n", 0, block.start(2)) + source, page, "exec"), names)
