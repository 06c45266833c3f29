package sums

import (
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/quadl/quadl/internal/eval"
	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/residue"
	"github.com/quadl/quadl/internal/table/route"
	"github.com/quadl/quadl/internal/value"
	"github.com/quadl/quadl/internal/vectors"
)

func newRequest(t *testing.T) value.Request {
	return value.Request{Request: eval.New(nil).Request(job.New(t.Context()))}
}

func TestKernelsAddWindows(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	src := make([]uint64, 1000)
	for i := range src {
		src[i] = random.Uint64()
	}
	for count := 1; count < 40; count++ {
		start, shifts := 2000+random.IntN(100), make([]int32, count)
		want := [window]uint64(src)
		for j := range shifts {
			at := random.IntN(len(src) - window + 1)
			shifts[j] = int32(start - at)
			for i := range want {
				want[i] += 2 * src[at+i]
			}
		}
		slices.Sort(shifts)
		for _, kernel := range job.Kernels() {
			got := [window]uint64(src)
			if addWindows(kernel, &got, src, start, shifts); got != want {
				t.Fatalf("%v is wrong with %d shifts", kernel, count)
			}
		}
	}
}

func TestFactorsMultiplyBack(t *testing.T) {
	for _, last := range []uint64{8, 300, 5000, 1 << 20, 43_046_721 + 100, 1 << 32, maxAdditions} {
		s := newSmall(last)
		if s.size() > smallSize(last) || 2*s.size() > entryMask {
			t.Fatalf("%d entries for numbers up to %d", s.size(), last)
		}
		numbers := []uint64{0, 1}
		for _, e := range s.entries[2:] {
			numbers = append(numbers, max(uint64(e.left), 1))
			numbers[len(numbers)-1] *= numbers[e.right]
		}
		count := min(last, 20_000)
		factors := make([]factorization, count)
		s.sieve(factors, last+1-count)
		for i, f := range factors {
			product := f.rest
			n := last + 1 - count + uint64(i)
			ok := product == 1 || arith.IsPrime(product)
			for layer := range layers {
				entry := f.entries >> (layer * entryBits) & entryMask
				ok = ok && arith.GCD(product, numbers[entry]) == 1
				product *= numbers[entry]
			}
			if !ok || product != n {
				t.Fatalf("%d is not %d times the entries %#x", n, f.rest, f.entries)
			}
		}
	}
}

func TestEulerCheck(t *testing.T) {
	checks := map[arith.Weight]*eulerCheck{}
	for _, v := range vectors.Values(t) {
		if v.K < 2 || v.K > forms.MaxSolvedWeight || !v.D.Fits(v.K) || !v.L.IsInt() {
			continue
		}
		if checks[v.K] == nil {
			checks[v.K] = newEulerCheck(v.K)
		}
		check, value := checks[v.K], v.L.Num()
		if err := check.verify(v.D, value); err != nil {
			t.Fatal(err)
		}
		near := new(big.Int).Rsh(value, uint(min(3*v.K-3, 30)))
		near.Add(near.Add(near, value), big.NewInt(int64(value.Sign())))
		for _, wrong := range []*big.Int{near, new(big.Int), new(big.Int).Neg(value), new(big.Int).Lsh(value, 64), new(big.Int).Lsh(value, 3000)} {
			if err := check.verify(v.D, wrong); wrong.Cmp(value) != 0 && !errors.Is(err, fault.ErrCheck) {
				t.Fatalf("D = %d, k = %d: %v passed for %v", v.D, v.K, wrong, value)
			}
		}
	}
	if len(checks) < 10 {
		t.Errorf("only %d weights were tried", len(checks))
	}
}

// At the top weight the powers are near both ends of the floating-point range.
func TestEulerCheckAtTheTopWeight(t *testing.T) {
	request := newRequest(t)
	for _, p := range []struct {
		d arith.Discriminant
		k arith.Weight
	}{{8, 1000}, {1021, 1000}, {1032, 1000}, {-1023, 999}, {-1027, 999}} {
		value, err := request.Fundamental(p.d, p.k)
		if err != nil {
			t.Fatal(err)
		}
		if ratio := newEulerCheck(p.k).ratio(p.d.Abs(), value.Num()); !(math.Abs(ratio-1) < roundingError/10) {
			t.Errorf("%+v: the ratio is %v", p, ratio)
		}
	}
}

func TestWrongCoefficientsAreCaught(t *testing.T) {
	for _, modulus := range []*big.Int{nil, big.NewInt(1e9 + 7)} {
		request, s := newRequest(t), route.Span{K: 12, Low: 100, High: 20_000}
		request.Modulus = modulus
		f := New(request, s.K, Within(1e9))
		if err := f.load(request.Job); err != nil {
			t.Fatal(err)
		}
		wrong := slices.Clone(f.coefficients.Numerators)
		wrong[2] = new(big.Int).Add(wrong[2], big.NewInt(1))
		f.numerators = residue.NewIntegers(wrong)
		for _, plan := range []route.Plan{f.ByAdditions(s), f.ByTransforms(s)} {
			values, err := plan.Run(request.Job, new(route.Arena))
			if err == nil {
				read, _ := values(request.Job, s)
				err = read(101, new(big.Int))
			}
			if !errors.Is(err, fault.ErrCheck) {
				t.Errorf("%s modulo %v: %v", plan.Name, modulus, err)
			}
		}
	}
}

func TestTransformsHaveEnoughBuffers(t *testing.T) {
	for k := arith.Weight(2); k < 4; k++ {
		l := layout{summation: &summation{k: k}, fold: fundamentalFolds[k&1].transforms()}
		keys := map[int]bool{}
		for _, links := range l.links(1000) {
			for _, link := range links {
				keys[link.key] = true
			}
			if len(links) != l.linkCount {
				t.Errorf("k = %d: a stream has %d links", k, len(links))
			}
		}
		if len(keys) != l.thetaKinds {
			t.Errorf("k = %d: there are %d kinds of θ", k, len(keys))
		}
	}
}
