// Set a breakpoint in the loop with F9, press F5, and watch `total` grow.
package main

import "fmt"

func main() {
	primes := sieve(30)
	total := 0
	for _, prime := range primes {
		total += prime
	}
	fmt.Println(len(primes), "primes add up to", total)
}
