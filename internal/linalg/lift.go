package linalg

import (
	"context"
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
	opt         Options
	progress    *Meter
	memory      []residue.Vec // for every copy of the matrix
	order       []int         // the pivot rows, then the spare ones
	freshPrimes []uint64

	xPrimes, yPrimes []uint64
	x, y             *crt.Basis
	xRings           []*digitRing
	yRings           []*residualRing

	b        []*big.Int // b / X^i on the pivot rows; nil once it is zero
	residual words      // r_i = Σ residual[j][q]·Y/q − α·Y, with α in the last place
	digits   []words    // x_i = Σ digits[i][j][p]·X/p
}

// A digitRing holds eight primes of X.
type digitRing struct {
	converter
	lu *LU
	x  []residue.Vec
}

// A residualRing holds eight primes of Y.
type residualRing struct {
	converter
	a          Matrix
	inverseOfX residue.Vec
	r, x, sums []residue.Vec
}

// Rings returns the number of rings in X and in Y, each with its copy of the matrix. A larger X
// costs more eliminations and saves products modulo Y; half of Y is near the best.
func Rings(unknowns, entryBits int) (x, y int) {
	// |r| ≤ unknowns · 2^entryBits · (primes in X) + 2
	y = (entryBits+bits.Len(uint(unknowns))+bits.Len(uint(entryBits)+512)+3)/RingBits + 1
	return (y + 1) / 2, y
}

// copies counts the rings of X and Y, and the one that verifies.
func (sys System) copies() int {
	x, y := Rings(sys.Unknowns, sys.EntryBits)
	return x + y + 1
}

func newLifter(ctx context.Context, sys System, opt Options, progress *Meter, memory []residue.Vec) (*lifter, error) {
	l := &lifter{sys: sys, opt: opt, progress: progress, memory: memory}
	for first := 0; len(l.xRings) == 0; first += sys.copies() * lanes {
		if err := l.fillRings(ctx, residue.Primes(first, sys.copies()*lanes)); err != nil {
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

// fill sets one copy of the matrix.
func (l *lifter) fill(ctx context.Context, ring *residue.Ring, number int) (Matrix, error) {
	size := len(l.sys.B) * l.sys.Unknowns
	entries := l.memory[number*size:][:size]
	return asMatrix(entries, l.sys.Unknowns), l.sys.Fill(ctx, ring, entries)
}

// fillRings factors the matrix in the first rings, keeps those that agree on the pivot rows as X,
// and takes the next ones as Y.
func (l *lifter) fillRings(ctx context.Context, primes []uint64) error {
	xCount, yCount := Rings(l.sys.Unknowns, l.sys.EntryBits)
	count := xCount + yCount
	factored := make([]*LU, xCount)
	l.yRings = make([]*residualRing, yCount)
	l.yPrimes, l.freshPrimes = primes[xCount*lanes:count*lanes], primes[count*lanes:]
	err := job.For(ctx, l.opt.Threads, count, func(_, g int) error {
		defer l.progress.Add(setupShare / float64(count))
		ring := residue.NewRing(l.opt.Kernel, primes[g*lanes:(g+1)*lanes])
		a, err := l.fill(ctx, ring, g)
		if err != nil {
			return err
		}
		if g >= xCount {
			l.yRings[g-xCount] = &residualRing{converter: converter{ring: ring}, a: a}
			return nil
		}
		lu, err := Factor(ctx, ring, a)
		if errors.Is(err, ErrUnlucky) {
			return nil
		}
		if factored[g] = lu; err == nil && g == 0 {
			// A false spare row shows here, before the long work.
			_, err = lu.Solve(Reduce(ring, l.sys.B...))
		}
		return err
	})
	for _, lu := range factored {
		if lu != nil && (l.order == nil || slices.Equal(l.order, lu.order)) {
			l.order = lu.order
			l.xPrimes = append(l.xPrimes, lu.ring.Moduli()...)
			l.xRings = append(l.xRings, &digitRing{converter: converter{ring: lu.ring}, lu: lu})
		}
	}
	return err
}

// bits is a lower bound on log2 of the modulus to which the solution is known.
func (l *lifter) bits() int { return len(l.digits) * (l.x.Product().BitLen() - 1) }

// step finds one more digit.
func (l *lifter) step(ctx context.Context) error {
	b := l.nextDigitOfB()
	digit := newWords(l.sys.Unknowns, len(l.xPrimes))
	err := job.For(ctx, l.opt.Threads, len(l.xRings), func(_, g int) error {
		xr := l.xRings[g]
		xr.convert(xr.x, l.residual)
		addIntegers(xr.ring, xr.x, b)
		xr.lu.forward(xr.x)
		xr.lu.backward(xr.x)
		xr.export(digit, g, xr.x)
		return nil
	})
	if err != nil {
		return err
	}
	l.digits = append(l.digits, digit)
	err = job.For(ctx, l.opt.Threads, len(l.yRings), func(_, g int) error {
		yr := l.yRings[g]
		yr.convert(yr.x, digit)
		for i := range yr.sums {
			yr.sums[i] = yr.ring.Dot(yr.a[l.order[i]], yr.x)
		}
		addIntegers(yr.ring, yr.r, b)
		yr.ring.Sub(yr.r, yr.r, yr.sums)
		yr.ring.Scale(yr.r, yr.r, yr.inverseOfX)
		yr.export(l.residual, g, yr.r)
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
	for j, b := range l.b {
		_, digit[j] = b.QuoRem(b, l.x.Product(), new(big.Int))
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
