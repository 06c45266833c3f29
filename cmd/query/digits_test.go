package main

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/quadl/quadl/internal/num/decimal"
)

// Each request is answered exactly, and then with --digits. It names the route that some of its rows must take.
func TestDigitsAreThoseOfTheExactValue(t *testing.T) {
	const single, piece = "is cheaper than the exact value", "only the digits asked for"
	random := rand.New(rand.NewPCG(22, 2))
	// The small values come first. For D = −4, B_{3,χ} = 3/2 and L(χ, −4) = 5/2 are ties at one digit.
	pairs := "1 2\n1 4\n1 1\n5 2\n5 3\n-4 1\n-3 3\n-4 3\n-4 5\n-8 3\n12 2\n8 4\n"
	for range 20 {
		k := 2 + random.IntN(1<<(3+random.IntN(8)))
		pairs += fmt.Sprintf("%d %d\n", (4*(1+random.IntN(300))+random.IntN(2)*(1-k%2*2))*(1-k%2*2), k)
	}
	k := 2000 + random.IntN(100)
	for _, c := range []struct{ request, stdin, route string }{
		{"batch --field", pairs, single},
		{"batch --imprimitive --bernoulli", pairs, single},
		{"batch --of zeta", pairs + "zeta7+ 900\nzeta5 900\n", single},
		{"batch --of cohen", fmt.Sprintf("1 12\n2 20\n%d 0\n%[1]d 720\n%[1]d 2\n%d 243\n", k/2*2, k/2*2+1), single},
		{fmt.Sprintf("-60..60 %d..%d --bernoulli", k, k+1), "", piece},
		{fmt.Sprintf("table --k %d --to 100 --shard 1/3 --double-check", k/4*2), "", piece},
		{"10^9..10^9+20 12", "", piece},
		{fmt.Sprintf("zeta -30..30 %d..%d", k, k+1), "", piece},
		{fmt.Sprintf("cohen %d..%d 0..50", k, k+1), "", piece},
		{"-40..40 0..12 --bernoulli", "", ""},
	} {
		exact := query(t, c.request, c.stdin)
		for _, digits := range []int{1, 2 + random.IntN(20)} {
			var want strings.Builder
			for line := range strings.Lines(exact.stdout) {
				keys := line[:strings.LastIndex(line, "\t")+1]
				x, _ := new(big.Rat).SetString(strings.TrimSpace(line[len(keys):]))
				fmt.Fprintln(&want, keys+decimal.FromFraction(x.Num(), x.Denom(), digits).String())
			}
			got := query(t, fmt.Sprintf("%s --explain --digits %d", c.request, digits), c.stdin)
			if exact.status != 0 || got.status != 0 || want.Len() == 0 || got.stdout != want.String() || !strings.Contains(got.stderr, c.route) {
				t.Errorf("%s, %d digits: got %+v\nwant %s%s", c.request, digits, got, want.String(), exact.stderr)
			}
		}
	}
}

func TestEachFormatIsTheSameByBothRoutes(t *testing.T) {
	for _, request := range []string{"5 3000", "5..13 3000", "cohen 3000 4..5", "--positive 5 3000", "zeta --positive zeta7+ 1000"} {
		for _, format := range []string{"json", "csv", "gp"} {
			line := request + " --explain --digits 12 --format " + format
			cheap, exact := query(t, line, ""), query(t, line+" --method euler", "")
			if cheap.status != 0 || cheap.stdout != exact.stdout || !strings.Contains(cheap.stderr, "asked for") || strings.Contains(exact.stderr, "asked for") {
				t.Errorf("%s: got %+v, and with a forced method %+v", line, cheap, exact)
			}
		}
	}
}

// The values are PARI's.
func TestDigitsBeyondTheExactValues(t *testing.T) {
	for line, want := range map[string]string{
		"--bernoulli 1 10^7 --digits 6":                "-4.98318e57675260\n",
		"--bernoulli 1 10^7 --digits 6 --double-check": "-4.98318e57675260\n",
		"--bernoulli 1 10^7..10^7+1 --digits 6":        "1\t10000000\t-4.98318e57675260\n",
		"cohen 5*10^6 0..0 --digits 6":                 "5000000\t0\t4.98318e57675253\n",
		"zeta -4..1 10^7-1..10^7 --digits 6":           "-4\t9999999\t0\n-3\t9999999\t0\n1\t10000000\t4.98318e57675253\n",
		"5 10^9-1 --digits 6":                          "0\n",
		"--positive 5 10^9 --digits 3":                 "1.00\n",
		"--positive -4 2 --digits 10":                  "0.9159655942\n",
		"zeta --positive -4 2 --digits 9":              "1.50670301\n",
		"--positive -4 2..3 --digits 4":                "-4\t3\t0.9689\n",
	} {
		if got := query(t, line, ""); got.stdout != want || got.status != 0 {
			t.Errorf("%s: got %+v, want %q", line, got, want)
		}
	}
	for line, want := range map[string]string{
		"1 10^9+2 --digits 6":                "10^9",
		"1 10^7 --digits 6 --method euler":   "no forced method",
		"char 5.2 10^7+1 --digits 6":         "10^6",
		"cohen 10^9 0 --digits 6":            "500000000",
		"-10^20-3 10^7 --digits 6":           "limit",
		"6 10^7 --digits 6":                  "--field",
		"1..10^12 10^7 --digits 6":           "--force",
		"--positive 1 1 --digits 6":          "pole",
		"--positive 5 3":                     "`query value`",
		"zeta --positive -4 2":               "`query value`",
		"zeta --positive -4 3..3 --digits 6": "`query value`",
	} {
		if got := query(t, line, ""); got.status != 2 || got.stdout != "" || !strings.Contains(got.stderr, want) {
			t.Errorf("%s: got %+v, want a refusal with %q", line, got, want)
		}
	}
}
