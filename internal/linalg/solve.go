package linalg

import (
	"errors"
	"math/big"
	"math/bits"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/crt"
	"github.com/quadl/quadl/internal/num/residue"
)

// System is a·x = b over the integers, with at least as many rows as unknowns. The matrix is only
// ever seen modulo primes.
type System struct {
	Unknowns int
	// Fill writes a modulo the ring, row after row. It is called concurrently.
	Fill func(j job.Job, ring *residue.Ring, dst []residue.Vec) error
	// The entries of a are below 2^EntryBits in absolute value. The proof of a solution rests on this.
	EntryBits int
	B         []*big.Int
	// ExpectedBits guesses the size of the solution's integers. It affects only the time taken.
	ExpectedBits int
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
	setupShare       = 0.3
	liftShare        = 0.5
	reconstructShare = 0.19
)

// Solve returns the one solution of the system, or ErrSingular or ErrInconsistent. It is proved to
// satisfy the pivot rows over the integers, and tested on every row modulo eight further primes.
func Solve(j job.Job, sys System) (*Solution, error) {
	workspaces := make([]workspace, max(j.Threads, 1))
	defer func() {
		for i := range workspaces {
			workspaces[i].release()
		}
	}()
	l, err := newLifter(j.Part(setupShare), sys, workspaces)
	if err != nil {
		return nil, err
	}
	lifting, reconstructing := j.Part(liftShare), j.Part(reconstructShare)
	fractions, expected := Lifting(sys.Unknowns, sys.ExpectedBits)
	expected = max(expected, sys.proofBits(sys.ExpectedBits, sys.ExpectedBits)) + 2*marginBits
	for target := expected; ; {
		for l.bits() < target {
			if err := l.step(j); err != nil {
				return nil, err
			}
			lifting.Reach(float64(l.bits()) / float64(expected))
		}
		if l.bits() > expected+expected/2 { // the guess was bad, or the lattice has other short vectors
			fractions = 1
		}
		solution, err := l.reconstruct(reconstructing, fractions)
		if err == nil {
			err = l.verify(j, solution)
		}
		switch {
		case err == nil:
			j.Reach(1)
			return solution, nil
		case !errors.Is(err, errTooFewDigits):
			return nil, err
		case fractions == 1 && l.bits() > 2*sys.hadamardBits()+8*marginBits:
			return nil, ErrNoConvergence
		}
		// The further past the guess, the longer the stride: failed attempts stay a small share.
		target = l.bits() + 1 + max((l.bits()-expected)/2, l.bits()/32)
	}
}

// togetherFrom is the number of unknowns from which the digits that crt.Rationals saves cost more
// than it does; see BenchmarkSolve in package sturm. Tests lower it.
var togetherFrom = 400

// Lifting returns the number of fractions that Solve reconstructs, and the bits that it lifts before
// its first attempt, if the solution's integers are expected to have so many.
func Lifting(unknowns, expectedBits int) (fractions, bits int) {
	if unknowns < togetherFrom {
		return 1, 2 * expectedBits
	}
	return crt.Together, expectedBits + expectedBits/crt.Together + expectedBits/64 // a failed attempt is dear
}

// hadamardBits bounds the size of every minor of [a | b].
func (sys System) hadamardBits() int {
	return longest(sys.B) + sys.Unknowns*(sys.EntryBits+bits.Len(uint(sys.Unknowns)))
}

// verify tests every row modulo the primes that follow those of the lifting. That is the only test
// of the spare rows. The pivot rows are proved, so there it guards against a fault in the program.
func (l *lifter) verify(j job.Job, s *Solution) error {
	ring := residue.NewRing(j.Kernel, l.freshPrimes)
	a, err := l.fill(j, ring, 0)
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
