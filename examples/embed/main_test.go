package main

func Example() {
	main()
	// Output:
	// cheapest: [LIS MAD CDG] 100
	// cheapest: [LIS MAD VIE HEL] 200
	// uql: 3
	// ngql: <("LIS")-[:FLIGHT@0 {}]->("CDG")-[:FLIGHT@0 {}]->("HEL")>
}
