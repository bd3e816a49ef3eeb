package egervary

// The stored form of a counterexample, which docs/egervary.md describes. Every
// later release must read every version: a new key needs no new version, and any
// other change needs one, with a fixture of its own in testdata.

import (
	"encoding/json"
	"errors"
	"math/big"

	"github.com/abaffian/abaffian/internal/check"
	"github.com/abaffian/abaffian/matrix"
)

const (
	formatName    = "abaffian-egervary"
	formatVersion = 1
)

type heading struct {
	Format  string `json:"format"`
	Version int    `json:"version"`
}

type line struct {
	heading
	Claim Claim      `json:"claim"`
	A     [][]string `json:"a"`
	W     [][]string `json:"w"`
	Rows  []int      `json:"rows"`
	Index string     `json:"index"`
	Trial int64      `json:"trial,omitempty"`
	Found [][]string `json:"found,omitempty"`
}

// MarshalJSON writes the newest version of the format, on one line.
func (c Counterexample) MarshalJSON() ([]byte, error) {
	err := errors.Join(c.Claim.check(), check.Matrix("A", c.A), check.Matrix("W", c.W), check.Matrix("Found", c.Found))
	if err != nil {
		return nil, err
	}
	if c.Index == nil {
		return nil, check.Invalidf("the index is nil")
	}
	l := line{heading: heading{formatName, formatVersion}, Claim: c.Claim, A: spell(c.A), W: spell(c.W), Rows: fromOne(c.Rows), Index: c.Index.String()}
	if c.Found.Rows() > 0 {
		l.Trial, l.Found = c.Trial+1, spell(c.Found)
	}
	return json.Marshal(l)
}

// UnmarshalJSON reads any version of the format up to this release's. It checks
// the form alone: [Verify] checks the mathematics.
func (c *Counterexample) UnmarshalJSON(data []byte) error {
	var l line
	switch err := decode(data, &l.heading); {
	case err != nil:
		return err
	case l.Format != formatName:
		return check.Invalidf(`the key "format" must be %q`, formatName)
	case l.Version < 1:
		return check.Invalidf(`the key "version" is missing or below 1`)
	case l.Version > formatVersion:
		return check.Invalidf("version %d of the format needs a later release: this one reads up to version %d", l.Version, formatVersion)
	}
	if err := decode(data, &l); err != nil {
		return err
	}
	if err := l.Claim.check(); err != nil {
		return err
	}
	if l.A == nil || l.W == nil || l.Rows == nil || l.Index == "" {
		return check.Invalidf(`the keys "a", "w", "rows" and "index" are all required`)
	}
	var first error
	read := func(key string, rows [][]string) ints {
		a, err := parse(key, rows)
		if first == nil {
			first = err
		}
		return a
	}
	a, w, found, index := read("a", l.A), read("w", l.W), read("found", l.Found), read("index", [][]string{{l.Index}})
	if first != nil {
		return first
	}
	for k := range l.Rows {
		l.Rows[k]--
	}
	*c = Counterexample{Claim: l.Claim, A: a, W: w, Rows: l.Rows, Index: index.At(0, 0), Found: found, Trial: max(l.Trial, 1) - 1}
	return nil
}

func decode(data []byte, target any) error {
	err := json.Unmarshal(data, target)
	mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err)
	switch {
	case ok && mismatch.Field != "":
		return check.Invalidf("the key %q cannot hold this JSON %s", mismatch.Field, mismatch.Value)
	case ok:
		return check.Invalidf("a counterexample is a JSON object, not a JSON %s", mismatch.Value)
	case err != nil:
		return check.Invalidf("not JSON: %v", err)
	}
	return nil
}

func spell(a ints) [][]string {
	words, rows := matrix.Map(a, (*big.Int).String), make([][]string, a.Rows())
	for i := range rows {
		rows[i] = words.Row(i)
	}
	return rows
}

func parse(key string, rows [][]string) (ints, error) {
	words, err := matrix.FromRows(rows)
	if err != nil {
		return ints{}, check.Invalidf("the rows of %q differ in length", key)
	}
	a := matrix.Map(words, func(word string) *big.Int {
		x, ok := new(big.Int).SetString(word, 10)
		if !ok && err == nil {
			err = check.Invalidf("%.40q in %q is not an integer", word, key)
		}
		return x
	})
	return a, err
}
