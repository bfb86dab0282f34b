// F5 on this file debugs the package's tests.
package main

import "testing"

func TestSieve(t *testing.T) {
	primes := sieve(10)
	if len(primes) != 4 {
		t.Fatalf("got %v", primes)
	}
}
