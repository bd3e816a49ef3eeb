package simplex

// In float64 the walk needs care that an exact one does not: its bounds are
// perturbed when it stalls, and K is rebuilt when it has lost digits. Nothing
// here has to succeed, since every verdict goes on to be proved.

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/abaffian/abaffian/internal/kernel"
)

const (
	// patience is how many pivots in a row may stay at one vertex.
	patience = 20
	// firstPerturbation is the relative size by which bounds are widened. It shrinks each time that they are restored.
	firstPerturbation = 1e-6
	// checkEvery is how many pivots pass between two checks of an edge.
	checkEvery = 16
	// K is rebuilt when an edge has a relative residual of leastDrift. Each
	// time that a K lasts less than shortLife pivots, more is allowed.
	leastDrift, mostDrift, shortLife = 1e-9, 1e-5, 100
	// mostRestores is how often the true bounds come back before a verdict is put to the proof as it is.
	mostRestores = 3
	// roundingShare is the error to be expected in x, beside its largest entry.
	roundingShare = 1e-14
	// farBound is the size of bound at which a variable rather starts from zero.
	farBound = 1e7
)

const floatStage = "pivots in float64"

// steering is the walk in float64.
type steering struct {
	*walk[float64]
	job    *job
	matrix *stored[float64]

	unperturbed  []interval[float64] // nil while the bounds are the true ones
	perturbation float64
	random       *rand.Rand

	primalZoom, dualZoom int // the powers of two by which refinement magnifies bounds and costs

	builtAt  int // the pivots before K was last built
	drift    float64
	residual []float64
}

func newSteering(j *job, scaled *model[float64], places []place) *steering {
	f := newFloats()
	k := &stored[float64]{field: f, model: scaled, team: j.run.Team}
	return &steering{walk: newWalk(f, scaled, k, places), job: j, matrix: k, drift: leastDrift, residual: make([]float64, scaled.m)}
}

// slackBasis returns the vertex at which the walk starts.
func slackBasis(scaled *model[float64]) []place {
	places, f := make([]place, scaled.n+scaled.m), newFloats()
	for v := range scaled.n {
		b := &scaled.bounds[v]
		places[v] = restingPlace(f, b, 0)
		if math.Abs(b.at(places[v], 0)) > farBound && sideOf(f, b, 0) == 0 {
			places[v] = atZero
		}
	}
	return places
}

// run walks to a verdict. Its status is empty if the walk was given up.
func (s *steering) run(ctx context.Context) (verdict, error) {
	s.perturbation, s.wary = firstPerturbation, true
	limit, restores := s.pivots+100+5*(s.m+s.n), 0
	for s.pivots < limit {
		if err := s.inspect(ctx); err != nil {
			return verdict{}, err
		}
		before, wasFeasible := s.pivots, s.violated == 0
		end, err := s.step(ctx)
		switch {
		case err != nil:
		case s.pivots > before:
			s.wary = true
			s.job.pivoted(floatStage)
			if s.stalls >= patience || wasFeasible && s.violated > 0 {
				err = s.perturb(ctx, wasFeasible)
			}
		case end.status == "":
		case s.wary:
			s.wary = false
			s.scoreAll()
		case restores == mostRestores || s.unperturbed == nil && !s.isOffBounds():
			return end, nil
		default:
			restores++
			if err = s.restore(ctx); err == nil && end.status == Optimal {
				err = s.repair(ctx)
			}
		}
		if err != nil {
			return verdict{}, err
		}
	}
	return verdict{places: s.places}, nil
}

// inspect now and then tests the next edge against the constraints, and rebuilds K if it fails.
func (s *steering) inspect(ctx context.Context) error {
	age := s.pivots - s.builtAt
	if err := ctx.Err(); err != nil || age == 0 || (s.wary && age%checkEvery != 0) {
		return err
	}
	q, edge := s.entering(), &s.change.edge
	if q < 0 {
		return nil
	}
	if err := s.k.edge(ctx, edge, q); err != nil {
		return err
	}
	clear(s.residual)
	addColumn(s.model, s.residual, 1, s.movable[q])
	for at, p := range edge.Index {
		addColumn(s.model, s.residual, edge.Value[at], s.basic[p])
	}
	if kernel.MaxAbs(s.residual) <= s.drift*max(1, kernel.MaxAbs(edge.Value)) {
		return nil
	}
	if age < shortLife {
		s.drift = min(10*s.drift, mostDrift)
	}
	wasFeasible := s.violated == 0
	if err := s.refresh(ctx); err != nil || !wasFeasible || s.violated == 0 {
		return err
	}
	return s.perturb(ctx, true) // phase one would give up the objective's gains to mend mere rounding
}

func (s *steering) refresh(ctx context.Context) error {
	s.builtAt = s.pivots
	return s.rebuild(ctx)
}

// perturb widens the bounds of the basic variables at random, which splits a degenerate vertex.
// To stay feasible, it also moves those that rounding errors have passed.
func (s *steering) perturb(ctx context.Context, stayFeasible bool) error {
	if s.unperturbed == nil {
		s.unperturbed = slices.Clone(s.bounds)
	}
	if s.random == nil {
		s.random = rand.New(rand.NewPCG(1, 2))
	}
	stalled := s.stalls >= patience
	if stalled {
		s.stalls = 0
	}
	defer s.scoreAll()
	for p, v := range s.basic {
		b := &s.bounds[v]
		if stayFeasible && s.sides[v] != 0 {
			b.lower, b.upper = min(b.lower, s.x[v]), max(b.upper, s.x[v])
		} else if stalled && !b.fixed && *b == s.unperturbed[v] {
			widen(b, s.perturbation, s.random)
		}
		if side := s.side(v); side != s.sides[v] {
			if err := s.setSide(ctx, p, side); err != nil {
				return err
			}
		}
	}
	return nil
}

func widen(b *interval[float64], share float64, random *rand.Rand) {
	b.lower -= share * (1 + random.Float64()) * (1 + math.Abs(b.lower))
	b.upper += share * (1 + random.Float64()) * (1 + math.Abs(b.upper))
}

// gap returns how far the variable of row q is from its place.
func (s *steering) gap(q int) float64 {
	v := s.movable[q]
	return s.bounds[v].at(s.places[v], 0) - s.x[v]
}

// isOffBounds reports whether the overshoot has left a nonbasic variable beside its bound.
func (s *steering) isOffBounds() bool {
	for q, v := range s.movable {
		if math.Abs(s.gap(q)) > s.overshoot/1024*(1+math.Abs(s.x[v])) {
			return true
		}
	}
	return false
}

// restore brings back the true bounds, and puts the nonbasic variables on them.
func (s *steering) restore(ctx context.Context) error {
	if s.unperturbed != nil {
		copy(s.bounds, s.unperturbed)
		s.unperturbed, s.perturbation = nil, s.perturbation/8
	}
	edge := &s.change.edge
	for q, v := range s.movable {
		if gap := s.gap(q); gap != 0 {
			if err := s.k.edge(ctx, edge, q); err != nil {
				return err
			}
			s.x[v] = s.bounds[v].at(s.places[v], 0)
			for at, p := range edge.Index {
				s.x[s.basic[p]] += gap * edge.Value[at]
			}
		}
	}
	s.wary, s.violation = true, max(s.violation, roundingShare*kernel.MaxAbs(s.x))
	return s.reprice(ctx)
}
