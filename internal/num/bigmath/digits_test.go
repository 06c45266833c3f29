package bigmath

import (
	"math"
	"math/big"
	"math/rand/v2"
	"strconv"
	"testing"
)

func TestShortNumbersInDecimal(t *testing.T) {
	random := rand.New(rand.NewPCG(13, 14))
	words := []int64{math.MinInt64, math.MaxInt64}
	for n := range int64(10_000) { // every value of each half of eightDigits
		words = append(words, n, -n*10_001, random.Int64()>>random.IntN(63))
	}
	for _, n := range words {
		if got := string(AppendInt([]byte("x"), n)); got != "x"+strconv.FormatInt(n, 10) {
			t.Fatalf("%d is written %s", n, got)
		}
	}
	for power := big.NewInt(10); power.BitLen() < 64*shortWords; power.Mul(power, big.NewInt(10)) {
		some := new(big.Int).Mul(power, big.NewInt(1<<61+random.Int64N(1<<61)))
		for _, x := range []*big.Int{power, new(big.Int).Sub(power, big.NewInt(1)), some.Rsh(some, 62)} {
			if got := string(appendShort([]byte("x"), x.Bits())); got != "x"+x.String() {
				t.Fatalf("%v is written %s", x, got)
			}
		}
	}
}
