module example/primes

go 1.19
