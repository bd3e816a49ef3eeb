package main

func Example() {
	main()
	// Output:
	// 0 = +1 atan(1/1) -4 atan(1/5) +1 atan(1/239)
}
