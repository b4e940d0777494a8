"""The kernels of a run. An era takes a fresh population from far apart to close together."""

import math
from typing import NamedTuple

from lopviz.problems.arrays import Ints
from lopviz.solvers.ordering.memetic.descent import (
    Matrices,
    Workspace,
    move_queued,
    screen,
    screened_cost,
)
from lopviz.solvers.ordering.memetic.population import (
    Population,
    cycle_crossover,
    distance,
    select_survivors,
)
from lopviz.solvers.ordering.moves import Search, record_change
from lopviz.solvers.runtime.compiling import kernel
from lopviz.solvers.runtime.primitives import copy
from lopviz.solvers.runtime.rng import Rng, random_word, shuffle
from lopviz.solvers.runtime.thread_pool import (
    IDLE_SPINS,
    all_done,
    claim_job,
    finish_job,
    post_jobs,
)
from lopviz.solvers.snapshot import Outcome
from lopviz.solvers.tally import Tally, end_step, floats, integers

INITIALISE, BREED, SURVIVE, END_ERA = range(4)
"""Lines of the pseudo-code."""

FIELDS = {
    **integers(
        "era",
        "members",
        "generation",
        "children_done",
        "descents",
        "era_descents",
        "fixed_members",
        "most_members",
        "reinserted",
    ),
    **floats(
        "progress", "pace", "first_spacing", "spacing", "diversity", "mean_excess", "worst_excess"
    ),
}

MAX_MEMBERS = 256
_LEAST_MEMBERS = 6
_ERA_GROWTH = 3
_FIRST_SPACING = 0.7
"""As a share of the founders' mean distance."""
_SHRINKING = 1.5
"""The spacing falls as this power of the share of the era that is left."""
_REINSERTION = 0.7
"""The best order of earlier eras joins only this late, or it would take the population over."""
_FEW_IMPROVABLE = 4
"""With no more items to move than this, the next round is likely to be the last."""
_NEW, _COARSE, _FINE, _DONE = range(4)
"""The states of a child. In the middle two it descends, and they name the matrix screened."""


class Offspring(NamedTuple):
    """The children of one generation, by their number in it."""

    matrices: Matrices
    rng: Rng
    """A cache line for each."""
    states: Ints
    rounds: Ints
    jobs: Ints
    queue: Ints
    batch: int
    """The most children that a step works on."""
    most_rounds: int
    """The most rounds of descent that each gets in a step."""


@kernel
def members_for(descents: int) -> int:
    """Size a population for an era of so many descents."""
    return max(int(math.sqrt(descents) / 3.6), _LEAST_MEMBERS)


@kernel
def _descend(offspring: Offspring, child: int, order: Ints, workspace: Workspace) -> int:
    """Run this step's rounds of a child's descent, and give their change in cost."""
    net, coarse, _ = offspring.matrices
    state, rounds, total = offspring.states[child], 0, 0
    if state == _NEW:
        state = _COARSE if coarse.itemsize < net.itemsize else _FINE
    while state != _DONE and rounds < offspring.most_rounds:
        if state == _COARSE:
            count = screen(coarse, workspace.coarse_sums, order, workspace)
        else:
            count = screen(net, workspace.sums, order, workspace)
        change = move_queued(net, order, workspace, count, offspring.rng[child])
        if change == 0 or (state == _COARSE and count <= _FEW_IMPROVABLE):
            state += 1
        rounds, total = rounds + 1, total + change
    offspring.states[child], offspring.rounds[child] = state, rounds
    return total


@kernel
def _work_on_child(
    search: Search, population: Population, offspring: Offspring, workspace: Workspace, child: int
) -> None:
    tally: Tally = search.log.tally[0]
    row = population.ranked[child + (tally.members if tally.generation else 0)]
    order, rng, is_new = (
        population.orders[row],
        offspring.rng[child],
        offspring.states[child] == _NEW,
    )
    if is_new and tally.generation:
        cycle_crossover(population, tally.members, row, rng)
    elif is_new and (tally.era or child):
        shuffle(rng, order)
    for position in range(len(order)):
        workspace.positions[order[position]] = position
    change = _descend(offspring, child, order, workspace)
    if is_new:
        if offspring.states[child] != _DONE:
            screen(offspring.matrices.net, workspace.sums, order, workspace)
        population.costs[row] = screened_cost(offspring.matrices, workspace, len(order))
    else:
        population.costs[row] += change
    copy(workspace.positions[: len(order)], population.positions[row])
    population.spaced[row] = False


@kernel
def work(
    search: Search,
    population: Population,
    offspring: Offspring,
    workspace: Workspace,
    leading: bool,
) -> None:
    """Do jobs: the leader until the step's are done, and a worker until no more come."""
    idle = 0
    while not (all_done(offspring.queue) if leading else idle > IDLE_SPINS):
        job = claim_job(offspring.queue)
        idle = idle + 1 if job < 0 else 0
        if job >= 0:
            _work_on_child(search, population, offspring, workspace, offspring.jobs[job])
            finish_job(offspring.queue)


