package residue

import (
	"math"
	"math/big"
	"slices"
	"testing"
)

func TestDotsMatchesDot(t *testing.T) {
	eachRing(t, func(b bench) {
		const length = maxDot + 40
		entries, _ := b.random(length + 20)
		rows := make([][]Vec, 17)
		for i := range rows {
			rows[i] = entries[i:][:length]
		}
		for trial := range 60 {
			left, right := rows[:b.rng.IntN(10)], rows[9:][:1+b.rng.IntN(8)]
			from := b.rng.IntN(20)
			to := []int{from, from + 1 + b.rng.IntN(30), length}[trial%3]
			got, _ := b.random(len(left) * len(right))
			b.Dots(got, left, right, from, to)
			b.expect("Dots", got, func(i int) plain {
				return b.Get(b.Dot(left[i/len(right)][from:to], right[i%len(right)][from:to]))
			})
		}
	})
}

func TestBandDotsMatchesDot(t *testing.T) {
	eachRing(t, func(b bench) {
		for trial, n := range []int{0, 1, 2, 7, 33, maxDot, maxDot + 9} {
			rows, from := make([][]Vec, BandRows-trial/2%2*3), b.rng.IntN(4)
			for i := range rows {
				rows[i], _ = b.random(from + n)
			}
			x, _ := b.random(n)
			band, got := MakeVecs(b.BandLength(n)), [BandRows]Vec{b.One()}
			b.Pack(band, rows, from, from+n)
			b.BandDots(&got, band, x)
			b.expect("BandDots", got[:len(rows)], func(i int) plain { return b.Get(b.Dot(rows[i][from:], x)) })
		}
	})
}

func TestLinearFormMatchesDot(t *testing.T) {
	eachRing(t, func(b bench) {
		coefficients, _ := b.random(maxDot + 9)
		form := b.NewLinearForm(coefficients)
		for _, n := range []int{0, 1, 7, len(coefficients)} {
			w, loaded := make([]uint64, n), MakeVecs(n)
			for i := range w {
				w[i] = []uint64{1<<PrimeBits - 1, b.rng.Uint64N(1 << PrimeBits)}[b.rng.IntN(2)]
			}
			b.Load(loaded, w)
			b.expect("LinearForm", []Vec{form.At(w)}, func(int) plain { return b.Get(b.Dot(loaded, coefficients)) })
		}
	})
}

func TestAscendMatchesItsParts(t *testing.T) {
	eachRing(t, func(b bench) {
		for trial, n := range []int{0, 1, 2, 9, 40, maxDot, maxDot + 1} {
			steps := []int{1, 30, 4}[trial%3]
			a := Ascent{Index: make([]uint32, n), Stride: 7, Width: 1 + trial%2}
			for i := range a.Index {
				a.Index[i] = b.rng.Uint32N(6)
			}
			random := func(n int) []Vec { vecs, _ := b.random(n); return vecs }
			a.H1, a.H2, a.Square, a.Table = random(n), random(n), random(n), random(steps*a.Stride)
			a.T, _ = b.quadratic(n)
			slope, intercept := random(steps), random(steps)
			twin := a
			twin.H1, twin.H2 = slices.Clone(a.H1), slices.Clone(a.H2)
			got, want := MakeVecs(steps*a.Width), MakeVecs(steps*a.Width)
			b.Ascend(got, &a, slope, intercept)
			b.ascendByParts(want, &twin, slope, intercept)
			b.expect("Ascend", got, func(i int) plain { return b.Get(want[i]) })
			same := func(x, y Vec) bool { return b.Get(x) == b.Get(y) }
			if !slices.EqualFunc(a.H1, twin.H1, same) || !slices.EqualFunc(a.H2, twin.H2, same) {
				b.Errorf("%d terms differ after %d steps", n, steps)
			}
		}
	})
}

// Equal terms of the greatest size do not cancel, so they fill the words of a sum soonest.
func TestSumsOfTheLargestProductsAreExact(t *testing.T) {
	eachRing(t, func(b bench) {
		const n = maxDot
		forms := map[int64]Vec{-1: b.Int(-1)} // of ±1
		if b.kernel.Doubles() {
			var high, low Vec
			for lane, p := range b.moduli {
				high[lane], low[lane] = math.Float64bits(float64(p-1)), math.Float64bits(-float64(p-1))
			}
			forms = map[int64]Vec{-1: high, 1: low}
		}
		for x, xForm := range forms {
			for y, yForm := range forms {
				row, column := MakeVecs(n), MakeVecs(n)
				Fill(row, xForm)
				Fill(column, yForm)
				rows := slices.Repeat([][]Vec{row}, tileRows)
				want := func(int) plain { return b.integer(big.NewInt(n * x * y)) }
				b.expect("Dot", []Vec{b.Dot(row, column)}, want)

				tile := MakeVecs(tileRows * tileColumns)
				b.Dots(tile, rows, slices.Repeat([][]Vec{column}, tileColumns), 0, n)
				b.expect("Dots", tile, want)

				var sums [BandRows]Vec
				band := MakeVecs(b.BandLength(n))
				b.Pack(band, rows, 0, n)
				b.BandDots(&sums, band, column)
				b.expect("BandDots", sums[:], want)
			}
		}
	})
}
