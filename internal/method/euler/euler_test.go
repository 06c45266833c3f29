package euler

import (
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"runtime"
	"testing"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/lvalue"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/bigmath"
	"github.com/quadl/quadl/internal/vectors"
)

// A request is a value and the means to compute it.
type request struct {
	D       arith.Discriminant
	K       arith.Weight
	Kernel  job.Kernel
	Threads int
}

func (q request) job(ctx context.Context) job.Job {
	return job.New(ctx).WithKernel(q.Kernel).WithThreads(q.Threads)
}

func (q request) plan(ctx context.Context) plan { return newPlan(q.job(ctx), q.D, q.K) }

func planned(j job.Job, d arith.Discriminant, k arith.Weight) (*big.Rat, error) {
	plan, err := Plan(j, d, k)
	if err != nil {
		return nil, err
	}
	return plan.Run(j)
}

// value is the planned one. It must be the same as that of the product alone, where that is in reach.
func (q request) value(ctx context.Context) (*big.Rat, error) {
	value, err := planned(q.job(ctx), q.D, q.K)
	if err != nil {
		return nil, err
	}
	if p := q.plan(ctx); p.cutForValue() && (p.cutoff <= 2e4 || p.cutoff <= 2e5 && !testing.Short()) {
		if alone, err := p.value(); err != nil || alone.Cmp(value) != 0 {
			return nil, errors.Join(errors.New("the product alone differs"), err)
		}
	}
	return value, nil
}

type vector struct {
	request
	want string // the last column
}

// readVectors is the rows of a file in testdata that the Euler product applies to.
func readVectors(t *testing.T, name string) []vector {
	var list []vector
	for _, fields := range vectors.Rows(t, name) {
		v := vector{want: fields[len(fields)-1]}
		if _, err := fmt.Sscan(fields[0]+" "+fields[1], &v.D, &v.K); err != nil {
			t.Fatal(err)
		}
		if validate(v.D, v.K) == nil {
			list = append(list, v)
		}
	}
	return list
}

// scaled is den·L.
func scaled(q request, value *big.Rat) *big.Int {
	n := new(big.Int).Mul(value.Num(), lvalue.Denominator(q.D, q.K))
	return n.Quo(n, value.Denom())
}

func (v vector) scaled() *big.Int {
	value, _ := new(big.Rat).SetString(v.want)
	return scaled(v.request, value)
}

func TestValueMatchesVectors(t *testing.T) {
	reached := 0
	for _, v := range readVectors(t, "values.tsv") {
		if p := v.plan(t.Context()); !p.cutForValue() || p.cutoff > 2e5 || testing.Short() && p.cutoff > 2e4 {
			continue
		}
		reached++
		for _, v.Kernel = range job.Kernels() {
			if got, err := v.value(t.Context()); err != nil || got.RatString() != v.want {
				t.Fatalf("%+v: got %v, %v", v, got, err)
			}
		}
	}
	if reached < 100 {
		t.Errorf("only %d rows were in reach", reached)
	}
}

func TestValueMatchesGridHashes(t *testing.T) {
	checked := 0
	for _, v := range readVectors(t, "grid.tsv") {
		if v.K <= 1000 {
			continue
		}
		checked++
		for _, v.Kernel = range job.Kernels() {
			if testing.Short() && v.K > 4000 && v.Kernel != job.IFMA {
				continue
			}
			got, err := v.value(t.Context())
			if err != nil {
				t.Fatal(err)
			}
			if hash := sha256.Sum256(append(bigmath.AppendDecimal(nil, got.Num()), '\n')); fmt.Sprintf("%x", hash) != v.want {
				t.Errorf("%+v: wrong hash", v)
			}
		}
	}
	if checked != 2 {
		t.Errorf("checked %d cells, not 2", checked)
	}
}

// checkEnclosure returns the share of the radius by which the center misses.
func checkEnclosure(t *testing.T, q request, cutoff uint64, want *big.Int) float64 {
	t.Helper()
	center, err := Center(q.job(t.Context()), q.D, q.K, cutoff)
	if err != nil {
		t.Fatal(err)
	}
	radius := new(big.Int).Lsh(big.NewInt(1), uint(RadiusBits(q.D, q.K, cutoff)))
	if center.Sub(center, want).CmpAbs(radius) > 0 {
		t.Fatalf("%+v, cutoff %d: off by %d bits, radius %d", q, cutoff, center.BitLen(), radius.BitLen()-1)
	}
	share, _ := new(big.Float).Quo(new(big.Float).SetInt(center), new(big.Float).SetInt(radius)).Float64()
	return math.Abs(share)
}

