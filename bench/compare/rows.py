"""The rows of the comparison: each one's input, its peers, and the check of our answer."""
import random
from dataclasses import dataclass
from typing import Callable

import checks
from product import dot, require


@dataclass
class Work:
    a: list
    b: list | None
    args: list[str]
    peers: list[str]  # the first one's answer is handed to check
    check: Callable[[dict, dict], None]


def dense(m: int, n: int, bits: int = 7) -> list:
    return [[random.randrange(1 - 2**bits, 2**bits) for _ in range(n)] for _ in range(m)]


def planted(a: list) -> list:
    x = [random.randint(-9, 9) for _ in a[0]]
    return [dot(row, x) for row in a]


def of_rank(n: int, rank: int) -> list:
    columns = dense(n, rank, 3)
    return [[dot(row, c) for c in columns] for row in dense(n, rank, 3)]


def many_factors(n: int) -> list:
    """Has many invariant factors above 1, unlike a random matrix."""
    a = [[random.choice([1, 2, 3, 4, 6, 12, 35]) * (i == j) for j in range(n)] for i in range(n)]
    for _ in range(2):
        for _ in range(8 * n):
            i, j = random.sample(range(n), 2)
            sign = random.choice([-1, 1])
            a[i] = [u + sign * v for u, v in zip(a[i], a[j])]
        a = [list(c) for c in zip(*a)]
    return a


def floating(a: list, b: list, flags: list[str], peers: list[str]) -> Work:
    def check(ours: dict, peer: dict) -> None:
        require(ours["rank"] == peer["rank"], f"rank {ours['rank']}, not {peer['rank']}")
        checks.close(ours["x"], peer["x"], 1e-8)
    return Work(a, b, ["solve", "--over", "float64", "--particular", *flags], peers, check)


def float_square(n: int, peer: str = "dgesv") -> Work:
    a = dense(n, n)
    return floating(a, planted(a), [], [peer])


def float_low_rank(a: list) -> Work:
    return floating(a, planted(a), ["--least-squares"], ["dgelsy", "dgelsd"])


def float_tall(m: int, n: int) -> Work:
    return floating(dense(m, n), dense(1, m)[0], ["--least-squares"], ["dgelsy", "dgelsd"])


def solve(n: int, bits: int = 7) -> Work:
    a, b = dense(n, n, bits), dense(1, n, bits)[0]
    return Work(a, b, ["solve"], ["flint-solve", "iml-solve", "pari-solve"],
                lambda ours, _: checks.solves(a, b, ours["x"]))


def same(command: str, key: str, a: list) -> Work:
    return Work(a, None, [command], [f"flint-{command}", f"pari-{command}"],
                lambda ours, peer: require(ours[key] == peer[key], f"{key} differs from FLINT's"))


def inverse(n: int) -> Work:
    a = dense(n, n)
    return Work(a, None, ["inverse"], ["flint-inverse", "pari-inverse"],
                lambda ours, _: checks.inverts(a, ours["inverse"]))


def nullspace(m: int, n: int) -> Work:
    a = dense(m, n)
    return Work(a, None, ["nullspace"], ["flint-nullspace", "iml-nullspace", "pari-nullspace"],
                lambda ours, peer: checks.null_basis(a, ours["basis"], n - peer["rank"]))


def diophantine(m: int, n: int) -> Work:
    a = dense(m, n)
    b = planted(a)

    def check(ours: dict, _: dict) -> None:
        require(not any("/" in v for v in ours["x"]), "x has fractions")
        checks.solves(a, b, ours["x"])
    return Work(a, b, ["solve", "--over", "integer", "--particular"], ["iml-diophantine", "pari-diophantine"], check)


def kernel(m: int, n: int) -> Work:
    a = dense(m, n)

    def check(ours: dict, peer: dict) -> None:
        checks.lattice_null_basis(a, ours["basis"], n - peer["rank"])
        checks.reduced(ours["basis"])
    return Work(a, None, ["nullspace", "--over", "integer"], ["iml-kernel", "pari-kernel"], check)


def knapsack(n: int, bits: int) -> Work:
    a = [[random.getrandbits(bits)] + [int(i == j) for j in range(n)] for i in range(n)]

    def check(ours: dict, _: dict) -> None:
        checks.reduced(ours["basis"])
        checks.same_lattice(a, ours["basis"])
    return Work(a, None, ["lll"], ["flint-lll", "fplll", "pari-lll"], check)


def workloads(scale: float) -> dict[str, Callable[[], Work]]:
    """The maker of each row's input."""
    def s(n: int) -> int:
        return round(n * scale)

    def idf3(m: int, n: int) -> list:
        return [[i + j + 2 - (m + n) // 2 for j in range(n)] for i in range(m)]
    return {
        "float-square-500": lambda: float_square(s(500)),
        "float-square-2000": lambda: float_square(s(2000)),
        "float-square-2000-gonum": lambda: float_square(s(2000), "gonum"),
        "float-idf2-2000": lambda: float_low_rank([[(i - j) ** 2 for j in range(s(2000))] for i in range(s(2000))]),
        "float-idf3-1050x950": lambda: float_low_rank(idf3(s(1050), s(950))),
        "float-tall-2000x400": lambda: float_tall(s(2000), s(400)),
        "rational-solve-20": lambda: solve(s(20)),
        "rational-solve-100": lambda: solve(s(100)),
        "rational-solve-500": lambda: solve(s(500)),
        "rational-solve-1000": lambda: solve(s(1000)),
        "rational-solve-100-256bit": lambda: solve(s(100), 256),
        "rational-solve-200-64bit": lambda: solve(s(200), 64),
        "rational-solve-40-1000bit": lambda: solve(s(40), 1000),
        "rational-solve-4-1000bit": lambda: solve(4, 1000),
        "rational-det-500": lambda: same("det", "det", dense(s(500), s(500))),
        "rational-rank-300": lambda: same("rank", "rank", of_rank(s(300), s(150))),
        "rational-inverse-200": lambda: inverse(s(200)),
        "rational-nullspace-200x260": lambda: nullspace(s(200), s(260)),
        "integer-solve-300x400": lambda: diophantine(s(300), s(400)),
        "integer-kernel-100x120": lambda: kernel(s(100), s(120)),
        "integer-hnf-50": lambda: same("hnf", "h", dense(s(50), s(50))),
        "integer-hnf-300": lambda: same("hnf", "h", dense(s(300), s(300))),
        "integer-hnf-factors-100": lambda: same("hnf", "h", many_factors(s(100))),
        "integer-snf-150": lambda: same("snf", "invariants", dense(s(150), s(150))),
        "integer-lll-60x1000bit": lambda: knapsack(s(60), 1000),
    }
