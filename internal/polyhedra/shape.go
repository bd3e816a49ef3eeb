package polyhedra

// A search is quick if its first coordinates are those in which the body is thin
// (Lenstra). The chords between the lowest and the highest point of each
// coordinate make a matrix E, and |E c| estimates the width in the direction c
// from below. LLL finds the integer directions that are shortest by that
// measure, and they become the coordinates. Their own chords then either confirm
// the estimate, or join E for another round.

import (
	"math/big"

	"github.com/abaffian/abaffian/internal/intmat"
	"github.com/abaffian/abaffian/lattice"
	"github.com/abaffian/abaffian/matrix"
	"github.com/abaffian/abaffian/rational"
)

const (
	// chordScale is the fixed point of E: widths under 1/chordScale all count alike.
	chordScale = 1 << 10
	// smallBox is the most points in a bounding box that is searched as it is.
	smallBox = 32
	// mostRounds only guards against dithering: a few rounds are the rule.
	mostRounds = 40
)

// Body is the x = Origin + t Basis for the integer t with Rows t <= Sides.
type Body struct {
	Rows   []Vector
	Sides  Vector
	Origin Vector
	// Basis has a row for each coordinate of t.
	Basis []Vector
}

func (b *Body) dimension() int { return len(b.Basis) }

// tightened returns the body with primitive rows and its sides rounded down,
// which loses no integer point. It returns nil if a zero row cannot hold.
func (j *Job) tightened(b *Body) *Body {
	tight := &Body{Origin: b.Origin, Basis: b.Basis}
	for i, row := range b.Rows {
		row = append(Vector{}, row...)
		if divisor := j.makePrimitive(row); divisor.word != 0 {
			tight.Rows, tight.Sides = append(tight.Rows, row), append(tight.Sides, j.floor(b.Sides[i], divisor))
		} else if b.Sides[i].word < 0 {
			return nil
		}
	}
	return tight
}

// chord is the vector num / den between two points of a body.
type chord struct {
	num Vector
	den Int
}

// scaled returns an entry of the chord in fixed point.
func (j *Job) scaled(c chord, coordinate int) Int {
	return j.floor(j.mul(c.num[coordinate], Int{word: chordScale}), c.den)
}

// chords returns a longest chord in each coordinate, and whether there is one for all.
func (d *dictionary) chords() (chords []chord, bounded bool) {
	ends := func(sign int) (points []chord) {
		for c := 0; c < d.k && d.maximize(d.along(c, sign)); c++ {
			points = append(points, chord{d.point(), d.den})
		}
		return points
	}
	lowest, chords := ends(-1), ends(1)
	if len(lowest) < d.k || len(chords) < d.k {
		return nil, false
	}
	for c, high := range chords {
		for l, x := range lowest[c].num {
			high.num[l] = d.cross(high.num[l], lowest[c].den, x.neg(), high.den, one)
		}
		chords[c].den = d.mul(high.den, lowest[c].den)
	}
	return chords, true
}

// reshaped returns a bounded body in coordinates that suit it, with its feasible
// dictionary. It starts from the dictionary and the chords of the present coordinates.
func (j *Job) reshaped(b *Body, d *dictionary, latest []chord) (*Body, *dictionary, error) {
	var known []chord
	for round := 0; round < mostRounds && b.dimension() > 1 && !j.isSmall(latest) && !j.confirm(known, latest); round++ {
		j.report("reducing the basis", round, 0)
		known = append(known, latest...)
		directions, err := j.thinDirections(known, b.dimension())
		if err != nil {
			return nil, nil, err
		}
		if b, err = j.inCoordinates(b, directions); err != nil {
			return nil, nil, err
		}
		for i, c := range known {
			known[i].num = j.times(directions, c.num)
		}
		// The body is the same, so only a cancellation can make these fail.
		if d, _ = j.newDictionary(b); d.restore(objective{}) {
			latest, _ = d.chords()
		}
		if err := j.ctx.Err(); err != nil {
			return nil, nil, err
		}
	}
	return b, d, nil
}

