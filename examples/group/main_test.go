package main

// The order, 81, is the number of spanning trees of K(3,3).
func Example() {
	main()
	// Output:
	// Z/3 x Z/3 x Z/9
}