func randomCutoff(rng *rand.Rand, logMax int) uint64 { return rng.Uint64N(2 << rng.IntN(logMax)) }

func TestEnclosureContainsVectors(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	worst := 0.0
	for _, v := range readVectors(t, "values.tsv") {
		want := v.scaled()
		for _, v.Kernel = range job.Kernels() {
			for _, logMax := range []int{5, 8, 12, 17} {
				v.Threads = rng.IntN(4)
				worst = max(worst, checkEnclosure(t, v.request, randomCutoff(rng, logMax), want))
			}
		}
	}
	if worst < 0.5 {
		t.Errorf("the radius is loose: no center missed by over %.2f of it", worst)
	}
}

func randomRequest(rng *rand.Rand, maxD int64, maxK int) request {
	for {
		q := request{D: arith.Discriminant(rng.Int64N(2*maxD) - maxD), K: arith.Weight(2 + rng.IntN(maxK))}
		if validate(q.D, q.K) == nil && q.D.IsFundamental() {
			return q
		}
	}
}

// bernoulliValue is the plain twin of Value: −B_{k,χ}/k, with the B_{n,χ} from
// Σ_{j≤n} C(n+1,j) F^(n+1−j) B_{j,χ} = (n+1) Σ_{0<a≤F} χ(a) a^n.
func bernoulliValue(d arith.Discriminant, k int64) *big.Rat {
	f := new(big.Int).SetUint64(d.Abs())
	var numbers []*big.Rat
	for n := range k + 1 {
		sum := new(big.Int)
		for a := int64(1); a <= f.Int64(); a++ {
			power := new(big.Int).Exp(big.NewInt(a), big.NewInt(n), nil)
			sum.Add(sum, power.Mul(power, big.NewInt((n+1)*int64(d.Chi(uint64(a))))))
		}
		b, weight := new(big.Rat).SetInt(sum), new(big.Int).Exp(f, big.NewInt(n+1), nil)
		for j, earlier := range numbers {
			b.Sub(b, new(big.Rat).Mul(earlier, new(big.Rat).SetInt(weight)))
			weight.Mul(weight, big.NewInt(n+1-int64(j)))
			weight.Quo(weight, big.NewInt(int64(j+1)*f.Int64()))
		}
		numbers = append(numbers, b.Quo(b, new(big.Rat).SetInt(weight)))
	}
	return numbers[k].Quo(numbers[k], big.NewRat(-k, 1))
}

func TestValueMatchesBernoulliNumbers(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for range 100 {
		q := randomRequest(rng, 5<<rng.IntN(7), 10<<rng.IntN(4))
		want := bernoulliValue(q.D, int64(q.K))
		for _, q.Kernel = range job.Kernels() {
			if got, err := q.value(t.Context()); err != nil || got.Cmp(want) != 0 {
				t.Fatalf("%+v: got %v, %v; want %v", q, got, err, want)
			}
		}
	}
}

