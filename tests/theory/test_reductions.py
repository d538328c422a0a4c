"""Each reduction against a brute force of its source problem, with the way back."""

import random
from collections import Counter
from functools import partial
from itertools import combinations, product

import pytest

from pwcore import InputError, solve
from pwcore.theory import (
    Run,
    reduce_bin_packing,
    reduce_independent_set,
    reduce_partition_to_borda,
    reduce_partition_to_k_approval,
    reduce_partition_to_plurality,
    schedule_by_ilp,
)


@pytest.mark.parametrize(
    "reduce",
    [
        reduce_partition_to_plurality,
        reduce_partition_to_borda,
        *(partial(reduce_partition_to_k_approval, k=k) for k in (2, 3, 4)),
    ],
    ids=["plurality", "borda", "2-approval", "3-approval", "4-approval"],
)
def test_partition(reduce):
    answers = Counter()
    for seed in range(30):
        rng = random.Random(seed)
        base = rng.choice([0, 0, 10**9])
        numbers = [base + rng.randint(1, 7) for _ in range(rng.randint(1, 7))]
        splits = any(sum(signed) == 0 for signed in product(*((number, -number) for number in numbers)))
        reduction = reduce(numbers)
        verdict = solve(reduction.election, reduction.rule, method=rng.choice(["auto", "ilp"]))[reduction.candidate]
        assert verdict.possible is splits, numbers
        if splits:
            left, right = reduction.halves(verdict.witness)
            assert sum(left) == sum(right)
            assert sorted(left + right) == sorted(numbers)
        answers[splits, sum(numbers) % 2] += 1
    assert min(answers[True, 0], answers[False, 0], answers[False, 1]) >= 3


def test_bin_packing():
    answers = Counter()
    for seed in range(60):
        rng = random.Random(seed)
        sizes, bins = [rng.randint(1, 6) for _ in range(rng.randint(1, 6))], rng.randint(1, 3)
        capacity = -(-sum(sizes) // bins)
        fits = any(
            all(sum(size for size, at in zip(sizes, places, strict=True) if at == bin_) <= capacity for bin_ in places)
            for places in product(range(bins), repeat=len(sizes))
        )
        reduction = reduce_bin_packing(sizes, bins, capacity)
        schedule = schedule_by_ilp(reduction.workshop)
        assert (schedule is not None) == fits, seed
        if fits:
            packed = reduction.bins(schedule)
            assert len(packed) == bins
            assert max(map(sum, packed)) <= capacity
            assert sorted(size for bin_ in packed for size in bin_) == sorted(sizes)
        answers[fits] += 1
    assert min(answers[True], answers[False]) >= 10


def test_independent_set():
    answers = Counter()
    for seed in range(80):
        rng = random.Random(seed)
        vertices = range(rng.randint(1, 7))
        edges = {pair for pair in combinations(vertices, 2) if rng.random() < 0.4}
        size = rng.randint(0, len(vertices))
        exists = any(edges.isdisjoint(combinations(chosen, 2)) for chosen in combinations(vertices, size))
        reduction = reduce_independent_set(vertices, edges, size)
        schedule = schedule_by_ilp(reduction.workshop)
        assert (schedule is not None) == exists, seed
        if exists:
            chosen = reduction.independent_set(schedule)
            assert len(set(chosen)) == size
            assert edges.isdisjoint(combinations(sorted(chosen), 2))
        answers[exists] += 1
    assert min(answers[True], answers[False]) >= 10


def test_the_ways_back_refuse_what_is_no_solution():
    reduction = reduce_partition_to_plurality([1, 2, 3])
    with pytest.raises(InputError, match="does not split"):
        reduction.halves(solve(reduction.election)[reduction.candidate].defeat)
    with pytest.raises(InputError, match="Slot 0 needs 5"):
        reduce_bin_packing([2, 3], 2, 4).bins([Run(0, (2,)), Run(0, (3,))])


@pytest.mark.parametrize(
    ("reduce", "arguments", "fault"),
    [
        (reduce_partition_to_borda, ([],), "no numbers"),
        (reduce_partition_to_plurality, ([1, 0],), "is 0"),
        (reduce_partition_to_k_approval, ([1, 1], 1), "k is 1"),
        (reduce_partition_to_k_approval, ([1, 1], 100), "200 candidates"),
        (reduce_bin_packing, ([1.5], 1, 2), "is 1.5"),
        (reduce_bin_packing, ([1], 0, 2), "bins is 0"),
        (reduce_independent_set, ("ab", ["ac"], 1), "does not join"),
        (reduce_independent_set, ("ab", ["aa"], 1), "does not join"),
        (reduce_independent_set, ("ab", ["ab"], 3), "2 vertices"),
    ],
)
def test_faulty_instances_are_refused(reduce, arguments, fault):
    with pytest.raises(InputError, match=fault):
        reduce(*arguments)
