package abs

// KT systems. The iteration first takes A x = c. The rows S of its Abaffian have
// S A^T = 0, so S B x = S f holds without y, and the same solver goes on with
// those equations. Then A^T y = f - B x is solved by the factorization of A
// that the first steps left behind.

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/abaffian/abaffian/internal/algebra"
	"github.com/abaffian/abaffian/internal/check"
	"github.com/abaffian/abaffian/matrix"
)

// KKTSolution is every solution of a KT system: (X, Y) plus any combination of the rows of Basis.
type KKTSolution[T any] struct {
	// X is the unknowns, and Y the multipliers of the constraints.
	X, Y []T
	// Basis has independent rows (x, y) that solve the system for f = 0 and c = 0.
	Basis matrix.Dense[T]
	// Rank is the rank of the whole matrix.
	Rank int
}

// SolveKKT solves the Kuhn-Tucker system
//
//	B x + A^T y = f
//	A x         = c
//
// in which B is square and need not be symmetric, and both may have any rank.
// For a symmetric positive semidefinite B, x minimizes x B x/2 - f x subject to
// A x = c. If there is no solution, the error is a *NoSolutionError[T] whose
// certificate has an entry for each entry of f and then of c.
//
// The Method is one of Huang, ModifiedHuang, ImplicitLU and ImplicitLX; with the
// first two, X has least norm. The options may not choose other parameters. In a
// rounded arithmetic, an answer that fails its residual check is replaced by
// that of implicit LX on the whole matrix.
func SolveKKT[T any](ctx context.Context, arithmetic Arithmetic[T], b, a matrix.Dense[T], f, c []T, opts *Options[T]) (*KKTSolution[T], error) {
	o, err := fieldOps(ctx, arithmetic, "a KT system")
	if err != nil {
		return nil, err
	}
	if a.Rows() == 0 {
		a = matrix.New[T](0, b.Cols())
	}
	k := &kkt[T]{ops: o, b: b, a: a, f: f, c: c, opts: check.OrDefault(opts)}
	if err := k.check(); err != nil {
		return nil, err
	}
	k.opts.LowMemory = false
	solution, err := k.byParts(ctx)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	return solution, err
}

// kkt is the arguments of SolveKKT, and what the constraints leave behind.
type kkt[T any] struct {
	ops  algebra.Ops[T]
	b, a matrix.Dense[T]
	f, c []T
	opts Options[T]

	solver      *Solver[T]
	independent []int           // constraints
	inverse     matrix.Dense[T] // their right inverse
}

func (k *kkt[T]) check() error {
	o, n := &k.ops, k.b.Cols()
	switch given := &k.opts; {
	case given.Method.NeedsIterate() || given.Method == Diophantine:
		return check.Invalidf("a KT system is solved by %s, %s, %s or %s, not %s", Huang, ModifiedHuang, ImplicitLU, ImplicitLX, given.Method)
	case given.choosesParameters() || given.X1 != nil || given.Observer != nil || given.LeastSquares:
		return check.Invalidf("a KT system takes no X1, H1, V, Z, W, Explicit, LeastSquares or Observer")
	case k.a.Cols() != n:
		return check.Invalidf("A has %d columns, but B has %d", k.a.Cols(), n)
	}
	return cmp.Or(check.Square("B", k.b), check.Length("f", len(k.f), n), check.Length("c", len(k.c), k.a.Rows()),
		o.CheckMatrix("B", k.b), o.CheckMatrix("A", k.a), o.Check("f", k.f), o.Check("c", k.c))
}

// byParts works with one more unknown, which is held at zero. Its coefficient
// in S B x = S f is the size of the terms whose errors were summed there, so that the
// solver can tell a row of rounding errors from a small equation.
func (k *kkt[T]) byParts(ctx context.Context) (*KKTSolution[T], error) {
	o, n := &k.ops, k.b.Cols()
	var err error
	if k.solver, err = Solve(ctx, o.Scalars, k.widened(k.a), k.c, &k.opts); err != nil {
		if refusal, ok := errors.AsType[*NoSolutionError[T]](err); ok {
			refusal.Certificate = append(o.Detach(o.Vector(n)), refusal.Certificate...)
		}
		return nil, err
	}
	s := k.solver
	redundant := s.Redundant()
	if k.inverse, err = s.RightInverse(ctx); err != nil {
		return nil, err
	}
	k.independent, k.inverse = s.Independent(), k.inverse.View(0, n, 0, s.Rank())
	if _, err := s.Add(ctx, o.Unit(n+1, n), o.Zero); err != nil {
		return nil, err
	}
	free, err := s.Basis(ctx)
	if err != nil {
		return nil, err
	}
	free = firstColumns(free, n)
	feasible := s.X()
	refusal := s.AddAll(ctx, k.projected(free), o.MulVec(s.team, free, k.f))
	if refusal != nil && !errors.Is(refusal, ErrInconsistent) {
		return nil, refusal
	}

	x := s.X()[:n:n]
	rest := slices.Clone(k.f)
	o.SubProductT(s.team, matrix.AsRow(rest), matrix.AsRow(x), k.b)
	y := k.multipliers(matrix.AsRow(rest)).Row(0)
	if o.IndexInvalid(y) >= 0 {
		return nil, errOverflow
	}
	// S f can be all rounding error too, so in a rounded arithmetic the residual decides.
	if o.Rounds && !k.explains(x, y, rest, feasible) || !o.Rounds && refusal != nil {
		return k.asAWhole(ctx)
	}
	if free, err = s.Basis(ctx); err != nil {
		return nil, err
	}
	basis := k.basis(firstColumns(free, n), redundant)
	return &KKTSolution[T]{X: x, Y: o.Detach(y), Basis: basis, Rank: n + len(y) - basis.Rows()}, nil
}

