"""Gives MkDocs the manual as it lies in the repository, and a page for each public Python name.

The site holds the README, the pages under docs/, and whatever they link to, each at its path in the
repository. So one relative link works in both. A source file or a folder gets a page that shows it.
"""

import posixpath
import re
from pathlib import Path

import griffe
from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files

ROOT = Path(__file__).resolve().parents[2]
#: The path in a relative link. Code is matched too, so that it is passed over.
LINK = re.compile(r"```.*?```|`[^`]*`|(?<=\]\()(?P<path>[\w./-]+)(?=[#)])", re.DOTALL)
#: What a browser shows or saves as it is.
PLAIN = {".csv", ".png", ".svg"}
UNSEARCHED = "---\nsearch:\n  exclude: true\n---\n"


def public_names() -> list[str]:
    source = [ROOT / "crates/pswf-py/python"]
    package = griffe.load("pswf", search_paths=source, allow_inspection=False)
    return sorted(map(str, package.exports or []), key=str.lower)


def on_config(config: MkDocsConfig) -> None:
    pages = [{name: f"reference/{name}.md"} for name in public_names()]
    config["nav"].append({"Python reference": [{"pswf": "reference/index.md"}, *pages]})


def on_files(files: Files, config: MkDocsConfig) -> None:
    def add(uri: str, content: str | bytes) -> None:
        files.append(File.generated(config, uri, content=content))

    add("reference/index.md", "::: pswf\n    options:\n      members: false")
    for name in public_names():
        add(f"reference/{name}.md", f"::: pswf.{name}")

    waiting = [ROOT / "README.md", *ROOT.glob("docs/*.md"), *ROOT.glob("docs/appendix/*.md")]
    while waiting:
        path = waiting.pop()
        if files.get_file_from_path(uri_of(path)):
            continue
        if path.suffix in PLAIN:
            add(uri_of(path), path.read_bytes())
        else:
            add(uri_of(path), relink(markdown_of(path), path, waiting))


def uri_of(path: Path) -> str:
    name = path.relative_to(ROOT).as_posix()
    if path.is_dir():
        return f"{name}/files.md"
    # MkDocs leaves out a folder whose name starts with a dot.
    return name if path.suffix in {".md", *PLAIN} else f"{name.lstrip('.')}.md"


def markdown_of(path: Path) -> str:
    title = f"{UNSEARCHED}# {path.relative_to(ROOT).as_posix()}\n\n"
    if path.is_dir():
        return title + "".join(f"- [`{p.name}`]({p.name})\n" for p in sorted(path.iterdir()))
    text = path.read_text(encoding="utf-8")
    if path.suffix != ".md":
        return f"{title}`````{path.suffix[1:]}\n{text}\n`````\n"
    # In a table, a bar within code needs a backslash in the repository, and none here.
    return re.sub(r"`[^`\n]*`", lambda code: code[0].replace(r"\|", "|"), text)


def relink(text: str, path: Path, found: list[Path]) -> str:
    """Points each link at its target's place in the site, and adds the target to `found`."""

    def link(match: re.Match[str]) -> str:
        if not match["path"]:
            return match[0]
        target = ((path if path.is_dir() else path.parent) / match["path"]).resolve()
        if not (target.exists() and target.is_relative_to(ROOT)):
            return match[0]  # MkDocs reports it.
        found.append(target)
        return posixpath.relpath(uri_of(target), posixpath.dirname(uri_of(path)) or ".")

    return text if path.is_file() and path.suffix != ".md" else LINK.sub(link, text)
