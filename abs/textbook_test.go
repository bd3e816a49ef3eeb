package abs_test

// Textbook methods on fractions, after Saad's "Iterative Methods for Sparse
// Linear Systems" and Golub and Van Loan. They use no ABS code. Each starts
// from x = 0 and returns at most the given number of iterates.

import (
	"math/big"
	"slices"

	"github.com/abaffian/abaffian/internal/property"
	"github.com/abaffian/abaffian/matrix"
)

type (
	ratVector = []*big.Rat
	textbook  func(a rats, b ratVector, steps int) []ratVector
)

var inner = property.Dot[big.Rat]

func zeroVector(n int) ratVector   { return matrix.RatVector(make([]int64, n)...) }
func vanishes(x ratVector) bool    { return property.IsZero(matrix.AsRow(x)) }
func over(x, y *big.Rat) *big.Rat  { return new(big.Rat).Quo(x, y) }
func negative(x *big.Rat) *big.Rat { return new(big.Rat).Neg(x) }

func applied(a rats, x ratVector) ratVector { return product(a, matrix.AsColumn(x)).Col(0) }

// plus returns y + alpha x.
func plus(y ratVector, alpha *big.Rat, x ratVector) ratVector {
	sum := zeroVector(len(y))
	for i := range sum {
		sum[i].Add(y[i], sum[i].Mul(alpha, x[i]))
	}
	return sum
}

func difference(y, x ratVector) ratVector { return plus(y, big.NewRat(-1, 1), x) }

func textbookCG(a rats, b ratVector, steps int) (iterates []ratVector) {
	for x, r, p := zeroVector(len(b)), b, b; !vanishes(r) && len(iterates) < steps; {
		ap, old := applied(a, p), inner(r, r)
		alpha := over(old, inner(p, ap))
		x, r = plus(x, alpha, p), plus(r, negative(alpha), ap)
		p = plus(r, over(inner(r, r), old), p)
		iterates = append(iterates, x)
	}
	return iterates
}

// textbookLanczos builds the vectors Q by three terms, and solves with the tridiagonal Q A Q^T.
func textbookLanczos(a rats, b ratVector, steps int) (iterates []ratVector) {
	var basis []ratVector
	for q := b; !vanishes(q) && len(iterates) < steps; {
		basis = append(basis, q)
		rows, _ := matrix.FromRows(basis)
		iterates = append(iterates, applied(product(rows.Transpose(), inverse(product(rows, a, rows.Transpose())), rows), b))
		aq := applied(a, q)
		q = aq
		for _, old := range basis[max(0, len(basis)-2):] {
			q = plus(q, negative(over(inner(aq, old), inner(old, old))), old)
		}
	}
	return iterates
}

// textbookCholesky factors A = L D L^T, and solves with each leading block.
func textbookCholesky(a rats, b ratVector, _ int) (iterates []ratVector) {
	n := len(b)
	l, d, y := identity(n), zeroVector(n), zeroVector(n)
	for i := range n {
		for j := range i + 1 {
			sum := new(big.Rat).Set(a.At(i, j))
			for k := range j {
				term := new(big.Rat).Mul(l.At(i, k), l.At(j, k))
				sum.Sub(sum, term.Mul(term, d[k]))
			}
			if d[i] = sum; j < i {
				l.Set(i, j, over(sum, d[j]))
			}
		}
		y[i].Sub(b[i], inner(l.Row(i), y))
		x := zeroVector(n)
		for k := i; k >= 0; k-- {
			x[k].Sub(over(y[k], d[k]), inner(l.Col(k), x))
		}
		iterates = append(iterates, x)
	}
	return iterates
}

// orthogonalized returns x without its parts along orthogonal vectors.
func orthogonalized(x ratVector, basis []ratVector) ratVector {
	for _, q := range basis {
		x = plus(x, negative(over(inner(x, q), inner(q, q))), q)
	}
	return x
}

// textbookQR factors A = Q R with orthogonal columns, and solves with each leading block of R.
func textbookQR(a rats, b ratVector, _ int) (iterates []ratVector) {
	var q []ratVector
	for j := range a.Cols() {
		q = append(q, orthogonalized(a.Col(j), q))
		x := zeroVector(a.Cols())
		for k := j; k >= 0; k-- {
			r := applied(a.Transpose(), q[k])
			x[k] = over(new(big.Rat).Sub(inner(q[k], b), inner(r, x)), r[k])
		}
		iterates = append(iterates, x)
	}
	return iterates
}