func TestEnclosureContainsValueAtLargeWeights(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for range 40 {
		q := randomRequest(rng, 4<<rng.IntN(5), 200<<rng.IntN(5))
		value, err := q.value(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		for _, q.Kernel = range job.Kernels() {
			for _, cutoff := range []uint64{randomCutoff(rng, 6), randomCutoff(rng, 13), math.MaxUint64} {
				checkEnclosure(t, q, cutoff, scaled(q, value))
			}
		}
	}
}

func TestEnclosuresNestForHugeDiscriminants(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	for range 40 {
		q := randomRequest(rng, int64(arith.MaxDiscriminant), 4<<rng.IntN(8))
		finer, err := Center(q.job(t.Context()), q.D, q.K, 1<<16)
		if err != nil {
			t.Fatal(err)
		}
		for _, q.Kernel = range job.Kernels() {
			checkEnclosure(t, q, randomCutoff(rng, 11), finer)
		}
	}
}

// The terms of the smallest primes are too long for the lanes here.
func TestZetaAtALargeWeight(t *testing.T) {
	const want = "e5857992d0502201d5d528f411997f648f8c3bcd4e6035e7fe8961316396b497" // of -bernfrac(10^4)/10^4 in PARI/GP
	for _, kernel := range job.Kernels() {
		got, err := request{D: 1, K: 1e4, Kernel: kernel}.value(t.Context())
		if err != nil || fmt.Sprintf("%x", sha256.Sum256([]byte(got.String()+"\n"))) != want {
			t.Errorf("%v: wrong value, or %v", kernel, err)
		}
	}
}

func TestTooLittlePrecisionIsRaised(t *testing.T) {
	for _, q := range []request{{D: 5, K: 40}, {D: -163, K: 61}} {
		p := q.plan(t.Context())
		p.cutForValue()
		p.bits /= 2
		if got, err := p.value(); err != nil || got.Cmp(bernoulliValue(q.D, int64(q.K))) != 0 {
			t.Errorf("%+v: got %v, %v", q, got, err)
		}
	}
}

func TestGuardBitsCatchMissingPrimes(t *testing.T) {
	p := request{D: 1001, K: 200}.plan(t.Context())
	p.cutForValue()
	p.cutoff -= p.cutoff / 20 // spoils the guard bits but not the integer
	if got, err := p.value(); got != nil || !errors.Is(err, fault.ErrCheck) {
		t.Errorf("got %v, not a failed check", err)
	}
}

func TestCongruenceTellsRightFromWrong(t *testing.T) {
	for _, v := range readVectors(t, "values.tsv") {
		if v.D.Abs() > 1e4 {
			continue
		}
		n, den := v.scaled(), lvalue.Denominator(v.D, v.K)
		if err := checkVoronoi(job.New(t.Context()), v.D, v.K, n, den); err != nil {
			t.Fatal(err)
		}
		if err := checkVoronoi(job.New(t.Context()), v.D, v.K, n.Add(n, big.NewInt(1)), den); !errors.Is(err, fault.ErrCheck) {
			t.Fatalf("%+v: a wrong value gave %v", v, err)
		}
	}
}

func TestRefusals(t *testing.T) {
	for _, q := range []request{{D: 5, K: 3}, {D: -3, K: 1}, {D: 0, K: 2}, {D: -1, K: 3}, {D: 5, K: 2e6}, {D: 1e12 + 1, K: 2}} {
		plan, refusal := Plan(q.job(t.Context()), q.D, q.K)
		if _, err := q.value(t.Context()); !errors.Is(err, fault.ErrInput) || refusal == nil && !math.IsInf(plan.Seconds, 1) {
			t.Errorf("%+v: got %v in an estimated %g s", q, err, plan.Seconds)
		}
	}
}

// Each run is cancelled in another stage: the constant, the primes, the congruences.
func TestProgressAndCancellation(t *testing.T) {
	for _, c := range []struct {
		request
		at float64
	}{{request{D: 100001, K: 10000}, 0}, {request{D: 1, K: 40000}, 0}, {request{D: 5, K: 30000}, 0.3}, {request{D: 1001, K: 10000}, 0.8}} {
		ctx, cancel := context.WithCancel(t.Context())
		j := c.job(ctx).WithProgress(func(fraction float64) {
			if !(fraction >= 0 && fraction < 1) {
				t.Errorf("progress %g", fraction)
			}
			if fraction > c.at {
				cancel()
			}
		})
		if _, err := planned(j, c.D, c.K); !errors.Is(err, context.Canceled) {
			t.Errorf("got %v, not a cancellation", err)
		}
		cancel()
		stacks := make([]byte, 1<<20)
		stacks = stacks[:runtime.Stack(stacks, true)]
		if bytes.Contains(stacks, []byte("bigmath.")) || bytes.Contains(stacks, []byte("euler.(")) {
			t.Errorf("%+v left a goroutine at work:\n%s", c, stacks)
		}
	}
}

// BenchmarkEstimates times Center on one thread beside its estimate, which also allows for π.
func BenchmarkEstimates(b *testing.B) {
	for _, kernel := range job.Kernels() {
		for _, k := range []arith.Weight{2, 20, 100, 1000, 3000} {
			for _, cutoff := range []uint64{30, 1 << 10, 1 << 14, 1 << 18} {
				q := request{D: 1e17 + 1, K: k, Kernel: kernel, Threads: 1}
				b.Run(fmt.Sprintf("%v/k=%d/cutoff=%d", kernel, k, cutoff), func(b *testing.B) {
					for b.Loop() {
						if _, err := Center(q.job(b.Context()), q.D, q.K, cutoff); err != nil {
							b.Fatal(err)
						}
					}
					b.ReportMetric(1e9*CenterCost(q.job(b.Context()), q.D, q.K, cutoff).Seconds, "estimated-ns/op")
				})
			}
		}
	}
}

// BenchmarkPlan times the estimate, which a batch asks for with every value.
func BenchmarkPlan(b *testing.B) {
	j := job.New(b.Context())
	for _, q := range []request{{D: 101, K: 10}, {D: 1e6 + 1, K: 4}, {D: 1e6 + 1, K: 100}, {D: 1e12 + 1, K: 10}} {
		b.Run(fmt.Sprintf("D=%d/k=%d", q.D, q.K), func(b *testing.B) {
			for b.Loop() {
				if _, err := Plan(j, q.D, q.K); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
