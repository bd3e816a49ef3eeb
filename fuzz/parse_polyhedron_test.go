package fuzz

import (
	"strings"
	"testing"

	"github.com/abaffian/abaffian/matio"
)

// FuzzParsePolyhedron writes whatever it reads, and checks that this reads back as itself.
func FuzzParsePolyhedron(f *testing.F) {
	for _, seed := range []string{
		"name\n* comment\nH-representation\nlinearity 1 2\nbegin\n2 3 rational\n1 -1\n0\n1/2 0 1 # note\nend\nmaximize 0 1 1",
		"V-representation\nlinearity 1\n2\nbegin\n***** 3 rational\nV#1 R#0\n2 1 0.5\n0 1 1e2\n0 0 1\nend\n*Totals",
		"nonnegative\nbegin\n1 2 integer 3 -1 end\nequality 1 1", "begin\n1 2 real\n0 1\nend\nhull",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		var p *matio.Polyhedron
		if parseBounded(t, func() (err error) {
			p, err = matio.ReadPolyhedron(t.Context(), strings.NewReader(text), &matio.Options{Limits: parseLimits})
			return err
		}) != nil {
			return
		}
		spell := func(p *matio.Polyhedron) string {
			var written strings.Builder
			if err := matio.WritePolyhedron(t.Context(), &written, p); err != nil {
				t.Fatal(err)
			}
			return written.String()
		}
		written := spell(p)
		if back, err := matio.ReadPolyhedron(t.Context(), strings.NewReader(written), nil); err != nil || len(back.Notes) > 0 || spell(back) != written {
			t.Fatalf("%q was read back as %v, %v", written, back, err)
		}
	})
}
