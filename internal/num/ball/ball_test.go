package ball

import (
	"context"
	"math"
	"math/big"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"github.com/quadl/quadl/internal/job"
)

// exact is a Gaussian rational: the plain twin of a Ball.
type exact struct{ re, im *big.Rat }

func times(a, b *big.Rat) *big.Rat { return new(big.Rat).Mul(a, b) }
func plus(a, b *big.Rat) *big.Rat  { return new(big.Rat).Add(a, b) }

func (x exact) add(y exact) exact      { return exact{plus(x.re, y.re), plus(x.im, y.im)} }
func (x exact) scale(r *big.Rat) exact { return exact{times(x.re, r), times(x.im, r)} }
func (x exact) conj() exact            { return exact{x.re, new(big.Rat).Neg(x.im)} }
func (x exact) norm() *big.Rat         { return plus(times(x.re, x.re), times(x.im, x.im)) }
func (x exact) mul(y exact) exact {
	return y.scale(x.re).add(exact{new(big.Rat).Neg(y.im), y.re}.scale(x.im))
}

// twoTo is 2^x to 53 bits.
func twoTo(x float64) *big.Rat {
	whole, fraction := math.Modf(x)
	r, _ := new(big.Float).SetMantExp(big.NewFloat(math.Exp2(fraction)), int(whole)).Rat(nil)
	return r
}

func centre(x Ball) exact {
	return exact{new(big.Rat).SetInt(x.re), new(big.Rat).SetInt(x.im)}.scale(twoTo(float64(x.exp)))
}

func contains(x Ball, point exact) bool {
	gap := centre(x).add(point.scale(big.NewRat(-1, 1))).norm()
	return gap.Sign() == 0 || !math.IsInf(x.radius, -1) && gap.Cmp(twoTo(2*x.radius)) <= 0
}

// randomBall comes with a point just inside its edge.
func randomBall(random *rand.Rand) (Ball, exact) {
	part := func() *big.Int {
		n := big.NewInt(random.Int64() - 1<<62)
		return n.Mul(n, big.NewInt(random.Int64()>>random.IntN(64)))
	}
	x := newBall(part(), part(), random.IntN(200)-200, exactly())
	if x.isZero() || random.IntN(3) == 0 {
		return x, centre(x)
	}
	x.radius = x.size - 2 - 100*random.Float64()
	sin, cos := math.Sincos(7 * random.Float64())
	offset := exact{new(big.Rat).SetFloat64(cos), new(big.Rat).SetFloat64(sin)}
	return x, centre(x).add(offset.scale(twoTo(x.radius - 1e-9)))
}

func TestOperationsEnclose(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 600 {
		p, n := Prec(8+random.IntN(200)), 1+random.Int64N(1000)
		x, a := randomBall(random)
		y, b := randomBall(random)
		check := func(name string, got Ball, want exact) {
			if !contains(got, want) || want.norm().Sign() != 0 && want.norm().Cmp(twoTo(2*got.Log2())) > 0 {
				t.Fatalf("%s of %v and %v at %d bits is %v", name, x, y, p, got)
			}
		}
		check("Add", p.Add(x, y), a.add(b))
		check("Sub", p.Sub(x, y), a.add(b.scale(big.NewRat(-1, 1))))
		check("Mul", p.Mul(x, y.Conj()), a.mul(b.conj()))
		check("Pow", p.Pow(t.Context(), x, 3), a.mul(a).mul(a))
		check("QuoInt", p.QuoInt(x.Shift(3), uint64(n)), a.scale(big.NewRat(8, n)))
		check("Imag", x.Imag(), exact{a.im, new(big.Rat)})
		v := p.Vector([]Ball{x, y, Int(0)})
		check("CyclicDot", p.CyclicDot(v, v, 2), a.mul(a))
		check("CyclicDot", p.CyclicDot(v, v, 1), a.mul(a).add(b.mul(b)))
		if !x.isZero() {
			check("Inv", p.Inv(x), a.conj().scale(new(big.Rat).Inv(a.norm())))
		}
	}
}

