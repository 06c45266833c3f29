package batch

import (
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/front/notation"
)

func singleColumn() []Column { return []Column{columnD, from(InFlag, columnK)} }

var pastedPairs = map[string]string{
	"GP's history":        "%1 = [[5, 2], [-23, 3], [1000001, 4]]\n",
	"GP's session":        "%7 = [5, 2]\n? v = [[-23, 3]];\n%12 = [1000001, 4]~\n",
	"GP's matrix":         "%2 = \n[5, 2;\n-23, 3;\n1000001, 4]\n",
	"GP's printed matrix": "%2 = \n[      5 2]\n\n[    -23 3]\n\n[1000001 4]\n",
	"part of a list":      ", [5, 2]\n, [-23, 3]\n, [1000001, 4]]\n",
	"a named matrix":      "m = [5, 2; -23, 3; 1000001, 4]\n",
	"Python":              "pairs = [\n    (5, 2),  # real\n    (-23, 3),\n    (10**6+1, 4),\n]\n",
	"Magma":               "pairs := [ <5, 2>, <-23, 3>,\n<1000\\\n001, 4> ];\n",
	"Mathematica":         "{{5, 2}, {-23, 3}, {1000001, 4}}\n",
	"a header inside":     `[["k", "D"], [2, 5], [3, -23], [4, 1000001]]`,
	"fields":              "2.2.5.1 2\nx^2 - x + 6 3\n[\"2.2.1000001.1\", 4]\n",
	"a column label":      "k,label\n2,2.2.5.1\n3,2.0.23.1\n4,2.2.1000001.1\n",
	"a label of no use":   "label,D,k\nx,5,2\nsecond,-23,3\n2.2.1000001.1,1000001,4\n",
	"block comments":      "/* my\n7 7\npairs */ 5 /* real */ 2\n-23 3 // 2nd case\n1000001 4// last\n",
}

func TestPastedPairs(t *testing.T) {
	for name, text := range pastedPairs {
		if pairs, faults := readAll(strings.NewReader(text)); pairs != cleanPairs || faults != nil {
			t.Errorf("%s: got %s with the faults %q", name, pairs, faults)
		}
	}
}

const cleanList = "-23 0;-84 0;5 0;"

