"""Measurements that are not one matrix and one command: the product kernel, loops, linear programs, and growth."""
import json
import math
import os
import random
import subprocess
import time
from pathlib import Path

import product
from peers import PEER_LIMIT, best, peer_binary, run_peer
from product import SCRATCH, binary, build, require, write
from rows import solve


def kernel(n: int, runs: int) -> tuple[float, str, float]:
    """Our time for C -= A B, the peer's name, and its time. The runs alternate."""
    def once(*command: str) -> float:
        return json.loads(subprocess.run([*command, str(n)], capture_output=True, check=True).stdout)["seconds"]
    pairs = [(once(build("./bench/gotimer"), "product"), once(peer_binary(), "dgemm")) for _ in range(runs)]
    return min(ours for ours, _ in pairs), "dgemm", min(theirs for _, theirs in pairs)


def solve_loop(n: int, runs: int) -> tuple[float, str, float]:
    """The mean time of a small exact solve that a script repeats, on both sides."""
    work = solve(n)
    files = [write("A.txt", work.a), write("b.txt", work.b)]
    ours = best(lambda: json.loads(subprocess.run([build("./bench/gotimer"), "loop", *files], capture_output=True,
                                                  check=True).stdout), runs)
    work.check(ours, {})
    return ours["seconds"], "pari-solve", best(lambda: run_peer("pari-solve", work, files, PEER_LIMIT), runs)["seconds"]


def packing_program(m: int, n: int) -> Path:
    """A sparse program that is feasible at 0, and bounded since each variable is in some row."""
    rows: list[list[str]] = [[f"{random.randint(1, 99)} x{i}"] for i in range(m)]
    for j in range(m, n):
        for i in random.sample(range(m), 4):
            rows[i].append(f"{random.randint(1, 99)} x{j}")
    objective = "\n + ".join(f"{random.randint(1, 99)} x{j}" for j in range(n))
    constraints = "".join(f" r{i}: " + "\n + ".join(r) + f" <= {random.randint(100, 999)}\n" for i, r in enumerate(rows))
    path = SCRATCH / "packing.lp"
    path.write_text(f"Maximize\n obj: {objective}\nSubject To\n{constraints}End\n")
    return path


def linear_program(path: Path, flags: list[str], runs: int) -> tuple[float, str, float]:
    """Whole-process times. Our command checks its own optimum against the duals."""
    def ours() -> dict:
        answer = product.run("lp", path, *flags)
        require(answer["status"] == "optimal", f"status {answer['status']}")
        return {"seconds": answer["wall"]}

    def theirs() -> dict:
        began = time.perf_counter()
        done = subprocess.run(["esolver", *(["-L"] if path.suffix == ".lp" else []), path], capture_output=True, cwd=SCRATCH)
        require(b"Problem Solved Exactly" in done.stderr, "QSopt_ex gave no optimum")
        return {"seconds": time.perf_counter() - began}
    return best(ours, runs)["seconds"], "qsopt-ex", best(theirs, runs)["seconds"]


def growth(flags: list[str]) -> None:
    """Prints the exact solve's time and peak memory, also divided by their expected growth."""
    print("| n | seconds | ns per n³ log₂ n | peak MB | bytes per n² log₂ n |\n|---|---|---|---|---|")
    for n in (300, 1000, 3000):
        system, answer = SCRATCH / "system.txt", SCRATCH / "answer.json"
        subprocess.run([binary(), "generate", "random", str(n), str(n + 1), "-o", system], check=True)
        child = subprocess.Popen([binary(), "solve", system, "-o", answer, *flags])
        _, status, usage = os.wait4(child.pid, 0)
        require(status == 0, "the solve failed")
        seconds, peak = json.loads(answer.read_text())["seconds"], usage.ru_maxrss * 1024
        print(f"| {n} | {seconds:.3g} | {seconds * 1e9 / n**3 / math.log2(n):.3f} | {peak / 1e6:.0f} "
              f"| {peak / n**2 / math.log2(n):.1f} |", flush=True)
