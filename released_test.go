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
