package matio

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/abaffian/abaffian/internal/check"
)

// Format names a way of writing a matrix. The empty Format means detection
// when reading, and Text when writing.
type Format string

// The formats. Each can be read, and each but Equations written.
const (
	Text         Format = "text"
	CSV          Format = "csv"
	TSV          Format = "tsv"
	MatrixMarket Format = "mtx"
	SMS          Format = "sms"
	FourTiTwo    Format = "4ti2"
	JSON         Format = "json"
	NPY          Format = "npy"
	PARI         Format = "pari"
	Sage         Format = "sage"
	NumPy        Format = "numpy"
	SymPy        Format = "sympy"
	MATLAB       Format = "matlab"
	Mathematica  Format = "mathematica"
	FPLLL        Format = "fplll"
	LaTeX        Format = "latex"
	// Equations are linear equations and inequalities as typed; see [ReadSystem].
	Equations Format = "equations"
)

// spellings lists each format with its file endings and its other names.
var spellings = []struct {
	format           Format
	endings, aliases string
}{
	{Text, "txt text dat", "plain"},
	{CSV, "csv", ""},
	{TSV, "tsv tab", ""},
	{MatrixMarket, "mtx mm", "matrixmarket matrix-market"},
	{SMS, "sms", ""},
	{FourTiTwo, "mat lat 4ti2 rhs gra gro mar zhom zinhom zfree", ""},
	{JSON, "json", ""},
	{NPY, "npy", ""},
	{PARI, "gp pari", ""},
	{Sage, "sage", ""},
	{NumPy, "py numpy", "python"},
	{SymPy, "sympy", ""},
	{MATLAB, "m matlab", "octave"},
	{Mathematica, "wl wls mathematica", "wolfram"},
	{FPLLL, "fplll", "ntl"},
	{LaTeX, "tex latex", ""},
	{Equations, "eq eqs eqn", ""},
}

// Formats returns the formats in which a matrix can be read and written.
func Formats() []Format {
	var formats []Format
	for _, s := range spellings {
		if s.format != Equations {
			formats = append(formats, s.format)
		}
	}
	return formats
}

// ParseFormat returns the format with the given name or file ending, in any
// case. The empty name gives the empty Format.
func ParseFormat(name string) (Format, error) {
	if name == "" {
		return "", nil
	}
	var known []string
	for _, s := range spellings {
		if slices.Contains(strings.Fields(string(s.format)+" "+s.endings+" "+s.aliases), strings.ToLower(name)) {
			return s.format, nil
		}
		known = append(known, string(s.format))
	}
	return "", check.Invalidf("unknown format %q; the formats are %s", name, strings.Join(known, ", "))
}

// FormatOf returns the format that a file's ending stands for, looking past a
// final ".gz". It returns the empty Format for an ending that it does not know.
func FormatOf(path string) Format {
	ending := strings.TrimPrefix(filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".gz")), ".")
	for _, s := range spellings {
		if slices.Contains(strings.Fields(s.endings), ending) {
			return s.format
		}
	}
	return ""
}
