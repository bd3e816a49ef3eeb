package matio

import (
	"cmp"
	"math"

	"github.com/abaffian/abaffian/internal/check"
	"github.com/abaffian/abaffian/internal/number"
)

// Options control reading. Nil and the zero value mean the defaults.
type Options struct {
	// Name stands for the input in errors and notes, and its ending hints at the format.
	Name string
	// Format overrides detection.
	Format Format
	// Key picks the member of a JSON object. The default is the first there is of matrix,
	// x, h, inverse, rref, basis, abaffian, points, vertices, invariants, det and a.
	Key string
	// Encoding names the code page of text that has no byte-order mark, such as
	// "windows-1251". By default, bytes that are not UTF-8 are taken as Windows-1252.
	Encoding string
	// Header says whether a table's first row holds names, and Labels whether its first column does.
	Header, Labels Choice
	// DecimalComma says whether a table writes one half as 0,5.
	DecimalComma Choice
	// Limits bound what an input may ask for.
	Limits Limits
	// Threads is the most that may run at once; 0 means one a core.
	Threads int
}

// Choice settles a question about the input that is otherwise left to detection.
type Choice int

// The choices. Detect refuses an input that leaves the question open.
const (
	Detect Choice = iota
	Yes
	No
)

// Limits bound the time and memory that an input can cost. A zero field means its
// default. Passing a limit is an error that matches abs.ErrLimit.
type Limits struct {
	// Bytes bounds the length of the input, both before and after gzip. The default is 512 MiB.
	Bytes int64
	// Memory bounds the bytes of the dense matrix, in which a small entry takes 80 as a
	// *big.Rat, 48 as a *big.Int and 8 as a float64. The default is 1 GiB.
	Memory int64
	// Digits bounds the digits written in one number. The default is 2,000,000.
	Digits int
	// Exponent bounds the size of one exponent; those over 1100 may add up to 32 times
	// as much. The default is 1,000,000.
	Exponent int
	// Depth bounds the nesting of brackets and parentheses. The default is 200.
	Depth int
}

const (
	defaultBytes = 512 << 20
	defaultDepth = 200
	deepest      = 100_000 // recursion this deep still fits Go's stack
)

// withDefaults validates the options, and returns them with every default filled in.
func (o *Options) withDefaults() (Options, error) {
	var opts Options
	if o != nil {
		opts = *o
	}
	l := &opts.Limits
	if min(l.Bytes, l.Memory) < 0 || min(l.Digits, l.Exponent, l.Depth) < 0 {
		return opts, check.Invalidf("a limit is negative: %+v", *l)
	}
	if min(opts.Header, opts.Labels, opts.DecimalComma) < Detect || max(opts.Header, opts.Labels, opts.DecimalComma) > No {
		return opts, check.Invalidf("Header, Labels and DecimalComma must each be Detect, Yes or No")
	}
	l.Bytes = min(cmp.Or(l.Bytes, defaultBytes), math.MaxInt)
	l.Memory = min(cmp.Or(l.Memory, number.DefaultMemory), math.MaxInt, 1<<47) // more could not be addressed
	l.Digits = cmp.Or(l.Digits, number.DefaultDigits)
	l.Exponent = cmp.Or(l.Exponent, number.DefaultExponent)
	l.Depth = min(cmp.Or(l.Depth, defaultDepth), deepest)
	var err error
	opts.Format, err = ParseFormat(string(opts.Format))
	return opts, err
}
