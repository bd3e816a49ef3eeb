package integer

import (
	"math/big"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/arith"
	"github.com/abaffian/abaffian/internal/check"
)

// Arithmetic returns the integers, for use with package abs.
func Arithmetic() abs.Arithmetic[*big.Int] { return arith.Int{} }

// OneEquation is the method that scales the system so that x moves only in the
// last step, the only one to solve a Diophantine equation. It runs the iteration
// in two arithmetics, so this package takes it and package abs does not.
const OneEquation abs.Method = "one-equation"

// Methods lists the methods that [Options] can name.
func Methods() []abs.Method { return []abs.Method{abs.Diophantine, OneEquation} }

// Options adjusts a computation. nil means the defaults.
type Options struct {
	// Method is abs.Diophantine for the plain iteration with Rosser's gcd, whose
	// numbers grow quickly with the rank, or OneEquation. The default is p-adic
	// lifting, or abs.Diophantine if there is an Observer. Congruences take no method.
	Method abs.Method
	// Observer sees each step of the method.
	Observer func(abs.Step[*big.Int])
	// NoReduce skips LLL. Basis still spans all integer null vectors, but its
	// entries and those of X can be as long as a determinant, or longer with a Method.
	NoReduce bool
	// Particular leaves Basis out, and asks only for some solution, which need
	// not be small. It is much faster when there are many more unknowns than equations.
	Particular bool
	// Threads limits the cores in use; 0 means all.
	Threads int
	// Progress is called now and then during long work.
	Progress func(abs.Progress)
}

func (o Options) reduces() bool { return !o.NoReduce && !o.Particular }

// method returns the method to run, or "" for lifting.
func (o Options) method() (abs.Method, error) {
	switch {
	case o.Method == "" && o.Observer != nil:
		return abs.Diophantine, nil
	case o.Method == "", o.Method == abs.Diophantine, o.Method == OneEquation:
		return o.Method, nil
	}
	return "", check.Invalidf("over the integers the method must be %s or %s, not %q", abs.Diophantine, OneEquation, o.Method)
}
