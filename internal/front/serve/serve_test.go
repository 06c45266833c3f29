package serve

import (
	"bufio"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"math/big"
	"math/rand/v2"
	"os"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/quadl/quadl"
	"github.com/quadl/quadl/internal/front/catalog"
	"github.com/quadl/quadl/internal/front/wire"
	"github.com/quadl/quadl/internal/num/arith"
)

// endless are args of L that take minutes, unless the call is cancelled.
const endless = `[100000000000000013,200],"options":{"force":true,"threads":1,"progress":true}`

type message struct {
	ID, Result wire.Value
	Rows       []wire.Value
	Progress   *float64
	Explain    string
	Error      struct{ Kind, Message string }
}

func (m message) isLast() bool { return m.Result != nil || m.Error.Kind != "" }

type client struct {
	*testing.T
	requests *io.PipeWriter
	replies  *bufio.Reader
}

func connect(t *testing.T) client {
	in, requests := io.Pipe()
	replies, out := io.Pipe()
	go func() { out.CloseWithError(Run(t.Context(), quadl.New(), "v1", in, out)) }()
	t.Cleanup(func() { requests.Close(); replies.Close() })
	return client{t, requests, bufio.NewReader(replies)}
}

func (c client) send(format string, args ...any) {
	c.Helper()
	if _, err := fmt.Fprintf(c.requests, format+"\n", args...); err != nil {
		c.Fatal(err)
	}
}

func (c client) next() (m message) {
	c.Helper()
	line, err := c.replies.ReadBytes('\n')
	if err == nil {
		err = json.Unmarshal(line, &m)
	}
	if err != nil {
		c.Fatalf("%v: %.200s", err, line)
	}
	return m
}

// last is the next result or error, with all the rows before it.
func (c client) last() message {
	c.Helper()
	var rows []wire.Value
	for {
		m := c.next()
		if rows = append(rows, m.Rows...); m.isLast() {
			m.Rows = rows
			return m
		}
	}
}

func (c client) ask(op, rest string) message {
	c.Helper()
	c.send(`{"id":1,"op":%q,"args":%s}`, op, rest)
	return c.last()
}

