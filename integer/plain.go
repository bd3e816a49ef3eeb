package integer

import (
	"errors"
	"math/big"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/algebra"
	"github.com/abaffian/abaffian/internal/stepwise"
)

// plain runs the review's Diophantine algorithm.
func (j *job) plain(a, sides ints) (family, error) {
	opts := abs.Options[*big.Int]{Method: abs.Diophantine, Observer: j.opts.Observer, Threads: j.opts.Threads, Progress: j.opts.Progress}
	s, err := stepwise.Solve(j.ctx, Arithmetic(), a, sides.Transpose(), opts, j.opts.Particular)
	if refusal, ok := errors.AsType[*abs.NoSolutionError[*big.Int]](err); ok && errors.Is(err, abs.ErrNoIntegerSolution) {
		ops := algebra.New(Arithmetic())
		divisor := content(ops.VecMul(nil, refusal.Certificate, a))
		return family{}, noIntegerSolution(refusal.Certificate, divisor, refusal.Column)
	}
	if err != nil {
		return family{}, withRationalCertificate(err)
	}
	return family{s.X.Transpose(), s.Basis, s.Rank}, nil
}
