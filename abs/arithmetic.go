package abs

// Arithmetic is the number system that the iteration runs in: a field, exact
// or rounded, or the integers. No method changes its arguments or returns a
// value that shares memory with them, and all are safe for concurrent use.
type Arithmetic[T any] interface {
	// FromInt returns n.
	FromInt(n int64) T
	// Clone returns x in memory of its own.
	Clone(x T) T
	// Valid reports whether x is a finite number, and not nil or NaN.
	Valid(x T) bool
	// Add returns x + y.
	Add(x, y T) T
	// Sub returns x - y.
	Sub(x, y T) T
	// Mul returns x y.
	Mul(x, y T) T
	// Quo returns x / y for y != 0, and whether y divides x. In a field it
	// always does. The integers return the nearest quotient when it does not.
	Quo(x, y T) (q T, divides bool)
	// Sign returns -1, 0 or 1.
	Sign(x T) int
	// CmpAbs compares |x| with |y|, and returns -1, 0 or 1.
	CmpAbs(x, y T) int
	// Epsilon returns the gap between 1 and the next number, or 0 if nothing is rounded.
	Epsilon() T
}
