package optimize

// Result is a minimum, or, beside an error, the best point so far.
type Result[T Number] struct {
	X []T
	// Feasible reports whether X satisfies the constraints: in float64 the
	// bounds exactly, and the others up to rounding. If it is false, X is where
	// the search for a start ended, and F, Multipliers and Residual are not set.
	Feasible bool
	// F is the objective at X.
	F           T
	Multipliers Multipliers[T]
	// Residual is the largest error in the KT conditions: an entry of the
	// Lagrangian's gradient, a violation, or a multiplier times its slack.
	Residual T
	// Steps counts the moves and changes of the active set from the feasible start on.
	Steps int
}

// Multipliers has an entry for each constraint and bound. At a KT point
//
//	grad f + Aeq^T Eq + A^T Ineq - Lower + Upper = 0,
//
// and only Eq can be negative.
//
// The certificate of abs.ErrInfeasible is these four vectors, one after
// another. They satisfy the same equation without grad f, and the same
// combination of the right-hand sides and bounds is negative.
type Multipliers[T Number] struct {
	Eq, Ineq, Lower, Upper []T
}

// resultAt describes a feasible point with gradient g and multipliers y.
func resultAt[T Number](r *region[T], x []T, f T, g, y []T, steps int) *Result[T] {
	var faults []T
	for i, excess := range r.excesses(x) {
		if i >= r.equations && r.Sign(y[i]) < 0 {
			y[i] = r.Zero
		}
		if i < r.equations || !r.absent[i] && r.Sign(excess) > 0 {
			faults = append(faults, excess)
		}
		if i >= r.equations {
			faults = append(faults, r.Mul(y[i], excess))
		}
	}
	faults = append(faults, r.plus(g, r.One, r.combination(y))...)
	return &Result[T]{
		X: r.Copy(x), Feasible: true, F: r.Clone(f), Residual: r.Clone(r.MaxAbs(faults)), Steps: steps,
		Multipliers: Multipliers[T]{
			Eq: r.Copy(y[:r.equations]), Ineq: r.Copy(y[r.equations:r.lower(0)]),
			Lower: r.Copy(y[r.lower(0):r.upper(0)]), Upper: r.Copy(y[r.upper(0):]),
		},
	}
}
