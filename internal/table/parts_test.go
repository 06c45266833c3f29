package table

import (
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/crt"
	"github.com/quadl/quadl/internal/num/residue"
	"github.com/quadl/quadl/internal/vectors"
)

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
	for _, last := range []uint64{300, 5000, 1 << 20, 43_046_721 + 100, 1 << 32, maxShared} {
		s, f := newSmall(last), factorer{}
		numbers := []uint64{0, 1}
		for _, e := range s.entries[2:] {
			numbers = append(numbers, max(uint64(e.left), 1))
			numbers[len(numbers)-1] *= numbers[e.right]
		}
		count := min(last, 20_000)
		f.sieve(s, last+1-count, int(count))
		for i, product := range f.rest {
			n := last + 1 - count + uint64(i)
			ok := product == 1 || arith.IsPrime(product)
			for _, entry := range f.parts[i] {
				ok = ok && arith.GCD(product, numbers[entry]) == 1
				product *= numbers[entry]
			}
			if !ok || product != n {
				t.Fatalf("%d is not %d times the entries %v", n, f.rest[i], f.parts[i])
			}
		}
	}
}

func TestCombineAgreesWithCRT(t *testing.T) {
	random := rand.New(rand.NewPCG(9, 10))
	for count := 2; count < 70; count++ {
		primes := residue.Primes(0, count)
		full := crt.NewBasis(primes)
		b := newBasis(primes, full.Product())
		var got big.Int
		for _, length := range []int{0, 1, 63, 64, 50 * (count - 1)} {
			want := new(big.Int)
			for bit := range length {
				want.SetBit(want, bit, random.UintN(2))
			}
			if random.IntN(2) == 0 {
				want.Neg(want)
			}
			y := make([]uint64, count+1)
			for i, p := range primes {
				y[i] = arith.MulMod(new(big.Int).Mod(want, new(big.Int).SetUint64(p)).Uint64(), full.Inverses()[i], p)
			}
			if b.combine(&got, y); got.Cmp(want) != 0 {
				t.Fatalf("%d primes: got %v, want %v", count, &got, want)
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
	request := newRequest(job.Auto)
	for _, p := range []pair{{8, 1000}, {1021, 1000}, {1032, 1000}, {-1023, 999}, {-1027, 999}} {
		value, err := request.Fundamental(p.d, p.k)
		if err != nil {
			t.Fatal(err)
		}
		if ratio := newEulerCheck(p.k).ratio(p.d.Abs(), value.Num()); !(math.Abs(ratio-1) < roundingError/10) {
			t.Errorf("%+v: the ratio is %v", p, ratio)
		}
	}
}

func TestShardsJoinToTheWhole(t *testing.T) {
	request := newRequest(job.Auto)
	for _, table := range []Range{
		{From: -3000, To: 2000, KFrom: 1, KTo: 6}, {From: 1, To: 5, KFrom: 2, KTo: 30},
		{From: -9, To: -3, KFrom: 3, KTo: 3}, {From: 1, To: 100, KFrom: 3, KTo: 3},
	} {
		whole, err := collect(t.Context(), request, defaultLimits(), table)
		if err != nil {
			t.Fatal(err)
		}
		for _, table.Shards = range []int{2, 3, 17} {
			var joined []Row
			for table.Shard = range table.Shards {
				rows, err := collect(t.Context(), request, defaultLimits(), table)
				if joined = append(joined, rows...); err != nil {
					t.Fatal(err)
				}
			}
			if !slices.EqualFunc(joined, whole, func(a, b Row) bool { return a.D == b.D && a.K == b.K && a.Value.Cmp(b.Value) == 0 }) {
				t.Errorf("%+v: the parts have %d rows, the whole has %d", table, len(joined), len(whole))
			}
		}
	}
}

func TestShardsCostTheSame(t *testing.T) {
	for _, table := range []Range{
		{From: 1, To: 1e9, KFrom: 4, KTo: 4}, {From: -1e18, To: 1e18, KFrom: 1, KTo: 3000},
		{From: 1e18 - 1e4, To: 1e18, KFrom: 2, KTo: 2}, {From: -1e6, To: -1, KFrom: 2, KTo: 40},
	} {
		table.Shards = 1
		whole := table.part().cost()
		table.Shards = 7
		for table.Shard = range table.Shards {
			if share := 7 * table.part().cost() / whole; math.Abs(share-1) > 0.01 {
				t.Errorf("%+v has %v of its share", table, share)
			}
		}
	}
}
