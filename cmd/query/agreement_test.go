package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math/big"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/quadl/quadl"
	"github.com/quadl/quadl/internal/front/catalog"
)

// What the test draws from for each parameter: arguments that most functions take, ones that most
// refuse, and a range. An entry named "function.parameter" comes before one named "parameter".
var drawn = map[string]struct{ good, bad, span string }{
	"D":          {"5 8 1 -3 -4 -23 13 2.0.23.1 x^2-x-1 10^3+1", "20 0 -1 10^19 zeta7+", "-8..13"},
	"zeta.D":     {"5 1 -4 20 zeta7+ zeta5 2.2.5.1", "0 zeta0 3.3.49.1", "-8..13"},
	"k":          {"1 2 3 4 6", "0 -1 10^7 2-4", "1..4"},
	"n":          {"0 1 3 4 12 23", "-1 10^19", "0..8"},
	"p":          {"2 3 5 7 37", "1 9 -3", "2..7"},
	"s":          {"0 1 2 -3 1/2 (1+3)/7", "1-1/2 1/0 0.5", "-1..2"},
	"twist":      {"0 1 2", "x", ""},
	"prec":       {"1 4", "0 10^5", ""},
	"label":      {"5.2 5.4 20.9 1.1 13.3", "6.2 5.2.1", ""},
	"coeffs.N":   {"4 8 1 T", "9", ""},
	"cusp.k":     {"6 9 12 15 18", "7 2 201", "5..9"},
	"central.k":  {"6 9 12 15 18", "7 2 201", "5..9"},
	"embedding":  {"1 1 2", "0 9", ""},
	"e":          {"0 1 -1", "2", "-1..1"},
	"value.s":    {"0 1 2 3 -1 -2 -3", "1/2 10^10", "-2..3"},
	"value.D":    {"5 8 1 -3 -4 -23 2.0.23.1 10^3+1", "20 0 zeta7+", "-8..13"},
	"polynomial": {"x^2+1 x^2+x+41 2*x^2-3 x^2-4", "x^3+1 x 5", ""},
}

// The options that it draws from, whether the function takes them or not.
var drawnOptions = [][2]string{
	{"field"}, {"imprimitive"}, {"primitive"}, {"bernoulli"}, {"double-check"}, {"mod", "101"}, {"mod", "5"}, {"mod", "1"},
	{"method", "bernoulli"}, {"level", "4"}, {"kernel", "portable"},
}

// A request holds the text of each argument, or "" for one that is left out.
type request struct {
	f         *catalog.Function
	arguments []string
	option    [2]string
}

func drawRequest(t *testing.T, rng *rand.Rand, f *catalog.Function, withRange bool) request {
	r := request{f: f, arguments: make([]string, len(f.Parameters))}
	if rng.IntN(2) == 0 {
		r.option = drawnOptions[rng.IntN(len(drawnOptions))]
	}
	for i, p := range f.Parameters {
		from, found := drawn[commandOf(f).Name+"."+p.Name]
		if !found {
			from, found = drawn[p.Name]
		}
		if !found {
			t.Fatalf("add arguments for %s of %s", p.Name, f.Name)
		}
		choices := strings.Fields(from.good)
		switch {
		case p.Whole || withRange && !f.Kind().Summary && from.span != "" && rng.IntN(2) == 0:
			choices = []string{from.span}
		case p.Default != nil && rng.IntN(2) == 0:
			continue
		case rng.IntN(12) == 0:
			choices = strings.Fields(from.bad)
		}
		r.arguments[i] = choices[rng.IntN(len(choices))]
	}
	return r
}

func commandOf(f *catalog.Function) *catalog.Function {
	if f.VariantOf != nil {
		return f.VariantOf
	}
	return f
}

func (r request) flags() []string {
	flags := []string{"--format", "json"}
	for _, name := range r.f.Switches {
		flags = append(flags, "--"+name)
	}
	if r.option[0] != "" {
		flags = append(append(flags, "--"+r.option[0]), strings.Fields(r.option[1])...)
	}
	return flags
}

func (r request) byCommand(t *testing.T) result {
	words := r.flags()
	if commandOf(r.f) != catalog.L {
		words = append(words, commandOf(r.f).Name)
	}
	for i, p := range r.f.Parameters {
		if p.Flag != "" && r.arguments[i] != "" {
			words = append(words, "--"+p.Name)
		}
		words = append(words, strings.Fields(r.arguments[i])...)
	}
	return finish(t, program(t, "query", words...), "")
}

// byBatch gives ranges as flags, and the other arguments as a row below a header.
func (r request) byBatch(t *testing.T) result {
	words := append(r.flags(), "batch", "--of", commandOf(r.f).Name)
	if len(r.f.Switches) == 0 {
		words[len(words)-1] = r.f.Name
	}
	var header, row []string
	for i, p := range r.f.Parameters {
		if strings.Contains(r.arguments[i], "..") {
			words = append(words, "--"+p.Name, r.arguments[i])
		} else if r.arguments[i] != "" {
			header, row = append(header, p.Name), append(row, r.arguments[i])
		}
	}
	return finish(t, program(t, "query", words...), strings.Join(header, "\t")+"\n"+strings.Join(row, "\t")+"\n")
}

