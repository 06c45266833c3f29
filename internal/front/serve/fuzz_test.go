package serve

import (
	"bytes"
	"context"
	"encoding/json"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/quadl/quadl"
	"github.com/quadl/quadl/internal/job"
)

var fuzzSeeds = []string{
	`{"id":1,"op":"L","args":["10^2+1",2],"options":{"mod":"0x65","threads":1,"level":4,"explain":true}}`,
	`{"id":"a","op":"zeta","args":[["7.2","5.4"],2],"options":{"double_check":true}}`,
	`{"id":1,"op":"positive_zeta","args":["zeta7+",2],"options":{"digits":5}}`,
	`{"id":1,"op":"padic","args":["x^2-2",5,"-1/2",null,3],"options":{"field":true}}`,
	`{"id":1,"op":"table","args":[2,4,5,13],"options":{"shard":0,"shards":2,"skip_refused":true},"window":1}`,
	`{"id":1,"op":"range","args":["padic","5..8","3..5","-1..1"],"options":{"method":"auto"}}`,
	`{"id":1,"op":"range","args":["coeffs","2..5",1,"-1..1"]}`,
	`{"id":1,"op":"many","args":["char",["5.2",1],["Mod(2,7)",2]],"options":{"primitive":true}}`,
	`{"id":1,"op":"chars","args":["13.e",1,2],"options":{"bernoulli":true}}`,
	`{"id":1,"op":"lambdas","args":[-20,-3,3,1]}`,
	`{"id":1,"op":"lambda_summary","args":["2.0.23.1",-3,3]}`,
	`{"id":1,"op":"cohen_table","args":[1,2,0,5]}`,
	`{"id":1,"op":"arrays","args":["cohen",2,0,9],"options":{"mod":7}}`,
	`{"id":1,"op":"run","args":["L",5,{"from":1,"to":4}],"options":{"skip_refused":true}}`,
	`{"id":1,"op":"conrey","args":[8]}`,
}

// checkLine serves one line, as far as the estimate of any long work. Whatever the line is, each reply
// must be JSON, and a request must have one last reply. It reports whether the line was no bad input.
func checkLine(t *testing.T, line string) bool {
	var out bytes.Buffer
	job.Estimate(t.Context(), func(ctx context.Context) error {
		if err := Run(ctx, quadl.New(), "", strings.NewReader(line), &out); err != nil {
			t.Errorf("%q: %v", line, err)
		}
		return nil
	})
	last, accepted := 0, false
	for reply := range bytes.Lines(out.Bytes()) {
		var m message
		if err := json.Unmarshal(reply, &m); err != nil || m.ID == nil {
			t.Fatalf("%q: the reply %.200s is no JSON with an id: %v", line, reply, err)
		}
		if m.isLast() {
			last, accepted = last+1, m.Error.Kind != "input"
		}
	}
	r, err := parseRequest([]byte(line))
	if silent := r == nil && err == nil || r != nil && (r.Op == "cancel" || r.Op == "more"); last != 1 && !silent {
		t.Errorf("%q has %d last replies: %.300s", line, last, &out)
	}
	return accepted
}

func FuzzRequest(f *testing.F) {
	for _, seed := range fuzzSeeds {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, line string) {
		if !strings.Contains(line, "\n") && !strings.Contains(line, "wait") && !strings.Contains(strings.ToLower(line), "force") {
			checkLine(t, line)
		}
	})
}

// The seeds, with tokens changed, dropped and repeated.
func TestChangedRequests(t *testing.T) {
	token := regexp.MustCompile(`"[^"]*"|-?\d+|\w+|.`)
	values := strings.Fields(`null true 0 1 -1 2 3 -4 9 1.5 1e3 9223372036854775807 -9223372036854775808 [] [[]] {} "" " " "0x" "-0x0" "T" ` +
		`"1/0" "1/2" "0..0" "-3..3" "3..-3" ".." "x" "x^2" "0.0" "1.1" "0.a" "[" "[]" "zeta0" "zeta1+" "10^18" "-10^18" "\u0000" "\"" "Mod(1,0)"`)
	var tokens []string
	for _, seed := range fuzzSeeds {
		tokens = append(tokens, token.FindAllString(seed, -1)...)
	}
	rng, accepted, count := rand.New(rand.NewPCG(5, 6)), 0, 4000
	if testing.Short() {
		count = 500
	}
	for range count {
		line := token.FindAllString(fuzzSeeds[rng.IntN(len(fuzzSeeds))], -1)
		for range 1 + rng.IntN(2) {
			at := rng.IntN(len(line))
			switch rng.IntN(10) {
			case 0:
				line = slices.Delete(line, at, at+1)
			case 1:
				line = slices.Insert(line, at, tokens[rng.IntN(len(tokens))])
			default: // a value in the place of one of the args or options
				for tries := 0; tries < 50 && (at < 11 || strings.Contains(",:[]{}", line[at]) || at+1 < len(line) && line[at+1] == ":"); tries++ {
					at = rng.IntN(len(line))
				}
				line[at] = values[rng.IntN(len(values))]
			}
		}
		if checkLine(t, strings.Join(line, "")) {
			accepted++
		}
	}
	if accepted < count/20 {
		t.Errorf("only %d of %d requests came past their reading", accepted, count)
	}
}