// textbookGMRES minimizes the residual over Arnoldi's vectors.
func textbookGMRES(restart int) textbook {
	return func(a rats, b ratVector, steps int) (iterates []ratVector) {
		var basis []ratVector
		start, r := zeroVector(len(b)), b
		for x, next := start, b; !vanishes(difference(b, applied(a, x))) && len(iterates) < steps; {
			if restart > 0 && len(basis) == restart {
				start, r, basis = x, difference(b, applied(a, x)), nil
				next = r
			}
			basis = append(basis, orthogonalized(next, basis))
			next = applied(a, basis[len(basis)-1])
			rows, _ := matrix.FromRows(basis)
			image := product(a, rows.Transpose())
			y := applied(product(inverse(product(image.Transpose(), image)), image.Transpose()), r)
			x = plus(start, big.NewRat(1, 1), applied(rows.Transpose(), y))
			iterates = append(iterates, x)
		}
		return iterates
	}
}

func textbookCR(a rats, b ratVector, steps int) (iterates []ratVector) {
	for x, r, p := zeroVector(len(b)), b, b; !vanishes(r) && len(iterates) < steps; {
		ap, old := applied(a, p), inner(r, applied(a, r))
		alpha := over(old, inner(ap, ap))
		x, r = plus(x, alpha, p), plus(r, negative(alpha), ap)
		p = plus(r, over(inner(r, applied(a, r)), old), p)
		iterates = append(iterates, x)
	}
	return iterates
}

// textbookTruncated is ORTHOMIN(window), or with direct set ORTHODIR(window).
func textbookTruncated(window int, direct bool) textbook {
	return func(a rats, b ratVector, steps int) (iterates []ratVector) {
		var directions []ratVector
		for x, r, z := zeroVector(len(b)), b, b; !vanishes(r) && len(iterates) < steps; {
			p, az := z, applied(a, z)
			for _, old := range directions[max(0, len(directions)-window):] {
				image := applied(a, old)
				p = plus(p, negative(over(inner(az, image), inner(image, image))), old)
			}
			ap := applied(a, p)
			alpha := over(inner(r, ap), inner(ap, ap))
			x, r = plus(x, alpha, p), plus(r, negative(alpha), ap)
			if z = r; direct {
				z = ap
			}
			directions, iterates = append(directions, p), append(iterates, x)
		}
		return iterates
	}
}

// textbookGramSchmidt orthogonalizes the rows, and adds the solution's part along each.
func textbookGramSchmidt(a rats, b ratVector, _ int) (iterates []ratVector) {
	solution := applied(product(a.Transpose(), inverse(product(a, a.Transpose()))), b)
	var q []ratVector
	for i := range a.Rows() {
		q = append(q, orthogonalized(a.Row(i), q))
		iterates = append(iterates, difference(solution, orthogonalized(solution, q)))
	}
	return iterates
}

func textbookCraig(a rats, b ratVector, steps int) (iterates []ratVector) {
	for x, r, p := zeroVector(a.Cols()), b, applied(a.Transpose(), b); !vanishes(r) && len(iterates) < steps; {
		old := inner(r, r)
		alpha := over(old, inner(p, p))
		x, r = plus(x, alpha, p), plus(r, negative(alpha), applied(a, p))
		p = plus(applied(a.Transpose(), r), over(inner(r, r), old), p)
		iterates = append(iterates, x)
	}
	return iterates
}

// textbookSweeps relaxes one equation after another, and looks at the residual after each sweep.
func textbookSweeps(relax func(x, row ratVector, i int, residual *big.Rat) ratVector) textbook {
	return func(a rats, b ratVector, steps int) (iterates []ratVector) {
		for x := zeroVector(a.Cols()); len(iterates) < steps; {
			i := len(iterates) % a.Rows()
			if i == 0 && vanishes(difference(b, applied(a, x))) {
				break
			}
			x = relax(x, a.Row(i), i, new(big.Rat).Sub(b[i], inner(a.Row(i), x)))
			iterates = append(iterates, x)
		}
		return iterates
	}
}

var (
	textbookKaczmarz = textbookSweeps(func(x, row ratVector, _ int, residual *big.Rat) ratVector {
		return plus(x, over(residual, inner(row, row)), row)
	})
	textbookGaussSeidel = textbookSweeps(func(x, row ratVector, i int, residual *big.Rat) ratVector {
		x = slices.Clone(x)
		x[i] = new(big.Rat).Add(x[i], over(residual, row[i]))
		return x
	})
)
