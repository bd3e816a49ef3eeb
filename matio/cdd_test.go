package matio_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/inequalities"
	"github.com/abaffian/abaffian/internal/property"
	"github.com/abaffian/abaffian/matio"
	"github.com/abaffian/abaffian/matrix"
)

func TestPolyhedraAreReadAndWritten(t *testing.T) {
	const (
		plain    = "H-representation\nbegin\n2 3 rational\n1 -1 0\n1/2 0 1\nend\n"
		equation = "H-representation\nlinearity 2 1 2\nbegin\n2 3 rational\n1 -1 0\n1/2 0 1\nend\n"
		cone     = "V-representation\nlinearity 1 3\nbegin\n3 3 rational\n1 0 0\n0 1 0\n0 0 1\nend\n"
	)
	for _, c := range []struct{ text, want, note string }{
		{plain, plain, ""},
		{"\ufeffname\r\n* comment\r\nBEGIN\r\n 2 3 Real\r\n1.0 -1E0 0 * a bound\r\n* more\r\n.5 0 1 # another\r\nEND\r\n", plain, ""},
		{"begin\n2 3\ninteger\n1 -1\n0\n1/2\n0 1 end", plain, ""},
		{"begin\n2 3 integer\n1 -1\n0 1/2 0 1\nend", plain, "row 2 starts in the middle of a line"},
		{"*lrs\nbegin\n***** 3 rational\nF#1 B#1\n1 -1 0\n1/2 0 1\nend\n*Totals: facets=2\nmaximize 0 1 1", plain, `ignored "maximize 0 1 1"`},
		{"linearty 1 2\n" + plain, plain, `ignored "linearty 1 2"`},
		{"linearity 2 2\n1\n" + plain, equation, ""},
		{plain + "equality 2 1 2\n", equation, ""},
		{"nonnegative\nbegin\n1 2 integer\n3 -1\nend", "H-representation\nbegin\n2 2 rational\n3 -1\n0 1\nend\n", ""},
		{"V-representation\nlinearity 1 1\nbegin\n2 3 integer\n0 0 1\n0 1 0\nend", cone, ""},
		{"begin\n1 2 integer\n4 2\nend\nhull", "V-representation\nbegin\n1 2 rational\n1 1/2\nend\n", ""},
		{"V-representation\nbegin\n0 3 integer\nend", "V-representation\nbegin\n0 3 rational\nend\n", ""},
	} {
		p, err := matio.ReadPolyhedron(t.Context(), strings.NewReader(c.text), nil)
		property.NoError(t, err)
		var written strings.Builder
		property.NoError(t, matio.WritePolyhedron(t.Context(), &written, p))
		property.Equal(t, c.text, written.String(), c.want)
		if notes := strings.Join(p.Notes, "\n"); !strings.Contains(notes, c.note) || c.note == "" && notes != "" {
			t.Errorf("%q has the notes %q, not %q", c.text, notes, c.note)
		}
	}
}

func TestARowIsBAndMinusA(t *testing.T) {
	p, err := matio.ReadPolyhedron(t.Context(), strings.NewReader("begin\n1 3 integer\n4 -1 2\nend"), nil)
	property.NoError(t, err)
	property.Equal(t, "a and b", append(p.System.A.Row(0), p.System.B...), matrix.RatVector(1, -2, 4))
}

func TestFaultyPolyhedra(t *testing.T) {
	for text, want := range map[string]string{
		"1 2\n3 4":                                     "not a .ine or .ext file",
		"H-representation\n1 2":                        `no line "begin"`,
		"begin\n1 2\n1 1\nend":                         "line 2, column 1: \"begin\" must be followed by",
		"begin\n1 2 integer\n1 1":                      "cut short",
		"begin\n2 2 integer\n1 1\n1\nend":              "2 rows of 2 entries, but there are 3",
		"begin\n1 2 integer\n1 1\n1 1\nend":            "1 row of 2 entries, but there are 4",
		"begin\n***** 2 integer\n1 1\n1\nend":          "there are 3",
		"begin\n99999999 99999999 integer\n1\nend":     "but there are 1",
		"begin\n1 2 integer\n1 2O\nend":                "line 3, column 3",
		"begin\n1 2 integer\n1 2 * 3\nend":             "line 3, column 5",
		"begin\n1 2 integer\n1 1\nend\n2 2":            `numbers follow "end"`,
		"begin\n1 2 integer\n1 1\nend\nbegin":          "second",
		"linearity 2 1\nbegin\n1 2 real\n1 1\nend":     "announces 2 rows, but lists 1",
		"linearity 1 0\nbegin\n1 2 real\n1 1\nend":     "count from 1 to 1",
		"begin\n1 2 real\n-1 1\nend\nhull":             "negative",
		"linearity 1 1\nbegin\n1 1 real\n1\nend\nhull": "is a vertex",
	} {
		_, err := matio.ReadPolyhedron(t.Context(), strings.NewReader(text), nil)
		if !errors.Is(err, abs.ErrInvalid) || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, not %q", text, err, want)
		}
	}
	for _, p := range []*matio.Polyhedron{nil, {}, {System: &inequalities.System{Equations: []int{1}}}, {System: &inequalities.System{B: matrix.RatVector(1)}}} {
		var written strings.Builder
		if err := matio.WritePolyhedron(t.Context(), &written, p); !errors.Is(err, abs.ErrInvalid) || written.Len() > 0 {
			t.Errorf("%v gives %v and %q", p, err, written.String())
		}
	}
}
