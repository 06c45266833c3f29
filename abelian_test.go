package quadl_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/quadl/quadl"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/dirichlet"
	"github.com/quadl/quadl/internal/vectors"
)

func abelianField(t *testing.T, name string) quadl.AbelianField {
	var n uint64
	if _, err := fmt.Sscanf(name, "zeta%d", &n); err == nil && strings.HasSuffix(name, "+") {
		return quadl.RealCyclotomicField(n)
	} else if err == nil {
		return quadl.CyclotomicField(n)
	}
	var labels []quadl.Label
	for text := range strings.SplitSeq(name, ",") {
		var label quadl.Label
		if _, err := fmt.Sscanf(text, "%d.%d", &label.Modulus, &label.Index); err != nil {
			t.Fatal(name, err)
		}
		labels = append(labels, label)
	}
	return quadl.FieldOfCharacters(labels...)
}

func TestAbelianZetaVectors(t *testing.T) {
	rows := append(vectors.Rows(t, "abelian.tsv"), [][]string{
		{"zeta1", "1", "-1/2"}, {"zeta2", "2", "-1/12"}, {"zeta3+", "1", "-1/2"}, {"zeta6", "1", "-1/6"}, {"zeta4", "1", "-1/4"},
		{"23.22", "1", "-3/2"}, {"zeta5+", "1", "0"}, {"zeta5", "1", "0"}, {"zeta7+", "1", "0"}, {"zeta7+", "3", "0"}, {"1.1", "3", "0"},
		{"7.2,5.4", "2", "296/105"}, {"zeta999999999999999989", "2", "0"}, {"zeta999999999999999989+", "1", "0"},
	}...)
	e := quadl.New()
	for i, row := range rows {
		field := abelianField(t, row[0])
		k, _ := strconv.Atoi(row[1])
		got, err := e.AbelianZeta(t.Context(), field, k, quadl.Options{DoubleCheck: i%4 == 0, Threads: i % 3})
		if err != nil || got.RatString() != row[2] || field.String() != row[0] {
			t.Errorf("%v at k = %d: got %v, %v; want %s", field, k, got, err, row[2])
		}
	}
}

func TestHMinusVectors(t *testing.T) {
	rows := append(vectors.Rows(t, "hminus.tsv"), []string{"1", "1"}, []string{"2", "1"}, []string{"4", "1"}, []string{"46", "3"})
	e := quadl.New()
	for i, row := range rows {
		n, _ := strconv.ParseUint(row[0], 10, 64)
		if got, err := e.HMinus(t.Context(), n, quadl.Options{DoubleCheck: i%8 == 0}); err != nil || got.String() != row[1] {
			t.Errorf("n = %d: got %v, %v; want %s", n, got, err, row[1])
		}
	}
}

// definingProduct is Π L(χ, 1−k) = Π −(F^(k−1)/k)·Σ χ(a)·B_k(a/F) modulo a prime p ≡ 1 mod φ(q), for
// k = 1, 2 or 4. It takes each character modulo q of the parity of k by itself, and no orbit or norm.
func definingProduct(t *testing.T, q uint64, k int) (product, p uint64) {
	indices, _ := quadl.ConreyIndices(q)
	size := uint64(len(indices))
	for p = 1<<40/size*size + 1; !arith.IsPrime(p); p += size {
	}
	root := uint64(0)
	for base := uint64(2); root == 0; base++ {
		root = arith.PowMod(base, (p-1)/size, p)
		for _, f := range arith.Factor(size) {
			if arith.PowMod(root, size/f.P, p) == 1 {
				root = 0
			}
		}
	}
	product = 1
	for _, n := range indices {
		chi, err := dirichlet.Conrey(q, n)
		if err != nil {
			t.Fatal(err)
		}
		if chi = chi.Primitive(); chi.Odd() != (k == 1) {
			continue
		}
		f, sum := int64(chi.Conductor()), uint64(0)
		z := arith.PowMod(root, size/uint64(chi.Order()), p)
		for a := range f {
			if class := chi.Class(uint64(a)); class != dirichlet.NoClass {
				s := a * (f - a)
				term := [...]int64{1: 60 * (f - 2*a), 2: 10 * (6*s - f*f), 4: f*f*f*f - 30*s*s}[k] // −120·F^k·B_k(a/F)/k
				sum += arith.MulMod(uint64(term%int64(p)+int64(p)), arith.PowMod(z, uint64(class), p), p)
			}
		}
		inverse, _ := arith.InvMod(uint64(120*f), p)
		product = arith.MulMod(arith.MulMod(product, sum, p), inverse, p)
	}
	return product, p
}

