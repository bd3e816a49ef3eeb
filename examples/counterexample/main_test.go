package main

// The solutions of 7 x + 5 y = 0 are the multiples of (5, -7), and the rows of H are 3 and 2 times that.
func Example() {
	main()
	// Output:
	// A = [7 5] and w = [-2 3] give H = [15 -21; 10 -14]
	// [15 -21] has index 3, and misses the solution [5 -7]
	// [10 -14] has index 2, and misses the solution [5 -7]
}
