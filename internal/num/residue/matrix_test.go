package residue

import "testing"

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
