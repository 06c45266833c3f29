package eval

import (
	"cmp"
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/method"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/store"
	"github.com/quadl/quadl/internal/sturm"
	"github.com/quadl/quadl/internal/vectors"
)

// Options are the settings of a request and its job, to write a case in one line.
type Options struct {
	Method      Method
	Level       *forms.Level
	Kernel      job.Kernel
	Threads     int
	DoubleCheck bool
	Explain     func(string)
	Progress    func(float64)
}

func (o Options) request(ctx context.Context, e *Evaluator) Request {
	if o.Level != nil {
		o.Method = Brackets
	}
	j := job.New(ctx).WithKernel(o.Kernel).WithThreads(o.Threads).WithExplain(o.Explain).WithProgress(o.Progress)
	return Request{Job: j, Evaluator: e, Method: cmp.Or(o.Method, Auto), Level: o.Level, DoubleCheck: o.DoubleCheck}
}

func (e *Evaluator) Value(ctx context.Context, d arith.Discriminant, k arith.Weight, o Options) (*big.Rat, error) {
	return o.request(ctx, e).Value(d, k)
}

// database stores every family of the weights, after alter has seen it.
func database(t *testing.T, alter func(*forms.Coefficients), weights ...arith.Weight) *store.DB {
	t.Helper()
	path := filepath.Join(t.TempDir(), "coeffs.db")
	writer, err := store.Create(path)
	must(t, err)
	var rows []store.Row
	for _, k := range weights {
		for _, family := range forms.Families(k) {
			c, err := sturm.Solve(job.New(t.Context()), k, family)
			must(t, err)
			if alter != nil {
				alter(c)
			}
			row, err := store.NewRow(c)
			must(t, err)
			rows = append(rows, row)
		}
	}
	must(t, writer.Put(rows...))
	must(t, writer.Close())
	db, err := store.Open(path)
	must(t, err)
	t.Cleanup(func() { must(t, db.Close()) })
	return db
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func expect(t *testing.T, e *Evaluator, d arith.Discriminant, k arith.Weight, o Options, want *big.Rat) {
	t.Helper()
	if got, err := e.Value(t.Context(), d, k, o); err != nil || got.Cmp(want) != 0 {
		t.Fatalf("D = %d, k = %d, method %q, level %v, kernel %v: got %v, %v; want %v", d, k, o.Method, o.Level, o.Kernel, got, err, want)
	}
}

// randomD is a fundamental discriminant that fits k, of about the given size.
func randomD(rng *rand.Rand, k arith.Weight, size int64) arith.Discriminant {
	for {
		if d := arith.Discriminant((5 + rng.Int64N(size)) * (1 - 2*int64(k&1))); d.IsFundamental() {
			return d
		}
	}
}

func TestKnownValuesWithAndWithoutADatabase(t *testing.T) {
	values := vectors.Values(t)
	seen := map[arith.Weight]bool{}
	var weights []arith.Weight
	for _, v := range values {
		if !seen[v.K] && (v.K <= 12 || v.K <= 101 && !testing.Short()) {
			seen[v.K], weights = true, append(weights, v.K)
		}
	}
	for _, e := range []*Evaluator{New(nil), New(database(t, nil, weights...))} {
		for _, v := range values {
			if v.D.Abs() < 1e8 || !testing.Short() {
				expect(t, e, v.D, v.K, Options{}, v.L)
			}
		}
	}
}

func TestGridHashes(t *testing.T) {
	if testing.Short() {
		t.Skip("the cells are large")
	}
	for _, cell := range vectors.Grid(t) {
		value, err := New(nil).Value(t.Context(), cell.D, cell.K, Options{})
		if err != nil || vectors.Hash(value.RatString()) != cell.Hash {
			t.Errorf("D = %d, k = %d: wrong hash, error %v", cell.D, cell.K, err)
		}
	}
}

// Whether a family applies, and how, depends on D modulo 16·3·5·7.
func TestEachFamilyInEveryResidueClassOnEveryKernel(t *testing.T) {
	const modulus = 1680
	rng, e, tried := rand.New(rand.NewPCG(10, 11)), New(nil), map[forms.Family]int{}
	for class := range int64(modulus) {
		if class%4 > 1 || class%16 == 0 || class%16 == 4 || testing.Short() && class%11 != 0 {
			continue
		}
		for _, sign := range []int64{1, -1} {
			k, d := arith.Weight(2*(1+rng.IntN(12))+int(1-sign)/2), arith.Discriminant(0)
			for !d.IsFundamental() {
				d = arith.Discriminant(class + sign*modulus*(2+rng.Int64N(1<<rng.IntN(12))))
			}
			reference := Closed
			if k > 9 && d.Abs() < 1e5 {
				reference = Euler
			}
			want, err := e.Value(t.Context(), d, k, Options{Method: reference, Threads: 1})
			must(t, err)
			for _, family := range forms.Families(k) {
				for _, kernel := range job.Kernels() {
					if family.Factor(d) != 0 {
						expect(t, e, d, k, Options{Level: &family.N, Kernel: kernel, Threads: 1}, want)
						tried[family]++
					}
				}
			}
		}
	}
	if len(tried) != 20 {
		t.Errorf("%d families were tried, not 20", len(tried))
	}
}

func TestAllMethodsAgree(t *testing.T) {
	rng, e, served := rand.New(rand.NewPCG(12, 13)), New(nil), map[Method]int{}
	for k := arith.Weight(1); k <= 24; k += 1 + k/6 {
		for _, d := range []arith.Discriminant{1, -3, -4, 5, -7, 8, -8, 12, -23, -47, randomD(rng, k, 300), randomD(rng, k, 5000)} {
			want, err := e.Value(t.Context(), d, k, Options{})
			must(t, err)
			for _, method := range Methods() {
				o := Options{Method: method}
				if !d.Fits(k) || o.request(t.Context(), e).Cost(d, k).Seconds > 0.1 {
					continue
				}
				if _, err := e.Value(t.Context(), d, k, o); !errors.Is(err, fault.ErrInput) {
					expect(t, e, d, k, o, want)
					served[method]++
				}
			}
			expect(t, e, d, k, Options{DoubleCheck: true}, want)
		}
	}
	for _, method := range Methods() {
		if served[method] < 30 && (method != Count && method != ClassGroup && method != Certified || served[method] < 6) { // those serve only k = 1
			t.Errorf("the method %s served only %d times", method, served[method])
		}
	}
}

func TestADoubleCheckNeverRepeatsTheSameSum(t *testing.T) {
	for d, want := range map[arith.Discriminant]Method{1e9 + 13: Approx, 1e9 + 9: Hecke} { // level 4 only; level 16
		r := Options{DoubleCheck: true}.request(t.Context(), New(nil))
		if _, second, err := r.planner(d, 2).choose(); err != nil || second.name != want {
			t.Errorf("D = %d: got %q, %v; want %s", d, second.name, err, want)
		}
	}
}

func TestWeightsBeyondTheSolvedOnes(t *testing.T) {
	for d, k := range map[arith.Discriminant]arith.Weight{101: 1002, -103: 1201} {
		want, err := New(nil).Value(t.Context(), d, k, Options{Method: Euler})
		must(t, err)
		expect(t, New(nil), d, k, Options{Method: Closed}, want)
	}
}

func TestResiduesMatchTheFullValue(t *testing.T) {
	rng, e, alone := rand.New(rand.NewPCG(14, 15)), New(database(t, nil, 60, 61)), 0
	o := Options{Explain: func(line string) { alone += strings.Count(line, " alone") }}
	for _, k := range []arith.Weight{2, 7, 60, 61, 90, 91} {
		d := randomD(rng, k, 1e9)
		value, err := e.Value(t.Context(), d, k, Options{})
		must(t, err)
		for _, text := range []string{"1", "2", "100", "127", "131", "181", "191", "691", "1000003", "2305843009213693951",
			"18446744073709551557", "170141183460469231731687303715884105727"} {
			m, _ := new(big.Int).SetString(text, 10)
			if got, err := o.request(t.Context(), e).ValueMod(d, k, m); err != nil || got.Cmp(new(big.Int).Mod(value.Num(), m)) != 0 {
				t.Errorf("D = %d, k = %d modulo %v: got %v, %v", d, k, m, got, err)
			}
		}
	}
	if alone < 10 {
		t.Errorf("only %d sums were taken modulo M alone", alone)
	}
	if got, err := o.request(t.Context(), e).ValueMod(5, 2, big.NewInt(7)); err != nil || got.Int64() != 1 {
		t.Errorf("-2/5 mod 7: got %v, %v", got, err)
	}
	if _, err := o.request(t.Context(), e).ValueMod(5, 2, big.NewInt(5)); !errors.Is(err, fault.ErrInput) {
		t.Errorf("-2/5 mod 5: got %v", err)
	}
}

func TestWrongCoefficientsUnderARightHashAreAnError(t *testing.T) {
	db := database(t, func(c *forms.Coefficients) { c.Numerators[0].Add(c.Numerators[0], c.Denominator) }, 40)
	level := forms.Level(4)
	value, err := New(db).Value(t.Context(), 10001, 40, Options{Level: &level})
	if value != nil || !errors.Is(err, fault.ErrDatabase) || !strings.Contains(err.Error(), db.Path()) {
		t.Fatalf("got %v, %v", value, err)
	}
}

func TestOnlyALargeJobStartsALazyDatabase(t *testing.T) {
	db, err := store.OpenLazily(database(t, nil, 2).Path())
	must(t, err)
	defer db.Close()
	expect(t, New(db), 1001, 2, Options{}, big.NewRat(-2008, 1))
	for _, c := range [][2]int64{{1e12 + 1, 2}, {1e5 + 1, 500}, {-1e5 - 3, 999}} { // the last two go to other methods
		_, err = New(db).Value(t.Context(), arith.Discriminant(c[0]), arith.Weight(c[1]), Options{})
		must(t, err)
	}
	if db.Started() {
		t.Error("a small job started SQLite")
	}
	var explanation string
	_, err = New(db).Value(t.Context(), 1e15+1, 2, Options{Explain: func(line string) { explanation += line }})
	if err != nil || !strings.Contains(explanation, "stored coefficients from") {
		t.Errorf("got %v after %q", err, explanation)
	}
}

func TestTheChecksCanFail(t *testing.T) {
	r := Options{}.request(t.Context(), New(nil))
	right, err := r.Value(1001, 12)
	must(t, err)
	returning := func(value *big.Rat) method.Plan[*big.Rat] {
		return method.Plan[*big.Rat]{Run: func(job.Job) (*big.Rat, error) { return value, nil }}
	}
	for _, wrong := range []*big.Rat{new(big.Rat).Mul(right, big.NewRat(2, 1)), new(big.Rat).Add(right, big.NewRat(1, 2))} {
		m := entry{unchecked: true, quadratic: func(Request, arith.Discriminant, arith.Weight) (method.Plan[*big.Rat], error) {
			return returning(wrong), nil
		}}
		plan, err := m.checkedPlan(r, 1001, 12)
		must(t, err)
		if _, err := plan.Run(r.Job); !errors.Is(err, fault.ErrCheck) {
			t.Errorf("the Euler product let %v pass", wrong)
		}
	}
	p := r.planner(1001, 12)
	p.Method, p.DoubleCheck = Hecke, true
	p.plan = func(m *entry) (method.Plan[*big.Rat], error) {
		if m.name == Hecke {
			return returning(new(big.Rat).Add(right, big.NewRat(1, 1))), nil
		}
		return m.checkedPlan(r, 1001, 12)
	}
	if _, err := p.run(); !errors.Is(err, fault.ErrCheck) {
		t.Errorf("the double check let a wrong last digit pass: %v", err)
	}
}

func TestRefusalsNameTheCauseAndTheFix(t *testing.T) {
	level := forms.Level(16)
	for _, c := range []struct {
		d    arith.Discriminant
		k    arith.Weight
		o    Options
		kind error
		text string
	}{
		{0, 2, Options{}, fault.ErrInput, "not a discriminant"},
		{7, 2, Options{}, fault.ErrInput, "discriminant 28"},
		{-1, 1, Options{}, fault.ErrInput, "discriminant -4"},
		{20, 2, Options{}, fault.ErrInput, "did you mean 5?"},
		{5, -1, Options{}, fault.ErrInput, "k is 1−s"},
		{5, 1e6 + 1, Options{}, fault.ErrInput, "10^6"},
		{1e18 + 1, 2, Options{}, fault.ErrInput, "10^18"},
		{5, 2, Options{Level: &level}, fault.ErrInput, "these do: 4"},
		{1, 4, Options{Method: Closed}, fault.ErrInput, "Options.Method euler serves"},
		{-47, 1, Options{Method: Brackets}, fault.ErrInput, "Options.Method count serves"},
		{1e15 + 1, 20, Options{Method: Bernoulli}, nil, "Options.Method brackets serves"},
		{1e17 + 1, 1000, Options{}, fault.ErrTooLong, "Options.Force"},
		{1e17 + 1, 1e6, Options{}, fault.ErrTooLong, "Options.Force"},
	} {
		_, err := New(nil).Value(t.Context(), c.d, c.k, c.o)
		if fault.ExitStatus(err) != 2 || c.kind != nil && !errors.Is(err, c.kind) || !strings.Contains(err.Error(), c.text) {
			t.Errorf("D = %d, k = %d: got %v, want %q", c.d, c.k, err, c.text)
		}
	}
}

func TestProgressRisesAndCancellationStops(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	last := 0.0
	_, err := New(nil).Value(ctx, 1e12+1, 20, Options{Progress: func(fraction float64) {
		if fraction < last || fraction > 1 {
			t.Errorf("progress went from %v to %v", last, fraction)
		}
		if last = fraction; fraction > 0.3 {
			cancel()
		}
	}})
	if !errors.Is(err, context.Canceled) || last > 0.9 {
		t.Fatalf("got %v at %v", err, last)
	}
}

func TestOneEvaluatorServesManyGoroutines(t *testing.T) {
	e, values := New(database(t, nil, 3, 4)), vectors.Values(t)
	var group sync.WaitGroup
	for first := range 4 {
		group.Go(func() {
			for i := first; i < len(values); i += 6 {
				if v := values[i]; v.D.Abs() < 1e9 {
					if got, err := e.Value(t.Context(), v.D, v.K, Options{}); err != nil || got.Cmp(v.L) != 0 {
						t.Errorf("D = %d, k = %d: got %v, %v", v.D, v.K, got, err)
					}
				}
			}
		})
	}
	group.Wait()
}
