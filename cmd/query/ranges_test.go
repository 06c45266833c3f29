package main

import (
	"fmt"
	"strings"
	"testing"

	"github.com/quadl/quadl/internal/vectors"
)

func TestRangesAndFields(t *testing.T) {
	for args, want := range map[string]string{
		"2.0.23.1 3": "-48;", "-x^2+5 2": "-2/5;", "x^2+x-1 2": "-2/5;", "zeta x^2-5 2": "1/30;", "5 2 --format TSV": "-2/5;",
		"2.2.5.1 2 --format Json":                   `{"D":"5","k":2,"value":"-2/5"};`,
		"-99802255041845235163 1":                   "767875264;",
		"x^2+x+24950563760461308791 1..2":           "-99802255041845235163 1 767875264;",
		"8 1..4":                                    "8 2 -1;8 4 11;",
		"5..5 2":                                    "5 2 -2/5;",
		"-4..5 1..2 --format csv":                   "D,k,value;-4,1,1/2;-3,1,1/3;1,2,-1/12;5,2,-2/5;",
		"--field -1..3 2":                           "1 2 -1/12;2 2 -1;3 2 -2;",
		"--imprimitive 2..5 2":                      "2 2 -1;4 2 1/12;5 2 -2/5;",
		"--bernoulli 5 0..2 --format csv":           "D,k,value;5,0,0;5,2,4/5;",
		"--bernoulli -3..1 0..1":                    "1 0 1;-3 1 -1/3;",
		"-3 6811741..6811742 --mod 6811741^2":       "-3 6811741 0;",
		"--positive 5 2":                            "4/125*Pi^2*sqrt(5);",
		"--positive 5 2 --digits 5":                 "0.70621;",
		"--positive -4..-4 1..3 --format csv":       "D,k,value;-4,1,1/4*Pi;-4,3,1/32*Pi^3;",
		"zeta --positive -4..5 1..2":                "1 2 1/6*Pi^2;5 2 2/375*Pi^4*sqrt(5);",
		"zeta -4..8 1..2":                           "-4 1 -1/4;-3 1 -1/6;1 2 -1/12;5 2 1/30;8 2 1/12;",
		"zeta --field 2..3 2":                       "2 2 1/12;3 2 1/6;",
		"zeta zeta32+ 2 --format json":              `{"field":"zeta32+","k":2,"value":"5820"};`,
		"zeta zeta7+ 1..4 --format csv":             `field,k,value;"zeta7+",2,-1/21;"zeta7+",4,79/210;`,
		"zeta --characters 7.2 2 --mod 11":          "1;",
		"zeta --characters Mod(3,4) 1..2":           "4.3 1 -1/4;",
		"cohen 1 0..4":                              "1 0 -1/12;1 1 0;1 2 0;1 3 1/3;1 4 1/2;",
		"cohen 1..2 12":                             "1 12 4/3;2 12 -2;",
		"irregular 1 3..37 --summary --format csv":  "pairs,count,observed,predicted;0,10,0.90909,0.60653;1,1,0.090909,0.30327;",
		"hminus 23":                                 "3;",
		"hminus 22..23 --format json":               `{"n":"22","value":"1"};{"n":"23","value":"3"};`,
		"char 5 1":                                  "5.1 1 1 0;5.2 1 4 1/5*z + 3/5;5.3 1 4 -1/5*z + 3/5;5.4 1 2 0;",
		"char 5.b 1..2 --format csv":                `label,k,order,value;"5.4",2,2,-2/5;`,
		"char Mod(2,5) 1..2":                        "5.2 1 4 1/5*z + 3/5;",
		"table --k 2 --to 5":                        "1 2 -1/12;5 2 -2/5;",
		"table --k 0 --to 5 --bernoulli":            "1 0 1;5 0 0;",
		"table --k 6811741 --from -3 --mod 6811741": "-3 6811741 0;",
		"table --k 1 --from -4":                     "-4 1 1/2;-3 1 1/3;",
		"table --k 2 --to 5 --shard 1-1/2^0":        "1 2 -1/12;5 2 -2/5;",
		"table --k 2 --to 2.2.5.1 --memory 100MB":   "1 2 -1/12;5 2 -2/5;",
	} {
		got := query(t, args, "")
		if rows := strings.NewReplacer("\t", " ", "\n", ";").Replace(got.stdout); rows != want || got.status != 0 || got.stderr != "" {
			t.Errorf("query %s: got %+v, want %s", args, got, want)
		}
	}
}