func TestFunctions(t *testing.T) {
	for _, p := range []Prec{40, 64, 200, 3000} {
		check := func(name string, rough, fine Ball) {
			tight := max(rough.radius, fine.radius+40) <= rough.size-float64(p)+12
			if meets := contains(rough.Widen(fine.radius), centre(fine)); !tight || !meets {
				t.Errorf("%s at %d bits: radius 2^%.1f, enclosing %v", name, p, rough.radius, meets)
			}
		}
		fine := 2*p + 100
		check("Exp", p.Exp(t.Context(), Int(-37)), fine.Inv(fine.Pow(t.Context(), fine.Exp(t.Context(), Int(1)), 37)))
		check("Sqrt", p.Sqrt(2), fine.Exp(t.Context(), fine.Mul(I(), fine.Pi(t.Context()).Shift(-2))).Real().Shift(1))
		for _, n := range []uint64{1, 2, 3, 4, 5, 360, 1000003, 1<<40 - 1} {
			root := p.RootOfUnity(t.Context(), n)
			check("RootOfUnity", root, fine.Exp(t.Context(), fine.QuoInt(fine.Mul(I(), fine.Pi(t.Context()).Shift(1)), n)))
			got := complex(Leading(root.re, -root.exp), Leading(root.im, -root.exp))
			if cmplx.Abs(got-cmplx.Rect(1, 2*math.Pi/float64(n))) > 1e-11 {
				t.Errorf("root of order %d is %v", n, got)
			}
		}
	}
}

func TestNearestAndLostPrecision(t *testing.T) {
	for _, c := range []struct {
		sixteenths, nearest int64
		inside              bool
	}{{-33, -2, true}, {47, 3, true}, {46, 3, false}, {-7, 0, false}} {
		if n, inside := Fixed(big.NewInt(c.sixteenths), 4, 1.5).Nearest(); n.Int64() != c.nearest || inside != c.inside {
			t.Errorf("%d/16: got %v, %v", c.sixteenths, n, inside)
		}
	}
	const p = Prec(64)
	if lost := p.Mul(Int(3), p.Inv(Int(1).Widen(0))); lost.Log2Radius() <= 1000 {
		t.Errorf("the inverse of a ball that holds 0 has the radius 2^%v", lost.Log2Radius())
	}
}

func TestTransformMeetsCyclicDot(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	const p, fine = Prec(100), Prec(400)
	for n := 1; n <= 24; n++ {
		z := fine.RootOfUnity(t.Context(), uint64(n))
		x, points, roots := make([]Ball, n), make([]Ball, n), make([]Ball, n)
		for i := range n {
			points[i] = newBall(big.NewInt(random.Int64()-1<<62), big.NewInt(random.Int64()-1<<62), -62, exactly())
			x[i] = fine.Add(points[i], Int(1).Shift(-81)).Widen(-81)
			roots[i] = fine.Pow(t.Context(), z, uint64(i))
		}
		got, err := p.Transform(job.New(t.Context()), x, roots)
		if err != nil {
			t.Fatal(err)
		}
		for j := range n {
			want := fine.CyclicDot(fine.Vector(points), fine.Vector(roots), j)
			if tight := got[j].radius <= -70; !tight || !contains(got[j].Widen(want.radius), centre(want)) {
				t.Errorf("term %d of %d: got %v, want %v", j, n, got[j], want)
			}
		}
	}
}

func TestCancelledFunctionsKnowNothing(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	const p = Prec(1 << 22)
	for i, x := range []Ball{p.Pi(ctx), p.Pow(ctx, Int(3), 5), p.Exp(ctx, Int(1)), p.RootOfUnity(ctx, 7)} {
		if x.Log2Radius() <= 1000 {
			t.Errorf("function %d gave the radius 2^%v", i, x.Log2Radius())
		}
	}
}
