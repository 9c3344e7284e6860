"""What several test files use."""

import subprocess
import sys
import textwrap
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parents[3]


def reference(name):
    """The rows of a table of values that pswf-verify computed in extended precision."""
    text = (ROOT / "crates/pswf-roots/tests/data" / name).read_text()
    lines = [line for line in text.splitlines() if not line.startswith("#")]
    return np.genfromtxt(lines, delimiter=",", names=True, dtype=float)


def run_python(script):
    """What a script prints in a process of its own, which must end well."""
    command = [sys.executable, "-c", textwrap.dedent(script)]
    done = subprocess.run(command, capture_output=True, text=True, timeout=300)
    assert done.returncode == 0, done.stderr
    return done.stdout


def seconds_after_ctrl_c(call):
    """How long a `call` goes on once it is interrupted, in a process that must still work."""
    # Processor time, unlike the clock, does not depend on what else the machine is doing.
    seconds = run_python(f"""
        import signal, threading, time
        import numpy as np, pswf

        def interrupt():
            while time.process_time() < due:
                time.sleep(0.01)
            signal.raise_signal(signal.SIGINT)

        signal.signal(signal.SIGINT, signal.default_int_handler)
        due = time.process_time() + 0.2
        threading.Thread(target=interrupt, daemon=True).start()
        try:
            {call}
        except KeyboardInterrupt:
            print(time.process_time() - due)
        assert len(pswf.Quadrature(1, 5)) == 5
    """)
    return float(seconds)


def assert_same(found, expected):
    """The same shape, type and values, to the last bit."""
    np.testing.assert_array_equal(found, expected, strict=True)


def assert_close(found, expected, *, rtol=0.0, atol=0.0):
    """The same shape, no NaN, and values within the tolerance."""
    assert np.shape(found) == np.shape(expected)
    np.testing.assert_allclose(found, expected, rtol=rtol, atol=atol, equal_nan=False)
