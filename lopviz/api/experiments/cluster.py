"""Workers on a Dask cluster, which need the same lopviz and no shared file system."""

import logging
from collections.abc import Generator, Iterator
from contextlib import ExitStack, suppress
from typing import Any, Self

import lopviz
from lopviz.api.experiments.jobs import Job, Outcome, fault_text, perform
from lopviz.errors import SettingError

CONNECT_SECONDS = 10.0
_POLL_SECONDS = 1.0
_JOBS_A_THREAD = 2
"""One under way and one waiting, so that no thread idles while a result travels."""


class Cluster:
    """A scheduler at an address such as tcp://host:8786. It is reached by `with`."""

    def __init__(self, address: str) -> None:
        self._address = address
        self._exits = ExitStack()
        self._client: Any = None

    def __enter__(self) -> Self:
        try:
            import dask
            from distributed import Client
        except ImportError:
            raise SettingError(
                "--scheduler needs Dask: install lopviz with its extra, as lopviz[cluster]"
            ) from None
        with ExitStack() as exits:
            exits.enter_context(dask.config.set(_QUIET))
            log = logging.getLogger("distributed.client")
            exits.callback(log.setLevel, log.level)
            log.setLevel(logging.CRITICAL)  # Whatever goes wrong is reported here, on one line.
            try:
                self._client = Client(self._address, timeout=CONNECT_SECONDS, set_as_default=False)
            except (OSError, ValueError, TypeError, RuntimeError) as error:
                raise self._error(
                    f"no Dask scheduler answers ({fault_text(error)}): check the address"
                ) from None
            exits.callback(self._close)
            self._check_workers()
            self._exits = exits.pop_all()
        return self

    def __exit__(self, *_: object) -> None:
        self._exits.close()

    def run(self, jobs: Iterator[tuple[Job, bytes]]) -> Generator[tuple[Job, Outcome], None, None]:
        """See `Workers`."""
        running: dict[Any, Job] = {}
        case = sent = None
        try:
            room = self._room()
            for job, problem in jobs:
                if job.slot.case != case:
                    # As a task rather than scattered data, it survives the loss of a worker.
                    case, sent = job.slot.case, self._submit(bytes, problem)
                    room = self._room()
                running[self._submit(_perform, job, sent)] = job
                while len(running) >= room:
                    yield from self._collect(running)
            while running:
                yield from self._collect(running)
        finally:
            for future in running:
                future.release()

    def _submit(self, *call: Any) -> Any:
        self._check_connection()
        return self._client.submit(*call, pure=False)

    def _room(self) -> int:
        self._check_connection()
        return _JOBS_A_THREAD * max(1, sum(self._client.nthreads().values()))

    def _collect(self, running: dict[Any, Job]) -> Iterator[tuple[Job, Outcome]]:
        from distributed.client import _wait

        with suppress(Exception):
            self._client.sync(_wait, list(running), _POLL_SECONDS, "FIRST_COMPLETED")
        self._check_connection()
        for future in [future for future in running if future.done()]:
            try:
                outcome = future.result()
            except Exception as error:
                outcome = fault_text(error)
            yield running.pop(future), outcome

    def _check_workers(self) -> None:
        try:
            self._client.wait_for_workers(1, timeout=CONNECT_SECONDS)
        except TimeoutError:
            raise self._error(
                "the scheduler has no workers: start one with `dask worker`"
            ) from None

        def version() -> str:  # Defined here, it travels whole and needs no lopviz to arrive.
            return str(__import__("lopviz").__version__)

        for worker, found in self._client.run(version, on_error="return").items():
            if found != lopviz.__version__:
                has = f"lopviz {found}" if isinstance(found, str) else "no lopviz"
                raise self._error(f"{worker} has {has}: install {lopviz.__version__} there")

    def _check_connection(self) -> None:
        if self._client.status != "running":
            raise self._error("the scheduler has gone: start it, and run the command again")

    def _close(self) -> None:
        with suppress(OSError):
            self._client.close(timeout=CONNECT_SECONDS)

    def _error(self, text: str) -> SettingError:
        return SettingError(f"--scheduler {self._address}: {text}")


_QUIET = {"distributed.admin.large-graph-warning-threshold": "1TB"}


def _perform(job: Job, problem: bytes) -> Outcome:
    """Perform a job on a worker. Dask cannot stop a task, so this asks whether it is wanted."""
    from distributed import get_worker

    worker = get_worker()
    task = worker.state.tasks[worker.get_current_task()]
    return perform(job, problem, lambda _: task.state != "cancelled")
