package hardy

import (
	"errors"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/quadl/quadl/internal/eval"
	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/ball"
	"github.com/quadl/quadl/internal/value"
)

func request(t *testing.T) value.Request {
	return value.Request{Request: eval.New(nil).Request(job.New(t.Context()))}
}

func planned(t *testing.T, f Polynomial, bits, depth int) (plan, ball.Ball) {
	q, err := newQuadratic(f)
	if err != nil {
		t.Fatal(err)
	}
	p, err := newPlan(request(t), q, bits, depth)
	if err != nil {
		t.Fatal(err)
	}
	disc, err := p.run(job.New(t.Context()), false)
	if err != nil || disc.Log2Radius() > disc.Log2()-float64(bits)+1 {
		t.Fatalf("%v at depth %d: radius 2^%.0f, %v", f, depth, disc.Log2Radius(), err)
	}
	return p, disc
}

// The bound on δ must hold at every depth. Some of the polynomials have a large prime in A, or its square in Δ.
func TestDepthsAgree(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for i := range 40 {
		scale := []int64{1, 1, 1009 * 1009, 100003 * 100003}[i%4]
		f := Polynomial{big.NewInt((1 + random.Int64N(40)) * scale), big.NewInt(random.Int64N(99) / scale), big.NewInt(2*random.Int64N(99) - 99)}
		if f.whyZero() != "" {
			continue
		}
		_, fine := planned(t, f, 120, 14)
		for depth := 1; depth <= 5; depth++ {
			if _, rough := planned(t, f, 4+11*depth, depth); !rough.Meets(fine) {
				t.Errorf("%v at depth %d: %v is not near %v", f, depth, rough.Complex(), fine.Complex())
			}
		}
	}
}

// x² + k² has the field of x² + 1, and a prime k ≡ 1 mod 4 multiplies its constant by (k−1)/(k−2).
func TestLargePrimeOfTheDiscriminant(t *testing.T) {
	const k, prec = 1000000000061, ball.Prec(200)
	one := big.NewInt(1)
	_, base := planned(t, Polynomial{one, new(big.Int), one}, 100, 10)
	_, got := planned(t, Polynomial{one, new(big.Int), new(big.Int).Mul(big.NewInt(k), big.NewInt(k))}, 100, 10)
	if !got.Meets(prec.QuoInt(prec.Mul(base, ball.Int(k-1)), k-2)) || got.Meets(base) {
		t.Errorf("got %v", got.Complex())
	}
}

func TestChecksRejectWrongConstants(t *testing.T) {
	const prec = ball.Prec(200)
	p, disc := planned(t, Polynomial{big.NewInt(1), big.NewInt(1), big.NewInt(41)}, 50, 4)
	j := job.New(t.Context())
	values, _ := p.sources[0].run(j)
	zetas, _ := p.sources[1].run(j)
	values[3] = prec.Add(values[3], ball.Int(1).Shift(-30))
	_, wrongValue := p.assemble(j, values, zetas)
	for name, err := range map[string]error{
		"L-value":  wrongValue,
		"constant": p.checkRoughly(prec.Add(disc, disc.Shift(-7)), values[0]),
		"repeat":   compare(disc, prec.Add(disc, disc.Shift(-45))),
	} {
		if !errors.Is(err, fault.ErrCheck) {
			t.Errorf("a wrong %s gave %v", name, err)
		}
	}
}
