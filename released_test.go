package quadl_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"math/big"
	"strings"
	"testing"

	"github.com/quadl/quadl"
)

// The Go API of release 5e9f67b. If this file stops compiling, so does a user's program. Add to it
// with each release, and never take away. cmd/gencoeffs pins the commands, and store the database.
type releasedEvaluator interface {
	L(context.Context, int64, int, quadl.Options) (*big.Rat, error)
	Zeta(context.Context, int64, int, quadl.Options) (*big.Rat, error)
	Cohen(context.Context, int, int64, quadl.Options) (*big.Rat, error)
	Character(context.Context, uint64, uint64, int, quadl.Options) (quadl.Cyclotomic, error)
	Coefficients(context.Context, quadl.System, quadl.Options) ([]quadl.Coefficient, error)
	Table(context.Context, quadl.Range, quadl.Options) iter.Seq2[quadl.Row, error]
	WriteTable(context.Context, io.Writer, quadl.Range, quadl.Options, func([]byte, quadl.Row) []byte) error
	Database() (*quadl.Database, error)
	Close() error
}

// What release 3e6de1f added.
type secondEvaluator interface {
	releasedEvaluator
	LBig(context.Context, *big.Int, int, quadl.Options) (*big.Rat, error)
	AbelianZeta(context.Context, quadl.AbelianField, int, quadl.Options) (*big.Rat, error)
	HMinus(context.Context, uint64, quadl.Options) (*big.Int, error)
	Characters(context.Context, uint64, []uint64, int, int, quadl.Options) iter.Seq2[quadl.CharacterRow, error]
	PositiveL(context.Context, int64, int, quadl.Options) (quadl.Positive, error)
	PositiveZeta(context.Context, int64, int, quadl.Options) (quadl.Positive, error)
	PositiveAbelianZeta(context.Context, quadl.AbelianField, int, quadl.Options) (quadl.Positive, error)
	Lambda(context.Context, int64, int64, int64, quadl.Options) (int, error)
	Lambdas(context.Context, int64, int64, int64, int64, quadl.Options) iter.Seq2[quadl.LambdaRow, error]
	LambdaSummary(context.Context, int64, int64, int64, int64, quadl.Options) ([]quadl.LambdaCount, error)
	Padic(context.Context, int64, int64, int64, *big.Rat, int, quadl.Options) (quadl.PadicNumber, error)
	WriteZetaTable(context.Context, io.Writer, quadl.Range, quadl.Options, func([]byte, quadl.Row) []byte) error
	WriteCohenTable(context.Context, io.Writer, quadl.Range, quadl.Options, func([]byte, quadl.Row) []byte) error
}

func TestTheReleasedAPI(t *testing.T) {
	_ = []func() *quadl.Evaluator{quadl.New}
	_ = []func(string) (*quadl.Evaluator, error){quadl.Open}
	_ = []func() (*quadl.Evaluator, error){quadl.OpenDefault}
	_ = []error{quadl.ErrInput, quadl.ErrTooLong, quadl.ErrDatabase, quadl.ErrCheck}
	_ = quadl.Database{Path: "", Version: int(1), Systems: []quadl.System{{K: int(1), N: "1", E: int(0)}}, Bytes: int64(0)}
	_ = quadl.Cyclotomic{Order: int(1), Coefficients: []*big.Rat{}}
	_ = quadl.Coefficient{J: int(0), Value: new(big.Rat)}
	_ = quadl.Row{D: int64(5), K: int(2), Value: new(big.Rat)}

	var e releasedEvaluator = quadl.New()
	opts := quadl.Options{
		Field: false, Imprimitive: false, Primitive: false, Bernoulli: true, Mod: big.NewInt(7), Method: "brackets", Level: "4",
		Kernel: "portable", Threads: int(1), DoubleCheck: true, Force: true, Explain: func(string) {}, Progress: func(float64) {},
	}
	var got []string
	for row, err := range e.Table(t.Context(), quadl.Range{From: int64(5), To: int64(12), KFrom: int(2), KTo: int(2), Shard: int(0), Shards: int(1)}, opts) {
		got = append(got, fmt.Sprint(row, err))
	}
	if want := "[{5 2 5/1} <nil> {8 2 2/1} <nil> {12 2 4/1} <nil>]"; opts.Validate() != nil || fmt.Sprint(got) != want {
		t.Errorf("got %v, %v", got, opts.Validate())
	}
	if err := (quadl.Options{Level: "4", Method: "euler"}).Validate(); !errors.Is(err, quadl.ErrInput) || !strings.Contains(err.Error(), "Options.Level") {
		t.Errorf("Level with another Method: %v", err)
	}
}

