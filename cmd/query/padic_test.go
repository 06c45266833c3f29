package main

import (
	"strings"
	"testing"
)

func TestPadicAndLambda(t *testing.T) {
	for args, want := range map[string]string{
		"lambda -1501391 3":                          "14",
		"lambda -3824952 3":                          "14",
		"lambda -11111 2":                            "5",
		"lambda 2.0.56.1 3 --double-check":           "2",
		"lambda --field -10 7":                       "1",
		"lambda 1 37 --twist -4":                     "1",
		"lambda -35 3 --format json":                 `{"D":"-35","p":3,"value":"2"}`,
		"lambda -3 10..13 --format csv":              "D,p,value\n-3,11,0\n-3,13,2",
		"lambda -8..-5 2..4 --format gp":             "[-8, 2, 0]\n[-7, 2, 1]\n[-8, 3, 1]\n[-7, 3, 0]",
		"lambda -2..0 3 --field":                     "-2\t3\t1\n-1\t3\t0",
		"lambda 25..30 2..3 --twist 0":               "28\t3\t0\n29\t3\t1",
		"lambda -8..-3 2 --summary":                  "# lambda\tcount\tobserved\tsplit\tfirst\n0\t3\t0.75\t0\t-3\n1\t1\t0.25\t1\t-7",
		"lambda -7..-3 3 --summary --format csv":     "lambda,count,observed,predicted,split,first\n0,3,1,0.56013,0,-3",
		"lambda -7..-3 3 --summary --format gp":      "[0, 3, 1, 0.56013, 0, -3]",
		"lambda -7..-3 3 --summary --format json":    `{"lambda":0,"count":3,"observed":1,"predicted":0.56013,"split":0,"first":"-3"}`,
		"padic 8 3 1 --prec 8":                       "5048 + O(3^8)",
		"padic 1 2 3":                                "653/4 + O(2^10)",
		"padic -4 5 1 --twist 3 --prec 8":            "329122 + O(5^8)",
		"padic -4 5 (2*3)/6 --twist 3 --prec 8":      "329122 + O(5^8)",
		"padic 5 5 2 --twist 2 --prec 8 --format gp": "[5, 5, 2, 126104/5 + O(5^8)]",
		"padic 1 5 2 --prec 8 --format json":         `{"D":"1","p":5,"s":"2","value":"126104/5 + O(5^8)"}`,
		"padic 1 3 0..1 --prec 8":                    "1\t3\t0\t1/3 + O(3^8)",
		"padic -4..5 3 1 --prec 2 --format csv":      "D,p,s,value\n-4,3,1,4 + O(3^2)\n5,3,1,2 + O(3^2)",
		"padic 5 3..5 -1..0 --prec 1":                "5\t3\t-1\t2 + O(3^1)\n5\t5\t-1\t2 + O(5^1)\n5\t3\t0\t2 + O(3^1)\n5\t5\t0\t2 + O(5^1)",
		"-3 6811741 --mod 6811741^2":                 "0",
		"-4 10^18-1 --mod 3":                         "1",
		"--bernoulli 1 0":                            "1",
	} {
		if got := query(t, args, ""); got != (result{stdout: want + "\n"}) {
			t.Errorf("query %s: got %+v, want %s", args, got, want)
		}
	}
}

func TestPadicAndLambdaRefusals(t *testing.T) {
	for args, cause := range map[string]string{
		"lambda -23": "D p", "lambda -23 9": "not a prime", "lambda -99..-3 9": "not a prime", "lambda 5 3": "--twist",
		"lambda 5..99 3": "--twist", "lambda -23 3 --twist x": "--twist", "lambda -23 3 --summary": "range of D",
		"lambda -23 3 --mod 7": "does not apply", "lambda -10^12..-3 3": "--force", "lambda -10^8..-3 3..1000": "--force",
		"lambda -12 3..50": "fundamental", "padic 5 3 -9..9 --twist 1": "even twist", "padic 0 3..9 1": "D = 0",
		"padic 5 3": "D p s", "padic 1 5 1": "pole", "padic 5..99 9 1": "not a prime", "padic 5..99 3 1/3": "3-adic integer",
		"padic 5 3 1+1/2": "one fraction", "padic 5 3 1/0": "by 0", "padic 5 3 x": "fraction",
		"padic 5 3 1 --prec 0": "--prec", "padic 5 3 1 --twist 1": "even twist", "5 10^18 --mod 15": "prime power",
	} {
		got := query(t, args, "")
		if got.status != 2 || got.stdout != "" || !strings.Contains(got.stderr, cause) || strings.Count(got.stderr, "\n") != 1 {
			t.Errorf("query %s: got %+v, want status 2 and one line with %q", args, got, cause)
		}
	}
}