func TestEveryOperation(t *testing.T) {
	c, tested := connect(t), map[string]bool{}
	for _, test := range [][3]string{
		{"hello", `[1]`, `{"protocol":1,"version":"v1"}`},
		{"database", `[]`, `null`},
		{"L", `[5,2]`, `"-0x2/0x5"`},
		{"L", `["-0x17","1+2"]`, `"-0x30"`},
		{"L", `["2.0.23.1",1],"options":{"double_check":true}`, `"0x3"`},
		{"L", `["x^2+x-1",3]`, `"0x0"`},
		{"L", `[20,2],"options":{"field":true,"mod":7}`, `"0x1"`},
		{"L", `[20,2],"options":{"imprimitive":true,"level":4,"kernel":"portable"}`, `"-0x6/0x5"`},
		{"L", `[5,2],"options":{"mod":"0x10000000000000000000000003"}`, `"0x999999999999999999999999b"`},
		{"L", `[1,0],"options":{"bernoulli":true}`, `"0x1"`},
		{"zeta", `[5,2]`, `"0x1/0x1e"`},
		{"zeta", `["zeta32+",2]`, `"0x16bc"`},
		{"zeta", `[["7.2"],2]`, `"-0x1/0x15"`},
		{"cohen", `[2,20]`, `"-0x16/0x5"`},
		{"positive_L", `[5,2]`, `{"rational":"0x4/0x7d","pi_power":2,"radicand":"0x5","rounded":null}`},
		{"positive_zeta", `[5,2]`, `{"rational":"0x2/0x177","pi_power":4,"radicand":"0x5","rounded":null}`},
		{"positive_zeta", `["zeta5+",2]`, `{"rational":"0x2/0x177","pi_power":4,"radicand":"0x5","rounded":null}`},
		{"hminus", `[37]`, `"0x25"`},
		{"char", `["5.2",1]`, `{"order":4,"coefficients":["0x3/0x5","0x1/0x5"]}`},
		{"char", `["20.9",2],"options":{"primitive":true}`, `{"order":2,"coefficients":["-0x2/0x5"]}`},
		{"conrey", `["13.e"]`, `["13.4","13.10"]`},
		{"chars", `[3,1,1]`, `[["3.1",1,{"order":1,"coefficients":["0x0"]}],["3.2",1,{"order":2,"coefficients":["0x1/0x3"]}]]`},
		{"table", `[1,2,-4,5]`, `[["-0x4",1,"0x1/0x2"],["-0x3",1,"0x1/0x3"],["0x1",2,"-0x1/0xc"],["0x5",2,"-0x2/0x5"]]`},
		{"zeta_table", `[2,2,5,8]`, `[["0x5",2,"0x1/0x1e"],["0x8",2,"0x1/0xc"]]`},
		{"cohen_table", `[2,2,3,4]`, `[["0x3",2,"0x0"],["0x4",2,"-0x7/0xc"]]`},
		{"coeffs", `[2,4]`, `[[0,"-0x2/0x5"]]`},
		{"lambda", `[-35,3]`, `2`},
		{"lambda", `[29,3,0]`, `1`},
		{"lambdas", `[-8,-4,3]`, `[["-0x8",1],["-0x7",0],["-0x4",0]]`},
		{"lambda_summary", `[-4,-4,2]`, `[{"lambda":0,"count":1,"split":0,"predicted":0,"first":"-0x4"}]`},
		{"padic", `[1,3,"-20/1",null,8]`, `{"value":"0xa3c3/0x9","p":"0x3","prec":8}`},
		{"range", `["padic","5..8",3,"1/2",null,2]`, `[["0x5","0x3","0x1/0x2",{"value":"0x2","p":"0x3","prec":2}],["0x8","0x3","0x1/0x2",{"value":"0x5","p":"0x3","prec":2}]]`},
		{"range", `["coeffs","1..3",4]`, `[[2,"4","0x0",[[0,"-0x2/0x5"]]]]`},
		{"lambdas", `[-4,10,3]`, `[["-0x4",0],["-0x3",0]]`},
		{"zeta_table", `[10000000,10000000,5,5],"options":{"mod":103}`, `[["0x5",10000000,"0x4f"]]`},
		{"many", `["cohen",[2,20],[1,12]]`, `["-0x16/0x5","0x4/0x3"]`},
		{"run", `["cohen",2,{"from":0,"to":2}]`, `["0x1/0x78","-0x1/0xc","0x0"]`},
		{"arrays", `["L",2,8,8]`, `[["float64","",""],["float64","CAAAAAAAAAA=","AAAAAAAA8L8="]]`},
	} {
		m := c.ask(test[0], test[1])
		got := m.Result
		if m.Rows != nil {
			got = wire.List(m.Rows...)
		}
		if tested[test[0]] = true; string(got) != test[2] || m.Error.Kind != "" {
			t.Errorf("%s %s: got %s %+v, want %s", test[0], test[1], got, m.Error, test[2])
		}
	}
	page, err := os.ReadFile("../../../docs/serve.md")
	if err != nil {
		t.Fatal(err)
	}
	tested["catalog"] = true // by the next test
	names := slices.AppendSeq(slices.Collect(maps.Keys(otherOperations)), maps.Keys(streams))
	for _, f := range catalog.Functions {
		names = append(names, f.Name)
	}
	for _, name := range slices.DeleteFunc(names, func(name string) bool { return name == "wait" }) {
		// TestTheFrontEndsAgree of cmd/query tries every function.
		if !tested[name] && catalog.Find(name) == nil || !strings.Contains(string(page), "| `"+name+"` |") {
			t.Errorf("the op %s has no test, or no row in docs/serve.md", name)
		}
	}
}

func TestTheCatalogIsDescribed(t *testing.T) {
	var functions []struct {
		Name, Result string
		Options      []string
		Parameters   []struct {
			Name                 string
			Optional, Key, Whole bool
		}
	}
	if err := json.Unmarshal(connect(t).ask("catalog", "[]").Result, &functions); err != nil || len(functions) != len(catalog.Functions) {
		t.Fatal(len(functions), err)
	}
	got := fmt.Sprint(functions[slices.Index(catalog.Functions, catalog.Lambda)])
	if got != "{lambda count [field force threads kernel method level double_check grh] [{D false true false} {p false true false} {twist true false false}]}" {
		t.Errorf("got %s", got)
	}
}

