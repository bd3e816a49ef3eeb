"""Writes the files in written/ with NumPy, SciPy, SymPy and gp.

Run it from this folder. The start of a file's name says which matrix it holds;
the same names are in written_test.go.
"""
import subprocess
from pathlib import Path

import numpy as np
import scipy.io
import scipy.sparse
import sympy


def save(name: str, text: object) -> None:
    Path("written", name).write_text(f"{text}\n", encoding="utf-8")


def gp(name: str, program: str) -> None:
    save(name, subprocess.run(["gp", "-q", "-f"], input=program, text=True, capture_output=True, check=True).stdout.rstrip())


counts = np.array([[1, 2, 3], [4, 5, 200]])
signed = np.array([[1, -2, 3], [-128, 0, 127]])
halves = np.array([[0.5, -2, 1024], [0, 2**-6, -3.25]])
skew = np.array([[0, -2, 0], [2, 0, 1.5], [0, -1.5, 0]])

for dtype in "u1 <u2 >u4 <u8".split():
    np.save(f"written/counts.{np.dtype(dtype).name}.npy", counts.astype(dtype))
for dtype in "i1 >i2 <i4 >i8".split():
    np.save(f"written/signed.{np.dtype(dtype).name}.npy", signed.astype(dtype))
for dtype in "<f2 >f4 <f8 <f16".split():
    np.save(f"written/halves.{np.dtype(dtype).name}.npy", halves.astype(dtype))
np.save("written/halves.fortran.npy", np.asfortranarray(halves))
np.save("written/bits.npy", np.array([True, False, True]))
for version in (2, 3):
    with open(f"written/signed.version{version}.npy", "wb") as file:
        np.lib.format.write_array(file, signed, version=(version, 0))

save("halves.repr.txt", repr(halves))
save("halves.str.txt", halves)
save("signed.repr.txt", repr(signed.astype("i1")))
save("wide.repr.txt", repr(np.arange(60).reshape(2, 30)))
save("wide.str.txt", np.arange(60).reshape(2, 30))
np.savetxt("written/halves.savetxt.csv.gz", halves, delimiter=",", header="a,b,c")
scipy.io.mmwrite("written/halves.array.mtx", halves)
scipy.io.mmwrite("written/signed.coordinate.mtx", scipy.sparse.coo_matrix(signed))
scipy.io.mmwrite("written/skew.array.mtx", skew)
scipy.io.mmwrite("written/skew.coordinate.mtx", scipy.sparse.coo_matrix(skew))

thirds = sympy.Matrix([[1, -2], [10, 300]]) / 3
save("thirds.sympy-str.txt", thirds)
save("thirds.sympy-srepr.txt", sympy.srepr(thirds))
save("thirds.sympy-pretty.txt", sympy.pretty(thirds, use_unicode=True))
save("thirds.sympy-ascii.txt", sympy.pretty(thirds, use_unicode=False))
stacked = sympy.Matrix([[25, 33], [-75, 2]]) / 11
save("stacked.sympy-pretty.txt", sympy.pretty(stacked, use_unicode=True))
save("stacked.sympy-ascii.txt", sympy.pretty(stacked, use_unicode=False))
save("thirds.sympy.tex", sympy.latex(thirds))
gp("thirds.gp-print.txt", "print([1,-2;10,300]/3)")
gp("thirds.gp-display.txt", "[1,-2;10,300]/3")
gp("thirds.gp.tex", "printtex([1,-2;10,300]/3)")
gp("tiny.gp-display.txt", "default(realprecision, 5); [1.5e-30,2]")
