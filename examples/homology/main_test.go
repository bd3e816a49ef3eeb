package main

func Example() {
	main()
	// Output:
	// H2 = Z^0
	// H1 = Z^0 x Z/2
	// H0 = Z^1
}
