"""Runs and times the other programs."""
import functools
import json
import os
import subprocess
import time
from pathlib import Path
from typing import Callable

from product import SCRATCH, build, gp, gp_matrix, require
from rows import Work

PACKAGES = ["pari-gp", "libflint-dev", "libiml-dev", "libopenblas-dev", "liblapacke-dev", "libgmp-dev",
            "fplll-tools", "qsopt-ex", "gcc"]
PEER_LIMIT = 40
GP_JOBS = {
    "pari-solve": "matsolve(A,b)", "pari-det": "matdet(A)", "pari-inverse": "A^-1", "pari-rank": "matrank(A)",
    "pari-nullspace": "matker(A)", "pari-kernel": "matkerint(A)", "pari-snf": "matsnf(A)",
    "pari-hnf": "mathnfmod(A~,abs(matdet(A)))", "pari-diophantine": "matsolvemod(A,0,b,1)", "pari-lll": "qflll(A~)",
}


@functools.cache
def peer_binary() -> str:
    out, prefix = str(SCRATCH / "peer"), os.environ.get("FLINT_PREFIX")
    where = [f"-I{prefix}/include", f"-L{prefix}/lib", f"-Wl,-rpath,{prefix}/lib"] if prefix else []
    subprocess.run(["gcc", "-O2", str(Path(__file__).with_name("peer.c")), "-o", out, *where,
                    "-lflint", "-liml", "-llapacke", "-lopenblas", "-lgmp", "-lm"], check=True)
    return out


def run_peer(name: str, work: Work, files: list[Path], limit: float) -> dict:
    if name in GP_JOBS:
        rhs = f"b={work.b}~;" if work.b else ""
        script = f"A={gp_matrix(work.a)};{rhs}t=getwalltime();k=0;" \
                 f"until(getwalltime()-t>100,{GP_JOBS[name]};k++);print((getwalltime()-t)/k/1000.)"
        return {"seconds": float(gp(script, limit).replace(" E", "e"))}
    if name == "gonum":
        return json.loads(subprocess.run([build("./bench/gotimer"), "gonum", *files], capture_output=True, check=True,
                                         timeout=limit).stdout)
    if name == "fplll":
        text = "[" + "".join("[" + " ".join(map(str, r)) + "]\n" for r in work.a) + "]"
        began = time.perf_counter()
        subprocess.run(["fplll"], input=text, text=True, capture_output=True, check=True, timeout=limit)
        return {"seconds": time.perf_counter() - began}
    return json.loads(subprocess.run([peer_binary(), name, *files], capture_output=True, check=True,
                                     timeout=limit).stdout)


def best(measure: Callable[[], dict], runs: int) -> dict:
    first = measure()
    more = runs - 1 if first["seconds"] < 2 else 0
    return min([first] + [measure() for _ in range(more)], key=lambda r: r["seconds"])


def measure_peers(work: Work, files: list[Path], runs: int) -> dict[str, dict]:
    """A peer that takes far longer than the fastest so far is dropped."""
    results, limit = {}, PEER_LIMIT
    for name in work.peers:
        try:
            results[name] = best(lambda: run_peer(name, work, files, limit), runs)
            limit = min(limit, 2 * results[name]["seconds"] + 2)
        except subprocess.TimeoutExpired:
            require(results, f"{name} gave no reference answer in {limit} s")
    return results


def install() -> None:
    """Installs the peers on Debian or Ubuntu."""
    sudo = [] if os.geteuid() == 0 else ["sudo"]
    subprocess.run([*sudo, "apt-get", "update"], check=True)
    subprocess.run([*sudo, "apt-get", "install", "-y", "--no-install-recommends", *PACKAGES], check=True)
