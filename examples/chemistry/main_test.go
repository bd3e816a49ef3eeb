package main

func Example() {
	main()
	// Output:
	// 2 KMnO4 + 16 HCl -> 2 KCl + 2 MnCl2 + 8 H2O + 5 Cl2
}
