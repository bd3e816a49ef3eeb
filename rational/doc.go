// Package rational does exact linear algebra over the rationals, for matrices
// of any shape and rank.
//
// By default it runs the ABS iteration modulo a prime and lifts the result,
// which is far faster than arithmetic on fractions. Every result is proved,
// whichever primes the input happens to defeat. A "no" is an
// *abs.NoSolutionError[*big.Rat] with its certificate.
package rational

import (
	"math/big"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/arith"
)

// Arithmetic returns the rationals, for use with package abs.
func Arithmetic() abs.Arithmetic[*big.Rat] { return arith.Rat{} }
