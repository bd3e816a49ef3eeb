package cli

import (
	"math/big"

	"github.com/abaffian/abaffian/abs"
	"github.com/abaffian/abaffian/internal/algebra"
	"github.com/abaffian/abaffian/internal/modular"
	"github.com/abaffian/abaffian/matrix"
	"github.com/abaffian/abaffian/nullspace"
	"github.com/abaffian/abaffian/rational"
)

type rats = matrix.Dense[*big.Rat]

// exact is the [library] of the rationals.
type exact struct{ j *job }

func (j *job) rationalOptions() *rational.Options {
	return &rational.Options{Threads: j.threads, Progress: j.progress}
}

func (exact) arithmetic() abs.Arithmetic[*big.Rat] { return rational.Arithmetic() }

func (e exact) det(a rats) (*big.Rat, error) { return rational.Det(e.j.ctx, a, e.j.rationalOptions()) }

func (e exact) rank(a rats) (int, error) { return rational.Rank(e.j.ctx, a, e.j.rationalOptions()) }

func (e exact) inverse(a rats) (rats, error) {
	return rational.Inverse(e.j.ctx, a, e.j.rationalOptions())
}

func (e exact) pseudoinverse(a rats) (rats, error) {
	return rational.Pseudoinverse(e.j.ctx, a, e.j.rationalOptions())
}

func (e exact) nullspace(a rats) (rats, int, error) {
	space, err := nullspace.Rational(e.j.ctx, a, &nullspace.Options{Threads: e.j.threads, Progress: e.j.progress})
	if err != nil {
		return rats{}, 0, err
	}
	return space.Basis, space.Rank, nil
}

func (e exact) solve(p problem[*big.Rat]) (*solution[*big.Rat], error) {
	opts := e.j.rationalOptions()
	opts.Method, opts.Observer, opts.Particular = p.method, p.observer, p.particular
	opts.MaxSteps, opts.Window, opts.Restart = p.maxSteps, p.window, p.restart
	if p.point != nil {
		s, err := rational.Nearest(e.j.ctx, p.a, p.b.Col(0), p.point, opts)
		if err != nil {
			return nil, err
		}
		return &solution[*big.Rat]{x: matrix.AsColumn(s.X), basis: s.Basis, rank: s.Rank}, nil
	}
	solve := rational.SolveMany
	if p.leastSquares {
		solve = rational.LeastSquaresMany
	}
	s, err := solve(e.j.ctx, p.a, p.b, opts)
	if err != nil {
		return nil, err
	}
	result := &solution[*big.Rat]{x: s.X, basis: s.Basis, rank: s.Rank}
	if p.leastSquares {
		squares := perColumn(e.squaredResiduals(p.a, p.b, s.X))
		result.measures = []measure{{"residual_squared", squares, squares}}
	}
	return result, e.j.ctx.Err()
}

func (e exact) ops() algebra.Ops[*big.Rat] { return algebra.New(e.arithmetic()).Until(e.j.ctx) }

// cleared returns v times its common denominator, and that. Sums of whole
// numbers need no gcd, which for long fractions is nearly all of the work.
func cleared(v []*big.Rat) ([]*big.Rat, *big.Rat) {
	whole := make([]*big.Int, len(v))
	denominator := modular.Clear(whole, v)
	return matrix.Map(matrix.AsRow(whole), toRat).Row(0), toRat(denominator)
}

func (e exact) weigh(y []*big.Rat, a rats) []*big.Rat {
	ops := e.ops()
	whole, denominator := cleared(y)
	product := ops.VecMul(nil, whole, a)
	for k, x := range product {
		product[k] = ops.Div(x, denominator)
	}
	return product
}

// squaredResiduals returns |b - A x|^2 for each column of least-squares solutions.
// The residual is orthogonal to A x, so that is b b - (b A) x.
func (e exact) squaredResiduals(a, b, x rats) []*big.Rat {
	ops, squares := e.ops(), make([]*big.Rat, b.Cols())
	for k := range squares {
		side := b.Col(k)
		fitted := e.weigh(x.Col(k), matrix.AsColumn(e.weigh(side, a)))[0]
		squares[k] = ops.Sub(ops.Dot(side, side), fitted)
	}
	return squares
}
