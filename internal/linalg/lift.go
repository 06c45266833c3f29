package linalg

import (
	"errors"
	"math/big"
	"math/bits"
	"slices"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/crt"
	"github.com/quadl/quadl/internal/num/residue"
)

// A lifter expands the solution of the pivot rows in base X, a product of many primes (Dixon's
// method with the digit of Chen and Storjohann). With b = Σ b_i X^i and r_0 = 0,
//
//	x_i ≡ a^−1 (r_i + b_i) mod X,    r_{i+1} = (r_i + b_i − a·x_i) / X.
//
// The division is exact and r stays about as small as an entry of a, so r is kept modulo a second
// product of primes Y > 4|r|, and no step touches a big integer once b has run out.
type lifter struct {
	sys         System
	workspaces  []workspace
	order       []int // the pivot rows, then the spare ones
	freshPrimes []uint64

	xPrimes, yPrimes []uint64
	x, y             *crt.Basis
	xRings           []*digitRing
	yRings           []*residualRing

	b        []*big.Int // b / X^i on the pivot rows; nil once it is zero
	residual words      // r_i = Σ residual[j][q]·Y/q − α·Y, with α in the last place
	digits   []words    // x_i = Σ digits[i][j][p]·X/p
}

// A workspace is one thread's memory.
type workspace struct {
	arena                 // for the bands that it makes
	entries []residue.Vec // of the matrix that it is working on
}

// A digitRing holds eight primes of X.
type digitRing struct {
	converter
	inverse inverse
	x       []residue.Vec
}

// A residualRing holds eight primes of Y.
type residualRing struct {
	converter
	a          banded // the pivot rows
	inverseOfX residue.Vec
	r, x, sums []residue.Vec
}

// Rings returns the number of rings in X and in Y, each with its copy of the matrix. A larger X
// costs more eliminations and saves passes over the copies modulo Y. The time is flat near the best
// ratio, which BenchmarkSolve in package sturm shows.
func Rings(kernel job.Kernel, unknowns, entryBits int) (x, y int) {
	// A digit is below X times the number of its primes, which is below entryBits + 512.
	// So |r| ≤ unknowns · 2^entryBits · (that number) + 2.
	y = (entryBits+bits.Len(uint(unknowns))+bits.Len(uint(entryBits)+512)+3)/RingBits + 1
	if kernel.Doubles() { // AVX2 and NEON eliminate more slowly than IFMA, but read memory as fast
		return (y + 1) / 2, y
	}
	return (3*y + 2) / 4, y
}

// rings counts the rings of X and Y, and the one that verifies.
func (sys System) rings(kernel job.Kernel) int {
	x, y := Rings(kernel.Resolve(), sys.Unknowns, sys.EntryBits)
	return x + y + 1
}

// newLifter takes a workspace for each thread.
func newLifter(j job.Job, sys System, workspaces []workspace) (*lifter, error) {
	l := &lifter{sys: sys, workspaces: workspaces}
	for first, count := 0, sys.rings(j.Kernel)*lanes; len(l.xRings) == 0; first += count {
		if err := l.fillRings(j, residue.Primes(first, count)); err != nil {
			return nil, err
		}
	}
	n := sys.Unknowns
	l.x, l.y = crt.NewBasis(l.xPrimes), crt.NewBasis(l.yPrimes)
	l.residual = newWords(n, len(l.yPrimes)+1)
	for _, row := range l.order[:n] {
		l.b = append(l.b, new(big.Int).Set(sys.B[row]))
	}
	for g, xr := range l.xRings {
		xr.prepare(l.yPrimes, l.x.Inverses()[g*lanes:])
		xr.x = residue.MakeVecs(n)
	}
	for g, yr := range l.yRings {
		yr.inverseOfX, _ = yr.ring.Invert(yr.prepare(l.xPrimes, l.y.Inverses()[g*lanes:]))
		yr.r, yr.x, yr.sums = residue.MakeVecs(n), residue.MakeVecs(n), residue.MakeVecs(n)
	}
	return l, nil
}

// fill returns the matrix modulo a ring. It lasts until the worker's next call.
func (l *lifter) fill(j job.Job, ring *residue.Ring, worker int) (Matrix, error) {
	w := &l.workspaces[worker]
	if w.entries == nil {
		w.entries = w.take(len(l.sys.B) * l.sys.Unknowns)
	}
	return asMatrix(w.entries, l.sys.Unknowns), l.sys.Fill(j, ring, w.entries)
}