var lists = map[string]string{
	"a column":           "-23\n-84\n5\n",
	"a header":           "Discriminant\r\n-23\r\n-84\r\n5",
	"Markdown":           "| D |\n|---|\n| -23 |\n| -84 |\n| 5 |\n",
	"TeX's comment":      "% 1 = real\n-23\n-84\n5",
	"a title":            "Discriminant list\n-23\n-84\n5",
	"labels":             "2.0.23.1\n\"2.0.84.1\"\n2.2.5.1\n",
	"polynomials":        "x^2 - x + 6\nx^2 + 21\nx^2-5\n",
	"a column label":     "h,Label,notes\n3,2.0.23.1,\n4,2.0.84.1,x\n1,2.2.5.1,\n",
	"a polynomial":       "Defining polynomial;h\nx^2 - x + 6;3\nx^2+21;4\nx^2-x-1;1\n",
	"all three":          "label,polynomial,disc\n2.0.23.1,x^2-x+6,-23\n2.0.84.1,x^2+21,-84\n2.2.5.1,x^2-5,5\n",
	"GP":                 "%3 = [-23, -84, 5]\n",
	"GP's column":        "[-23; -84; 5]\n",
	"GP's conversions":   "Vecsmall([-23, -84])\nv = List([5]);\n",
	"GP's polynomials":   "[x^2 - x + 6, x^2 + 21, x^2 - 5]",
	"GP's continuation":  "v = [-23,\\\n-84,\\\n5];\n",
	"Python":             "discs = [-23, -(4*21), 5,]\n",
	"Python's tuple":     ">>> discs = (-23, -84, 5)\n",
	"Python's labels":    "['2.0.23.1', '2.0.84.1',\n '2.2.5.1']\n",
	"NumPy":              "array([-23, -84,   5])\n",
	"Magma":              "discs := [ -23, -84, 5 ];\n",
	"Magma over lines":   "// found on Monday\ndiscs := [\n  -23,\n  -84\n  , 5\n];\n",
	"Magma's other sets": "a := {@ -23 @};\nb := [* -84, 5 *];\n",
	"the LMFDB for GP": `\\ Number fields downloaded from the LMFDB
\\ Below is a list called data. Each entry has the form:
\\   [polynomial, discriminant, t-number, class group]

data = [\
[x^2 - x + 6, -23, 1, [3]],\
[x^2 + 21, -84, 1, [2, 2]],\
[x^2 - x - 1, 5, 1, []]]
`,
	"the LMFDB for Sage": `# Each entry has the form:
#   [label, polynomial, discriminant, t-number, class group]
x = polygen(QQ)
data = [\
("2.0.23.1", x^2 - x + 6, -23, 1, [3]),
("2.0.84.1", x^2 + 21, -84, 1, [2, 2]),
("2.2.5.1", x^2 - x - 1, 5, 1, [])]
`,
	"the LMFDB for Magma": `/* Number fields, 3 in all
   [label, polynomial, discriminant, t-number, class group] */
R<x> := PolynomialRing(Rationals());
data := [*
[* "2.0.23.1", x^2 - x + 6, -23, 1, [3] *],
<"2.0.84.1", x^2 + 21, -84, 1, [2, 2]>,
<"2.2.5.1", x^2 - x - 1, 5, 1, []>
*];
`,
	"the LMFDB with code": `# Query "{'degree': 2}" returned 3 fields, sorted by degree.
columns = ["label", "coeffs", "disc", "galois_label", "class_group"]
data = [
["2.0.23.1", [6, -1, 1], -23, "2T1", [3]],
["2.0.84.1", [21, 0, 1], -84, "2T1", [2, 2]],
["2.2.5.1", [-1, -1, 1], 5, "2T1", []]
]

def create_record(row):
    out = {col: val for col, val in zip(columns, row)}
    pair = [8, 12]
    return out
`,
	"an older download whose titles do not fit": `# Fields downloaded from the LMFDB
#   [polynomial, discriminant, t-number, class group]
x = some_ring().gen()
data = [\
["2.0.23.1", x^2 - x + 6, -23, 1, [3]],\
[x^2 + 21, -84, 1, [2, 2]],
[x^2 - x - 1, 5, 1, []]]
`,
	"records alone": "[x^2 - x + 6, -23, 1, [3]],\n[\"2.0.84.1\", x^2 + 21, -84, 1, [2, 2]],\\\n(\"2.2.5.1\", x^2 - x - 1, 5, 1, []),\n",
}

func TestListsWithoutWeights(t *testing.T) {
	for name, text := range lists {
		if rows, faults := readRows(singleColumn(), strings.NewReader(text)); rows != cleanList || faults != nil {
			t.Errorf("%s: got %s with the faults %q", name, rows, faults)
		}
	}
}

// However a list is broken into lines, and whatever falls on the limit of a line, its elements are the same.
func TestLongLists(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 8))
	for _, breaks := range []int{1 << 30, 30000, 3} {
		for _, columns := range [][]Column{singleColumn(), pairColumns()} {
			var text, want strings.Builder
			text.WriteString("v = [")
			for range 25000 {
				d, k := r.Int64N(1<<r.IntN(50))+1, 1+r.IntN(99)
				if columns[1].From == InFlag {
					k = 0
					fmt.Fprintf(&text, "−%d, ", d)
				} else {
					fmt.Fprintf(&text, "[−%d, %d], ", d, k)
				}
				if fmt.Fprintf(&want, "-%d %d;", d, k); r.IntN(breaks) == 0 {
					text.WriteString("\n")
				}
			}
			text.WriteString("] # " + strings.Repeat("9, ", MaxLineLength) + "\n")
			if rows, faults := readRows(columns, strings.NewReader(text.String())); rows != want.String() || faults != nil {
				t.Errorf("a break in %d: %d bytes of rows for %d, with the faults %.200q", breaks, len(rows), want.Len(), faults)
			}
		}
	}
}

