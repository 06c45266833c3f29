package ordered

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"
)

func TestTheOutputIsThatOfOneWorker(t *testing.T) {
	rng, texts := rand.New(rand.NewPCG(1, 2)), make([]string, 3*maxAhead)
	var want strings.Builder
	for i := range texts {
		texts[i] = fmt.Sprintln(i)
		if rng.IntN(1000) == 0 {
			texts[i] += strings.Repeat("x", LongBytes)
		}
		if strings.HasPrefix(texts[i], "7") {
			want.WriteString("event ")
		}
		want.WriteString(texts[i])
	}
	var got strings.Builder
	err := Run(t.Context(), 5, slices.Values(texts), &got, func(_ context.Context, text string, p *Place) {
		if text[0] == '7' {
			p.InTurn(func() error { got.WriteString("event "); return nil })
		}
		runtime.Gosched()
		fmt.Fprint(p, text)
	})
	if err != nil || got.String() != want.String() {
		t.Errorf("got %d bytes and %v, want %d", got.Len(), err, want.Len())
	}
}

func TestAFailureEndsTheOutputAndTheSource(t *testing.T) {
	failure, sourceEnded := errors.New("failure"), make(chan struct{})
	endless := func(yield func(int) bool) {
		defer close(sourceEnded)
		for i := 0; yield(i); i++ {
		}
	}
	var got strings.Builder
	err := Run(t.Context(), 4, endless, &got, func(ctx context.Context, i int, p *Place) {
		switch {
		case i == 3:
			p.InTurn(func() error { return failure })
		case i > 3:
			<-ctx.Done()
		}
		fmt.Fprint(p, i)
	})
	<-sourceEnded
	if !errors.Is(err, failure) || got.String() != "012" {
		t.Errorf("got %q and %v", &got, err)
	}
}
