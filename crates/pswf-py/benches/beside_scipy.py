"""Times the installed package beside its peers, and rewrites the Python tables of the manual.

Each `rows_TOPIC.py` gives a table. With topics as arguments, it only prints those.
"""

import importlib
import platform
import re
import subprocess
import sys
import timeit
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
import pswf
import scipy
from rows_integrals import many_waves

ROOT = Path(__file__).resolve().parents[3]
#: The turns that each side takes. The least time counts.
ROUNDS = 15
#: Quick calls are repeated until a turn takes about this many seconds.
TURN = 0.01
TITLES = {
    "integrals": "Integrals",
    "rules": "Rules and interpolation",
    "regions": "Regions and weights",
    "special": "`pswf.special`",
    "family": "`Spheroidal`",
    "modes": "`SpheroidalBasis`",
    "values": "`Prolate` and `Basis`",
    "tapers": "Tapers",
}
#: The rows of performance.md, by how their labels start. The others go in the appendix.
HEADLINES = (
    "`integrate` of `np.cos",
    "`integrate(np.exp",
    "`integrate(math.exp, 0, 1)",
    "`integrate` of `1 / np.sqrt",
    "`integrate` to infinity",
    "`integrate_each` of exp",
    "`integrate_nested` of cos",
    "`Quadrature.for_bandlimit(1000",
    "`grid.fit(y)",
    "`disc`, band limit 90",
    "`triangle`, band limit 90",
    "`pro_ang1(0, 0, 11.0",
    "`pro_rad1(0, 3, c",
    "`obl_rad2(2, 5,",
    "`Basis(1000",
    "`SpheroidalBasis.prolate(20,",
    "`dpss(256",
    "`dpss(200000",
)

Timer = Callable[[], float]


def timer(call: Callable[[], object] | str, **names: object) -> Timer:
    """What gives the seconds that a call or a statement takes."""
    clock = timeit.Timer(call, globals=names)
    clock.timeit(1)
    calls = max(1, int(TURN / clock.timeit(1)))
    return lambda: clock.timeit(calls) / calls


def least(*timers: Timer) -> list[float]:
    """The least time of each, as they take turns."""
    times = [[one() for one in timers] for _ in range(ROUNDS)]
    return [min(column) for column in zip(*times, strict=True)]


def two_digits(x: float) -> str:
    return np.format_float_positional(float(f"{x:.2g}"), min_digits=int(x < 10)).rstrip(".")


def show(seconds: float) -> str:
    rounded = float(f"{seconds:.2g}")
    scale, unit = next(
        pair for pair in [(1, "s"), (1e-3, "ms"), (1e-6, "µs"), (1e-9, "ns")] if rounded >= pair[0]
    )
    return f"{two_digits(seconds / scale)} {unit}"


def row(*cells: str) -> str:
    return f"| {' | '.join(cells)} |"


def beside_peers(topic: str) -> Iterator[str]:
    for label, ours, peer, theirs in importlib.import_module(f"rows_{topic}").rows():
        own, other = least(timer(ours), timer(theirs))
        ratio = two_digits(max(other / own, own / other))
        verdict = f"{ratio} times as {'fast' if own <= other else 'long'}"
        print(line := row(label, show(own), peer, show(other), verdict), flush=True)
        yield line


def beside_rust() -> list[str]:
    command = ["cargo", "bench", "-q", "-p", "pswf-py", "--bench", "in_rust", "--", "serve"]
    pipe = subprocess.PIPE
    with subprocess.Popen(command, cwd=ROOT, stdin=pipe, stdout=pipe, text=True) as rust:

        def ask(call: str) -> float:
            assert rust.stdin is not None
            assert rust.stdout is not None
            print(call, file=rust.stdin, flush=True)
            return float(rust.stdout.readline())

        ask("many")
        psi, x = pswf.Prolate(11, 0), np.linspace(-1, 1, 1_000_000)
        many, rust_many = least(timer("psi(x)", psi=psi, x=x), lambda: ask("many"))
        one, rust_one = least(timer("psi(0.3)", psi=psi), lambda: ask("one"))
        waves, gl = least(timer(many_waves), lambda: ask("node"))
    value = waves / many_waves().evaluations.sum()
    ratio, excess = f"{two_digits(many / rust_many)} times as long", f"{show(one - rust_one)} more"
    return [
        row(
            "`psi(x)` on a million points",
            show(many),
            "`eval_many` in Rust",
            show(rust_many),
            ratio,
        ),
        row("`psi(0.3)`", show(one), "`eval` in Rust", show(rust_one), excess),
        row(
            "A value in `integrate_each` of cos(w x) on [-1, 1], for 2000 w from 10 to 1000",
            show(value),
            "One GL",
            show(gl),
            f"{two_digits(value / gl)} times as long",
        ),
    ]


def processor() -> str:
    info = Path("/proc/cpuinfo")
    found = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    return found[1] if found else platform.processor()


def table(title: str, lines: list[str]) -> str:
    head = row(title, "Time", "Beside", "Its time", "pswf is")
    return "\n".join([head, "|---|--:|---|--:|---|", *lines])


def rewrite(name: str, section: str, text: str) -> None:
    page = ROOT / "docs" / name
    before, begin, rest = page.read_text(encoding="utf-8").partition(f"<!-- begin {section} -->\n")
    after = rest[rest.index(f"<!-- end {section} -->") :]
    page.write_text(f"{before}{begin}\n{text}\n\n{after}", encoding="utf-8")


def is_headline(line: str) -> bool:
    return line.removeprefix("| ").startswith(HEADLINES)


def main(topics: list[str]) -> None:
    found = {TITLES[topic]: list(beside_peers(topic)) for topic in topics or TITLES}
    if topics:
        return
    found["Beside Rust"] = beside_rust()
    versions = f"Python {platform.python_version()}, NumPy {np.__version__}"
    machine = f"Processor: {processor()}. {versions}, SciPy {scipy.__version__}."
    first = [line for lines in found.values() for line in lines if is_headline(line)]
    rewrite("performance.md", "headlines", f"{table('Call', first)}\n\n{machine}")
    rest = {title: [line for line in found[title] if line not in first] for title in found}
    tables = [table(title, lines) for title, lines in rest.items() if lines]
    rewrite("appendix/timings.md", "Python", "\n\n".join(tables))


if __name__ == "__main__":
    main(sys.argv[1:])
