package ball

import (
	"errors"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
)

// known is a constant given to 40 decimals.
func known(digits string) Ball {
	r, _ := new(big.Rat).SetString(digits)
	return Prec(200).Quo(Big(r.Num()), Big(r.Denom())).Widen(-130)
}

func TestSeriesAndLogarithm(t *testing.T) {
	ctx := t.Context()
	for _, p := range []Prec{30, 64, 120, 700} {
		check := func(name string, got, want Ball) {
			tight := got.radius <= max(got.size, 0)-float64(p)+6
			if !tight || !got.Meets(want) || got.Meets((4*p).Add(got.Centre(), Int(1).Shift(int(got.radius)+3))) {
				t.Errorf("%s at %d bits is %v with the radius 2^%.1f, not %v", name, p, got.Complex(), got.radius, want.Complex())
			}
		}
		check("γ", p.EulerGamma(ctx), known("0.5772156649015328606065120900824024310422"))
		check("log 2", p.Log(ctx, Int(2)), known("0.6931471805599453094172321214581765680755"))
		check("Ein(1)", p.Ein(ctx, Int(1)), known("0.7965995992970531342836758655425240800732"))
		random, fine := rand.New(rand.NewPCG(5, uint64(p))), 2*p+400
		for range 8 {
			x := fine.QuoInt(Int(1+random.Int64N(1<<random.IntN(17))), 777)
			kummer, ein, half, whole := Int(1), Int(0), Int(1), Int(-1)
			for j := uint64(1); j < 300 || whole.Log2() > -float64(fine); j++ {
				half, whole = fine.QuoInt(fine.Mul(half, x.Shift(1)), 2*j+1), fine.QuoInt(fine.Mul(whole, x.Neg()), j)
				kummer, ein = fine.Add(kummer, half), fine.Add(ein, fine.QuoInt(whole, j))
			}
			rough := (p + 16).Round(x)
			check("Kummer", p.Kummer(ctx, 1, rough), kummer)
			check("Ein", p.Ein(ctx, rough), ein)
			y := fine.Mul(x, Int(random.Int64N(1<<30)>>random.IntN(30)-1000))
			check("Log", p.Log(ctx, fine.Exp(ctx, y)), y)
		}
	}
	for _, x := range []Ball{Int(0), Int(-1), I(), Int(1).Widen(0)} {
		if got := Prec(64).Log(ctx, x); got.radius <= 1000 {
			t.Errorf("log %v has the radius 2^%v", x, got.radius)
		}
	}
}

func TestGridMeetsItsDefinition(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	const p = Prec(120)
	for _, lengths := range [][]int{{1}, {2, 1, 6}, {35}, {2, 34}, {33, 2}, {34, 4}, {3, 4, 5}} {
		n := 1
		for _, length := range lengths {
			n *= length
		}
		x := make([]Ball, n)
		for i := range x {
			x[i] = Fixed(big.NewInt(random.Int64()), 62, 0)
		}
		got, roots := append([]Ball(nil), x...), p.Roots(t.Context(), n, 1+random.IntN(n))
		if err := p.Grid(job.New(t.Context()), got, lengths); err != nil {
			t.Fatal(err)
		}
		for b := range n {
			want := Int(0)
			for a := range n {
				exponent, stride := 0, 1
				for _, length := range lengths {
					exponent += a / stride % length * (b / stride % length) * (n / length)
					stride *= length
				}
				want = p.Add(want, p.Mul(x[a], roots.At(exponent)))
			}
			if !got[b].Meets(want) || got[b].radius > -90 || len(lengths) == 1 && !roots.Dot(p.Vector(x), b).Meets(want) {
				t.Errorf("lengths %v, place %d: got %v, want %v", lengths, b, got[b].Complex(), want.Complex())
			}
		}
		got[n/2] = p.Add(got[n/2], Int(1).Shift(-70))
		if err := p.checkSum(got, p.Mul(x[0], Int(int64(n)))); !errors.Is(err, fault.ErrCheck) {
			t.Errorf("lengths %v: a wrong term gave %v", lengths, err)
		}
	}
}
