import json
import os
import signal
import subprocess
import sys
from functools import partial
from itertools import count, islice

import psutil
import pytest
from distributed import Client, LocalCluster

import ocnet
import ocnet.dask
from ocnet import Net, generate

SEEDS = range(100, 400)
make = partial(generate.random, "general", states=3, counter=2)


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    cluster = LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        # With the dashboard off, Dask still serves its health page, by default on every interface.
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        local_directory=tmp_path_factory.mktemp("dask"),
    )
    with cluster, Client(cluster) as client:
        yield client


@pytest.fixture(scope="module")
def nets(tmp_path_factory):
    path = tmp_path_factory.mktemp("sweep") / "nets.jsonl"
    lines = (json.dumps({"id": seed, "net": make(seed).to_text("json")}, separators=(",", ":")) for seed in SEEDS)
    path.write_text("\n".join(lines))
    return path


@pytest.fixture(scope="module")
def expected(nets, ocn, timeless):
    results = [timeless(line) for line in ocn("batch", nets).splitlines()]
    assert len(results) == len(SEEDS) and {result["min_counter"]["answer"] for result in results} == {"yes", "no"}
    return results


def test_batch_gives_the_results_of_the_command(nets, expected, timeless):
    assert [timeless(result) for result in ocnet.batch(nets)] == expected


def test_batch_is_lazy(battery):
    entries = ({"id": n, "net": battery, "assume": ocnet.load("examples/shifts.ocn"), "counter": n} for n in count())
    results = islice(ocnet.batch(entries, question="universal"), 5)
    assert [(result.id, bool(result.universal)) for result in results] == [(n, n >= 3) for n in range(5)]


def test_mistakes_are_raised_before_the_sweep_starts(client):
    with pytest.raises(ocnet.ArgumentError, match="question"):
        ocnet.dask.sweep(client, [], question="largest")
    with pytest.raises(FileNotFoundError):
        ocnet.dask.sweep(client, "missing.jsonl")


def test_the_cluster_listens_on_loopback_alone(client):
    processes = [psutil.Process(), *map(psutil.Process, client.run(os.getpid).values())]
    sockets = [socket for process in processes for socket in process.net_connections() if socket.status == "LISTEN"]
    assert {socket.laddr.ip for socket in sockets} == {"127.0.0.1"}


def test_a_cluster_gives_the_results_of_the_command(client, nets, expected, timeless):
    assert [timeless(result) for result in ocnet.dask.sweep(client, nets, chunk=37)] == expected


def test_a_bad_line_does_not_stop_a_cluster(client, ocn, timeless):
    results = list(ocnet.dask.sweep(client, "examples/sweep.jsonl", question="min-counter", chunk=1))
    printed = ocn("batch", "examples/sweep.jsonl", "--question", "min-counter")
    assert list(map(timeless, results)) == list(map(timeless, printed.splitlines()))
    assert results[2].error and results[2].min_counter is None


def test_a_census_adds_up_to_that_of_the_command(client, ocn, timeless):
    census = ocnet.Census("random", 3)
    printed = timeless(ocn("census", "random", "--states", 3, "--first", 5, "--nets", 90, "--timeout", 30, "--json"))
    tally = ocnet.dask.census(client, census, range(5, 95), chunk=20, timeout=30)
    assert {**timeless(tally), "family": "random", "states": 3, "first": 5} == printed
    assert timeless(census.run(range(5, 95), timeout=30)) == timeless(tally)
    assert census.net(5).without_effects().universal()


def test_a_killed_worker_loses_nothing(client, expected, timeless, tmp_path):
    victim, before = tmp_path / "victim", set(client.run(os.getpid).values())

    def make_and_die_once(seed):
        if seed == 253 and not victim.exists():
            victim.write_text(str(os.getpid()))
            os.kill(os.getpid(), signal.SIGKILL)
        return generate.random("general", seed, states=3, counter=2)

    results = ocnet.dask.sweep_seeds(client, make_and_die_once, SEEDS, chunk=10)
    assert [timeless(result) for result in results] == expected
    assert int(victim.read_text()) in before - set(client.run(os.getpid).values())


def test_closing_a_sweep_stops_its_running_chunks(client):
    quick = Net(initial="p", accepting="p")
    endless = Net(
        [("p", "a", -1, "p"), ("p", "a", -1, "q"), ("q", "a", -1, "q"), *((s, "b", t) for s, t in ["pp", "qp", "qq"])],
        initial="p",
        accepting="p",
    )
    options = {"question": "min-counter", "method": "antichain", "timeout": None, "chunk": 1}
    results = ocnet.dask.sweep(client, [quick, endless, endless, endless], **options)
    assert next(results).min_counter
    results.close()
    # Each worker has one thread, so these run only once its chunk has ended.
    followers = [client.submit(os.getpid, workers=[worker], pure=False) for worker in client.nthreads()]
    assert len({follower.result(timeout=120) for follower in followers}) == len(followers) > 0


def test_cores_are_counted_by_affinity():
    script = "import os, ocnet; os.sched_setaffinity(0, {min(os.sched_getaffinity(0))}); print(ocnet._native.cores())"
    if hasattr(os, "sched_setaffinity"):
        assert subprocess.check_output([sys.executable, "-c", script]).strip() == b"1"
    assert 1 <= ocnet._native.cores() <= os.cpu_count()


def test_a_cluster_takes_stores_and_controllers(client, timeless):
    options = {"capacity": 4, "online": True, "timeout": None}
    spread = ocnet.dask.sweep_seeds(client, make, range(20), chunk=7, **options)
    local = ocnet.batch(({"id": seed, "net": make(seed)} for seed in range(20)), **options)
    assert list(map(timeless, spread)) == list(map(timeless, local))
    census = ocnet.Census("random", 3)
    tally = ocnet.dask.census(client, census, range(20), chunk=7, **options)
    assert timeless(tally) == timeless(census.run(range(20), **options)) and tally.min_capacity