func TestARequestCanSetEveryOption(t *testing.T) {
	var all catalog.Settings
	for _, option := range catalog.Options {
		if option.Set(&all, "", "2") != nil && option.Set(&all, "", "1/2") != nil && option.Set(&all, "", "2M") != nil {
			t.Errorf("%s takes no value", option.Name)
		}
	}
	for field, value := range reflect.ValueOf(all.Options).Fields() {
		if value.IsZero() && value.Kind() != reflect.Func {
			t.Errorf("a request cannot set Options.%s", field.Name)
		}
	}
}

func TestRefusedRows(t *testing.T) {
	c := connect(t)
	const refused = `{"refused":{"kind":"input",…`
	for _, test := range [][3]string{
		{"many", `["L",[8,2],[20,2],[12,2]]`, `["-0x1",` + refused + `}},"-0x2"]`},
		{"range", `["L","4..6",2],"options":{"field":true,"mod":5}`, `[["0x4",2,"0x2"],` + refused + `,"args":["0x5",2]}},["0x6",2,"0x4"]]`},
		{"table", `[2,2,1,8],"options":{"mod":5}`, `[["0x1",2,"0x2"],` + refused + `,"args":["0x5",2]}},["0x8",2,"0x4"]]`},
		{"cohen_table", `[2,2,4,6],"options":{"mod":5}`, `[["0x4",2,"0x4"],` + refused + `,"args":["0x5",2]}},["0x6",2,"0x0"]]`},
	} {
		if m := c.ask(test[0], test[1]); m.Error.Kind != "input" || m.Rows == nil {
			t.Errorf("%s %s: got %+v, want rows and an error", test[0], test[1], m)
		}
		args, options, _ := strings.Cut(test[1], `,"options":{`)
		m := c.ask(test[0], args+`,"options":{"skip_refused":true`+cmp.Or(strings.TrimSuffix(","+options, ","), "}"))
		if got := regexp.MustCompile(`"message":"[^"]*"`).ReplaceAllString(string(wire.List(m.Rows...)), "…"); got != test[2] || m.Result == nil {
			t.Errorf("%s %s: got %s %+v, want %s", test[0], test[1], got, m.Error, test[2])
		}
	}
}

// A cancel is read behind more requests than may run, and ends one that runs as well as one that waits.
func TestCancelIsReadWhileRequestsWait(t *testing.T) {
	c := connect(t)
	const count = maxRunning + 3
	for id := range count { // each waits for ever, and takes no processor time
		c.send(`{"id":%d,"op":"wait"}`, id)
	}
	for _, id := range []int{count - 1, 0} {
		c.send(`{"id":%d,"op":"cancel"}`, id)
		if m := c.last(); string(m.ID) != fmt.Sprint(id) || m.Error.Kind != "cancelled" {
			t.Fatalf("cancelling %d: got %+v", id, m)
		}
	}
	c.send(`{"id":"late","op":"L","args":[5,2]}`)
	c.send(`{"id":1,"op":"cancel"}` + "\n" + `{"id":2,"op":"cancel"}`)
	if replies := []message{c.last(), c.last(), c.last()}; !slices.ContainsFunc(replies, func(m message) bool { return m.Result != nil }) {
		t.Errorf("the request that waited was not answered: %+v", replies)
	}
}

func init() {
	otherOperations["wait"] = func(_ *call, k catalog.Call, _ []wire.Value) (wire.Value, error) {
		<-k.Ctx.Done()
		return nil, k.Ctx.Err()
	}
}