@kernel
def _queue_children(search: Search, offspring: Offspring) -> int:
    tally: Tally = search.log.tally[0]
    jobs = 0
    for child in range(tally.members):
        if offspring.states[child] != _DONE and jobs < offspring.batch:
            if offspring.states[child] == _NEW:
                offspring.rng[child, 0] = random_word(search.rng)
            offspring.jobs[jobs] = child
            jobs += 1
    post_jobs(offspring.queue, jobs)
    return jobs


@kernel
def _collect(search: Search, population: Population, offspring: Offspring, jobs: int) -> None:
    """Count the work, and make the best of this step's children the current order."""
    tally: Tally = search.log.tally[0]
    size, offset, leader = len(search.order), tally.members if tally.generation else 0, -1
    for child in offspring.jobs[:jobs]:
        row = population.ranked[child + offset]
        leader = row if leader < 0 or population.costs[row] < population.costs[leader] else leader
        tally.evaluations += offspring.rounds[child] * size * (size - 1)
        tally.children_done += offspring.states[child] == _DONE
    copy(population.orders[leader], search.order)
    record_change(search, tally.bound + population.costs[leader] - tally.cost)
    if tally.outcome != Outcome.NEW_BEST.value:
        tally.outcome = Outcome.NEUTRAL.value


@kernel
def _measure_population(search: Search, population: Population) -> None:
    """Measure the population. Each member's distance to one other stands for all pairs."""
    tally: Tally = search.log.tally[0]
    ranked, apart, costs = population.ranked[: tally.members], 0.0, 0.0
    for index in range(len(ranked)):
        apart += distance(
            population, ranked[index], ranked[(index + len(ranked) // 2) % len(ranked)]
        )
        costs += population.costs[ranked[index]] + tally.bound - tally.best
    tally.diversity = apart / len(ranked) / len(search.order)
    tally.mean_excess = costs / len(ranked)
    tally.worst_excess = population.costs[ranked[-1]] + tally.bound - tally.best


@kernel
def _reinsert_best(search: Search, population: Population, row: int) -> None:
    tally: Tally = search.log.tally[0]
    copy(search.best, population.orders[row])
    for position in range(len(search.best)):
        population.positions[row, search.best[position]] = position
    population.costs[row], population.spaced[row] = tally.best - tally.bound, False
    tally.reinserted = 1


@kernel
def _end_generation(search: Search, population: Population, offspring: Offspring) -> None:
    tally: Tally = search.log.tally[0]
    members, size = tally.members, len(search.order)
    if tally.generation == 0:
        _measure_population(search, population)
        tally.first_spacing = _FIRST_SPACING * tally.diversity
    elif tally.progress >= _REINSERTION and not tally.reinserted:
        _reinsert_best(search, population, population.ranked[2 * members - 1])
    tally.spacing = tally.first_spacing * max(1 - tally.progress, 0.0) ** _SHRINKING
    select_survivors(
        population, members, 2 * members if tally.generation else members, int(tally.spacing * size)
    )
    _measure_population(search, population)
    tally.line = SURVIVE if tally.generation else INITIALISE
    tally.generation += 1
    tally.descents += members
    tally.progress += tally.pace
    if tally.progress >= 1 + tally.pace:
        tally.line = END_ERA
    tally.children_done = 0
    offspring.states[:] = _NEW


def drop_children(tally: Tally, offspring: Offspring) -> None:
    """Give up the generation that is under way."""
    tally["children_done"] = 0
    offspring.states[:] = _NEW


@kernel
def begin_era(tally: Tally, descents: int) -> None:
    """Plan an era of about so many descents."""
    tally.era_descents = descents
    tally.members = tally.fixed_members or min(members_for(descents), tally.most_members)
    tally.pace = tally.members / descents
    tally.progress, tally.generation, tally.reinserted = 0.0, 0, 0


@kernel
def advance(
    search: Search,
    population: Population,
    offspring: Offspring,
    workspace: Workspace,
    steps: int,
    until: int,
) -> None:
    """Take steps as the leader."""
    tally: Tally = search.log.tally[0]
    for _ in range(steps):
        if tally.progress >= 1 + tally.pace:
            tally.era += 1
            begin_era(tally, min(_ERA_GROWTH * tally.era_descents, 2**50))
        jobs = _queue_children(search, offspring)
        work(search, population, offspring, workspace, True)
        _collect(search, population, offspring, jobs)
        tally.line = BREED if tally.generation else INITIALISE
        if tally.children_done == tally.members:
            _end_generation(search, population, offspring)
        if end_step(search.log, until):
            break
