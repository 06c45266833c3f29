package residue

import (
	"math/rand/v2"
	"testing"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
)

func TestUniformSetsAndGetsWords(t *testing.T) {
	random := rand.New(rand.NewPCG(11, 12))
	for _, kernel := range job.Kernels() {
		for _, p := range []uint64{3, 1009, Primes(0, 1)[0], 1<<64 - 59} {
			ring, v, words := NewUniform(kernel, p), MakeVecs(40), make([]uint64, 40*Lanes)
			for i := range words {
				words[i] = random.Uint64() >> random.IntN(65)
			}
			words[0], words[1] = p, p-1
			ring.SetAll(v, words)
			ring.Add(v, v, v)
			for i, got := range ring.GetAll(v) {
				if want := arith.MulMod(words[i]%p, 2, p); got != want {
					t.Fatalf("%v modulo %d: twice %d is %d, want %d", kernel, p, words[i], got, want)
				}
			}
		}
	}
}