func TestRefusalsNameTheirCause(t *testing.T) {
	c := connect(t)
	for _, test := range [][4]string{
		{"L", `[20,2]`, "input", "options.field"},
		{"L", `["10^15+1","10^5"]`, "too_long", "options.force"},
		{"L", `[5]`, "input", "[D, k]"},
		{"L", `[5,null]`, "input", "k: expected an integer"},
		{"L", `[5.0,2]`, "input", "5.0"},
		{"L", `[1e12,2]`, "input", "1e12"},
		{"L", `[[5],2]`, "input", "D: expected"},
		{"L", `["0xg",2]`, "input", "not a number"},
		{"L", `["0x` + strings.Repeat("f", 100000) + `",2]`, "input", "too long"},
		{"L", `{"D":5}`, "input", "args"},
		{"L", `[5,2],"options":{"bernouli":true}`, "input", `"bernouli"`},
		{"L", `[5,2],"options":{"force":1}`, "input", "options.force"},
		{"L", `[5,2],"options":{"mod":0}`, "input", "at least 2"},
		{"L", `[5,2],"options":{"shards":2}`, "input", "options.shards"},
		{"L", `[5,2],"window":-1`, "input", "window"},
		{"l", `[5,2]`, "input", "choose among L,"},
		{"hello", `[2]`, "input", "protocol 1, not 2"},
		{"char", `[5.2,1]`, "input", "label"},
		{"zeta", `[[],2]`, "input", "Conrey label"},
		{"zeta", `["zeta0",2]`, "input", "cyclotomic"},
		{"table", `[2,2,9,1]`, "input", "from = 1"},
		{"hminus", `[-3]`, "input", "at least 1"},
		{"coeffs", `[5,1]`, "input", "give e"},
		{"lambda", `[5,3]`, "input", "twist"},
		{"padic", `[5,3,"1/0"]`, "input", "denominator"},
		{"padic", `[8,5,"1-1/2"]`, "input", "not one fraction"},
		{"L", `["5..8",2]`, "input", "op range"},
		{"L", `[5,2],"options":{"skip_refused":true}`, "input", "sends rows"},
		{"range", `["lambda_summary",-9,-3,3]`, "input", "no summary"},
		{"table", `[2,2,9,1],"options":{"field":true}`, "input", "rises"},
		{"many", `[]`, "input", "an op"},
		{"many", `["table",[2,2,1,5]]`, "input", "one result"},
		{"many", `["L",5]`, "input", "list of args"},
	} {
		m := c.ask(test[0], test[1])
		if m.Result != nil || string(m.ID) != "1" || m.Error.Kind != test[2] || !strings.Contains(m.Error.Message, test[3]) {
			t.Errorf("%s %.60s: got %s %+v, want %s with %q", test[0], test[1], m.Result, m.Error, test[2], test[3])
		}
	}
}

func TestBadLinesLeaveTheNextServed(t *testing.T) {
	const good = `{"id":"a","op":"L","args":[5,2]}`
	for _, line := range []string{
		"5 2", "null", "[1]", "{", good[:20], good + good, good + "}", "\x00\xff", `{"op":"L","args":[5,2]}`, `{"id":{},"op":"L"}`,
		"{\"id\":\"\xff\"}", strings.Repeat("[", 20000), good + strings.Repeat(" ", 3*maxRequestBytes),
	} {
		var out strings.Builder
		err := Run(t.Context(), quadl.New(), "", strings.NewReader(line+"\r\n\n"+good), &out)
		refusal, rest, _ := strings.Cut(out.String(), "\n")
		if err != nil || !strings.HasPrefix(refusal, `{"id":null,"error":{"kind":"input"`) || rest != `{"id":"a","result":"-0x2/0x5"}`+"\n" {
			t.Errorf("%.40q: %v, %.300s", line, err, &out)
		}
	}
}

func TestALongCallShowsProgressLetsOthersPassAndIsCancelled(t *testing.T) {
	c := connect(t)
	c.send(`{"id":7,"op":"L","args":%s}`, endless)
	if m := c.next(); m.Progress == nil || *m.Progress < 0 || *m.Progress > 1 {
		t.Fatalf("expected progress, got %+v", m)
	}
	if m := c.ask("L", `[8,2]`); string(m.Result) != `"-0x1"` {
		t.Errorf("beside it: %+v", m)
	}
	c.send(`{"id":7,"op":"L","args":[5,2]}`)
	if m := c.last(); string(m.ID) != "null" || !strings.Contains(m.Error.Message, "still running") {
		t.Errorf("its id again: %+v", m)
	}
	c.send(`{"id":7,"op":"cancel"}`)
	if m := c.last(); string(m.ID) != "7" || m.Error.Kind != "cancelled" {
		t.Errorf("cancelled: %+v", m)
	}
}