// fillRings factors the matrix in the first rings, keeps those that agree on the pivot rows as X,
// and takes the next ones as Y. If X is left empty, other primes must be tried.
func (l *lifter) fillRings(j job.Job, primes []uint64) error {
	xCount, yCount := Rings(j.Kernel.Resolve(), l.sys.Unknowns, l.sys.EntryBits)
	count := xCount + yCount
	l.yPrimes, l.freshPrimes = primes[xCount*lanes:count*lanes], primes[count*lanes:]
	forRings := func(first, n int, use func(g int, ring *residue.Ring, a Matrix, memory *arena) error) error {
		return j.For(n, func(worker, g int) error {
			defer j.Advance(1 / float64(count))
			ring := residue.NewRing(j.Kernel, primes[(first+g)*lanes:][:lanes])
			a, err := l.fill(j, ring, worker)
			if err != nil {
				return err
			}
			return use(g, ring, a, &l.workspaces[worker].arena)
		})
	}

	factored, orders := make([]*digitRing, xCount), make([][]int, xCount)
	err := forRings(0, xCount, func(g int, ring *residue.Ring, a Matrix, memory *arena) error {
		lu, err := Factor(j, ring, a)
		if errors.Is(err, ErrUnlucky) {
			return nil
		}
		if err == nil && g == 0 {
			// A false spare row shows here, before the long work.
			_, err = lu.Solve(Reduce(ring, l.sys.B...))
		}
		if err == nil {
			factored[g], orders[g] = &digitRing{converter: converter{ring: ring}, inverse: newInverse(lu, memory)}, lu.order
		}
		return err
	})
	for g, xr := range factored {
		if xr != nil && (l.order == nil || slices.Equal(l.order, orders[g])) {
			l.order, l.xRings, l.xPrimes = orders[g], append(l.xRings, xr), append(l.xPrimes, xr.ring.Moduli()...)
		}
	}
	if err != nil || l.order == nil {
		return err
	}

	l.yRings = make([]*residualRing, yCount)
	return forRings(xCount, yCount, func(g int, ring *residue.Ring, a Matrix, memory *arena) error {
		pivotRows := make(Matrix, l.sys.Unknowns)
		for i := range pivotRows {
			pivotRows[i] = a[l.order[i]]
		}
		l.yRings[g] = &residualRing{converter: converter{ring: ring}, a: newBanded(ring, pivotRows, memory)}
		return nil
	})
}

// bits is a lower bound on log2 of the modulus to which the solution is known.
func (l *lifter) bits() int { return len(l.digits) * (l.x.Product().BitLen() - 1) }

// step finds one more digit.
func (l *lifter) step(j job.Job) error {
	b := l.nextDigitOfB()
	digit := newWords(l.sys.Unknowns, len(l.xPrimes))
	err := j.For(len(l.xRings), func(_, g int) error {
		xr := l.xRings[g]
		xr.convert(xr.x, l.residual)
		addIntegers(xr.ring, xr.x, b)
		xr.inverse.apply(xr.ring, xr.x)
		xr.export(digit, g, xr.x)
		return nil
	})
	if err != nil {
		return err
	}
	l.digits = append(l.digits, digit)
	err = j.For(len(l.yRings), func(_, g int) error {
		yr := l.yRings[g]
		yr.convert(yr.x, digit)
		yr.a.apply(yr.ring, yr.sums, yr.x)
		addIntegers(yr.ring, yr.r, b)
		yr.ring.Sub(yr.r, yr.r, yr.sums)
		yr.ring.Scale(yr.r, yr.r, yr.inverseOfX)
		copy(yr.sums, yr.r)
		yr.export(l.residual, g, yr.sums)
		return nil
	})
	l.residual.centre(l.yPrimes)
	return err
}

// nextDigitOfB takes b_i off b. It is nil when nothing is left.
func (l *lifter) nextDigitOfB() *residue.Integers {
	if !slices.ContainsFunc(l.b, func(b *big.Int) bool { return b.Sign() != 0 }) {
		l.b = nil
		return nil
	}
	digit := make([]*big.Int, len(l.b))
	for i, b := range l.b {
		_, digit[i] = b.QuoRem(b, l.x.Product(), new(big.Int))
	}
	return residue.NewIntegers(digit)
}

func addIntegers(ring *residue.Ring, dst []residue.Vec, integers *residue.Integers) {
	if integers != nil {
		reduced := residue.MakeVecs(len(dst))
		ring.Reduce(reduced, integers)
		ring.Add(dst, dst, reduced)
	}
}
