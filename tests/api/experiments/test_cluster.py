import socket
import sys
import time
from pathlib import Path

import pytest

from lopviz.api.experiments import cluster
from lopviz.api.experiments.cluster import Cluster
from lopviz.api.experiments.experiment import Experiment
from lopviz.api.trials import Entrant, Limit
from lopviz.errors import SettingError
from tests.api.experiments.samples import carried_out, plan_of, timeless, write_matrix

distributed = pytest.importorskip("distributed")


def local_cluster(workers, processes=False):
    return distributed.LocalCluster(
        n_workers=workers,
        threads_per_worker=2,
        processes=processes,
        protocol="tcp://",
        host="127.0.0.1",
        scheduler_port=0,
        dashboard_address=None,
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0", "dashboard": False},
    )


def test_a_cluster_that_cannot_see_the_files_gives_the_same_results(tmp_path, monkeypatch):
    with local_cluster(1, processes=True) as local, Cluster(local.scheduler_address) as workers:
        monkeypatch.chdir(tmp_path)  # The worker stays where it started, so the paths lead nowhere.
        plan = plan_of(*(write_matrix(Path(f"m{seed}"), seed) for seed in range(3)))
        remote = carried_out(plan, workers)
    assert len(remote.endings) == 12 and timeless(remote) == timeless(carried_out(plan))


def test_stopping_frees_the_workers(tmp_path):
    entrants = [Entrant("rls-half"), Entrant("sort")]
    # With a second seed, Dask might give both threads to the long runs.
    matrix = write_matrix(tmp_path / "a", 0)
    plan = plan_of(matrix, entrants=entrants, seeds=[0], limit=Limit(seconds=200))
    with local_cluster(1) as local:
        with Cluster(local.scheduler_address) as workers:
            runs = Experiment(plan).run(workers)
            assert next(runs).entrant == 1
            runs.close()
        for _ in range(3000):
            if not local.workers[0].active_threads:
                break
            time.sleep(0.01)
        assert not local.workers[0].active_threads


def test_a_scheduler_that_goes_is_an_error_and_results_stay(tmp_path):
    experiment = Experiment(plan_of(write_matrix(tmp_path / "a", 0), seeds=range(50)))
    with local_cluster(1) as local, Cluster(local.scheduler_address) as workers:
        runs = experiment.run(workers)
        next(runs)
        local.close()
        with pytest.raises(SettingError, match="has gone"):
            list(runs)
    assert experiment.endings


@pytest.mark.parametrize("listens", [False, True])
def test_a_scheduler_that_does_not_answer(monkeypatch, listens):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.3)
    with socket.socket() as own:
        own.bind(("127.0.0.1", 0))
        if listens:
            own.listen()
        address = f"tcp://127.0.0.1:{own.getsockname()[1]}"
        with pytest.raises(SettingError, match="no Dask scheduler answers"), Cluster(address):
            pass


def test_a_scheduler_without_workers(monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 2)
    with (
        local_cluster(0) as local,
        pytest.raises(SettingError, match="no workers"),
        Cluster(local.scheduler_address),
    ):
        pass


def test_without_the_extra_the_error_names_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(SettingError, match=r"lopviz\[cluster\]"), Cluster("unused"):
        pass
