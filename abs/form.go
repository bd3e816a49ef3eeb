package abs

import "github.com/abaffian/abaffian/matrix"

// form is a way to keep the Abaffian. It works as if H_1 = I and x_1 = 0: the
// solver applies those on the way in and out.
type form[T any] interface {
	layout[T]
	// room returns space for m rows. At most expected more steps follow in this call.
	room(m, expected int) matrix.Dense[T]
	// project turns arranged rows (a, b) into (H a, b - a x). The rows have the slots from slot on.
	project(rows matrix.Dense[T], slot int)
	// multipliers returns R W for steps that start at number from, and how many
	// of the last columns the update must keep up to date.
	multipliers(rows, steps matrix.Dense[T], from int) (rw matrix.Dense[T], kept int)
	// orthogonal reports whether later steps leave earlier ones reduced already.
	orthogonal() bool
	// admit notes the parameters of the step whose row is g.
	admit(g []T, c choice[T], pivot T)
	// absorb updates H by a panel's steps, which start at number from.
	absorb(steps matrix.Dense[T], from int)
	// direction returns H^T z.
	direction(z []T) []T
	// rightSides returns the right-hand column of the rows that the form keeps, and any probes.
	rightSides() matrix.Dense[T]
	// solutions turns such columns into the x that each stands for. The tape
	// holds them in the slots from firstSlot on.
	solutions(rightSides matrix.Dense[T]) matrix.Dense[T]
	// weigh is the transpose of solutions. It fills weights, which are zero.
	weigh(weights, c matrix.Dense[T])
	firstSlot() int
	// nullBasis returns independent rows that span those of H, if the form has them at hand.
	// If not, it returns independent equations with that null space.
	nullBasis() (rows matrix.Dense[T], atHand bool)
}

// layout is the order in which a form keeps the coefficients of a row.
type layout[T any] interface {
	// arrange copies coefficients into a row.
	arrange(row, a []T)
	// vector returns the coefficients of a projected row in the order of the unknowns.
	vector(row []T) []T
	// firstKept is the position before which a projected row holds no coefficients.
	firstKept() int
	// firstFree is a column before which all of those are zero.
	firstFree() int
	column(position int) int
	position(column int) int
}

// natural is the layout in the order of the unknowns.
type natural[T any] struct{ unknowns int }

func (natural[T]) arrange(row, a []T)      { copy(row, a) }
func (l natural[T]) vector(row []T) []T    { return append([]T{}, row[:l.unknowns]...) }
func (natural[T]) firstKept() int          { return 0 }
func (natural[T]) firstFree() int          { return 0 }
func (natural[T]) column(position int) int { return position }
func (natural[T]) position(column int) int { return column }

// withRows returns a, or a copy of its first keep rows with room for the wanted number.
func withRows[T any](a matrix.Dense[T], keep, needed, wanted, width int) matrix.Dense[T] {
	if needed <= a.Rows() {
		return a
	}
	grown := matrix.New[T](max(wanted, 2*a.Rows()), width)
	for i := range keep {
		copy(grown.Row(i), a.Row(i))
	}
	return grown
}
