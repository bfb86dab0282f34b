package main

// sieve gives the primes below limit.
func sieve(limit int) []int {
	crossed := make([]bool, limit)
	var primes []int
	for n := 2; n < limit; n++ {
		if crossed[n] {
			continue
		}
		primes = append(primes, n)
		for multiple := n * n; multiple < limit; multiple += n {
			crossed[multiple] = true
		}
	}
	return primes
}
