package modular

import (
	"fmt"
	"iter"
	"math"

	"github.com/abaffian/abaffian/abs"
)

var errNoPrimesLeft = fmt.Errorf("%w: the numbers are too large for the supply of word-size primes", abs.ErrLimit)

// largestSum is the one overflow bound of the package: up to it doubles are
// exact, and the kernels can reduce them.
const largestSum = 0x1p52

// largestModulus keeps a sum of terms products of centred residues, and a few carries, within largestSum.
func largestModulus(terms int) uint64 {
	const spareTerms = 4
	return uint64(2 * math.Sqrt(largestSum/float64(terms+spareTerms)))
}

// mostTerms is how many such products may be added to one digit and the carries into it.
func mostTerms(p int64) float64 {
	const spareTerms = 2
	largest := float64(p/2 + 1)
	return largestSum/largest/largest - spareTerms
}

// Primes yields distinct odd primes that suit a matrix whose smaller dimension
// is size. The first is the largest; the rest jump about, so that an input
// built from neighbouring primes costs no more than any other.
func Primes(size int) iter.Seq[uint64] {
	return func(yield func(uint64) bool) {
		for top := largestModulus(size); top >= 3; {
			for !isPrime(top) {
				top--
			}
			count := top/4 + 1 // odd numbers in this octave
			stride := count * 618 / 1000
			for gcd(stride, count) != 1 {
				stride++
			}
			for i := range count {
				if p := top - 2*(i*stride%count); p >= 3 && (i == 0 || isPrime(p)) && !yield(p) {
					return
				}
			}
			top -= min(top, 2*count)
		}
	}
}

// isPrime is the Miller-Rabin test with bases that are known to decide every
// odd n below 2^32. big.Int's test takes longer than a whole small solve.
func isPrime(n uint64) bool {
	for _, q := range [...]uint64{2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 61} {
		if n%q == 0 {
			return n == q
		}
	}
	odd, twos := n-1, 0
	for ; odd > 0 && odd%2 == 0; twos++ {
		odd /= 2
	}
	for _, base := range [...]uint64{2, 7, 61} {
		x := power(base, odd, n)
		passed := x == 1
		for i := 0; i < twos && !passed; i++ {
			passed, x = x == n-1, x*x%n
		}
		if !passed {
			return false
		}
	}
	return n > 1
}

func power(x, exponent, n uint64) uint64 {
	result := uint64(1)
	for ; exponent > 0; exponent, x = exponent/2, x*x%n {
		if exponent%2 == 1 {
			result = result * x % n
		}
	}
	return result
}

func gcd(a, b uint64) uint64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
