package matio

import "strings"

func (w *writer) writePARI() {
	switch {
	case w.rows == 0 && w.cols == 0:
		w.print("[;]\n")
	case w.isEmpty():
		w.printf("matrix(%d, %d)\n", w.rows, w.cols)
	case w.rows == 1: // brackets alone would make a vector
		w.writeRows("Mat([", ", ", "])\n", "", w.entry)
	default: // gp reads line by line
		w.print("[")
		w.writeRows("", ", ", "", "; ", w.entry)
		w.print("]\n")
	}
}

func (w *writer) writeMATLAB() {
	if w.isEmpty() {
		w.printf("zeros(%d, %d)\n", w.rows, w.cols)
		return
	}
	w.print("[")
	w.writeRows("", ", ", "", ";\n ", w.entry)
	w.print("]\n")
}

func (w *writer) writeSage() {
	ring := "ZZ"
	w.each(func(i, j int) {
		if !isInteger(w.entry(i, j)) {
			ring = "QQ"
		}
	})
	if w.floats {
		ring = "RDF"
	}
	if w.isEmpty() {
		w.printf("matrix(%s, %d, %d)\n", ring, w.rows, w.cols)
		return
	}
	w.writeNested("matrix("+ring+", [", "[", "]", "])\n", w.entry)
}

// writeNumPy keeps fractions and integers past 64 bits exact, as Python objects.
func (w *writer) writeNumPy() {
	if w.isEmpty() {
		w.printf("np.zeros((%d, %d))\n", w.rows, w.cols)
		return
	}
	const int64Digits = 18
	end := "])\n"
	if w.floats {
		end = "], dtype=float)\n"
	}
	w.each(func(i, j int) {
		if text := w.entry(i, j); !w.floats && (strings.Contains(text, "/") || isInteger(text) && len(text) > int64Digits) {
			end = "], dtype=object)\n"
		}
	})
	w.writeNested("np.array([", "[", "]", end, w.fractionsAs("Fraction"))
}

func (w *writer) writeSymPy() {
	if w.isEmpty() {
		w.printf("Matrix(%d, %d, [])\n", w.rows, w.cols)
		return
	}
	w.writeNested("Matrix([", "[", "]", "])\n", w.fractionsAs("Rational"))
}

// fractionsAs spells fractions as calls, since Python would round 1/3.
func (w *writer) fractionsAs(constructor string) func(i, j int) string {
	return func(i, j int) string {
		top, bottom, divided := strings.Cut(w.entry(i, j), "/")
		if divided {
			return constructor + "(" + top + ", " + bottom + ")"
		}
		return top
	}
}

func (w *writer) writeMathematica() {
	if w.rows == 0 && w.cols > 0 {
		w.printf("(* "+emptyMarker+" *)\n", w.rows, w.cols)
	}
	w.writeNested("{", "{", "}", "}\n", func(i, j int) string {
		mantissa, exponent, found := strings.Cut(strings.ToLower(w.entry(i, j)), "e")
		if found {
			return mantissa + "*^" + strings.TrimPrefix(exponent, "+")
		}
		return mantissa
	})
}

func (w *writer) writeFPLLL() {
	w.requireIntegers()
	if w.rows == 0 && w.cols > 0 {
		w.refuse("fplll's format cannot hold the shape 0 x %d", w.cols)
	}
	w.print("[")
	w.writeRows("[", " ", "]", "\n", w.entry)
	w.print("]\n")
}

// writeNested writes a list of lists, one row a line.
func (w *writer) writeNested(start, open, closer, end string, entry func(i, j int) string) {
	w.print(start)
	w.writeRows(open, ", ", closer, ",\n"+strings.Repeat(" ", len(start)), entry)
	w.print(end)
}
