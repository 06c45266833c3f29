package quadl_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/quadl/quadl"
)

// A countdown cancels itself when a computation has asked it so many times whether to go on.
type countdown struct {
	context.Context
	cancel context.CancelFunc
	polls  atomic.Int64
	last   int64
}

func (c *countdown) Err() error {
	if c.polls.Add(1) == c.last {
		c.cancel()
	}
	return c.Context.Err()
}

func newCountdown(t *testing.T, last int64) *countdown {
	ctx, cancel := context.WithCancel(t.Context())
	t.Cleanup(cancel)
	return &countdown{Context: ctx, cancel: cancel, last: last}
}

// Wherever a call is cancelled, it gives the right value or the context's error, and it leaves nothing half
// made for the next call on the same Evaluator.
func TestCancellingAtAnyPoint(t *testing.T) {
	type call func(ctx context.Context, e *quadl.Evaluator, o quadl.Options) (any, error)
	n, field := big.NewInt, quadl.CyclotomicField(13)
	rows := func(write func(context.Context, *quadl.Evaluator, *strings.Builder, quadl.Options) error) call {
		return func(ctx context.Context, e *quadl.Evaluator, o quadl.Options) (any, error) {
			var text strings.Builder
			err := write(ctx, e, &text, o)
			return text.String(), err
		}
	}
	type (
		C = context.Context
		E = *quadl.Evaluator
		O = quadl.Options
	)
	for name, call := range map[string]call{
		"L":          func(c C, e E, o O) (any, error) { return e.L(c, 1e6+1, 20, o) },
		"class":      func(c C, e E, o O) (any, error) { return e.L(c, -1e10-3, 1, o) },
		"character":  func(c C, e E, o O) (any, error) { return e.Character(c, 1009, 2, 4, o) },
		"hminus":     func(c C, e E, o O) (any, error) { return e.HMinus(c, 101, o) },
		"padic":      func(c C, e E, o O) (any, error) { return e.Padic(c, 1, 5, 0, big.NewRat(3, 1), 60, o) },
		"lambda":     func(c C, e E, o O) (any, error) { return e.Lambda(c, -239, 3, 1, o) },
		"irregular":  func(c C, e E, o O) (any, error) { return e.Irregular(c, 1, 157, o) },
		"value":      func(c C, e E, o O) (any, error) { return e.Value(c, 10001, 3, o) },
		"derivative": func(c C, e E, o O) (any, error) { return e.Derivative(c, -23, -1001, o) },
		"complex":    func(c C, e E, o O) (any, error) { return e.CharacterValue(c, 101, 2, -2, o) },
		"residue":    func(c C, e E, o O) (any, error) { return e.ZetaResidue(c, field, o) },
		"hardy":      func(c C, e E, o O) (any, error) { return e.Hardy(c, n(1), n(1), n(41), o) },
		"cusp":       func(c C, e E, o O) (any, error) { return e.Cusp(c, 33, 1e6+3, o) },
		"cusp, real": func(c C, e E, o O) (any, error) { return e.CuspReal(c, 18, 1e8+1, 2, o) },
		"central":    func(c C, e E, o O) (any, error) { return e.Central(c, 12, 10001, 2, o) },
		"cusp table": rows(func(c C, e E, w *strings.Builder, o O) error {
			return e.WriteCuspTable(c, w, cuspRange(12, 1, 500), o, appendAny[quadl.Polynomial])
		}),
	} {
		// The cancelled calls come first, as a whole one would fill what the process keeps between calls.
		e, o := quadl.New(), quadl.Options{Threads: 1}
		var got any
		last, err := int64(0), context.Canceled
		for errors.Is(err, context.Canceled) {
			last += last/16 + 1
			got, err = call(newCountdown(t, last), e, o)
		}
		want, wantErr := call(t.Context(), quadl.New(), o)
		if err != nil || wantErr != nil || last == 1 || fmt.Sprint(got) != fmt.Sprint(want) {
			t.Errorf("%s, cancelled at poll %d: got %v, %v; want %v, %v", name, last, got, err, want, wantErr)
		}
	}
}