func TestARangeGoesOnAfterARefusedRow(t *testing.T) {
	got := query(t, "--field 4..6 2 --mod 5", "")
	if got.status != 2 || got.stdout != "4\t2\t2\n6\t2\t4\n" || !strings.Contains(got.stderr, "D = 5, k = 2: ") {
		t.Errorf("got %+v", got)
	}
}

func TestCharactersGoOnAfterARefusedRow(t *testing.T) {
	got := query(t, "char 5 1..2 --mod 5", "")
	if got.status != 2 || got.stdout != "5.1\t2\t1\t2\n" || !strings.Contains(got.stderr, "label = 5.4, k = 2: ") || !strings.Contains(got.stderr, "3 rows") {
		t.Errorf("got %+v", got)
	}
}

func TestFirstTries(t *testing.T) {
	for args, advice := range map[string]string{
		"": "\n  query 5 2 ", "tabel --k 2": "did you mean `query table`", "hminsu 23": "`query hminus`",
		"5 2 --digist 3": "did you mean --digits", "13.2 3": "`query char 13.2 3`", "13.e 3": "`query char 13.e 3`",
		"--bernoulli 100": "`query --bernoulli 1 100`", "zeta7+ 2": "`query zeta zeta7+ 2`", "zeta 7.2 2": "--characters 7.2",
		"table --k 2-4 --to 9": "2..4", "5 2-4": "2..4", "table --k 3 --to -9": "--from",
		"zeta 3.3.49.1 2": "--characters", "x^3-x-1 3": "degree 3", "20 2..4": "--field", "8..5 2": "5..8",
		"char 3..5 2": "range", "char 13.z 2": "13.f", "hminus 0": "n ≥ 1", "-10^20-39 3": "k = 1", "-10^20..-3 1": "10^18",
		"--positive 5 3": "closed form", "--positive 5 2 --mod 7": "choose one", "cohen 2 -1..5": "0 ≤ n",
		"batch --of eta": "cohen", "batch --of cohen --field": "does not apply", "batch --p 3": "does not apply",
		"cohen 2 0..10^13 --format csv": "--force", "zeta 1..10^13 2": "--force", "--field 1..10^12 2 --format csv": "--force",
		"lambda -3 3..10^9": "--force", "--positive 20 2..100 --format csv": "not a fundamental",
		"hminus 3..10^6": "--force", "zeta 5 2..10^9 --mod 10^9+7": "--force",
	} {
		if got := query(t, args, ""); got.status != 2 || got.stdout != "" || !strings.Contains(got.stderr, advice) {
			t.Errorf("query %s: got %+v, want status 2 and %q", args, got, advice)
		}
	}
	if got := query(t, "char 5.1 0 --bernoulli", ""); got.stdout != "4/5\n" {
		t.Errorf("B_0: got %+v", got)
	}
}

func TestTheKnownOrbits(t *testing.T) {
	var input, want, got strings.Builder
	for _, row := range vectors.Rows(t, "orbits.tsv") {
		modulus, _, _ := strings.Cut(row[0], ".")
		fmt.Fprintln(&input, row[0])
		for index := range strings.SplitSeq(row[1], ",") {
			fmt.Fprintf(&want, "%s.%s ", modulus, index)
		}
	}
	for line := range strings.Lines(query(t, "batch --of char --k 1", input.String()).stdout) {
		got.WriteString(strings.Fields(line)[0] + " ")
	}
	if got.String() != want.String() {
		t.Errorf("got the labels %s, want %s", &got, &want)
	}
}
