package linalg

import (
	"context"
	"errors"
	"math/big"
	"math/bits"
	"slices"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/residue"
)

// System is a·x = b over the integers, with at least as many rows as unknowns. The matrix is only
// ever seen modulo primes.
type System struct {
	Unknowns int
	// Fill writes a modulo the ring, row after row. It is called concurrently.
	Fill func(ctx context.Context, ring *residue.Ring, dst []residue.Vec) error
	// EntryBits bounds the entries of a: they are below 2^EntryBits in absolute value.
	EntryBits int
	B         []*big.Int
	// ExpectedBits guesses the size of the solution's integers. It affects only the time taken.
	ExpectedBits int
}

// Options say how to run; the solution does not depend on them.
type Options struct {
	Kernel   job.Kernel
	Threads  int                    // 0 for all cores
	Progress func(fraction float64) // may be nil; never called concurrently
}

// Solution is x_j = Numerators[j] / Denominator, with the least positive common denominator.
type Solution struct {
	Denominator *big.Int
	Numerators  []*big.Int
}

// ErrNoConvergence means that the lifting passed Hadamard's bound, which a system whose Fill and
// EntryBits keep their promises cannot do.
var ErrNoConvergence = errors.New("the lifting does not converge")

// Rough shares of the time, for progress.
const (
	setupShare = 0.3
	liftShare  = 0.5
)

// Solve returns the one solution of the system, or ErrSingular or ErrInconsistent. The solution
// holds on every row modulo eight primes that had no part in finding it.
func Solve(ctx context.Context, sys System, opt Options) (*Solution, error) {
	progress := NewMeter(opt.Progress)
	memory, release := reserve(sys.copies() * len(sys.B) * sys.Unknowns)
	defer release()
	l, err := newLifter(ctx, sys, opt, progress, memory)
	if err != nil {
		return nil, err
	}
	expected := 2*sys.ExpectedBits + 2*marginBits
	for target := expected; ; {
		for l.bits() < target {
			if err := l.step(ctx); err != nil {
				return nil, err
			}
			progress.Set(setupShare + liftShare*min(1, float64(l.bits())/float64(expected)))
		}
		solution, err := l.reconstruct(ctx)
		if err == nil {
			err = l.verify(ctx, solution)
		}
		switch {
		case err == nil:
			progress.Set(1)
			return solution, nil
		case !errors.Is(err, errTooFewDigits):
			return nil, err
		case l.bits() > 2*sys.hadamardBits()+8*marginBits:
			return nil, ErrNoConvergence
		}
		// The further past the guess, the longer the stride: failed attempts stay a small share.
		target = l.bits() + 1 + max((l.bits()-expected)/2, l.bits()/32)
	}
}

// hadamardBits bounds the size of every minor of [a | b].
func (sys System) hadamardBits() int {
	longest := slices.MaxFunc(sys.B, (*big.Int).CmpAbs).BitLen()
	return longest + sys.Unknowns*(sys.EntryBits+bits.Len(uint(sys.Unknowns)))
}

// verify tests every row modulo the primes that follow those of the lifting.
func (l *lifter) verify(ctx context.Context, s *Solution) error {
	ring := residue.NewRing(l.opt.Kernel, l.freshPrimes)
	a, err := l.fill(ctx, ring, l.sys.copies()-1)
	if err != nil {
		return err
	}
	x, b := Reduce(ring, s.Numerators...), Reduce(ring, l.sys.B...)
	ring.Scale(b, b, Reduce(ring, s.Denominator)[0])
	for i, row := range l.order {
		switch {
		case Equal(ring, ring.Dot(a[row], x), b[row]):
		case i < l.sys.Unknowns:
			return errTooFewDigits
		default:
			return ErrInconsistent
		}
	}
	return nil
}

// Reduce returns the integers modulo the ring.
func Reduce(ring *residue.Ring, integers ...*big.Int) []residue.Vec {
	reduced := residue.MakeVecs(len(integers))
	ring.Reduce(reduced, residue.NewIntegers(integers))
	return reduced
}