func TestFieldsMatchTheDefiningSums(t *testing.T) {
	random, e := rand.New(rand.NewPCG(1, 2)), quadl.New()
	moduli := []uint64{49, 81, 125, 169, 243, 256, 263, 467} // the last two are 2p + 1
	for range 12 {
		moduli = append(moduli, 3+random.Uint64N(500))
	}
	for _, q := range moduli {
		k := 2 << random.IntN(2)
		want, p := definingProduct(t, q, k)
		opts := quadl.Options{Mod: new(big.Int).SetUint64(p)}
		if got, err := e.AbelianZeta(t.Context(), quadl.RealCyclotomicField(q), k, opts); err != nil || got.Num().Uint64() != want {
			t.Errorf("zeta%d+ at k = %d: got %v, %v; want %d modulo %d", q, k, got, err, want, p)
		}
		if q%4 == 2 {
			q /= 2
		}
		want, _ = definingProduct(t, q, 1)
		indices, _ := quadl.ConreyIndices(q)
		want = arith.MulMod(want, arith.PowMod((p+1)/2, uint64(len(indices)/2), p), p)
		want = arith.MulMod(want, 2*q/(2-q%2)*uint64(min(2, len(arith.Factor(q)))), p)
		if got, err := e.HMinus(t.Context(), q, opts); err != nil || got.Uint64() != want {
			t.Errorf("h⁻ for n = %d: got %v, %v; want %d modulo %d", q, got, err, want, p)
		}
	}
}

func TestCharactersAreThoseOfSingleCalls(t *testing.T) {
	e := quadl.New()
	for i, q := range []uint64{1, 2, 13, 16, 45, 63, 100} {
		indices, _ := quadl.ConreyIndices(q)
		indices = append(indices, indices[len(indices)/2])
		opts, count := quadl.Options{Primitive: i%2 == 1, Bernoulli: i%3 == 0}, 0
		if i == 4 {
			opts.Mod = big.NewInt(1000003)
		}
		first := 1
		if opts.Bernoulli {
			first = 0
		}
		for row, err := range e.Characters(t.Context(), q, indices, first, first+3, opts) {
			want, otherErr := e.Character(t.Context(), q, row.Label.Index, row.K, opts)
			inOrder := row.K == first+count/len(indices) && row.Label == quadl.Label{Modulus: q, Index: indices[count%len(indices)]}
			if count++; err != nil || otherErr != nil || !inOrder || fmt.Sprint(row.Value) != fmt.Sprint(want) {
				t.Fatalf("row %d is %v, %v; want %v, %v", count, row, err, want, otherErr)
			}
		}
		if count != 4*len(indices) {
			t.Errorf("modulo %d there were %d rows", q, count)
		}
	}
}

func TestAbelianRefusals(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	e, none := quadl.New(), quadl.Options{Progress: func(float64) { cancel() }} // a job that starts fails the test at once
	zeta := func(name string, k int, opts quadl.Options) error {
		_, err := e.AbelianZeta(ctx, abelianField(t, name), k, opts)
		return err
	}
	list := func(q uint64, kFrom, kTo int) error {
		indices, _ := quadl.ConreyIndices(q)
		for _, err := range e.Characters(ctx, q, indices, kFrom, kTo, none) {
			return err
		}
		return nil
	}
	_, tooMany := e.HMinus(ctx, 1e9+7, none)
	for advice, err := range map[string]error{
		"from 1 to 10^18":       zeta("zeta0", 2, none),
		"names no character":    zeta("6.3", 2, none),
		"is below 1":            zeta("zeta7+", 0, none),
		"least common multiple": zeta("1000000007.1000000006,10000000019.10000000018", 2, none),
		"over 10^6 characters":  tooMany,
		"has no residue":        zeta("zeta7+", 2, quadl.Options{Mod: big.NewInt(7)}),
		"real character":        zeta("zeta7+", 2, quadl.Options{Method: "brackets"}),
		"does not apply":        zeta("zeta7+", 2, quadl.Options{Bernoulli: true}),
		"is empty":              list(5, 3, 2),
		"this job would":        zeta("zeta102407+", 2000, none),
		"job would":             list(40127, 1, 999),
		"would take about":      list(101, 1, 1e6),
	} {
		if refused := errors.Is(err, quadl.ErrInput) || errors.Is(err, quadl.ErrTooLong); !refused || !strings.Contains(err.Error(), advice) {
			t.Errorf("got %v, want %q", err, advice)
		}
	}
}

func TestHMinusShowsProgressAndStops(t *testing.T) {
	last := 0.0
	if _, err := quadl.New().HMinus(t.Context(), 2003, quadl.Options{Progress: func(f float64) { last = f }}); err != nil || last != 1 {
		t.Errorf("ended at %v with the error %v", last, err)
	}
	for _, at := range []float64{0, 0.3, 0.6} {
		ctx, cancel := context.WithCancel(t.Context())
		_, err := quadl.New().HMinus(ctx, 10007, quadl.Options{Progress: func(f float64) {
			if f > at {
				cancel()
			}
		}})
		if cancel(); !errors.Is(err, context.Canceled) {
			t.Errorf("cancelled at %v: got %v", at, err)
		}
	}
}
