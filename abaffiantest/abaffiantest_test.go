package abaffiantest_test

import (
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/abaffian/abaffian/abaffiantest"
	"github.com/abaffian/abaffian/matrix"
)

type recorder struct {
	testing.TB
	said string
}

func (r *recorder) Errorf(format string, args ...any) { r.said += fmt.Sprintf(format, args...) }

func TestAccurateFailsOnlyWrongAnswers(t *testing.T) {
	a, _ := matrix.FromRows([][]float64{{3, 0}, {0, 4}})
	for _, c := range []struct {
		x    []float64
		says string
	}{
		{[]float64{1.0 / 3, 0.25}, ""},
		{[]float64{1.0 / 3, 0.251}, "x[1] is 0.251, not 0.25"},
		{[]float64{1}, "x has 1 entries"},
	} {
		r := &recorder{TB: t}
		passed := abaffiantest.Accurate(r, a, []float64{1, 1}, c.x, nil)
		if passed != (c.says == "") || passed != (r.said == "") || !strings.Contains(r.said, c.says) {
			t.Errorf("%v: passed is %v, with the message %q", c.x, passed, r.said)
		}
	}
}

func ExampleComparers() {
	half := []*big.Rat{big.NewRat(1, 2), big.NewRat(3, 1)}
	same := []*big.Rat{big.NewRat(2, 4), new(big.Rat).SetInt64(3)}
	fmt.Println(cmp.Equal(matrix.AsRow(half), matrix.AsRow(same), abaffiantest.Comparers()))
	fmt.Println(cmp.Equal(matrix.AsRow(half), matrix.AsColumn(same), abaffiantest.Comparers()))
	fmt.Println(cmp.Equal(half[0], half[1], abaffiantest.Comparers()))
	// Output:
	// true
	// false
	// false
}