// widened returns a with a last column of zeros.
func (k *kkt[T]) widened(a matrix.Dense[T]) matrix.Dense[T] {
	wide := k.ops.Zeros(a.Rows(), a.Cols()+1)
	for i := range a.Rows() {
		copy(wide.Row(i), a.Row(i))
	}
	return wide
}

// projected returns S B, with the size of each row's terms in a last column.
func (k *kkt[T]) projected(free matrix.Dense[T]) matrix.Dense[T] {
	o, n := &k.ops, k.b.Cols()
	rows := k.widened(o.Product(k.solver.team, free, k.b))
	if !o.Rounds {
		return rows
	}
	sizes := matrix.Build(1, n, func(_, j int) T { return o.MaxAbs(k.b.Row(j)) }).Row(0)
	condition := o.One // of the constraints, by which the errors in S have grown
	for j, constraint := range k.independent {
		condition = larger(o, condition, o.Mul(o.MaxAbs(k.inverse.Col(j)), o.MaxAbs(k.a.Row(constraint))))
	}
	for i := range free.Rows() {
		size := o.Zero
		for j, entry := range free.Row(i) {
			if o.Sign(entry) != 0 {
				size = larger(o, size, sizes[j])
			}
		}
		rows.Set(i, n, o.Mul(o.Mul(condition, size), o.MaxAbs(free.Row(i))))
	}
	return rows
}

// multipliers returns, for each row g in the row space of A, a y with A^T y = g.
func (k *kkt[T]) multipliers(g matrix.Dense[T]) matrix.Dense[T] {
	basic, y := k.ops.Product(k.solver.team, g, k.inverse), k.ops.Zeros(g.Rows(), k.a.Rows())
	for i := range g.Rows() {
		for j, constraint := range k.independent {
			y.Set(i, constraint, basic.At(i, j))
		}
	}
	return y
}

// explains reports whether rest = f - B x is A^T y, up to rounding. A huge x would
// explain anything, so the gap must also be small beside f - B x at a feasible point.
func (k *kkt[T]) explains(x, y, rest, feasible []T) bool {
	o, sizeOfB := &k.ops, k.ops.Zero
	for i := range x {
		sizeOfB = larger(o, sizeOfB, o.MaxAbs(k.b.Row(i)))
	}
	terms := func(x []T) T { return o.Add(o.Mul(sizeOfB, o.SumAbs(x)), o.MaxAbs(k.f)) }
	size := terms(x)
	for i, entry := range y {
		size = o.Add(size, o.Mul(o.Abs(entry), o.MaxAbs(k.a.Row(i))))
	}
	o.SubProduct(k.solver.team, matrix.AsRow(rest), matrix.AsRow(y), k.a)
	gap := o.MaxAbs(rest)
	return o.CmpAbs(gap, o.Mul(k.solver.opts.Tolerance, size)) <= 0 && withinHalfTheDigits(o, gap, terms(feasible))
}

// basis has a row (d, y) with A^T y = -B d for each direction d in which x is
// free, and a row (0, y) with A^T y = 0 for each redundant constraint.
func (k *kkt[T]) basis(directions matrix.Dense[T], redundant []int) matrix.Dense[T] {
	o, n, count := &k.ops, k.b.Cols(), directions.Rows()
	g, basis := o.Zeros(count+len(redundant), n), o.Zeros(count+len(redundant), n+k.a.Rows())
	o.SubProductT(k.solver.team, g.View(0, count, 0, n), directions, k.b)
	for i, constraint := range redundant {
		o.AddScaled(g.Row(count+i), o.Neg(o.One), k.a.Row(constraint))
	}
	y := k.multipliers(g)
	for i := range basis.Rows() {
		copy(basis.Row(i)[n:], y.Row(i))
		if i < count {
			copy(basis.Row(i), directions.Row(i))
		} else {
			basis.Set(i, n+redundant[i-count], o.One)
		}
	}
	return o.DetachMatrix(basis)
}

// asAWhole solves the assembled system, for a certificate or when the parts have lost accuracy.
func (k *kkt[T]) asAWhole(ctx context.Context) (*KKTSolution[T], error) {
	n, m := k.b.Cols(), k.a.Rows()
	whole := k.ops.Zeros(n+m, n+m)
	for i := range n {
		copy(whole.Row(i), slices.Concat(k.b.Row(i), k.a.Col(i)))
	}
	for i := range m {
		copy(whole.Row(n+i), k.a.Row(i))
	}
	k.opts.Method = ImplicitLX // the surest of its rank
	s, err := Solve(ctx, k.ops.Scalars, whole, slices.Concat(k.f, k.c), &k.opts)
	if err != nil {
		return nil, err
	}
	basis, err := s.Basis(ctx)
	if err != nil {
		return nil, err
	}
	both := s.X()
	return &KKTSolution[T]{X: both[:n:n], Y: both[n:], Basis: basis, Rank: s.Rank()}, nil
}