type refusal struct{ rows, cause string }

var refusedPairs = map[string]refusal{
	"5 10//2\n8 2\n":               {"8 2;", "divide"},
	"5 10 // 2\n":                  {"", "divide"},
	"10//2 4 # D, k\n":             {"", "divide"},
	"discs = [5, 8]\n":             {"", "--k"},
	"5\n":                          {"", "--k"},
	"[x^2 + 6, -24, 1, [2]]\n":     {"", "--k"},
	"[5, 2\n8 4\n":                 {"8 4;", "closing bracket"},
	"[[5, 2], [8, 2":               {"5 2;", "not closed"},
	"v = [[5, 2]] * 2\n":           {"5 2;", "follows the end"},
	"my best pairs: [[5, 2]]\n8 2": {"8 2;", "1: "},
	"[[5 -3, 2]]\n":                {"", "commas"},
	"5 2\n/* 8 2\n":                {"5 2;", "not closed"},
	"# a comment\n":                {"", "no pair"},
	"D,k\n":                        {"", "no pair"},
	"\n":                           {"", "no pair"},
	"%1 = []\n":                    {"", "no pair"},
	"label,D,k\n3.1.23.1,-23,3\n":  {"", "degree 3"},
	"label,D,k\n2.0.8.1,8,2\n":     {"", "not the same field"},
	strings.Repeat("5 2,", 20000):  {"", "longer than"},
}

var refusedLists = map[string]refusal{
	"|D|\n8\n":                    {"", "sign"},
	"-D\n8\n":                     {"", "sign"},
	"5 2\n":                       {"", "2 columns"},
	"5, 8, 12\n":                  {"", "brackets"},
	"[[5, 2], [8, 2]]\n":          {"", "2 columns"},
	"[5, 2; 8, 2]\n":              {"", "2 columns"},
	"D,k\n5,2\n":                  {"", "--k is given too"},
	"[-23 -84]\n":                 {"", "commas"},
	"[-23, -8\n4, 5]\n":           {"-23 0;", "comma"},
	"[5, ..., 8]\n":               {"5 0;8 0;", "1: "},
	"[-23, -8":                    {"-23 0;", "cut short"},
	"[[x^2+1, -23, -84]]\n":       {"", "3 columns"},
	"x^3 - x - 1\n5\n":            {"5 0;", "degree 3"},
	"label\n3.3.49.1\n":           {"", "Conrey labels"},
	"[\n[x^3-x-1, -23, 2, []]]\n": {"", "degree 3"},
	"# [label, polynomial, discriminant, t-number, class group]\n[\n[\"3.1.23.1\", x^3-x-1, -23, 2, []]]": {"", "degree 3"},
	"columns = [\"coeffs\", \"disc\"]\ndata = [\n[[1, 0, -1, 1], -23]]\n":                                 {"", "degree 3"},
	"columns = [\"degree\", \"disc\"]\ndata = [\n[3, -23]]\n":                                             {"", "degree 3"},
	"[" + strings.Repeat("[1, ", 20000):                                                                   {"", "longer than"},
}

func TestListsWithTwoReadingsAreRefused(t *testing.T) {
	for i, refusals := range []map[string]refusal{refusedPairs, refusedLists} {
		for text, want := range refusals {
			rows, faults := readRows([][]Column{pairColumns(), singleColumn()}[i], strings.NewReader(text))
			if rows != want.rows || len(faults) == 0 || !strings.Contains(faults[0], want.cause) {
				t.Errorf("%s: got %q with the faults %q", notation.Quote(text), rows, faults)
			}
		}
	}
}

