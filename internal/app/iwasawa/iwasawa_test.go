package iwasawa

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/quadl/quadl/internal/app/padic"
	"github.com/quadl/quadl/internal/eval"
	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/vectors"
)

var evaluator = eval.New(nil)

func newRequest(ctx context.Context) eval.Request { return evaluator.Request(job.New(ctx)) }

func branch(p, twist int64) padic.Branch {
	b, _ := padic.NewBranch(p, twist)
	return b
}

func TestKnownInvariants(t *testing.T) {
	for _, row := range vectors.Rows(t, "lambda.tsv") {
		var d arith.Discriminant
		var p, twist int64
		var want int
		if _, err := fmt.Sscan(strings.Join(row, " "), &d, &p, &twist, &want); err != nil {
			t.Fatal(err)
		}
		r := newRequest(t.Context())
		r.DoubleCheck = d.Abs() < 2e4
		if got, err := Lambda(r, d, branch(p, twist)); err != nil || got != want {
			t.Errorf("%v: got %d, %v", row, got, err)
		}
	}
}

// stickelberger is λ from the Stickelberger element of the n-th layer, with no L-value: modulo p, the
// power series is Σ_a a·χ_D(a)·ω(a)^(i−1)·(1+T)^(log a) / F over the a < F = lcm(|D|, p^(n+1)), up
// to degree p^n. It is −1 if λ ≥ p^n.
func stickelberger(d arith.Discriminant, b padic.Branch, n int) int {
	size := uint64(math.Pow(float64(b.P), float64(n)))
	q := size * b.P
	modulus, conductor := q*b.P, d.Abs()/arith.GCD(d.Abs(), q)*q
	logarithm, teichmüller := make([]uint64, q), make([]uint64, b.P)
	for r := uint64(1); r < b.P; r++ {
		root := arith.PowMod(r, q, modulus)
		teichmüller[r] = arith.PowMod(root, b.Twist-1, modulus)
		for e, a := uint64(0), root%q; e < size; e, a = e+1, a*(1+b.P)%q {
			logarithm[a] = e
		}
	}
	series := make([]uint64, size)
	for a := uint64(1); a < conductor; a++ {
		c := &series[logarithm[a%q]]
		*c = (*c + a*teichmüller[a%b.P]%modulus*uint64(int(modulus)+d.Chi(a))) % modulus
	}
	for i := range series { // from powers of 1+T to powers of T, by synthetic division
		for j := len(series) - 2; j >= i; j-- {
			series[j] = (series[j] + series[j+1]) % modulus
		}
	}
	return slices.IndexFunc(series, func(c uint64) bool { return c != 0 })
}

func TestLambdaAgreesWithStickelberger(t *testing.T) {
	random, seen := rand.New(rand.NewPCG(1, 2)), map[int]int{}
	for range 500 {
		p := []int64{3, 3, 5, 7, 11}[random.IntN(5)]
		twist := []int64{1, (p + 1) / 2, random.Int64N(p)}[random.IntN(3)]
		d := arith.FieldDiscriminant((2 + random.Int64N(300)) * []int64{1, 1, p}[random.IntN(3)] * (1 - twist%2*2))
		if d == 1 || d.Abs() == uint64(p) {
			continue
		}
		want := stickelberger(d, branch(p, twist), map[int64]int{3: 2, 5: 1, 7: 1, 11: 1}[p])
		got, err := Lambda(newRequest(t.Context()), d, branch(p, twist))
		seen[got]++
		if err != nil || got != want && (want >= 0 || got < 5) {
			t.Fatalf("D = %d, p = %d, twist %d: got %d, %v; want %d", d, p, twist, got, err, want)
		}
	}
	if seen[0] == 0 || seen[1] == 0 || seen[2] == 0 || seen[3] == 0 {
		t.Errorf("the cases are too easy: %v", seen)
	}
}

func TestTheFormulaAtTwoAgreesWithTheLFunction(t *testing.T) {
	r := newRequest(t.Context())
	r.DoubleCheck = true
	for d := arith.Discriminant(-200); d < 0; d++ {
		if _, err := Lambda(r, d, branch(2, 1)); err != nil && d.IsFundamental() {
			t.Errorf("D = %d: %v", d, err)
		}
	}
	r.DoubleCheck = false
	for d, want := range map[arith.Discriminant]int{-11111: 5, -4: 0, -8: 0, -(1<<31 - 1): 1<<29 - 1} {
		if got, err := Lambda(r, d, branch(2, 1)); err != nil || got != want {
			t.Errorf("D = %d: got %d, %v", d, got, err)
		}
	}
}

