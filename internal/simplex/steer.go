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
	// leastDrift is the relative residual of an edge at which K is rebuilt.
	leastDrift = 1e-9
	// farBound is the size of bound at which a variable rather starts from zero.
	farBound = 1e7
)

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
	residual []float64
}

func newSteering(j *job, scaled *model[float64], places []place) *steering {
	f := newFloats()
	k := &stored[float64]{field: f, model: scaled, team: j.run.Team}
	return &steering{walk: newWalk(f, scaled, k, places), job: j, matrix: k, residual: make([]float64, scaled.m)}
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
	for limit := s.pivots + 100 + 20*(s.m+s.n); s.pivots < limit; {
		before := s.pivots
		suspect, err := s.inspect(ctx)
		if err != nil {
			return verdict{}, err
		}
		if suspect {
			limit -= checkEvery // rebuilding must not go on for ever either
			continue
		}
		end, err := s.step(ctx)
		switch {
		case err != nil:
			return verdict{}, err
		case s.pivots > before:
			s.wary = true
			s.job.pivoted("pivots in float64")
			if s.stalls >= patience {
				err = s.perturb(ctx)
			}
		case end.status == "":
		case s.wary:
			s.wary = false
			s.scoreAll()
		case s.unperturbed != nil || s.isOffBounds():
			limit--
			err = s.restore(ctx)
		default:
			return end, nil
		}
		if err != nil {
			return verdict{}, err
		}
	}
	return verdict{places: s.places}, s.restore(ctx)
}

// inspect now and then tests the next edge against the constraints, and rebuilds K if it fails.
func (s *steering) inspect(ctx context.Context) (rebuilt bool, err error) {
	age := s.pivots - s.builtAt
	if err := ctx.Err(); err != nil || age == 0 || (s.wary && age%checkEvery != 0) {
		return false, err
	}
	q := s.entering()
	if q < 0 {
		return false, nil
	}
	edge := &s.change.edge
	if err := s.k.edge(ctx, edge, q); err != nil {
		return false, err
	}
	clear(s.residual)
	addColumn(s.model, s.residual, 1, s.movable[q])
	for at, p := range edge.Index {
		addColumn(s.model, s.residual, edge.Value[at], s.basic[p])
	}
	if kernel.MaxAbs(s.residual) <= leastDrift*max(1, kernel.MaxAbs(edge.Value)) {
		return false, nil
	}
	return true, s.refresh(ctx)
}

func (s *steering) refresh(ctx context.Context) error {
	s.builtAt = s.pivots
	return s.rebuild(ctx)
}

// perturb widens the bounds of the basic variables at random, which splits a degenerate vertex.
func (s *steering) perturb(ctx context.Context) error {
	if s.unperturbed == nil {
		s.unperturbed = slices.Clone(s.bounds)
	}
	if s.random == nil {
		s.random = rand.New(rand.NewPCG(1, 2))
	}
	s.stalls = 0
	wasFeasible := s.violated == 0
	for p, v := range s.basic {
		b := &s.bounds[v]
		if b.fixed || *b != s.unperturbed[v] {
			continue
		}
		widen(b, s.perturbation, s.random)
		if side := s.side(v); side != s.sides[v] {
			if err := s.setSide(ctx, p, side); err != nil {
				return err
			}
		}
	}
	if wasFeasible != (s.violated == 0) {
		s.scoreAll()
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
		s.unperturbed, s.perturbation = nil, max(s.perturbation/8, 8*s.violation)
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
	s.wary = true
	return s.reprice(ctx)
}