// byServe gives the JSON of each result, and whether the request was refused.
func (r request) byServe(t *testing.T, op string) (results []any, refused bool) {
	var args []any
	for i, text := range r.arguments {
		if first, last, _ := strings.Cut(text, ".."); r.f.Parameters[i].Whole {
			args = append(args, first, last)
		} else if text == "" {
			args = append(args, nil)
		} else {
			args = append(args, text)
		}
	}
	switch op {
	case "range":
		args = append([]any{r.f.Name}, args...)
	case "many":
		args = []any{r.f.Name, args}
	}
	options := map[string]any{}
	if name := strings.ReplaceAll(r.option[0], "-", "_"); r.option[1] != "" {
		options[name] = r.option[1]
	} else if name != "" {
		options[name] = true
	}
	line, err := json.Marshal(map[string]any{"id": 1, "op": op, "args": args, "options": options})
	must(t, err)
	for text := range strings.Lines(query(t, "serve", string(line)).stdout) {
		var reply struct {
			Result any
			Rows   []any
			Error  *struct{ Kind string }
		}
		must(t, json.Unmarshal([]byte(text), &reply))
		for _, row := range reply.Rows {
			if op == "range" {
				row = row.([]any)[len(row.([]any))-1]
			}
			results = append(results, row)
		}
		if reply.Result != nil {
			results = append(results, reply.Result)
		}
		if reply.Error != nil {
			if refused = true; reply.Error.Kind != "input" && reply.Error.Kind != "too_long" {
				t.Errorf("%s failed: %s", line, text)
			}
		}
	}
	return results, refused
}

// sentValues is what the command should print for a result that serve sent: a value for each record.
func sentValues(t *testing.T, f *catalog.Function, sent any) (values []string) {
	number := func(hex any) string {
		x, _ := new(big.Rat).SetString(hex.(string))
		return x.RatString()
	}
	object, _ := sent.(map[string]any)
	list, _ := sent.([]any)
	switch kind := f.Kind().Name; kind {
	case "rational":
		return []string{number(sent)}
	case "count", "complex":
		return []string{fmt.Sprint(sent)}
	case "padic":
		return []string{fmt.Sprintf("%s + O(%s^%v)", number(object["value"]), number(object["p"]), object["prec"])}
	case "positive":
		text := fmt.Sprintf("%s*Pi^%v*sqrt(%s)", number(object["rational"]), object["pi_power"], number(object["radicand"]))
		return []string{strings.NewReplacer("Pi^1*sqrt(1)", "Pi", "Pi^1*", "Pi*", "*sqrt(1)", "").Replace(text)}
	case "cyclotomic":
		for _, c := range object["coefficients"].([]any) {
			values = append(values, number(c))
		}
		return []string{fmt.Sprint(values)}
	case "polynomial", "integers", "real":
		if text, rounded := sent.(string); rounded {
			return []string{text}
		}
		var coefficients quadl.Polynomial
		for _, item := range list {
			c, _ := new(big.Rat).SetString(item.(string))
			coefficients, values = append(coefficients, c), append(values, c.RatString())
		}
		if kind == "integers" {
			return []string{"[" + strings.Join(values, ", ") + "]"}
		}
		return []string{coefficients.String()}
	case "indexed", "counts", "summary":
		for _, item := range list {
			switch item := item.(type) {
			case []any:
				values = append(values, number(item[1]))
			case map[string]any:
				values = append(values, fmt.Sprint(cmp.Or(item["count"], item["value"])))
			default:
				values = append(values, fmt.Sprint(item))
			}
		}
	default:
		t.Fatalf("add the kind %s", kind)
	}
	return values
}

// printedValues is the value of each JSON record.
func printedValues(t *testing.T, f *catalog.Function, records string) (values []string) {
	key := map[string]string{"cyclotomic": "coefficients", "counts": "k", "summary": "count"}[f.Kind().Name]
	if key == "" {
		key = "value"
	}
	for line := range strings.Lines(records) {
		var record map[string]any
		must(t, json.Unmarshal([]byte(line), &record))
		values = append(values, fmt.Sprint(cmp.Or(record[key], record["value"])))
	}
	return values
}

// The same requests, for every entry of the catalog, have the same values and the same refusals in the
// command, in a batch, and in the ops of serve.
func TestTheFrontEndsAgree(t *testing.T) {
	count := 24
	if testing.Short() {
		count = 2
	}
	isRange := regexp.MustCompile(`\.\.`).MatchString
	for seed, f := range catalog.Functions {
		t.Run(f.Name, func(t *testing.T) {
			t.Parallel()
			rng, answered, refusals := rand.New(rand.NewPCG(uint64(seed), 7)), 0, 0
			for i := range count {
				r := drawRequest(t, rng, f, i%3 == 1)
				printed := r.byCommand(t)
				want, wantRefusal := printedValues(t, f, printed.stdout), printed.status == 2
				compare := func(how string, got []string, refused bool) {
					if !slices.Equal(got, want) || refused != wantRefusal || printed.status == 1 {
						t.Errorf("%v %v: %s gave %v, refused: %v; the command gave %+v", r.arguments, r.option, how, got, refused, printed)
					}
				}
				ops := []string{f.Name, "many", "range"}
				if f.Kind().Summary {
					ops = ops[:2]
				} else if slices.ContainsFunc(r.arguments, isRange) {
					ops = ops[2:]
				}
				for _, op := range ops {
					var got []string
					results, refused := r.byServe(t, op)
					for _, sent := range results {
						got = append(got, sentValues(t, f, sent)...)
					}
					compare("the op "+op, got, refused)
				}
				// A list cannot hold a range of the subject. It passes over a named D that has no row at all.
				if !isRange(r.arguments[f.Subject()]) && !f.Kind().Summary && (len(want) > 0 || len(ops) > 1) {
					listed := r.byBatch(t)
					compare("batch", printedValues(t, f, listed.stdout), listed.status == 2)
				}
				if wantRefusal {
					refusals++
				} else {
					answered++
				}
			}
			if !testing.Short() && (answered < 3 || refusals == 0) {
				t.Errorf("%d requests were answered and %d refused, which shows too little", answered, refusals)
			}
		})
	}
}