func TestOtherFunctions(t *testing.T) {
	text := func(name string) Column {
		return Column{Name: name, Holds: Text, Parse: func(text string) (notation.Argument, error) {
			if !strings.ContainsAny(text, "0123456789T") {
				return notation.Argument{}, fault.Input("%s is no %s", text, name)
			}
			return notation.Argument{Given: true, Name: text}, nil
		}}
	}
	number := func(name string) Column { return integers(name, Number, notation.ParseInteger) }
	cohen := []Column{columnK, number("n")}
	char := []Column{columnLabel, columnK}
	lambda := []Column{columnD, number("p"), from(InHeader, number("twist"))}
	padic := []Column{columnD, number("p"), text("s")}
	padicAtP := []Column{columnD, from(InFlag, number("p")), text("s")}
	coeffs := []Column{columnK, text("N"), from(InHeader, number("e"))}
	for _, c := range []struct {
		columns           []Column
		text, rows, cause string
	}{
		{cohen, "2 20\n", "2 20;", ""}, {cohen, "n,k\n20,2\n", "2 20;", ""}, {cohen, "# n k\n20 2\n", "2 20;", ""},
		{cohen, "20\n", "", "list of n alone, give --k"},
		{char, "13.10 2\nMod(2, 5) 1\nMod(2, 5),1\n101.100 2\n13.e.4 2\n", "13.10 2;5.2 1;5.2 1;101.100 2;13.4 2;", ""},
		{char, "[[Mod(2, 5), 1]]\n", "5.2 1;", ""}, {char, "k;label\n2;13.e\n", "13.e 2;", ""},
		{char, "k,Conrey label\n2,13.4\n", "13.4 2;", ""}, {char, "13.c.4 2\n", "", "orbit 13.e"},
		{char, "modulus,conrey,k\n13,4,2\n", "", "in full"}, {char, "label,conrey,k\n13.e,13.3,2\n", "", "not the same"},
		{lambda, "-23 3\n", "-23 3 0;", ""}, {lambda, "D\tp\ttwist\tlambda\n29\t5\t2\t1\n", "29 5 2;", ""},
		{padic, "5 3 1/2\n[8, 5, -1/3]\n", "5 3 1/2;8 5 -1/3;", ""}, {padic, "s,D,p\n1/2,5,3\n", "5 3 1/2;", ""},
		{padic, "[5, 3, 2; 8, 5, 1]\n", "5 3 2;8 5 1;", ""}, {padic, "5\n", "", "--p and --s"}, {padic, "5 3\n", "", "2 columns"},
		{padic, "List of D, s and p\n5 3 7\n", "", "unclear"}, {padic, "D,s,q\n5,3,7\n", "", "unclear"},
		{padic, "5,3,(2)\n", "", "ambiguous"}, {padic, "# none\n", "", "no row D, p, s"},
		{padicAtP, "5 1/2\n", "5 0 1/2;", ""}, {padicAtP, "D,p,s\n5,3,2\n", "", "--p is given too"},
		{coeffs, "9 T\n", "9 T 0;", ""}, {coeffs, "N,e,k\n1,-1,5\n", "5 1 -1;", ""},
		{[]Column{text("polynomial")}, "polynomial\nx^2 + x + 41\n[x^2+1, x^2+3]\n", "x^2+x+41;x^2+1;x^2+3;", ""},
	} {
		expect(t, c.columns, c.text, c.rows, c.cause)
	}
}

func TestAnOpenListDoesNotWait(t *testing.T) {
	entry, err := NewReader(singleColumn(), io.MultiReader(strings.NewReader("v = [5,\n"), stalled{t})).Next()
	if err != nil || entry.Arguments[0].N != 5 {
		t.Errorf("got %v, %v", entry, err)
	}
}
