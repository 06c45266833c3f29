package arith

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/quadl/quadl/internal/job"
)

func TestCharacterTablesAgreeWithTheSymbol(t *testing.T) {
	random, j := rand.New(rand.NewPCG(1, 2)), job.New(t.Context())
	for d := Discriminant(-500); d <= 500; d++ {
		if !d.IsFundamental() {
			continue
		}
		table := make([]int8, random.Uint64N(2*d.Abs())+1)
		if err := FillCharacter(j, table, d); err != nil {
			t.Fatal(err)
		}
		for n, got := range table {
			if want := d.Chi(uint64(n)); int(got) != want {
				t.Fatalf("χ_%d(%d): got %d, want %d", d, n, got, want)
			}
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := FillCharacter(j.WithContext(ctx), make([]int32, 5), 5); !errors.Is(err, context.Canceled) {
		t.Errorf("after cancellation: %v", err)
	}
}

func TestMarksAgreeWithIsFundamental(t *testing.T) {
	random, primes := rand.New(rand.NewPCG(3, 4)), AppendPrimes(nil, 3, 1<<14)
	buffer := make([]uint8, 300) // keeps the marks of the span before
	for range 500 {
		first, marks := Discriminant((random.Int64N(1<<27)-1<<26)>>random.IntN(27)), buffer[:random.IntN(len(buffer))]
		MarkFundamental(marks, first, primes)
		for i, mark := range marks {
			if d := first + Discriminant(i); (mark == 1) != d.IsFundamental() {
				t.Fatalf("D = %d has the mark %d", d, mark)
			}
		}
	}
}

func TestWordsAgreeWithBigIntegers(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	signed := func() int64 { return int64(random.Uint64()) >> (1 + random.IntN(63)) }
	for range 5000 {
		a, b, c, m := signed(), signed(), signed(), random.Int64()>>random.IntN(63)|1
		w, modulus := Widen(a).Times(b).Plus(Widen(c)), big.NewInt(m)
		want := new(big.Int).Mul(big.NewInt(a), big.NewInt(b))
		want.Add(want, big.NewInt(c))
		quotient, remainder := new(big.Int).QuoRem(want, modulus, new(big.Int))
		if q, r := w.Split(m); r != remainder.Int64() || quotient.IsInt64() && q != quotient.Int64() {
			t.Fatalf("%v over %d: got %d and %d", want, m, q, r)
		}
		if q, _ := Abs128(want).Divide(m); q.Big().CmpAbs(quotient) != 0 {
			t.Fatalf("|%v| over %d: got %v", want, m, q.Big())
		}
		rest := BigMod(want, uint64(m))
		if rest != new(big.Int).Mod(want, modulus).Uint64() {
			t.Fatalf("%v modulo %d: got %d", want, m, rest)
		}
		field, e := NewModulus(uint64(m)), random.Uint64()>>random.IntN(65)
		if got := field.Leave(field.Power(field.Enter(rest), e)); got != PowMod(rest, e, uint64(m)) {
			t.Fatalf("%d^%d modulo %d: got %d", rest, e, m, got)
		}
	}
}
