package cli

import (
	"math/big"

	"github.com/abaffian/abaffian/integer"
	"github.com/abaffian/abaffian/internal/modular"
	"github.com/abaffian/abaffian/internal/report"
	"github.com/abaffian/abaffian/matrix"
)

// overIntegers is solve --over integer.
func (f *solveFlags) overIntegers(j *job) (*report.Report, error) {
	s, scales, err := f.readWholeSystem(j)
	if err != nil {
		return nil, err
	}
	if err := reserveSolutions(j, s, f.particular); err != nil {
		return nil, err
	}
	trace := newTracer[*big.Int](j, f.trace, s.variables)
	opts := &integer.Options{
		Method: f.method, Particular: f.particular, NoReduce: f.noReduce,
		Observer: trace.observer(), Threads: j.threads, Progress: j.progress,
	}
	sol, err := compute(j, func() (*integer.Solutions, error) { return integer.SolveMany(j.ctx, s.a, s.b, opts) })
	if err != nil {
		return trace.finish(noIntegerSolution(j, err, s, scales))
	}
	return trace.finish((&solution[*big.Int]{x: sol.X, basis: sol.Basis, rank: sol.Rank}).report(f, s.variables), nil)
}

// readWholeSystem reads a system for the integers. A matrix must be whole. An
// equation such as x/2 = y is multiplied out, by its entry of scales.
func (f *solveFlags) readWholeSystem(j *job) (s *system[*big.Int], scales []*big.Int, err error) {
	if len(j.args) == 2 {
		s, err = readEquations[*big.Int](j, f.typed)
		return s, nil, err
	}
	read, err := readEquations[*big.Rat](j, f.typed)
	if err != nil {
		return nil, nil, err
	}
	j.clocked(func() {
		m, n := read.a.Rows(), read.a.Cols()
		both := matrix.Build(m, n+1, func(i, k int) *big.Rat {
			if k == n {
				return read.b.At(i, 0)
			}
			return read.a.At(i, k)
		})
		whole := matrix.New[*big.Int](m, n+1)
		if read.relations == nil {
			if whole, err = wholeNumbers(shownName(j.args[0]), both); err != nil {
				return
			}
		}
		for i := range read.relations {
			scales = append(scales, modular.Clear(whole.Row(i), both.Row(i)))
		}
		s = &system[*big.Int]{a: whole.View(0, m, 0, n), b: whole.View(0, m, n, n+1), variables: read.variables}
	})
	return s, scales, err
}

// noIntegerSolution is [unsolvable] for the equations as they were before scaling.
func noIntegerSolution(j *job, err error, s *system[*big.Int], scales []*big.Int) (*report.Report, error) {
	_, proof := negative[*big.Rat](err)
	if proof == nil {
		return nil, err
	}
	typed := &system[*big.Rat]{a: matrix.Map(s.a, toRat), b: matrix.Map(s.b, toRat), variables: s.variables}
	for i, scale := range scales {
		factor := toRat(scale)
		proof.Certificate[i].Mul(proof.Certificate[i], factor)
		for _, x := range append([]*big.Rat{typed.b.At(i, 0)}, typed.a.Row(i)...) {
			x.Quo(x, factor)
		}
	}
	return unsolvable(j, err, exact{j}, typed)
}