func TestExplanationComesFirst(t *testing.T) {
	c := connect(t)
	c.send(`{"id":1,"op":"L","args":[5,3],"options":{"explain":true}}`)
	if first, last := c.next(), c.last(); !strings.Contains(first.Explain, "is 0") || string(last.Result) != `"0x0"` {
		t.Errorf("got %+v, then %+v", first, last)
	}
}

// More tables wait than may run at once, and none sends a second reply until it is asked.
func TestRowsWaitForTheWindow(t *testing.T) {
	c := connect(t)
	for id := 2; id < maxRunning+4; id++ {
		c.send(`{"id":%d,"op":"chars","args":[1,1,600],"window":1,"options":{"threads":1}}`, id)
		if m := c.next(); string(m.ID) != fmt.Sprint(id) || m.Rows == nil {
			t.Fatalf("expected rows of %d, got %.100v", id, m)
		}
		if testing.Short() {
			break
		}
	}
	if m := c.ask("L", `[8,2]`); string(m.ID) != "1" || m.Rows != nil {
		t.Fatalf("expected only a value, got %.100v", m)
	}
	c.send(`{"id":2,"op":"more"}`)
	if m := c.next(); string(m.ID) != "2" || m.Rows == nil {
		t.Fatalf("expected more rows, got %.100v", m)
	}
}

func TestEndOfInputLiftsTheWindow(t *testing.T) {
	c := connect(t)
	c.send(`{"id":1,"op":"table","args":[2,2,2,300000],"window":1}`)
	c.requests.Close()
	want := 0
	for d := arith.Discriminant(2); d <= 300000; d++ {
		if d.IsFundamental() {
			want++
		}
	}
	if m := c.last(); len(m.Rows) != want || m.Result == nil {
		t.Errorf("got %d rows and %+v, want %d", len(m.Rows), m.Error, want)
	}
	if _, err := c.replies.ReadByte(); !errors.Is(err, io.EOF) {
		t.Errorf("at the end: %v", err)
	}
}

func TestManyAgreesWithSingleCallsUpToTheFirstError(t *testing.T) {
	rng, evaluator := rand.New(rand.NewPCG(1, 2)), quadl.New()
	var args strings.Builder
	var want []*big.Rat
	for range 300 {
		d, k := rng.Int64N(1<<rng.IntN(24))+1, 1+rng.IntN(30)
		d *= 1 - 2*int64(k&1)
		x, err := evaluator.L(t.Context(), d, k, quadl.Options{Field: true})
		if err != nil {
			t.Fatal(err)
		}
		want = append(want, x)
		fmt.Fprintf(&args, "[%d,%d],", d, k)
	}
	m := connect(t).ask("many", `["L",`+args.String()+`[0,2],[100000000000000013,200],[5,2]],"options":{"field":true,"force":true,"threads":4}`)
	if len(m.Rows) != len(want) || m.Error.Kind != "input" || !strings.HasPrefix(m.Error.Message, "L[0,2]: ") {
		t.Fatalf("got %d rows and %+v", len(m.Rows), m.Error)
	}
	for i, row := range m.Rows {
		if got, ok := new(big.Rat).SetString(strings.Trim(string(row), `"`)); !ok || got.Cmp(want[i]) != 0 {
			t.Errorf("row %d is %s, want %v", i, row, want[i])
		}
	}
}

func TestRunEndsWhenItsOutputFailsOrItIsCancelled(t *testing.T) {
	replies, out := io.Pipe()
	replies.Close()
	request := `{"id":1,"op":"L","args":` + endless + "}\n"
	if err := Run(t.Context(), quadl.New(), "", strings.NewReader(request), out); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("with no reader: %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	in, requests := io.Pipe()
	defer requests.Close()
	go cancel()
	if err := Run(ctx, quadl.New(), "", in, io.Discard); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
}
