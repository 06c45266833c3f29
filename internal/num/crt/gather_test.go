package crt

import (
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/residue"
)

func TestGatherSkipsUnluckyPrimesAndTheSpareCatchesAWrongResidue(t *testing.T) {
	want := new(big.Int).Lsh(big.NewInt(-12345), 900)
	radius := want.BitLen()
	for wrong := -1; wrong < PrimesFor(radius); wrong++ {
		seen, kept := 0, 0
		r, err := Gather(job.New(t.Context()), 1, PrimesFor(radius), 8, func(_ job.Job, primes []uint64, to *Residues) error {
			for _, p := range primes {
				seen++
				if seen%5 == 0 {
					continue
				}
				x := new(big.Int).Mod(want, new(big.Int).SetUint64(p)).Uint64()
				if kept == wrong {
					x = (x + 1) % p
				}
				kept++
				to.Add(p, x)
			}
			return nil
		})
		if err != nil {
			t.Fatal(err)
		}
		if got, ok := r.Nearest(0, new(big.Int), radius); ok != (wrong < 0) || ok && got.Cmp(want) != 0 {
			t.Errorf("residue %d spoilt: got %v, %v", wrong, got, ok)
		}
		if _, ok := r.Nearest(0, new(big.Int), radius+100); ok {
			t.Error("an interval that leaves no spare prime was accepted")
		}
	}
	_, err := Gather(job.New(t.Context()), 1, 3, 8, func(job.Job, []uint64, *Residues) error { return nil })
	if !errors.Is(err, fault.ErrCheck) {
		t.Errorf("with no lucky prime: %v", err)
	}
}

func TestAKeptBasisServesOnlyItsOwnPrimes(t *testing.T) {
	rng := rand.New(rand.NewPCG(9, 10))
	for range 200 {
		primes := residue.Primes(rng.IntN(2), 1+rng.IntN(len(shortBases)+2))
		kept, fresh := keptBasis(primes), NewBasis(primes)
		if kept.Product().Cmp(fresh.Product()) != 0 || !slices.Equal(kept.Inverses(), fresh.Inverses()) {
			t.Fatalf("the basis kept for %v is another", primes)
		}
	}
}