func TestARangeAgreesWithSingleInvariants(t *testing.T) {
	r := newRequest(t.Context())
	for _, span := range []Range{
		{-6000, 9, branch(3, 1)}, {-9, 3000, branch(3, 0)}, {1, 1500, branch(5, 2)}, {-1500, -1, branch(7, 3)},
		{-300, -3, branch(1009, 1)}, {1, 60, branch(37, 32)}, {-500, -1, branch(2, 1)}, {-1501400, -1501380, branch(3, 1)},
		{-1e10 - 12, -1e10, branch(5, 1)}, {-6, -5, branch(3, 1)}, {5, 9, branch(3, 1)},
	} {
		next := span.From
		skipTo := func(end arith.Discriminant) {
			for ; next < end; next++ {
				if span.Validate(next) == nil {
					t.Fatalf("%+v: D = %d is missing", span, next)
				}
			}
		}
		err := Run(r, span, func(d arith.Discriminant, got int) error {
			skipTo(d)
			if want, err := Lambda(r, next, span.Branch); err != nil || got != want || d != next {
				t.Fatalf("%+v: got %d at D = %d; want %d at %d, %v", span, got, d, want, next, err)
			}
			next++
			return nil
		})
		if err != nil {
			t.Fatalf("%+v: %v", span, err)
		}
		skipTo(span.To + 1)
	}
}

func TestAWrongValueInABlockIsCaught(t *testing.T) {
	for _, spoil := range []func(uint64) uint64{func(v uint64) uint64 { return v + 1 }, func(uint64) uint64 { return missing }} {
		b := newBlock(newRequest(t.Context()), Range{-100, -3, branch(3, 1)})
		b.findOpen()
		if err := errors.Join(b.fill(b.Job, 0, byTable), b.close(0), b.fill(b.Job, 1, byValues)); err != nil {
			t.Fatal(err)
		}
		b.values[1][3] = spoil(b.values[1][3])
		if err := b.close(1); !errors.Is(err, fault.ErrCheck) {
			t.Errorf("got %v", err)
		}
	}
}

func TestSummary(t *testing.T) {
	span, want := Range{-3000, -1, branch(3, 1)}, make([]Count, 20)
	summary, err := Summary(newRequest(t.Context()), span)
	err = errors.Join(err, Run(newRequest(t.Context()), span, func(d arith.Discriminant, lambda int) error {
		c := &want[lambda]
		c.Count, c.First = c.Count+1, d
		if (-d)%3 == 2 {
			c.Split++
		}
		return nil
	}))
	if err != nil || len(summary) < 5 {
		t.Fatal(summary, err)
	}
	var all, split float64
	for lambda, c := range want {
		all, split = all+float64(c.Count), split+float64(c.Split)
		if lambda < len(summary) {
			c.Lambda, c.Predicted = lambda, summary[lambda].Predicted
		}
		if lambda < len(summary) && c != summary[lambda] || lambda >= len(summary) && c.Count > 0 {
			t.Errorf("λ = %d: want %+v in %+v", lambda, c, summary)
		}
	}
	// Π (1 − 3^(−t)) is 0.560126…, and the chance of λ = 1 is half of it.
	if got := summary[1].Predicted; math.Abs(got-0.560126*((all-split)/2+split)) > 1e-3 {
		t.Errorf("%v are predicted to have λ = 1", got)
	}
}

func TestARangeStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	r := evaluator.Request(job.New(ctx).WithProgress(func(float64) { cancel() }))
	if _, err := Summary(r, Range{-1e6, -3, branch(3, 1)}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestAFalseLambdaAtTwoIsCaught(t *testing.T) {
	const d, right = -31, 7
	if got, err := confirmLambda2(newRequest(t.Context()), d, right); got != right || err != nil {
		t.Fatalf("got %d, %v", got, err)
	}
	for _, wrong := range []int{right - 1, right + 1} {
		if got, err := confirmLambda2(newRequest(t.Context()), d, wrong); got != 0 || !errors.Is(err, fault.ErrCheck) {
			t.Errorf("λ = %d: got %d, %v", wrong, got, err)
		}
	}
}