func TestTheSecondReleasedAPI(t *testing.T) {
	_ = []func(uint64) ([]uint64, error){quadl.ConreyIndices}
	_ = []func(context.Context, uint64, string) ([]uint64, error){quadl.ConreyOrbit}
	_ = []func(uint64) quadl.AbelianField{quadl.CyclotomicField, quadl.RealCyclotomicField}
	_ = []func(...quadl.Label) quadl.AbelianField{quadl.FieldOfCharacters}
	_ = []fmt.Stringer{quadl.AbelianField{}, quadl.Label{}, quadl.PadicNumber{}, quadl.Positive{}}
	_ = quadl.CharacterRow{Label: quadl.Label{Modulus: uint64(5), Index: uint64(2)}, K: int(1), Value: quadl.Cyclotomic{}}
	_ = quadl.LambdaCount{Lambda: int(0), Count: int64(0), Split: int64(0), Predicted: float64(0), First: int64(0)}
	_ = quadl.LambdaRow{D: int64(-3), Lambda: int(0)}
	_ = quadl.PadicNumber{Value: new(big.Rat), P: int64(3), Precision: int(1)}
	_ = quadl.Positive{Rational: new(big.Rat), PiPower: int(2), Radicand: uint64(5), Rounded: new(big.Rat)}

	var e secondEvaluator = quadl.New()
	ctx, opts := t.Context(), quadl.Options{}
	cubic := quadl.FieldOfCharacters(quadl.Label{Modulus: 7, Index: 2})
	written := func(write func(context.Context, io.Writer, quadl.Range, quadl.Options, func([]byte, quadl.Row) []byte) error) string {
		var text strings.Builder
		err := write(ctx, &text, quadl.Range{From: 4, To: 8, KFrom: 2, KTo: 2, Memory: int64(1 << 26)}, opts,
			func(dst []byte, row quadl.Row) []byte { return fmt.Append(dst, row) })
		return fmt.Sprintln(&text, err)
	}
	rounded, err := e.PositiveL(ctx, 5, 2, quadl.Options{Digits: int(3)})
	for _, c := range [][2]string{
		{fmt.Sprintln(quadl.ConreyIndices(8)), "[1 3 5 7] <nil>"},
		{fmt.Sprintln(quadl.ConreyOrbit(ctx, 13, "e")), "[4 10] <nil>"},
		{fmt.Sprintln(quadl.CyclotomicField(32), quadl.RealCyclotomicField(32), cubic), "zeta32 zeta32+ 7.2"},
		{fmt.Sprintln(e.LBig(ctx, big.NewInt(-23), 3, opts)), "-48/1 <nil>"},
		{fmt.Sprintln(e.AbelianZeta(ctx, cubic, 2, opts)), "-1/21 <nil>"},
		{fmt.Sprintln(e.AbelianZeta(ctx, quadl.AbelianField{}, 2, opts)), "-1/12 <nil>"},
		{fmt.Sprintln(e.HMinus(ctx, 23, opts)), "3 <nil>"},
		{yielded(e.Characters(ctx, 5, []uint64{2, 4}, 1, 1, opts)), "{5.2 1 {4 [3/5 1/5]}} <nil>; {5.4 1 {2 [0/1]}} <nil>;"},
		{fmt.Sprintln(rounded, rounded.Rounded.FloatString(3), err), "4/125*Pi^2*sqrt(5) 0.706 <nil>"},
		{fmt.Sprintln(e.PositiveZeta(ctx, 5, 2, opts)), "2/375*Pi^4*sqrt(5) <nil>"},
		{fmt.Sprintln(e.PositiveAbelianZeta(ctx, cubic, 2, opts)), "8/7203*Pi^6 <nil>"},
		{fmt.Sprintln(e.Lambda(ctx, -239, 3, 1, opts)), "6 <nil>"},
		{yielded(e.Lambdas(ctx, -8, -4, 3, 1, opts)), "{-8 1} <nil>; {-7 0} <nil>; {-4 0} <nil>;"},
		{fmt.Sprintln(e.LambdaSummary(ctx, -8, -4, 2, 1, opts)), "[{0 2 0 0 -4} {1 1 1 0 -7}] <nil>"},
		{fmt.Sprintln(e.Padic(ctx, 8, 3, 0, big.NewRat(1, 1), 8, opts)), "5048 + O(3^8) <nil>"},
		{written(e.WriteZetaTable), "{5 2 1/30}{8 2 1/12} <nil>"},
		{written(e.WriteCohenTable), "{4 2 -7/12}{5 2 -2/5}{6 2 0/1}{7 2 0/1}{8 2 -1/1} <nil>"},
	} {
		if got, want := strings.TrimSpace(c[0]), c[1]; got != want {
			t.Errorf("got %s, and the release gave %s", got, want)
		}
	}
}

func yielded[Row any](rows iter.Seq2[Row, error]) (text string) {
	for row, err := range rows {
		text += fmt.Sprintf("%v %v; ", row, err)
	}
	return text
}