func (j *Job) isSmall(chords []chord) bool {
	points := one
	for coordinate, c := range chords {
		if points = j.plusProduct(points, points, j.floor(c.num[coordinate], c.den)); points.word > smallBox {
			return false
		}
	}
	return true
}

// confirm reports whether no true width is much over twice what the known chords foretold.
func (j *Job) confirm(known, latest []chord) bool {
	for coordinate, c := range latest {
		squares := Int{word: chordScale * chordScale / 4}
		for _, old := range known {
			x := j.scaled(old, coordinate)
			squares = j.plusProduct(squares, x, x)
		}
		if width := j.scaled(c, coordinate); j.cmpProducts(width, width, Int{word: 4}, squares) > 0 {
			return false
		}
	}
	return len(known) > 0
}

// thinDirections returns the rows of a unimodular matrix, the thinnest first.
//
// Unit vectors beside the chords keep the rows independent and record the transform,
// but they also charge a direction for its own length. In a flat or very skew body
// the thin directions are long, so the chords are magnified until that charge is under one unit of width.
func (j *Job) thinDirections(chords []chord, k int) ([]Vector, error) {
	scale := big.NewInt(chordScale)
	directions, longest, err := j.shortestBy(k, len(chords), func(c, i int) *big.Int { return j.scaled(chords[c], i).Big() })
	for err == nil && longest > scale.BitLen() {
		// Whole weights, since rounding each entry would give a flat body a width.
		size := 2 * longest
		for _, c := range chords {
			size = max(size, c.den.Big().BitLen())
		}
		scale.Lsh(big.NewInt(chordScale), uint(size))
		directions, longest, err = j.shortestBy(k, len(chords), func(c, i int) *big.Int {
			weight := new(big.Int).Quo(scale, chords[c].den.Big())
			return weight.Mul(weight, chords[c].num[i].Big())
		})
	}
	return directions, err
}

// shortestBy reduces the k unit vectors under the given measures, and also returns the bits of the longest entry.
func (j *Job) shortestBy(k, measures int, measure func(c, i int) *big.Int) (directions []Vector, longest int, err error) {
	units := identity(k)
	reduction, err := lattice.Reduce(j.ctx, matrix.Build(k, k+measures, func(i, c int) *big.Int {
		if c < k {
			return units[i][c].Big()
		}
		return measure(c-k, i)
	}), &lattice.Options{Threads: j.team.Threads()})
	if err != nil {
		return nil, 0, err
	}
	transform := intmat.Columns(reduction.Basis, 0, k)
	for i := range k {
		directions = append(directions, FromBigs(transform.Row(i)))
	}
	return directions, intmat.BitLen(transform), nil
}

// inCoordinates returns the body in the coordinates directions * t.
func (j *Job) inCoordinates(b *Body, directions []Vector) (*Body, error) {
	inverse, err := rational.Inverse(j.ctx, Rats(directions, len(directions)), j.rationalOptions())
	if err != nil {
		return nil, err
	}
	steps := j.primitiveRows(inverse.Transpose())
	changed := &Body{Sides: b.Sides, Origin: b.Origin}
	for _, row := range b.Rows {
		changed.Rows = append(changed.Rows, j.times(steps, row))
	}
	for _, step := range steps {
		changed.Basis = append(changed.Basis, j.combination(make(Vector, len(b.Origin)), step, b.Basis))
	}
	return changed, nil
}

// combination returns origin + t basis.
func (c *calculator) combination(origin, t Vector, basis []Vector) Vector {
	x := append(Vector{}, origin...)
	for i, factor := range t {
		c.setSum(x, x, factor, basis[i])
	}
	return x
}

// Constrain adds a x <= side to a body.
func (j *Job) Constrain(b *Body, a Vector, side Int) {
	b.Rows, b.Sides = append(b.Rows, j.times(b.Basis, a)), append(b.Sides, j.sub(side, j.dot(a, b.Origin)))
}
