"""A rule summed stretch by stretch, on a Dask cluster of this machine's own."""

import math
import pickle

import distributed
import numpy as np
import pswf
import pytest
from support import assert_close

SIZE = 400_000


@pytest.mark.filterwarnings("ignore::ResourceWarning")
def test_workers_make_and_sum_their_own_stretches_of_a_plan():
    plan = pswf.RulePlan.for_bandlimit(1e7, tol=1e-10, kind="christoffel")
    firsts = range(0, len(plan), SIZE)
    assert len(firsts) > 4
    assert len(pickle.dumps(plan)) < 1000

    def part(first, plan):
        x, w = plan.stretch(first, min(SIZE, len(plan) - first))
        return math.fsum(w * np.cos(9e6 * x))

    options = {"n_workers": 2, "threads_per_worker": 2, "dashboard_address": None}
    with (
        distributed.LocalCluster(host="127.0.0.1", **options) as cluster,
        distributed.Client(cluster) as client,
    ):
        parts = client.gather(client.map(part, firsts, plan=plan))
    assert parts == [part(first, plan) for first in firsts]
    assert_close(math.fsum(parts), 2 * math.sin(9e6) / 9e6, atol=1e-10)
