package decimal

import (
	"math/big"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/quadl/quadl/internal/num/ball"
)

func TestLayoutAndTies(t *testing.T) {
	for _, c := range []struct {
		value  string
		digits int
		want   string
	}{
		{"0", 5, "0"}, {"1/8", 2, "0.12"}, {"-3/8", 2, "-0.38"}, {"995/10", 2, "1.0e2"}, {"995/10", 3, "99.5"}, {"100", 3, "100"},
		{"1/10000", 2, "0.00010"}, {"1/30000", 1, "3e-5"}, {"-25", 1, "-2e1"}, {"2/3", 22, "0.6666666666666666666667"},
	} {
		x, _ := new(big.Rat).SetString(c.value)
		if got := FromFraction(x.Num(), x.Denom(), c.digits).String(); got != c.want {
			t.Errorf("%s to %d digits is %s, not %s", c.value, c.digits, got, c.want)
		}
	}
}

// A disc is decided only if both its ends round alike, and always if it is well clear of a tie.
func TestDiscsRoundAsTheirEnds(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	const scale = 120
	one := new(big.Int).Lsh(big.NewInt(1), scale)
	for range 20000 {
		digits := 1 + random.IntN(4)
		near := []int64{1000, 9995, 9999, 99995, 10005, 1 + random.Int64N(99999)}[random.IntN(6)]
		x, _ := new(big.Rat).SetString(strconv.FormatInt(near*(1-2*random.Int64N(2)), 10) + "e" + strconv.Itoa(random.IntN(24)-16))
		centre := new(big.Int).Quo(new(big.Int).Mul(x.Num(), one), x.Denom())
		shift := max(0, centre.BitLen()-4-random.IntN(40))
		centre.Add(centre, new(big.Int).Lsh(big.NewInt(random.Int64N(9)-4), uint(shift)))
		end := func(radii int64) string {
			offset := new(big.Int).Lsh(big.NewInt(radii), uint(shift))
			return FromFraction(offset.Add(offset, centre), one, digits).String()
		}
		got, decided := NewRounder(digits, 60).Round(t.Context(), ball.Fixed(centre, scale, 0).Widen(float64(shift-scale)))
		if decided && (got.String() != end(-1) || got.String() != end(1)) || !decided && end(-2048) == end(2048) {
			t.Fatalf("%v to %d digits: got %v, %v between %s and %s", x, digits, got, decided, end(-1), end(1))
		}
	}
}

func TestHugeExponentsAndUselessDiscs(t *testing.T) {
	r := NewRounder(10, 40)
	for shift, want := range map[int]string{1e9: "4.612976001e301029995", -1e9: "2.167797968e-301029996"} {
		if got, _ := r.Round(t.Context(), ball.Int(1).Shift(shift)); got.String() != want {
			t.Errorf("2^%d is %v", shift, got)
		}
	}
	for _, x := range []ball.Ball{ball.Int(0), ball.I(), ball.Int(1).Widen(-12), ball.Prec(9).Inv(ball.Int(0))} {
		if got, decided := r.Round(t.Context(), x); decided {
			t.Errorf("%v was rounded to %v", x, got)
		}
	}
}
